"""The runtime and generated code are clean under the sanitizers, with no suppressions."""

from harness import HERE, INCLUDE, SOURCES, RuntimeTest, path_of
from long_runs import long_run

RUNTIME_SOURCES = [f"-I{SOURCES}", *sorted(SOURCES.rglob("*.c"))]


class Sanitizers(RuntimeTest):
    def check_scenarios(self, compiler: str, *runtime_and_flags: object) -> None:
        scenarios = self.build_scenarios(compiler, *runtime_and_flags)
        said = self.succeed(scenarios, "--not-bare", TSAN_OPTIONS="halt_on_error=1").stderr
        self.assertNotIn("Sanitizer", said)

    @long_run
    def test_addresses_and_undefined_behaviour(self) -> None:
        flags = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
        self.check_scenarios(path_of("CLANG"), *RUNTIME_SOURCES, *flags)

    def test_threads_by_the_atomics_alone(self) -> None:
        """The runtime's notes to ThreadSanitizer vanish, so that they hide no weak ordering."""
        self.check_scenarios(path_of("CLANG"), *RUNTIME_SOURCES, "-fsanitize=thread")

    @long_run
    def test_threads_with_the_library_as_installed(self) -> None:
        self.check_scenarios(path_of("CC"), path_of("STATIC"), "-fsanitize=thread")

    def test_a_broken_promise_is_found_at_the_users_line(self) -> None:
        source = HERE / "programs" / "racy.c"
        lines = source.read_text().splitlines()
        line = next(i for i, text in enumerate(lines, 1) if "/* the race */" in text)
        self.succeed(path_of("HBGEN"), source, "-o", "racy_hb.c")
        flags = ["-O1", "-g", "-fsanitize=thread", f"-I{INCLUDE}"]
        self.succeed(path_of("CC"), *flags, "racy_hb.c", path_of("STATIC"), "-pthread")

        kept = self.succeed("./a.out", HB_WORKERS="4", HB_BEAT="1")
        self.assertEqual((kept.stdout, kept.stderr), ("1\n", ""))
        broken = self.attempt("./a.out", "share", HB_WORKERS="4", HB_BEAT="1")
        self.assertNotEqual(broken.returncode, 0)
        self.assertRegex(broken.stderr, f"SUMMARY: ThreadSanitizer: data race .*racy.c:{line}\\b")
