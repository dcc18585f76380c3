"""hbgen built as part of the user's CMake project."""

import json
import shutil
from pathlib import Path

from example_projects import JOBS, TREE_PRINTS, ProjectCase
from installed_copy import CHECKOUT, llvm_root_option
from long_runs import long_run


class FetchContent(ProjectCase):
    def make_repository(self) -> str:
        """A repository of the files as they are now, committed or not."""
        repository = self.folder / "hbgen"
        for part in "transformer", "runtime", "templates", "examples", "tests", "docs":
            shutil.copytree(CHECKOUT / part, repository / part)
        shutil.copy(CHECKOUT / "CMakeLists.txt", repository)
        git = ["git", "-C", "hbgen", "-c", "user.name=test", "-c", "user.email=test@localhost"]
        self.execute(*git, "init", "-b", "main")
        self.execute(*git, "add", ".")
        self.execute(*git, "commit", "--no-gpg-sign", "-m", "Snapshot")
        return repository.as_uri()

    @long_run
    def test_builds_only_what_is_needed_and_imposes_nothing(self) -> None:
        options = [f"-DHBGEN_GIT_URL={self.make_repository()}", llvm_root_option()]
        options += ["-DBUILD_TESTING=ON", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
        self.execute("cmake", "-S", "fetchcontent", "-B", "build", "-G", "Ninja", *options)
        self.execute("cmake", "--build", "build", JOBS)
        self.assert_parallel("build/tree", TREE_PRINTS)

        entries = json.loads(self.read("build/compile_commands.json"))
        commands = {e["file"]: e["command"] for e in entries}
        self.assertEqual([f for f in commands if "-src/tests/" in f or "-src/examples/" in f], [])
        own_flags = commands[str(self.folder / "src/main.c")].split()
        prefixes = ("-W", "-O", "-D", "-f", "-std", "-g")
        imposed = [flag for flag in own_flags if flag.startswith(prefixes)]
        self.assertEqual(imposed, [])
        self.assertEqual([c for c in commands.values() if "-Werror" in c], [])

        self.execute("cmake", "--install", "build", "--prefix", "installed")
        self.assertFalse((self.folder / "installed").exists())

    def test_libraries_can_be_exported(self) -> None:
        # CMake checks that when it configures, so nothing is built.
        shutil.copytree(Path(__file__).parent / "fixtures/exported", self.folder / "exported")
        options = [f"-DHBGEN_SOURCE={CHECKOUT}", "-DHBGEN_BUILD_TRANSFORMER=OFF"]
        self.execute("cmake", "-S", "exported", "-B", "build", *options, "-DHBGEN_EXECUTABLE=hbgen")
        self.assertIn("hbgen::hbrt", self.read("build/sums-config.cmake"))
