"""hbgen --check --cc: a broken promise is reported with both lines, and a kept one is not."""

import re
import shutil
from pathlib import Path

from installed_copy import COUNT, COUNT_PRINTS, Case, Result, Word

FIXTURES = Path(__file__).parent / "fixtures/check"
COMPILERS = "gcc", "clang-19"
FAILS = 66

# For each scenario of broken.c, the marks on the earlier line and on the later one.
RACES = {
    "other-file": ("bare", "bare"),
    "write-read": ("store", "fetch"),
    "read-write": ("fetch", "store"),
    "one-byte": ("store", "store_byte"),
    "memcpy": ("memcpy", "memcpy"),
    "strings": ("strcpy", "strlen"),
    "snprintf": ("snprintf", "snprintf"),
    "free": ("fetch", "free"),
    "two-locks": ("under", "under"),
    "read-lock": ("read_lock", "read_lock"),
    "beside-lock": ("beside", "beside"),
    "atomic": ("atomic", "look"),
    "deep": ("bare", "bare"),
    "option": ("bare", "bare"),
    "graph": ("visit", "visit"),
    "argument": ("store", "argument"),
    "loop": ("scatter", "scatter"),
    "inner-loop": ("store", "store"),
    "nested": ("scatter", "scatter"),
    "search": ("bare", "bare"),
    "other-route": ("tally", "peek"),
    "_exit": ("bare", "bare"),
}
LEFTOVERS = {"workspace": ("take", "count"), "search-workspace": ("move", "fits")}


class Check(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(FIXTURES, self.folder / "src")
        self.lines = {
            mark: f"src/{file.name}:{number}"
            for file in FIXTURES.glob("*.c")
            for number, line in enumerate(file.read_text().splitlines(), 1)
            for mark in re.findall(r"// @(\w+)", line)
        }

    def build(self, *command: Word) -> None:
        result = self.hbgen("--parallel", "by_option", "--check", "--cc", *command)
        self.assertEqual(result.stdout + result.stderr, "")

    def run_alone(self, *command: Word, status: int = 0) -> Result:
        """With one worker, a small stack, and no tool to call."""
        script = 'ulimit -s 256; PATH=/none HB_WORKERS=1 exec "$@"'
        return self.execute("sh", "-c", script, "sh", *command, status=status)

    def assert_reports(self, scenario: str) -> None:
        with self.subTest(scenario=scenario):
            earlier, later = (self.lines[mark] for mark in (RACES | LEFTOVERS)[scenario])
            words = "not restored" if scenario in LEFTOVERS else "races"
            result = self.run_alone("./a.out", scenario, status=FAILS)
            pattern = rf"\A{later}: error: broken promise .*{words}.*\n{earlier}: note: .*\n\Z"
            self.assertRegex(result.stderr, pattern)
            self.assertEqual(result.stdout, "" if scenario == "_exit" else "done\n")

    def test_each_broken_promise_is_reported(self) -> None:
        for compiler in COMPILERS:
            self.build(compiler, "-O2", "-Wall", "-Wextra", "src/broken.c", "src/elsewhere.c")
            for scenario in RACES | LEFTOVERS:
                self.assert_reports(scenario)
            self.assertEqual(self.run_alone("./a.out", "nothing").stderr, "")

    def test_kept_promises_give_the_plain_output_and_no_more(self) -> None:
        sources = "src/sound.c", "src/elsewhere.c"
        self.compile(*sources)
        plain = self.execute("./program").stdout
        for compiler in COMPILERS:
            self.build(compiler, "-O2", "-Wall", "-Wextra", *sources)
            result = self.run_alone("./a.out", "1000000")
            self.assertEqual((result.stdout, result.stderr), (plain, ""))

    def test_separate_commands_and_a_shared_library(self) -> None:
        flags = "-O3", "-fPIC", "-flto", "-gdwarf-4", "-gz", "-D_FORTIFY_SOURCE=2"
        for compiler in COMPILERS:
            self.build(compiler, *flags, "-c", "src/broken.c")
            self.build(compiler, *flags, "-c", "src/elsewhere.c")
            self.build(compiler, "-shared", "elsewhere.o", "-o", "libelsewhere.so")
            for other in "elsewhere.o", "./libelsewhere.so":
                self.build(compiler, "broken.o", other)
                for scenario in "argument", "strings", "two-locks":
                    self.assert_reports(scenario)

    def test_a_moved_installation_and_the_shared_runtime(self) -> None:
        moved = shutil.copytree(self.prefix, self.folder / "moved prefix", symlinks=True)
        self.write("count.c", COUNT)
        command = moved / "bin/hbgen", "--check", "--cc", "gcc", "-v", "count.c", "-lhbrt"
        result = self.execute(*command)
        self.assertIn(f"{moved}/lib/libhbrt_check.a", result.stderr)
        self.assertEqual(self.execute("./a.out").stdout, COUNT_PRINTS)

    def test_every_wrapper_is_asked_for_and_every_hook_defined(self) -> None:
        self.write("count.c", COUNT)
        link = self.hbgen("--check", "--cc", "gcc", "-###", "count.c").stderr
        symbols = self.execute("nm", "--defined-only", self.prefix / "lib/libhbrt_check.a").stdout
        wrappers = set(re.findall(r" T __wrap_(\w+)", symbols))
        self.assertEqual(set(re.findall(r"--wrap=(\w+)", link)), wrappers)
        header = (self.prefix / "include/hbgen/check.h").read_text()
        hooks = set(re.findall(r" T (hbrt_\w+)", symbols))
        self.assertEqual(set(re.findall(r"\bhbrt_check_\w+", header)), hooks)

    def test_what_it_cannot_do_is_an_error(self) -> None:
        self.write("count.c", COUNT)
        self.assertIn("'--check' needs '--cc'", self.hbgen("--check", "count.c", status=2).stderr)
        result = self.hbgen("--check", "--stage=tasks", "--cc", "gcc", "count.c", status=2)
        self.assertIn("cannot be used with '--stage'", result.stderr)
        for flag in "-fsanitize=undefined,address", "-static", "-s":
            result = self.hbgen("--check", "--cc", "gcc", flag, "count.c", status=1)
            self.assertIn(f"cannot be used with '{flag}'", result.stderr)
        self.hbgen("count.c", "-o", "count_hb.c")
        result = self.hbgen("--check", "--cc", "gcc", "-c", "count_hb.c")
        self.assertIn("cannot test its promises", result.stderr)
