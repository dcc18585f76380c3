"""One generated file is right for every compiler, or else stops those that it is wrong for."""

from installed_copy import CHECKOUT, Case

HEAD = "#include <hbgen.h>\n#include <stdio.h>\n"
MAIN = 'int main(void) { printf("%lld\\n", (long long)f(9)); return 0; }\n'
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wundef", "-Werror"]
COMPILERS = "gcc", "clang-19"
EVERY_BUILD = [[compiler, level] for compiler in COMPILERS for level in ("-O0", "-O2")]

SUM = "HB_PARALLEL static long f(int n) { return n < 2 ? 1 : JOIN(f(n - 1), f(n - 2)); }\n"
CHOSEN_JOIN = """\
#if {}
#define JOIN(a, b) ((a) * 3 + (b))
#else
#define JOIN(a, b) ((a) - (b))
#endif
"""

# Its helper has an effect only where the condition holds.
COUNTED = """\
static long seen;
static long leaf(int n) {{
#if {}
    seen = seen * 3 % 1009 + n;
#endif
    return seen + n;
}}
"""
LEAVES = """\
HB_PARALLEL static long f(int n) {
    if (n < 2) return leaf(n);
    long a = f(n - 1);
    return a * 2 + f(n - 2);
}
"""

WIDE_BIT_FIELDS = """\
#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"
// gcc computes with these in 40 bits, and clang in 64.
struct wide {
    unsigned long long x : 40;
};
static const struct wide full = {0xffffffffff};
static struct wide zeros[9000];
static int minus_one = -1;

HB_ITERATIVE static int spilled(int d) {
    if (d < 1) return minus_one = -1;
    struct wide c = full;
    __extension__ __auto_type first = c.x + 0;
    __typeof__(first) deduced = first;
    unsigned long long sum = c.x++ + spilled(d - 1);
    unsigned long long chosen = d & 1 ? (spilled(d - 1), -1) : c.x;
    unsigned long long converted = minus_one + (spilled(d - 1), c.x);
    int is_negative = c.x++ - 5L + spilled(d - 1) < 0;
    printf("%llx %llx %llx %d %d\\n", sum, chosen, converted, is_negative, deduced + 1 == 0);
    return 1;
}

HB_PARALLEL static unsigned long long summed(int d) {
    if (d < 2) return 1;
    return full.x + d + summed(d - 1) + summed(d - 2);
}

HB_PARALLEL static unsigned long kept_apart(int n) {
    unsigned k = 1;
    unsigned long total = 0;
    HB_FOR (int i = 0; i < n; i++) {
        total += (zeros[i].x - k) >> 30;
        k++;
    }
    return total;
}

static long f(int n) { return spilled(2) + (long)(summed(n) + kept_apart(9000)); }
"""
PRETTY_NAMES = """\
static void odd(const char *text, unsigned n);

// clang gives the whole signature, and gcc the name.
HB_ITERATIVE static long even(int n) {
    if (n) odd("", (unsigned)n - 1);
    return printf("%s %s\\n", __extension__ __PRETTY_FUNCTION__, __func__);
}

static void odd(const char *text, unsigned n) {
    if (n) even((int)n - 1);
    printf("%s%zu\\n", text, __extension__ sizeof __PRETTY_FUNCTION__);
}

static long f(int n) { return even(n); }
"""


class Generated(Case):
    def generate(self, code: str, *flags: str) -> str:
        self.write("a.c", HEAD + code + MAIN)
        return self.hbgen("a.c", "-o", "out.c", "--", *flags).stderr

    def assert_same(self, *builds: list[str]) -> set[str]:
        """Returns what the builds print."""
        printed = set()
        for compiler, *flags in builds or EVERY_BUILD:
            self.compile("a.c", *STRICT, *flags, compiler=compiler)
            expected = self.execute("./program").stdout
            self.compile("out.c", *STRICT, *flags, compiler=compiler)
            got = self.execute("./program", env={"HB_WORKERS": "2", "HB_BEAT": "1"}).stdout
            self.assertEqual(got, expected, [compiler, *flags])
            printed.add(got)
        return printed

    def check(self, compiler: str, *flags: str, status: int = 0) -> str:
        command = [compiler, "-fsyntax-only", f"-I{self.prefix}/include", *flags, "out.c"]
        return self.execute(*command, status=status).stderr

    def assert_stops(self, *flags: str) -> None:
        for compiler in COMPILERS:
            said = self.check(compiler, "-std=c99", *flags, status=1)
            self.assertRegex(said, "error: .*regenerate")


