"""The runtime on aarch64, and with nothing but POSIX."""

from harness import HERE, INCLUDE, RUNTIME, RuntimeTest, path_of
from long_runs import long_run

CASES = HERE.parent / "cases"


class Ports(RuntimeTest):
    @long_run
    def test_portable_fallbacks(self) -> None:
        library = self.build_runtime(path_of("CC"), "-DHBRT_PORTABLE=ON")
        needed = self.succeed("nm", "--undefined-only", library).stdout
        self.assertIn("fegetenv", needed)
        self.assertNotRegex(needed, "mremap|madvise|etaffinity|syscall|getauxval|secure_getenv")
        self.assertNotRegex(needed, r"(?m) sem_|^ +[vw] ", "macOS has neither")
        self.succeed(self.build_scenarios(path_of("CC"), "-DHBRT_PORTABLE", library))

    @long_run
    def test_libm_follows_the_compilers_flags(self) -> None:
        """As with -m32, CMake's idea of the processor does not show that <fenv.h> is in use."""
        cmake = path_of("CMAKE")
        flags = {"CFLAGS": "-DHBRT_PORTABLE", "LDFLAGS": "-Wl,--no-undefined"}
        configure = [cmake, "-S", RUNTIME, "-B", "runtime", "-DCMAKE_BUILD_TYPE=None"]
        self.succeed(*configure, limits=None, CC=path_of("CC"), **flags)
        self.succeed(cmake, "--build", "runtime", "--target", "hbrt_shared")

    @long_run
    def test_aarch64(self) -> None:
        cross = ["-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_SYSTEM_PROCESSOR=aarch64"]
        library = self.build_runtime("aarch64-linux-gnu-gcc", *cross)
        compiler = str(HERE / "emulated-aarch64-cc")
        self.succeed(self.build_scenarios(compiler, library), "--not-bare")
        tools = ["--hbgen", path_of("HBGEN"), "--library", library, "--include", INCLUDE]
        cases = [CASES / "core-float.c", CASES / "lang-nary-loop.c"]
        self.succeed(CASES / "run-cases", *tools, "--compiler", compiler, *cases)
