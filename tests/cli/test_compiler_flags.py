"""hbgen reads a file as its compiler would, and accepts what gcc accepts."""

import json

from installed_copy import COUNT, Case

NEEDS_FLAGS = """\
#include <found.h>
#if WANTED != 7 || defined UNWANTED || __STDC_VERSION__ != 199901L
#error the flags did not arrive
#endif
"""

ANNOTATED = "#include <hbgen.h>\nHB_ITERATIVE int f(int n) { return n ? f(n - 1) : 0; }\n"

GCC_ONLY = """-O2 -Werror -Wall -Wlogical-op -Wformat-overflow=2 -pedantic-errors -fipa-pta
    -fanalyzer -fconserve-stack -fno-var-tracking-assignments -fplugin=absent.so -flto=auto -fopenmp
    -mindirect-branch=thunk-extern -mpreferred-stack-boundary=4 -mtune=intel -mfpmath=both
    --param max-inline-insns-auto=9 -specs=absent -Wa,--noexecstack -Wl,-z,now -lm -g3
    -MMD -MF stray.d -c -o stray.o""".split()


class CompilerFlags(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("a.c", NEEDS_FLAGS + COUNT)
        self.write("my include/found.h", "")

    def test_flags_are_needed(self) -> None:
        self.assertIn("did not arrive", self.hbgen("a.c", "-Imy include", status=1).stderr)

    def test_before_and_after_the_dashes(self) -> None:
        self.write("first.h", "#define WANTED 7\n")
        for flags in (
            ["-I", "my include", "-D", "WANTED=7", "-DUNWANTED", "-U", "UNWANTED", "-std=c99"],
            ["-isystem", "my include", "-include", "first.h", "-std=gnu99"],
        ):
            flags_first = self.hbgen(*flags, "a.c").stdout
            self.assertEqual(flags_first, self.hbgen("a.c", "--", *flags).stdout)

    def test_from_files(self) -> None:
        self.write("response", "'-Imy include' -Wp,-DWANTED=7\n-std=c99")
        self.write("lines", "-Imy include\r\nSHELL:-D WANTED=7 -std=c11\n")
        self.hbgen("a.c", "--", "@response")
        self.hbgen("a.c", "-std=c99", "--flags-file", "lines")
        self.assertIn("absent: error: ", self.hbgen("a.c", "--", "@absent", status=1).stderr)
        self.write("loop", "@loop")
        self.assertIn("includes itself", self.hbgen("a.c", "--", "@loop", status=1).stderr)

    def test_from_a_compilation_database_written_for_gcc(self) -> None:
        words = ["gcc", "-I../my include", "-DWANTED=7", "-std=c99", *GCC_ONLY, "../a.c"]
        command = " ".join(f'"{word}"' for word in words)
        for form in {"arguments": words}, {"command": command}:
            entry = {"directory": str(self.folder / "build"), "file": "../a.c"} | form
            self.write("build/compile_commands.json", json.dumps([entry]))
            self.assertEqual(self.hbgen("-p", "build", "a.c").stderr, "")
        self.assertEqual(list(self.folder.rglob("stray.*")), [])
        said = self.hbgen("-p", "build", "a.c", "-DUNWANTED", status=1).stderr
        self.assertIn("did not arrive", said)

        self.write("b.c", COUNT)
        self.assertIn("no entry for 'b.c'", self.hbgen("-p", "build", "b.c", status=1).stderr)

    def test_missing_or_broken_database(self) -> None:
        self.assertIn("json: error: cannot read", self.hbgen("-p", ".", "a.c", status=1).stderr)
        self.write("compile_commands.json", "[{")
        self.assertIn("json: error: ", self.hbgen("-p", ".", "a.c", status=1).stderr)

    def test_target_flags_survive_beside_those_of_gcc(self) -> None:
        self.write("a.c", "#if !__AVX2__ || !__CHAR_UNSIGNED__\n#error\n#endif\n" + ANNOTATED)
        flags = ["--target=x86_64-linux-gnu", "-mavx2", "-funsigned-char", *GCC_ONLY]
        self.hbgen("a.c", "--", *flags)
        self.assertIn("#error", self.hbgen("a.c", "--", *GCC_ONLY, status=1).stderr)

    def test_every_spelling_of_the_standard(self) -> None:
        self.write("a.c", COUNT)
        for standard in "c89 gnu90 c99 c11 gnu17 c18 c2x gnu2x c23 gnu23".split():
            with self.subTest(standard):
                self.assertEqual(self.hbgen("a.c", f"-std={standard}").stderr, "")

    def test_old_code_that_gcc_only_warns_about(self) -> None:
        old_code = """
            static calls;
            twice(n) { return 2 * undeclared(n); }
            int *pointer(void) { return 4096; }
            void (*handler)(int) = pointer;
            int nothing(void) { return; }
        """
        self.write("a.c", COUNT + old_code)
        self.execute("gcc", "-fsyntax-only", f"-I{self.prefix}/include", "a.c")
        self.assertEqual(self.hbgen("a.c", "--", "-Wall", "-Werror").stderr, "")

    def test_headers_that_only_gcc_has(self) -> None:
        includes = "#include <backtrace.h>\n#include <omp.h>\n#include <stdatomic.h>\n"
        self.write("a.c", includes + COUNT)
        self.assert_transforms("a.c", "-MD")
        self.write("Makefile", "include out.d\n")
        self.execute("make", "out.c")

    def test_header_precompiled_by_gcc(self) -> None:
        self.write("a.c", COUNT)
        self.execute("gcc", self.write("all.h", "#include <stdlib.h>\n"))
        self.assert_transforms("a.c", "-include", "all.h")