class CompilersDiffer(Generated):
    def test_wide_bit_field(self) -> None:
        self.generate(WIDE_BIT_FIELDS)
        self.assertEqual(len(self.assert_same()), 2)

    def test_pretty_function(self) -> None:
        self.generate(PRETTY_NAMES)
        self.assertEqual(len(self.assert_same()), 2)


class CopiedTypes(Generated):
    def assert_only_clang_builds(self, outside: str, inside: str) -> None:
        self.generate(
            f"{outside}\nHB_PARALLEL static long f(int n) {{\n    {inside};\n"
            "    return n < 2 ? (long)sizeof *p : f(n - 1) + f(n - 2);\n}\n"
        )
        self.assert_same(["clang-19"])
        self.assertRegex(self.check("gcc", status=1), "error: .*regenerate")

    def test_predefined_type(self) -> None:
        self.assert_only_clang_builds("", "__INT_FAST16_TYPE__ *p = 0")
        self.assert_only_clang_builds("typedef __INT_FAST32_TYPE__ T;", "__typeof__((T)0) *p = 0")

    def test_length_of_another_array(self) -> None:
        self.assert_only_clang_builds("const char v[] = __VERSION__;", "__typeof__(v) *p = &v")
        member = "struct { char v[sizeof __VERSION__]; } s;"
        self.assert_only_clang_builds(member, "__typeof__(&s.v) p = &s.v")

    def test_length_of_another_local(self) -> None:
        self.generate(
            "HB_PARALLEL static long f(int n) {\n"
            "    char v[] = __VERSION__;\n    __typeof__(v) *p = &v;\n"
            "    return n < 2 ? (long)sizeof *p : f(n - 1) + f(n - 2);\n}\n"
        )
        self.assertEqual(len(self.assert_same()), 2)


