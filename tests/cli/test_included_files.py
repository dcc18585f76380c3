"""Functions of included files are transformed, and all else is as if the files were still read."""

from installed_copy import COUNT, COUNT_PRINTS, Case

FUNCTION, MAIN = COUNT.split("int main")
MAIN = "int main" + MAIN
STRICT = "-Wall", "-Wextra", "-Wpedantic", "-Werror"


class IncludedFiles(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("src/main.c", f"#include <lib/count.h>\n{MAIN}")
        self.write("inc/lib/count.h", f'#pragma once\n#include "helper.h"\n{FUNCTION}')
        self.write("inc/lib/helper.h", "static inline int unused(void) { return 0; }\n")

    def test_output_needs_no_further_include_path(self) -> None:
        self.write("src/helper.h", "#error the wrong neighbour\n")
        self.assert_transforms("src/main.c", "-Iinc")
        self.compile(*STRICT, "out.c", compiler="clang-19")

    def test_neighbour_that_was_read_before(self) -> None:
        self.write("inc/lib/helper.h", "#pragma once\nstruct once { int only; };\n")
        self.write("inc/late.h", "#include <lib/helper.h>\n#include <lib/count.h>\n")
        includes = "".join(f"#include <{name}.h>\n" for name in ("lib/helper", "lib/count", "late"))
        self.write("src/main.c", includes + MAIN)
        self.assert_transforms("src/main.c", "-Iinc")

    def test_named_by_an_option(self) -> None:
        self.write("inc/lib/count.h", FUNCTION.replace("HB_PARALLEL", ""))
        self.assert_transforms("src/main.c", "-Iinc", "--parallel", "count")

    def test_system_headers_stay_out(self) -> None:
        self.write("inc/lib/count.h", FUNCTION.replace("HB_PARALLEL", ""))
        result = self.hbgen("src/main.c", "-isystem", "inc", "--iterative-all")
        self.assertEqual(result.stderr, "")
        self.assertNotIn("hb_count", result.stdout)

    def test_first_include_depends_on_the_build(self) -> None:
        first = "#ifndef NDEBUG\n#include <lib/count.h>\n#endif\n"
        self.write("src/main.c", f"{first}#include <lib/count.h>\n{MAIN}")
        self.assert_transforms("src/main.c", "-Iinc")
        self.compile(*STRICT, "-DNDEBUG", "out.c")
        self.assert_parallel("program", COUNT_PRINTS)

    def test_included_output_is_left_alone(self) -> None:
        self.write("count.c", FUNCTION)
        self.hbgen("count.c", "-o", "count_hb.c")
        self.write("all.c", f'#include "count_hb.c"\n{MAIN}')
        self.assert_transforms("all.c", "--iterative-all")
        self.assertNotIn("hb_count_run", self.read("out.c"))

    def test_messages_point_into_the_real_files(self) -> None:
        variadic = "HB_ITERATIVE int f(int n, ...) { return n ? f(n - 1) : 0; }\n"
        jumping = "HB_ITERATIVE int g(int n) {\n  return setjmp(0) + g(n);\n}\n"
        self.write("inc/lib/helper.h", f"#include <hbgen.h>\n#include <setjmp.h>\n{jumping}")
        self.write("src/main.c", f"#include <lib/count.h>\n{variadic}")
        said = self.hbgen("src/main.c", "-Iinc", status=1).stderr
        self.assertIn("inc/lib/helper.h:4:10: error: cannot transform 'g'", said)
        self.assertIn("    4 |   return setjmp(0)", said)
        self.assertIn("src/main.c:2:18: error: cannot transform 'f'", said)

    def test_compilers_messages_do_too(self) -> None:
        self.write("inc/lib/helper.h", "\nint sloppy(int unused) { return 0; }\n")
        self.hbgen("src/main.c", "-Iinc", "-o", "out.c")
        said = self.compile("-Wunused-parameter", "out.c").stderr
        self.assertIn("inc/lib/helper.h:2:16: warning", said)
        self.assertNotIn("#line", self.hbgen("src/main.c", "-Iinc", "--no-line").stdout)

    def test_depfiles_name_the_pasted_files(self) -> None:
        self.hbgen("src/main.c", "-Iinc", "-o", "out.c", "-MD", "-MP")
        depfiles = [self.read("out.d")]
        for compiler in "gcc", "clang-19":
            self.hbgen("--cc", compiler, *STRICT, "-Iinc", "-MMD", "-MP", "src/main.c", "-o", "a")
            self.assert_parallel("a", COUNT_PRINTS)
            depfiles.append(self.read("a.d"))
        for depfile in depfiles:
            for header in "count", "helper":
                self.assertRegex(depfile, rf"(?s)src/main.c .* inc/lib/{header}.h\s")
                self.assertIn(f"\ninc/lib/{header}.h:\n", depfile)

    def test_cc_on_a_unity_build(self) -> None:
        self.write("src/parts/count.c", FUNCTION + "const char *file = __FILE__;\n")
        self.write("src/parts/main.c", MAIN.replace("return 0", "return puts(file) < 0"))
        self.write("src/all.c", '#include "parts/count.c"\n#include "parts/main.c"\n')
        self.assertEqual(self.hbgen("--cc", "gcc", *STRICT, "src/all.c").stderr, "")
        self.assert_parallel("a.out", COUNT_PRINTS + "src/parts/count.c\n")

    def test_cc_does_not_pass_over_an_annotated_header_that_libclang_cannot_read(self) -> None:
        nested = "int outer(int n) { int inner(void) { return n; } return inner(); }\n"
        self.write("inc/lib/helper.h", nested)
        said = self.hbgen("--cc", "gcc", "-Iinc", "src/main.c", status=1).stderr
        self.assertIn("helper.h:1:", said)

    def test_computed_include_keeps_the_files_name(self) -> None:
        self.write("parts/count.h", FUNCTION + "const char *file = __FILE__;\n")
        main = MAIN.replace("return 0", "return puts(file) < 0")
        self.write("all.c", f'#define PART "parts/count.h"\n#include PART\n{main}')
        self.assert_transforms("all.c", prints=COUNT_PRINTS + "parts/count.h\n")

    def test_has_include_does_not_see_the_main_files_neighbours(self) -> None:
        self.write("own.h", "")
        test = '#if __has_include("own.h") || !__has_include("helper.h")\n#error moved\n#endif\n'
        self.write("inc/lib/count.h", test + FUNCTION)
        self.write("all.c", f"#include <lib/count.h>\n{MAIN}")
        self.assert_transforms("all.c", "-Iinc")

    def test_header_that_looks_for_a_neighbour_by_macro_stays(self) -> None:
        for operand, status in ("<stdio.h>", 0), ('"helper.h"', 1):
            test = f"#define HAS(x) __has_include(x)\n#if HAS({operand})\n#endif\n"
            self.write("inc/lib/count.h", test + FUNCTION)
            said = self.hbgen("src/main.c", "-Iinc", status=status).stderr
            self.assertEqual("its header cannot be copied" in said, bool(status))
