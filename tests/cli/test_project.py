"""-p DIR --explain, with no file, lists the cycles of a whole build."""

import json

from installed_copy import Case

SHARED = """\
typedef struct node { int (*size)(const struct node *); const struct node *next; } node;
int even(int), odd(int), size_of(const node *), size_of_list(const node *);
static inline int length(const node *n) { return n ? length(n->next) + 1 : 0; }
"""
FILES = {
    "even.c": "int even(int n) { return n ? odd(n - 1) : 1; }\n"
    "static int twin(int n) { return even(n); }\n"
    "int size_of(const node *n) { return n->size(n); }\n",
    "odd.c": "#ifdef ODD\nint odd(int n) { return n ? even(n - 1) : 0; }\n#endif\n"
    "static int twin(int n) { return n ? twin(n - 1) : 0; }\n"
    "int size_of_list(const node *n) { return size_of(n->next) + 1; }\n",
    "main.c": "#include <hbgen.h>\n"
    "HB_ITERATIVE int down(int n) { return n ? down(n - 1) + 1 : 0; }\n"
    "node list = {size_of_list, 0};\n",
}


class Project(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("shared.h", SHARED)
        for name, text in FILES.items():
            self.write(name, f'#include "shared.h"\n{text}')
        self.record(*FILES, "even.c", "other.cpp")

    def record(self, *names: str) -> None:
        folder = str(self.folder / "build")
        entries = [{"directory": folder, "file": f"../{n}", "command": "cc -DODD"} for n in names]
        self.write("build/compile_commands.json", json.dumps(entries))

    def test_each_kind_with_totals(self) -> None:
        result = self.hbgen("-p", "build", "--explain")
        self.assertEqual(result.stderr, "")
        self.assertEqual(
            result.stdout.replace("./", "").splitlines(),
            [
                "main.c:3: the cycle of 'down' is transformed",
                "shared.h:3: the cycle of 'length' remains",
                "odd.c:5: the cycle of 'twin' remains",
                "even.c:2: the cycle of 'even', 'odd' remains, across even.c, odd.c",
                "even.c:4: the cycle of 'size_of', 'size_of_list' may remain, since at even.c:4 "
                "the pointer 'size' may lead to 'size_of_list'",
                "5 cycles in 3 files: 1 transformed, 2 remaining within a file, 1 across files, "
                "1 possible through a pointer",
            ],
        )

    def test_options_serve_every_file(self) -> None:
        listed = self.hbgen("-p", "build", "--explain", "--iterative-all", "-UODD").stdout
        self.assertIn("4 cycles in 3 files: 3 transformed, 0 remaining within a file, 0 ac", listed)

    def test_a_file_that_includes_the_others_takes_their_cycles(self) -> None:
        self.write("shared.h", f"#pragma once\n{SHARED}")
        twin = '#define twin odd_twin\n#include "odd.c"\n'
        self.write("all.c", f'#include "even.c"\n#include "main.c"\n{twin}')
        self.record("all.c")
        listed = self.hbgen("-p", "build", "--explain", "--iterative-all").stdout
        self.assertIn("5 cycles in 1 file: 5 transformed", listed)

    def test_a_bad_file_does_not_hide_the_rest(self) -> None:
        self.write("odd.c", "int broken(\n")
        self.write("main.c", "#include <hbgen.h>\nHB_ITERATIVE int f(int n, ...) { return f(n); }")
        result = self.hbgen("-p", "build", "--explain")
        self.assertIn("odd.c: warning: this file is left out", result.stderr)
        self.assertIn("main.c: warning: this file would be refused", result.stderr)
        self.assertIn("the cycle of 'f' remains", result.stdout)
        self.assertIn("; 1 file left out", result.stdout)
        self.hbgen("-p", "build", "--explain", "-Werror=all", status=1)

    def test_misuse(self) -> None:
        self.assertIn("no input file", self.hbgen("-p", "build", status=2).stderr)
        self.hbgen("-p", "build", "--explain", "-o", "out.c", status=2)
        self.assertIn("cannot read", self.hbgen("-p", "none", "--explain", status=1).stderr)
