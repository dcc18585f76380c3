"""A copy of examples/builds to build in."""

import os
import shutil
from pathlib import Path

from installed_copy import CHECKOUT, Case

TREE_PRINTS = "sum = 5000050000\n"
JOBS = f"-j{os.cpu_count() or 1}"


def touch(path: Path) -> None:
    """Makes the file newer than every other, however coarse the file system's clock is."""
    path.touch()
    before = path.stat().st_mtime_ns
    while path.stat().st_mtime_ns == before:
        path.touch()


class ProjectCase(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(CHECKOUT / "examples/builds", self.folder, dirs_exist_ok=True)

    def use_own_installation(self, name: str) -> None:
        """For a test that moves or changes the installed files."""
        self.prefix = Path(shutil.copytree(self.prefix, self.folder / name, symlinks=True))

    def assert_regenerates_when_needed(
        self, build: list[str], generated: Path, *inputs: Path
    ) -> None:
        def products() -> dict[Path, int]:
            paths = [generated, *self.folder.rglob("*.o")]
            return {path: path.stat().st_mtime_ns for path in paths}

        for changed in inputs:
            before = products()
            self.execute(*build)
            self.assertEqual(products(), before, "a build with nothing to do did something")
            touch(changed)
            self.execute(*build)
            self.assertGreater(products()[generated], before[generated], f"{changed} was missed")
