"""Workspaces and bounds that cannot be right are refused by name, with the way out."""

from installed_copy import Case

SOURCE = """#include <hbgen.h>
typedef struct {{ int cell[4], *heap, best; long nodes; }} board;
int outside(void);
{before}
HB_PARALLEL int f(board *b, int *row, int n) {{
    {top}
    if (!n) return {leaf};
    {move}
    return f(b, {row}, n - 1) + f(b, row, {next});
}}
{after}
"""

PLAIN = {"before": "", "leaf": "1", "move": "", "row": "row", "next": "n - 1", "after": ""}
STRUCT = "HB_WORKSPACE(b, 1);"
ARRAY = "HB_WORKSPACE(cells, 4);"
CELLS = "static int cells[4];"

REFUSALS = [
    ("a pointer that changes", "pass the same", {"top": "HB_WORKSPACE(row, 4);", "row": "row + 1"}),
    (
        "a pointer that changes on line 8",
        "before it starts",
        {"top": STRUCT + "HB_WORKSPACE(b->heap, 4);", "move": "b->heap = row;"},
    ),
    ("no workspace", "declare the struct", {"top": "HB_WORKSPACE(b->heap, 4);"}),
    ("count that may grow", "the most", {"top": "HB_WORKSPACE(row, n);", "next": "n % 3"}),
    ("fewer elements than 5", "count is 4", {"before": CELLS, "top": "HB_WORKSPACE(cells, 5);"}),
    (
        "global that outside code can reach",
        "make it static",
        {"before": "int cells[4];", "top": ARRAY, "leaf": "outside()"},
    ),
    (
        "has its address stored",
        "only by name",
        {"before": CELLS + "static int *alias = cells;", "top": ARRAY, "leaf": "*alias"},
    ),
    (
        "also use by that name",
        "only through the pointer",
        {
            "before": "static board game;",
            "top": STRUCT,
            "leaf": "game.cell[0]",
            "after": "int g(void) { return f(&game, 0, 3); }",
        },
    ),
    (
        "shares its name",
        "rename",
        {"before": "static int cell[4];", "top": "HB_WORKSPACE(cell, 4);", "leaf": "*b->cell"},
    ),
    ("holds a total", "outside the workspace", {"top": STRUCT, "move": "b->nodes++;"}),
    (
        "holds a flag",
        "use HB_SEARCH",
        {"top": STRUCT, "move": "if (b->best) return 0; if (n == 3) b->best = 1;"},
    ),
    (
        "ends in the array 'items'",
        "declare that too",
        {
            "before": "typedef struct { int n, items[]; } row_t; static row_t *rows;",
            "top": "HB_WORKSPACE(rows, 1);",
            "move": "rows->items[n] = n;",
        },
    ),
    (
        "turned into a string",
        "as a pointer",
        {
            "before": CELLS + "\n#define TEXT(x) #x\n#define SIZE(x) (int)sizeof TEXT(x)",
            "top": ARRAY,
            "leaf": "SIZE(cells) + *cells",
        },
    ),
    (
        "runs on other threads",
        "as a pointer",
        {
            "before": CELLS + "HB_PARALLEL int g(int n) { return n ? g(n-1) + g(n/2) : *cells; }",
            "top": ARRAY,
            "leaf": "g(3)",
        },
    ),
    ("holds its bound", "outside the workspace", {"top": STRUCT + "HB_BOUND(b->best);"}),
    ("pointer to it stored", "keep an index", {"top": STRUCT, "move": "b->heap = b->cell + n;"}),
    ("not at the top", "before the first", {"top": "", "move": STRUCT}),
    ("declared in the body", "only parameters", {"top": "int k = 4; HB_WORKSPACE(row, k);"}),
    (
        "written without a test",
        "test it again",
        {"top": "HB_BOUND(*row);", "move": "if (n > *row) return 0; *row = n;"},
    ),
    ("not a number that all calls share", "a global", {"top": "HB_BOUND(n);"}),
]


class SearchRefusals(Case):
    def test_each_names_its_cause_and_cure(self) -> None:
        for cause, cure, parts in REFUSALS:
            with self.subTest(cause):
                self.write("a.c", SOURCE.format(**(PLAIN | parts)))
                said = self.hbgen("a.c", "-o", "out.c", status=1).stderr
                self.assertRegex(said, rf"a\.c:\d+:\d+: error: cannot transform 'f': .*{cause}")
                self.assertRegex(said, f"note: .*{cure}")
                self.assertFalse((self.folder / "out.c").exists())

    def test_an_iterative_function_ignores_them(self) -> None:
        parts = {"top": "HB_WORKSPACE(row, 4); HB_BOUND(n);", "row": "row + 1"}
        self.write("a.c", SOURCE.format(**(PLAIN | parts)))
        self.assertEqual(self.hbgen("--iterative", "f", "a.c", "-o", "out.c").stderr, "")
        self.compile("-c", "-Wall", "-Werror", "out.c")

    def test_the_option_makes_a_search(self) -> None:
        self.write("a.c", "int f(int n) { return n < 2 ? n : f(n - 1) || f(n - 2); }\n")
        self.assertIn("search: ", self.hbgen("--search", "f", "--explain", "a.c").stdout)
