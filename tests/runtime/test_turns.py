"""hbrt_await_end, called by hand from the leaves of machines that are given the trait here."""

import pathlib
import re

from harness import HERE, SOURCES, RuntimeTest, path_of

PROGRAMS = HERE / "programs"
BEFORE_TRAITS = r'"turn_\w+", sizeof\(\w+\), __alignof__\(\w+\),\s*'


class Turns(RuntimeTest):
    def build_turns(self, stage: str, compiler: str, *runtime_and_flags: object) -> pathlib.Path:
        text = self.succeed(
            path_of("HBGEN"), "-Werror", f"--stage={stage}", PROGRAMS / "turn_kernels.c"
        ).stdout
        text = re.sub(r"#define HBRT_ABI 1\b", "#define HBRT_ABI 2", text)
        text, machines = re.subn(BEFORE_TRAITS, r"\g<0>HBRT_TAKES_TURNS | ", text)
        self.assertEqual(machines, 6)
        (self.folder / "turn_kernels_hb.c").write_text(text)
        sources = [f"-I{PROGRAMS}", PROGRAMS / "turns.c", "turn_kernels_hb.c"]
        return self.build(compiler, "turns", *sources, *runtime_and_flags)

    def check(self, program: pathlib.Path, *modes: str) -> None:
        for mode in modes:
            with self.subTest(mode=mode):
                said = self.succeed(program, mode, TSAN_OPTIONS="halt_on_error=1").stderr
                self.assertEqual(said, "")

    def test_with_a_heartbeat(self) -> None:
        program = self.build_turns("heartbeat", path_of("CC"), path_of("STATIC"))
        self.check(program, "order", "callers", "exits", "exemptions")

    def test_with_a_task_for_each_call(self) -> None:
        program = self.build_turns("tasks", path_of("CC"), path_of("STATIC"))
        self.check(program, "order", "callers", "exits", "exemptions")

    def test_threads_by_the_atomics_alone(self) -> None:
        runtime = [f"-I{SOURCES}", *sorted(SOURCES.rglob("*.c")), "-fsanitize=thread"]
        self.check(self.build_turns("heartbeat", path_of("CLANG"), *runtime), "order", "callers")

    def test_threads_with_the_library_as_installed(self) -> None:
        runtime = [path_of("STATIC"), "-fsanitize=thread"]
        self.check(self.build_turns("heartbeat", path_of("CC"), *runtime), "order", "callers")
