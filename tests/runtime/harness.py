"""What the runtime's Python tests share. CMakeLists.txt passes each path in a TEST_* variable."""

import os
import pathlib
import re
import resource
import subprocess
import tempfile
import unittest

HERE = pathlib.Path(__file__).resolve().parent
RUNTIME = HERE.parents[1] / "runtime"
INCLUDE = RUNTIME / "include"
SOURCES = RUNTIME / "src"
STATS = re.compile(
    r"hbgen: workers=(?P<workers>\d+) beats=(?P<beats>\d+) promotions=(?P<promotions>\d+)"
    r" steals=(?P<steals>\d+) peak_frame_bytes=(?P<peak_frame_bytes>\d+)\n"
)


def path_of(name: str) -> str:
    return os.environ["TEST_" + name]


class RuntimeTest(unittest.TestCase):
    """Each test gets an empty folder, and runs its commands there."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def attempt(
        self, *command: object, limits: dict[int, int] | None = None, **variables: str
    ) -> subprocess.CompletedProcess[str]:
        def set_limits() -> None:
            for kind, limit in {resource.RLIMIT_CORE: 0, **(limits or {})}.items():
                resource.setrlimit(kind, (limit, limit))

        inherited = {key: value for key, value in os.environ.items() if not key.startswith("HB_")}
        return subprocess.run(
            [str(word) for word in command],
            cwd=self.folder,
            env={**inherited, **variables},
            preexec_fn=set_limits,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=600,
            check=False,
        )

    def succeed(
        self, *command: object, limits: dict[int, int] | None = None, **variables: str
    ) -> subprocess.CompletedProcess[str]:
        result = self.attempt(*command, limits=limits, **variables)
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout}{result.stderr}")
        return result

    def parse_stats(self, line: str) -> dict[str, int]:
        match = STATS.fullmatch(line)
        if match is None:
            self.fail(f"not the HB_STATS line: {line!r}")
        return {key: int(value) for key, value in match.groupdict().items()}

    def build(self, compiler: str, program: str, *sources_and_flags: object) -> pathlib.Path:
        """Builds a program together with the kernels, both transformed and plain."""
        common = [compiler, "-O1", "-g", "-D_GNU_SOURCE", f"-I{INCLUDE}", f"-I{HERE}"]
        kernels = [path_of("KERNELS"), HERE / "plain_kernels.c", HERE / "support.c"]
        self.succeed(*common, *kernels, *sources_and_flags, "-pthread", "-lm", "-o", program)
        return self.folder / program

    def build_scenarios(self, compiler: str, *runtime_and_flags: object) -> pathlib.Path:
        sources = sorted((HERE / "scenarios").glob("*.c"))
        return self.build(compiler, "scenarios", *sources, *runtime_and_flags, path_of("WRAP"))

    def build_runtime(self, compiler: str, *cmake_options: str) -> pathlib.Path:
        """Builds the runtime alone, as a user would, and returns the static library."""
        cmake = path_of("CMAKE")
        self.succeed(cmake, "-S", RUNTIME, "-B", "runtime", *cmake_options, CC=compiler)
        self.succeed(cmake, "--build", "runtime", "--target", "hbrt")
        return self.folder / "runtime" / "libhbrt.a"
