"""hbgen's output and memory grow in step with its input."""

import re

import families
from installed_copy import Case

SMALL, FACTOR = 48, 4
# Names and line numbers get longer, and lists grow by doubling.
SLACK = 1.2

GUARD = """\
static char *base;
static int too_deep(void) { char here; return base - &here > 100000; }
HB_ITERATIVE unsigned guarded(const struct node *n) {
    if (too_deep()) return 0;
    return n ? guarded(n->left) * 3 + h400(n) : 0;
}
"""


class Growth(Case):
    def cost(self, source: str) -> tuple[int, int]:
        self.write("in.c", source)
        result = self.hbgen("in.c", env={"HBGEN_COUNT_BYTES": "1"})
        counted = re.fullmatch(r"hbgen: allocated (\d+) bytes\n", result.stderr)
        assert counted, result.stderr
        return len(result.stdout), int(counted[1])

    def assert_linear(self, annotation: str) -> None:
        for family in families.FAMILIES:
            with self.subTest(family.__name__):
                small = self.cost(families.program(family, SMALL, annotation))
                large = self.cost(families.program(family, SMALL * FACTOR, annotation))
                self.assertLess(large[0], small[0] * FACTOR * SLACK, "output")
                self.assertLess(large[1], small[1] * FACTOR * SLACK, "memory")

    def test_iterative(self) -> None:
        self.assert_linear("HB_ITERATIVE")

    def test_parallel(self) -> None:
        self.assert_linear("HB_PARALLEL")

    def test_nested_macros_do_not_have_a_large_file_read_more_often(self) -> None:
        def program(outermost: str) -> str:
            return families.HEAD + """\
#define INNER(a) (f(a) * 3 + 1)
#define MIDDLE(a) (INNER(a) ^ 5)
#define OUTER(a) (MIDDLE(a) + 7)
HB_ITERATIVE unsigned f(int n) { return n ? %s(n - 1) : 1; }
""" % outermost + "".join(f"int other{i}(int n) {{ return n + {i}; }}\n" for i in range(5000))

        self.assertLess(self.cost(program("OUTER"))[1], self.cost(program("INNER"))[1] * 1.05)

    def test_structs_that_all_link_to_each_other(self) -> None:
        links = "".join(f"struct s *to{i}; " for i in range(8))
        steps = "".join(f"    if (n % 9 == {i}) at = at->to{i};\n" for i in range(8))
        self.write("in.c", f"""#include <hbgen.h>
struct s {{ {links}long count; }};
HB_PARALLEL void f(struct s *all, int n) {{
    struct s *at = all;
    if (n < 1) return;
{steps}    all->count += at->count;
    f(all, n - 1);
    f(all, n - 2);
}}
""")
        self.assertRegex(self.hbgen("in.c").stderr, "stays serial.*too many places")

    def test_cycles_that_share_a_search_are_refused_one_by_one(self) -> None:
        self.write("in.c", families.program(families.helpers, 400, "HB_ITERATIVE") + GUARD)
        said = self.hbgen("in.c", status=1).stderr
        refused = re.findall(r"cannot transform '(\w+)'.*stack's position", said)
        self.assertEqual(refused, ["guarded"])

    def test_a_large_file_serves_both_compilers_with_assertions_or_without(self) -> None:
        padding = "const char table[] = {" + "1," * 300000 + "};\n"
        self.write("in.c", "#include <assert.h>\n" + families.HEAD + padding + """\
#if defined __clang__ && __STDC_VERSION__ >= 199901L
#define JOIN(a, b) ((a) * 3 + (b))
#else
#define JOIN(a, b) ((a) * 5 + (b))
#endif
static int checks;
HB_ITERATIVE static unsigned f(int n) {
    if (n < 2) return 1;
    const int before = n;
    const unsigned both = JOIN(f(n - 1), f(n - 2));
    assert(checks += before);
    return both;
}
int main(void) { const unsigned all = f(9); printf("%u %d\\n", all, checks); }
""")
        self.hbgen("in.c", "-o", "out.c")
        for compiler, *flags in ("gcc",), ("gcc", "-DNDEBUG", "-std=c99"), ("clang-19", "-DNDEBUG"):
            printed = []
            for source in "in.c", "out.c":
                self.compile(source, *flags, compiler=compiler)
                printed.append(self.execute("./program").stdout)
            self.assertEqual(*printed)
