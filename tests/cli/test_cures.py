"""Each cure that a note suggests makes its function parallel, with the plain program's answer."""

import re

from installed_copy import Case

HEADERS = "#include <hbgen.h>\n#include <stdio.h>\n"

# What hbgen cannot see into.
OTHER_FILE = """\
#include <stdio.h>
void report(int value) { printf("%d ", value); }
int weigh(const int *values, int count) { return count * values[0]; }
void double_it(int *value) { *value *= 2; }
"""


class Cures(Case):
    def notes_on(self, source: str) -> str:
        self.write("a.c", HEADERS + source)
        said = self.hbgen("a.c", "-o", "out.c").stderr
        self.assertIn("warning: ", said)
        return "\n".join(re.findall(r"note: (.*)", said))

    def assert_cured(self, source: str, old: str, new: str) -> None:
        self.assertIn(old, source)
        self.write("other.c", OTHER_FILE)
        self.write("a.c", HEADERS + source.replace(old, new, 1))
        self.compile("a.c", "other.c")
        plain = self.execute("./program").stdout
        self.assertEqual(self.hbgen("a.c", "-o", "out.c").stderr, "")
        self.compile("out.c", "other.c")
        self.assert_parallel("program", plain)

    def assert_lines_cure(self, source: str, lines: str) -> None:
        """The note quotes the lines, which go where the source has its one comment."""
        self.assertIn(f"add '{lines}' at the top of 'f'", self.notes_on(source))
        self.assert_cured(source, "/* top */", lines)

    def test_a_table_of_results_is_not_taken_for_a_workspace(self) -> None:
        for body in (
            "t[i][0] = 1; for (int j = 1; j <= i; j++) t[i][j] = t[i - 1][j - 1] + t[i - 1][j];",
            "t[0][i] = 1; for (int j = 0; j < i; j++) t[0][i] = t[0][j] + 1;",
        ):
            notes = self.notes_on(
                f"void f(long t[30][30]) {{ HB_FOR (int i = 1; i < 30; i++) {{ {body} }} }}\n")
            self.assertIn("use a plain 'for'", notes)
            self.assertNotIn("HB_WORKSPACE", notes)

    def test_ordered_for_a_callback_between_calls(self) -> None:
        source = """void report(int value);
            HB_PARALLEL static void f(int low, int high) {
                if (low >= high) return;
                f(low, (low + high) / 2);
                report((low + high) / 2);
                f((low + high) / 2 + 1, high);
            }
            int main(void) { f(0, 300); }"""
        notes = self.notes_on(source)
        self.assertIn("put HB_ORDERED before", notes)
        self.assertRegex(notes, r"so f\(.*high\) on line 8 waits for f\(low, .* on line 6")
        self.assert_cured(source, "report((", "HB_ORDERED report((")

    def test_sync_where_an_output_is_the_next_input(self) -> None:
        source = """HB_PARALLEL static void f(int *out, int *in, int n, int twice) {
                if (twice) {
                    f(out, in, n, 0);
                    f(in, out, n, 0);
                } else if (n == 1) {
                    *out = *in * 3 + 1;
                } else {
                    f(out, in, n / 2, 0);
                    f(out + n / 2, in + n / 2, n - n / 2, 0);
                }
            }
            int main(void) { int a[99] = {1}, b[99]; f(b, a, 99, 1); printf("%d", a[0] + a[98]); }
            """
        self.assertIn("put HB_SYNC between the two calls", self.notes_on(source))
        self.assert_cured(source, "f(in, out", "HB_SYNC; f(in, out")

    def test_for_where_iterations_call_unknown_code(self) -> None:
        source = """void double_it(int *value);
            HB_PARALLEL static void f(int *values, int n) {
                for (int i = 0; i < 4 * (n > 1); i++) {
                    f(values + i * (n / 4), n / 4);
                    double_it(values + i * (n / 4));
                }
            }
            int main(void) { int a[256] = {1, 2}; f(a, 256); printf("%d %d", a[0], a[1]); }"""
        self.assertIn("put HB_FOR in place of 'for'", self.notes_on(source))
        self.assert_cured(source, "for (", "HB_FOR (")

    def test_const_where_unknown_code_only_reads(self) -> None:
        source = """int weigh(int *values, int count);
            HB_PARALLEL static int f(int *values, int depth) {
                if (!depth) return weigh(values, 2);
                return f(values, depth - 1) + 2 * f(values, depth - 1);
            }
            int main(void) { int a[] = {7}; printf("%d", f(a, 8)); }"""
        self.assertIn("make its parameter a pointer to const", self.notes_on(source))
        self.assert_cured(source, "weigh(int", "weigh(const int")

    def test_local_for_an_effect_that_needs_a_result(self) -> None:
        source = """HB_PARALLEL static int f(int depth) {
                if (!depth) return 1;
                int left = f(depth - 1);
                printf("%d ", left);
                int right = f(depth - 1);
                return left + 2 * right;
            }
            int main(void) { f(8); }"""
        self.assertIn("keep the value in a local", self.notes_on(source))
        show, call = 'printf("%d ", left);', "int right = f(depth - 1);"
        self.assert_cured(source, f"{show}\n{' ' * 16}{call}", call + show)

    def test_search_for_a_first_hit(self) -> None:
        source = """HB_PARALLEL static int f(int id) {
                return id > 500 ? (id == 900) * id : f(2 * id) || f(2 * id + 1);
            }
            int main(void) { printf("%d", f(1)); }"""
        self.assertIn("put HB_SEARCH in place of HB_PARALLEL", self.notes_on(source))
        self.assert_cured(source, "HB_PARALLEL", "HB_SEARCH")

    def test_workspace_for_an_array_that_is_overwritten(self) -> None:
        source = """HB_PARALLEL static int f(int *row, int at) { /* top */
                int ways = at == 6;
                for (int value = 0; value < 3 && at < 6; value++) {
                    if (at && row[at - 1] == value) continue;
                    row[at] = value;
                    ways += f(row, at + 1);
                }
                return ways;
            }
            int main(void) { int row[6]; printf("%d", f(row, 0)); }"""
        self.assert_lines_cure(source, "HB_WORKSPACE(row, 6);")

    def test_workspace_for_globals_that_helpers_restore(self) -> None:
        source = """static char used[5];
            static struct { int sum; } path;
            static void mark(int i, int on) { used[i] = (char)on; path.sum += on ? i : -i; }
            HB_PARALLEL static int f(int left) { /* top */
                int total = path.sum * left;
                for (int i = 0; i < 5; i++) {
                    if (used[i]) continue;
                    mark(i, 1);
                    total += f(left - 1);
                    mark(i, 0);
                }
                return total;
            }
            int main(void) { printf("%d", f(5)); }"""
        lines = "HB_WORKSPACE(used, sizeof used / sizeof *used); HB_WORKSPACE(&path, 1);"
        self.assert_lines_cure(source, lines)

    def test_bound_for_a_best_value_that_prunes(self) -> None:
        source = """static int best = 1000;
            HB_PARALLEL static void f(int depth, int cost) { /* top */
                if (cost >= best) return;
                if (!depth) {
                    if (cost < best) best = cost;
                    return;
                }
                f(depth - 1, cost + depth % 3 + 1);
                f(depth - 1, cost + depth % 4);
            }
            int main(void) { f(10, 0); printf("%d", best); }"""
        self.assert_lines_cure(source, "HB_BOUND(best);")

    def test_no_workspace_for_marks_that_stay(self) -> None:
        source = """HB_PARALLEL static int f(char *seen, int at) {
                if (at < 0 || at > 98 || seen[at]) return 0;
                seen[at] = 1;
                return 1 + f(seen, at + 1) + f(seen, at - 1);
            }"""
        self.assertNotIn("HB_WORKSPACE", self.notes_on(source))
