"""abi2.h, driven by hand from the leaves of machines that are given the trait here."""

import pathlib
import re
import signal
import subprocess

from harness import HERE, SOURCES, RuntimeTest, path_of
from long_runs import long_run

PROGRAMS = HERE / "programs"
BEFORE_TRAITS = r'"turn_\w+", sizeof\(\w+\), __alignof__\(\w+\),\s*'
DRIVERS = ["turns.c", "turn_effects.c", "turn_limits.c"]
RUNTIME_SOURCES = [f"-I{SOURCES}", *sorted(SOURCES.rglob("*.c"))]

THREADED = ["order", "callers", "effects", "effect-callers", "flow", "helping", "write-error"]
THREADED += ["context", "bound"]
FORKING = ["exits", "held-exits", "exemptions", "lasting-refusals"]


class Turns(RuntimeTest):
    def build_turns(self, stage: str, compiler: str, *runtime_and_flags: object) -> pathlib.Path:
        # A native call would not meet the runtime, and so not the trait.
        options = ["-Werror", "-fno-native", f"--stage={stage}"]
        text = self.succeed(
            path_of("HBGEN"), *options, PROGRAMS / "turn_kernels.c"
        ).stdout
        text = re.sub(r"#define HBRT_ABI 1\b", "#define HBRT_ABI 2", text)
        text, machines = re.subn(BEFORE_TRAITS, r"\g<0>HBRT_TAKES_TURNS | ", text)
        self.assertEqual(machines, 7)
        (self.folder / "turn_kernels_hb.c").write_text(text)
        sources = [f"-I{PROGRAMS}", *(PROGRAMS / name for name in DRIVERS), "turn_kernels_hb.c"]
        spy = [HERE / "scenarios" / "spy.c", path_of("WRAP")]
        return self.build(compiler, "turns", *sources, *spy, *runtime_and_flags)

    def check(self, program: pathlib.Path, *modes: str) -> None:
        for mode in modes:
            with self.subTest(mode=mode):
                said = self.succeed(program, mode, TSAN_OPTIONS="halt_on_error=1").stderr
                self.assertEqual(said, "")

    def check_standard_streams(self, program: pathlib.Path) -> None:
        """Through one pipe, so that each flush of stdout shows among the lines of stderr."""

        def output_of(mode: str) -> bytes:
            merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
            return subprocess.run([program, mode], check=True, timeout=600, **merged).stdout

        expected = output_of("print-plainly")
        self.assertIn(b"perror: No such file", expected)
        self.assertEqual(output_of("print"), expected)

    def test_with_a_heartbeat(self) -> None:
        program = self.build_turns("heartbeat", path_of("CC"), path_of("STATIC"))
        self.check(program, *THREADED, *FORKING, "refusals", "nesting", "span")
        self.check_standard_streams(program)
        self.assertEqual(self.attempt(program, "broken-pipe").returncode, -signal.SIGPIPE)

    @long_run
    def test_with_a_task_for_each_call(self) -> None:
        program = self.build_turns("tasks", path_of("CC"), path_of("STATIC"))
        self.check(program, *THREADED, *FORKING, "refusals", "nesting")
        self.check_standard_streams(program)

    @long_run
    def test_addresses_and_undefined_behaviour(self) -> None:
        flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
        program = self.build_turns("heartbeat", path_of("CLANG"), *RUNTIME_SOURCES, *flags)
        self.check(program, *THREADED, "refusals")

    @long_run
    def test_threads_by_the_atomics_alone(self) -> None:
        runtime = [*RUNTIME_SOURCES, "-fsanitize=thread"]
        self.check(self.build_turns("heartbeat", path_of("CLANG"), *runtime), *THREADED)

    @long_run
    def test_threads_with_the_library_as_installed(self) -> None:
        runtime = [path_of("STATIC"), "-fsanitize=thread"]
        self.check(self.build_turns("heartbeat", path_of("CC"), *runtime), *THREADED)
