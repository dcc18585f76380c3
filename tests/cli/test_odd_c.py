"""Valid C whose meaning would change in the loop is refused, with the reason."""

from installed_copy import Case

ODD = "static int odd(int n);\n"
EVEN = "HB_ITERATIVE static int even(int n) { return n ? odd(n - 1) : K; }\n"
LAST = "static int odd(int n) { return even(n) + 1; }\n"


def recursive(statements: str, parameters: str = "", arguments: str = "") -> str:
    return (
        f"HB_ITERATIVE int f(int n{parameters}) {{\n"
        f"  int r = n ? f(n - 1{arguments}) : 0; {statements} return r;\n}}\n"
    )


class OddC(Case):
    def assert_refused(self, source: str, reason: str) -> None:
        self.write("a.c", f"#include <hbgen.h>\n{source}")
        self.assertRegex(self.hbgen("a.c", status=1).stderr, f"error: cannot transform .*{reason}")

    def test_what_changes_between_the_functions_of_a_cycle(self) -> None:
        self.write("redefine.h", "#undef K\n#define K 4\n")
        self.write("undefine.h", "#undef K\n")
        self.write("define.h", "#define K 4\n")
        saved = '#pragma push_macro("K")\n#define K 3\n'
        for before, between, reason in (
            ("#define K 3\n", '#include "redefine.h"', "a header changes the meaning of 'K'"),
            ("#define K 3\n", '#include "undefine.h"', "a header changes the meaning of 'K'"),
            ("enum { K };\n", '#include "define.h"', "a header changes the meaning of 'K'"),
            (saved, '#pragma pop_macro("K")', "a #pragma changes"),
            (saved, r'_Pragma("pop_macro(\"K\")")', "a #pragma changes"),
            ("enum { K };\n", '#pragma GCC optimize("wrapv")', "a #pragma changes"),
        ):
            with self.subTest(between):
                self.assert_refused(f"{before}{ODD}{EVEN}{between}\n{LAST}", reason)

    def test_what_is_undone_between_them_is_no_matter(self) -> None:
        self.write("same.h", "#undef K\n#define K 3\n#include <stdlib.h>\n")
        options = '#pragma GCC push_options\n#pragma GCC optimize("O2")\n#pragma GCC pop_options\n'
        between = f'#include "same.h"\n{options}'
        self.write("a.c", f"#include <hbgen.h>\n#define K 3\n{ODD}{EVEN}{between}{LAST}")
        self.assertIn("hb_even_run", self.hbgen("a.c").stdout)

    def test_statements(self) -> None:
        for statements, reason in (
            ("const int k = 2; static int s = k; r += s;", "'k' as a constant"),
            ("const int k = 2; switch (r) { case k: r++; }", "'k' as a constant"),
            ('const int k = 2; __asm__("" : : "i"(k));', "'k' as a constant"),
            ('const char s[] = "a"; r += _Generic(s + 1, char *: 1, default: 2);', "const local"),
            ("while (({ if (r) break; 1; })) r++;", "in a loop's header"),
            ("r += !__builtin_alloca_with_align(8, 256);", "no C frame"),
            ("\n#define BOX(x) &(struct { int a; }){x}\nr += !BOX(r);", "has no name"),
            ("int *p = &r; _Generic(n, long: p[f(0)], int: p[f(0)]) = 1;", "several objects"),
            ("r += sizeof(char[f(0) + 1]);", "inside an array length"),
            ('r += *"\x04";', "control character"),
        ):
            with self.subTest(statements):
                self.assert_refused(recursive(statements), reason)

    def test_parameters(self) -> None:
        counting = "int calls; static int width(void) { return ++calls; }\n"
        self.assert_refused(counting + recursive("", ", int a[][width()]", ", a"), "side effects")
        either = "typedef union { int *i; long *l; } __attribute__((transparent_union)) U;\n"
        self.assert_refused(either + recursive("", ", U u", ", &n"), "transparent union")

    def test_extern_that_would_hide_an_enumerator(self) -> None:
        even = EVEN.replace("{", "{ extern int K;")
        odd = LAST.replace("1", "K")
        self.assert_refused(f"{ODD}{even}enum {{ K }};\n{odd}", "an extern 'K' too")