class Views(Generated):
    def test_expanded_macro(self) -> None:
        version = "#define VERSION (__GNUC__ * 100 + __GNUC_MINOR__)\n"
        self.write("version.h", version + "#define HAS(x) __has_attribute(x)\n")
        for condition in (
            "defined __clang__",
            "__GNUC_PREREQ(9, 1)",
            "VERSION > 1001",
            "defined __OPTIMIZE__",
            "__has_builtin(__builtin_bitreverse8)",
            "__has_builtin(__builtin_is_aligned)",
            "HAS(noipa)",
        ):
            with self.subTest(condition):
                code = '#include "version.h"\n' + CHOSEN_JOIN.format(condition) + SUM
                self.assertEqual(self.generate(code), "")
                self.assertEqual(len(self.assert_same(["gcc", "-O2"], ["clang-19", "-O0"])), 2)

    def test_header_with_fallbacks(self) -> None:
        self.write(
            "port.h",
            """#ifndef PORT_H
            #define PORT_H
            #ifndef __has_feature
            #define __has_feature(x) 0
            #endif
            #define NEW_ENOUGH (__GNUC__ >= 5)
            #if __has_feature(c_atomic) && !NEW_ENOUGH
            typedef unsigned char small;
            #else
            #include "other.h"
            #endif
            #undef NEW_ENOUGH
            #endif\n""",
        )
        other = "#ifdef __OPTIMIZE__\ntypedef short small;\n#else\ntypedef long small;\n#endif\n"
        self.write("other.h", other)
        code = "#define JOIN(a, b) (small)(a * 7 + b)\n" + SUM.replace("long", "small")
        self.generate('#include "port.h"\n' + code, "-O2")
        self.assertEqual(len(self.assert_same()), 3)

    def test_constants_in_ordinary_code(self) -> None:
        self.generate(
            """enum { BEFORE = __GNUC__ / 4, WIDTH };
            HB_PARALLEL static long f(int n) {
                if (n < 6) return 1;
                int a[__GNUC__], grid[2][WIDTH], copy[sizeof a / sizeof *a];
                enum { COUNT = sizeof copy / sizeof *copy };
                const char version[] = __VERSION__;
                long sum = (long)sizeof version;
                for (int i = 0; i < COUNT; i++) a[i] = copy[i] = i;
                for (int i = 0; i < WIDTH; i++) sum += f(n - 1);
                return sum + a[__GNUC__ - 1] + copy[1] + (long)sizeof grid;
            }
            """
        )
        self.assertEqual(len(self.assert_same()), 2)

    def test_loop_bound_is_not_unrolled_for_one_compiler(self) -> None:
        self.generate(
            """enum { WAYS = __GNUC__ > 4 ? 3 : 2 };
            HB_PARALLEL static long f(int n) {
                long sum = 1;
                if (n) for (int i = 0; i < WAYS; i++) sum += f(n - 1);
                return sum;
            }
            """
        )
        self.assertEqual(len(self.assert_same()), 2)

    def test_helper_with_an_effect_under_one_compiler(self) -> None:
        helper = COUNTED.format("!defined __clang__")
        for code in helper + LEAVES, "static long leaf(int);\n" + LEAVES + helper:
            self.assertRegex(self.generate(code, "-Werror"), "warning: .*as gcc sees it")
            self.assertEqual(len(self.assert_same(["gcc"], ["clang-19"])), 2)

    def test_one_definition_for_each_compiler(self) -> None:
        other = SUM.replace("? 1", "? __LINE__")
        self.generate(f"#define JOIN(a, b) a + b\n#ifdef __clang__\n{SUM}#else\n{other}#endif\n")
        self.assertEqual(len(self.assert_same(["gcc"], ["clang-19"])), 2)

    def test_assertions_either_way(self) -> None:
        code = """#include <assert.h>
            static long checks;
            int holds(long value) { checks += value; return 1; }
            HB_ITERATIVE static long f(int n) {
                if (n < 2) return checks + 1;
                int only_checked = n * 5;
                long a = f(n - 1);
                (void)sizeof only_checked;
                assert(holds(only_checked) && f(n - 2));
                return a + checks;
            }
            """
        for told in "-DNDEBUG", "-UNDEBUG":
            self.generate(code, told)
            self.assertEqual(len(self.assert_same(["gcc", "-DNDEBUG"], ["gcc"])), 2)

    def test_standards(self) -> None:
        self.generate(CHOSEN_JOIN.format("__STDC_VERSION__ >= 201112L") + SUM)
        self.assertEqual(len(self.assert_same(["gcc", "-std=c99"], ["gcc", "-std=c2x"])), 2)

    def test_code_elsewhere_that_only_gcc_can_read(self) -> None:
        nested = "#ifndef __clang__\nint g(void) { int h() { return 1; } return h(); }\n#endif\n"
        self.generate(nested + CHOSEN_JOIN.format("__GNUC__ > 4") + SUM)
        self.assertEqual(len(self.assert_same(["gcc", "-Wno-pedantic"], ["clang-19"])), 2)

    def test_view_that_is_refused(self) -> None:
        self.generate(
            """HB_ITERATIVE static long f(int n) {
            #ifndef __clang__
                if (!__builtin_frame_address(0)) return 0;
            #endif
                return n ? f(n - 1) + 1 : 0;
            }
            """
        )
        self.assert_same(["clang-19"])
        self.assertRegex(self.check("gcc", status=1), "#error .*a.c:5:.*__builtin_frame_address")

    def test_views_that_agree_are_written_once(self) -> None:
        likely = """#if __GNUC__ > 4
            #define RARE(x) __builtin_expect(x, 0)
            #else
            #define RARE(x) (x)
            #endif
            """
        self.generate(likely + "#define JOIN(a, b) a + b\n" + SUM.replace("n < 2", "RARE(n < 2)"))
        self.assertEqual(self.read("out.c").count("static void hb_f_run("), 1)
        self.assert_same()

    def test_file_that_includes_itself(self) -> None:
        def write(inner: str, outer: str) -> None:
            rest = f"#define AGAIN\n{HEAD}#include __FILE__\n{outer}{MAIN}"
            self.write("a.c", f"#ifdef AGAIN\n{inner}#else\n{rest}#endif\n")

        join = "#define JOIN(a, b) ((a) * 3 + (b))\n"
        write(join + COUNTED.format("0"), SUM.replace("? 1", "? leaf(n)"))
        self.hbgen("a.c", "-o", "out.c")
        self.assert_same(["gcc"])
        write(join + SUM, "")
        self.hbgen("a.c", "-o", "out.c")
        self.assert_same(["gcc"])


