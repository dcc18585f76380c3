"""Abandoned work, workspaces and bounds, under the sanitizers. programs/search.c has the checks."""

import re

from harness import HERE, INCLUDE, SOURCES, RuntimeTest, path_of
from long_runs import long_run

PROGRAMS = HERE / "programs"
DRIVER = [PROGRAMS / "search.c", PROGRAMS / "plain_route.c", HERE / "scenarios" / "spy.c"]
SUPPORT = [HERE / "support.c", HERE / "kernels.c", HERE / "plain_kernels.c"]
TRAPS = re.findall(r"([A-Z_]+),\n", (PROGRAMS / "search_kernels.h").read_text())


class Search(RuntimeTest):
    def transform(self, name: str, stage: str) -> str:
        source, output = PROGRAMS / f"{name}.c", f"{name}_hb.c"
        self.succeed(path_of("HBGEN"), "-Werror=all", f"--stage={stage}", source, "-o", output)
        return output

    def check(self, stages: list[str], *sanitizer: str) -> None:
        """Unoptimised, since compiling would otherwise take most of the time."""
        includes = [f"-I{folder}" for folder in (INCLUDE, SOURCES, HERE, PROGRAMS)]
        compiler = [path_of("CLANG"), "-g", "-D_GNU_SOURCE", *includes, *sanitizer]
        self.succeed(*compiler, "-c", *DRIVER, *SUPPORT, *SOURCES.rglob("*.c"))
        objects = sorted(self.folder.glob("*.o"))
        modes = {name: str(number) for number, name in enumerate(TRAPS)}
        self.assertIn("ENDLESS_TREE", modes)
        modes.update(routes="routes", refusals="refusals")
        for stage in stages:
            kernels = [self.transform(name, stage) for name in ("search_kernels", "search_route")]
            self.succeed(*compiler, *kernels, *objects, path_of("WRAP"), "-pthread", "-lm")
            for name, mode in modes.items():
                with self.subTest(stage=stage, mode=name):
                    said = self.succeed("./a.out", mode, TSAN_OPTIONS="halt_on_error=1").stderr
                    self.assertEqual(said, "")

    @long_run
    def test_addresses_leaks_and_undefined_behaviour(self) -> None:
        flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
        self.check(["heartbeat", "tasks"], *flags)

    def test_threads(self) -> None:
        self.check(["heartbeat"], "-fsanitize=thread")
