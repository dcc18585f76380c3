"""Programs of any size. Each family stretches one dimension of hbgen's input."""

from collections.abc import Callable

HEAD = """#include <hbgen.h>
#include <stdio.h>
struct node { struct node *left, *right; unsigned value; };
"""


def lines(count: int, line: Callable[[int], str]) -> str:
    return "".join(line(i) + "\n" for i in range(count))


def switch(size: int, annotation: str) -> str:
    arms = lines(
        size // 2, lambda i: f"    case {i}: return run(d - 1, op) * 3 + run(d - 2, {i});")
    return f"""{annotation} unsigned run(int d, unsigned op) {{
    if (d <= 0) return op;
    switch (op % {size + 3}) {{
{arms}    }}
    return 1;
}}
"""


def row(size: int, annotation: str) -> str:
    calls = lines(size, lambda i: f"    sum = sum * 3 + run(d - 1, op + {i});")
    return f"""{annotation} unsigned run(int d, unsigned op) {{
    if (d <= 0) return op;
    unsigned sum = 0;
{calls}    return sum;
}}
"""


def guarded_row(size: int, annotation: str) -> str:
    calls = lines(
        size, lambda i: f"    if (op % {i + 2} == 0) sum = sum * 3 + run(d - 1, op + {i});")
    return f"""{annotation} unsigned run(int d, unsigned op) {{
    if (d <= 0) return op;
    unsigned sum = 0;
{calls}    return sum;
}}
"""


def ring(size: int, annotation: str) -> str:
    return lines(size, lambda i: f"{annotation} unsigned f{i}(const struct node *n);") + lines(
        size, lambda i: f"""{annotation} unsigned f{i}(const struct node *n) {{
    if (!n) return {i};
    return f{(i + 1) % size}(n->left) * 3 + f{(i - 1) % size}(n->right) + n->value;
}}""")


def small_cycles(size: int, annotation: str) -> str:
    return lines(size, lambda i: f"""{annotation} unsigned f{i}(const struct node *n) {{
    if (!n) return {i};
    return f{i}(n->left) * 3 + f{i}(n->right) + n->value;
}}""")


def many_locals(size: int, annotation: str) -> str:
    before = lines(size, lambda i: f"    unsigned v{i} = n->value * {i + 1};")
    after = lines(size, lambda i: f"    sum = sum * 3 + v{i};")
    return f"""{annotation} unsigned run(const struct node *n) {{
    if (!n) return 0;
{before}    unsigned sum = run(n->left) * 3 + run(n->right);
{after}    return sum;
}}
"""


def helper_chain(size: int) -> str:
    return "unsigned h0(const struct node *n) { return n->value; }\n" + lines(
        size, lambda i: f"unsigned h{i + 1}(const struct node *n) {{ return h{i}(n) + n->value; }}")


def helpers(size: int, annotation: str) -> str:
    return helper_chain(size) + f"""{annotation} unsigned run(const struct node *n) {{
    return n ? run(n->left) * 3 + run(n->right) + h{size}(n) : 0;
}}
"""


def shared_helpers(size: int, annotation: str) -> str:
    depth = size + 200  # A short chain is cheap enough to be searched again for each cycle.
    return helper_chain(depth) + lines(
        size, lambda i: f"""{annotation} unsigned f{i}(const struct node *n) {{
    return n ? f{i}(n->left) * 3 + f{i}(n->right) + h{depth}(n) : 0;
}}""")


def effects(size: int, annotation: str) -> str:
    updates = lines(size, lambda i: f"    if (n->value % {i + 2} == 0) count{i % 32} += n->value;")
    return lines(
        size, lambda i: f"unsigned count{i};") + f"""{annotation} void run(const struct node *n) {{
    if (!n) return;
{updates}    run(n->left);
    run(n->right);
}}
"""


def output(size: int, annotation: str) -> str:
    prints = lines(size, lambda i: f'    if (n->value == {i}) printf("{i} %u\\n", n->value);')
    return f"""{annotation} void run(const struct node *n) {{
    if (!n) return;
    run(n->left);
{prints}    run(n->right);
}}
"""


def updates(size: int, annotation: str) -> str:
    writes = lines(size, lambda i: f"    if (n->value % {i + 2} == 0) n->value += {i};")
    return f"""{annotation} void run(struct node *n) {{
    if (!n) return;
{writes}    run(n->left);
    run(n->right);
{writes}}}
"""


FAMILIES = (switch, row, guarded_row, ring, small_cycles, many_locals, helpers,
            shared_helpers, effects, output, updates)


def program(family: Callable[[int, str], str], size: int, annotation: str) -> str:
    return HEAD + family(size, annotation)