TREE_H = """\
#ifndef TREE_H
#define TREE_H
#include <stddef.h>
#include <stdint.h>
#ifndef WAYS
#define WAYS 2
#endif
#define JOIN(a, b) ((a) + (b)) // sums
#define FIRST(...) SECOND(0, __VA_ARGS__)
#define SECOND(a, b, c) (b)
enum { LEAF = 2, UNUSED = 7 };
typedef int32_t weight;
struct shape {
#ifdef DEBUG
    const char *name;
#endif
    weight own[WAYS];
    volatile unsigned bits;
    char padding[sizeof(long)];
};
extern struct shape shape;
static inline weight weigh(const struct shape *s) {
#ifdef STATS
    shape.bits++;
#endif
#ifndef __HBGEN__
    (void)s;
#endif
    return s->own[0] + (weight)s->bits + s->padding[0] + (s == NULL);
}
#endif
"""
USES_TREE = """\
#include "tree.h"
struct shape shape = {.own = {5}};
HB_PARALLEL static int64_t f(int n) {
    if (n < LEAF) return FIRST(weigh(&shape), 0);
    int64_t sum = 0;
    for (int i = 0; i < WAYS; i++) sum += f(n - 1);
    return JOIN(sum, f(n - 2));
}
"""


class Guards(Generated):
    def setUp(self) -> None:
        super().setUp()
        self.write("tree.h", TREE_H)
        self.generate(USES_TREE)

    def test_missed_definitions(self) -> None:
        self.assert_stops("-DWAYS=3")
        self.assert_stops("-DSTATS")

    def test_changed_header(self) -> None:
        for old, new in (
            ("(a) + (b)", "(a) - (b)"),
            ("SECOND(0, __VA_ARGS__)", "SECOND(__VA_ARGS__, 0)"),
            ("LEAF = 2", "LEAF = 3"),
            ("int32_t weight", "float weight"),
            ("weight own[WAYS]", "weight *own"),
            ("volatile unsigned", "unsigned"),
            ("inline weight", "inline double"),
            ("#include <stddef.h>", "#include <stddef.h>\n#define STATS"),
        ):
            with self.subTest(new):
                self.write("tree.h", TREE_H.replace(old, new))
                self.assert_stops()

    def test_silent_when_nothing_relevant_differs(self) -> None:
        edited = TREE_H.replace("sums", "adds").replace("UNUSED = 7", "UNUSED = 8")
        self.write("tree.h", "\n" + edited)
        for compiler in COMPILERS:
            for flags in (
                "-std=c99 -DOTHER -DDEBUG -DWAYS=2 -DNDEBUG",
                "-std=c2x -O2 -D_FORTIFY_SOURCE=2 -fPIC",
                "-Os -fsanitize=address,undefined",
            ):
                self.assertEqual(self.check(compiler, *STRICT, *flags.split()), "")
        for target in "i386-linux-gnu", "aarch64-linux-gnu":
            self.write("stdio.h", "int printf(const char *, ...);\n")
            self.check("clang-19", f"--target={target}", "-ffreestanding", "-I.", *STRICT)
        self.assert_same(["gcc"])

    def test_member_that_only_hbgen_saw(self) -> None:
        self.generate(USES_TREE, "-DDEBUG")
        self.assert_same(["gcc"])

    def test_conditional_in_the_body(self) -> None:
        body = "#ifdef ODD\nn |= 1;\n#endif\nreturn n > 1 ? f(n - 2) : n;"
        self.generate(f"HB_ITERATIVE static long f(int n) {{\n{body} }}\n")
        self.assert_stops("-DODD")

    def test_helper_whose_name_is_pasted(self) -> None:
        pasting = "#define CALL(stem, n) stem##af(n)\n" + LEAVES.replace("leaf(n)", "CALL(le, n)")
        self.generate(COUNTED.format("defined STATS") + pasting)
        self.assert_stops("-DSTATS")

    def test_name_that_becomes_a_macro(self) -> None:
        traced = "#ifdef TRACE\n#define leaf(n) (seen++, leaf(n))\n#endif\n"
        self.generate(COUNTED.format("0") + traced + LEAVES)
        self.assert_stops("-DTRACE")

    def test_function_that_is_compiled_out_takes_its_guards_along(self) -> None:
        stub = "static int f(int n) { return n; }\n"
        self.generate(f"#ifndef LEAN\n{USES_TREE}#else\n{stub}#endif\n")
        self.assert_same(["gcc", "-DLEAN", "-DSTATS"])

    def test_none_where_the_output_fixes_everything(self) -> None:
        self.assertNotIn("HBGEN_", self.hbgen(CHECKOUT / "examples/sum.c").stdout)
        self.generate("#define JOIN(a, b) a + b\n#ifdef __clang__\nint unrelated;\n#endif\n" + SUM)
        self.assertNotIn("HBGEN_", self.read("out.c"))
