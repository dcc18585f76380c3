// What a walk recurses on, and so which cells it owns.
#include "walk.h"

#define ON_ITEMS                                                                                   \
    "own", "n->v", "key", "n->id", "left_child", "n->kid[0]", "right_child", "n->kid[1]",          \
        "own_cell", "${own_item_cell}", "below_cell", "${item_cell_below}", "first_arguments",     \
        "${pass|n}"
#define WITH_LEAVES ON_ITEMS, "leaf", "if (!n->count) {\n${finish|total}}\n", "limit", ""
#define WITH_NULLS ON_ITEMS, "leaf", "", "limit", "if (!n) ${give_up}"
#define WITH_LIMIT                                                                                 \
    ON_ITEMS, "leaf", "if (!n->count || depth > 3) {\n${finish|total}}\n", "limit", ""
#define ONLY_OUTERMOST_WRITES "may_write", "${outermost}"

#define ON_ARRAYS                                                                                  \
    "own", "(unsigned)mid", "pass", "$@", "own_cell", "${array}[mid]", "below_cell",               \
        "${array}[${position}]"
#define BY_BOUNDS                                                                                  \
    ON_ARRAYS, "parameters", "unsigned *out, unsigned *in, int lo, int hi", "open",                \
        "const int mid = lo + (hi - lo) / 2;\n", "leaf", "if (hi - lo < 2) {\n${finish|total}}\n", \
        "left_child", "out, in, lo, mid", "right_child", "out, in, mid, hi", "low", "lo", "high",  \
        "hi", "first_arguments", "${arrays}, 0, n->size"
#define BY_LENGTH                                                                                  \
    ON_ARRAYS, "parameters", "unsigned *out, unsigned *in, int size", "open",                      \
        "const int mid = size / 2;\n", "leaf", "if (size < 2) {\n${finish|total}}\n",              \
        "left_child", "out, in, mid", "right_child", "out + mid, in + mid, size - mid", "low",     \
        "0", "high", "size", "first_arguments", "${arrays}, n->size"

#define ON_GRID                                                                                    \
    "own", "(unsigned)x", "key", "y * 6 + x", "pass", "$@", "own_cell", "mine", "below_cell",      \
        "mine", "locals", "unsigned mine = a;\ntotal += mine;\n", "parameters", "int x, int y",    \
        "open", "if (x < 0 || y < 0 || x > 5 || y > 5) ${give_up}", "leaf", "", "left_child",      \
        "x + 1, y", "right_child", "x, y + 1", "first_arguments", "$n, $n"

// Only a rule of doubts.c makes these end.
#define NEEDS_MARKS "", .revokes = DISGUISES
#define A_TREE (ITEMS | TREE | UNSHARED | MAY_SIGNAL)
#define AN_ARRAY (ARRAY | UNSHARED | PRESENT)
#define A_GRAPH (ITEMS | SHARES | TANGLED | PRESENT)

static const Rule shape_rules[] = {
    RULE(7, 0, "", .grants = A_TREE | PRESENT, BINDS(WITH_LEAVES)),
    RULE(3, 0, "", .grants = A_TREE | ACCEPTS_NULL, BINDS(WITH_NULLS)),
    RULE(1, 0, "", .grants = AN_ARRAY | ABSOLUTE, BINDS(BY_BOUNDS)),
    RULE(1, 0, "", .grants = AN_ARRAY, BINDS(BY_LENGTH)),
    // The arrays are one, or are the global one, in ${arrays} and ${array}.
    KIND_RULE(TWIN_PARAMETERS, 3, 0, "", .grants = AN_ARRAY, BINDS(BY_LENGTH)),
    KIND_RULE(SHARED_LEAF, 60, 0, "", .grants = ITEMS | SHARES | PRESENT,
              BINDS(WITH_LEAVES, "prepare", "share_subtrees(3 + 12 * $n);\n", "may_write",
                    "if (!n->is_shared) ")),
    KIND_RULE(SHARED_LEAF, 40, 0, "", .grants = A_GRAPH,
              BINDS(WITH_LIMIT, ONLY_OUTERMOST_WRITES, "prepare", "tangle(0);\n")),
    KIND_RULE(CYCLIC_GRAPH, 99, 0, "", .grants = A_GRAPH,
              BINDS(WITH_LIMIT, ONLY_OUTERMOST_WRITES, "prepare", "tangle(1);\n")),
    KIND_RULE(VISITED_SET, 999, PARALLEL, NEEDS_MARKS, .grants = A_GRAPH,
              BINDS(WITH_LEAVES, ONLY_OUTERMOST_WRITES, "prepare", "tangle($n);\n")),
    KIND_RULE(MEMO_TABLE, 999, PARALLEL, NEEDS_MARKS, .grants = A_GRAPH,
              BINDS(WITH_LEAVES, ONLY_OUTERMOST_WRITES, "prepare", "tangle(0);\n")),
    KIND_RULE(VISITED_SET, 999, PARALLEL, NEEDS_MARKS, .grants = GRID | TANGLED | PRESENT,
              BINDS(ON_GRID)),
    KIND_RULE(MEMO_TABLE, 999, PARALLEL, NEEDS_MARKS, .grants = GRID | TANGLED | PRESENT,
              BINDS(ON_GRID)),
};

static const Rule self_rules[] = {
    RULE(1, 0, "n"),
    RULE(1, HAS_TWIN, "m"),
};

static const Rule side_rules[] = {RULE(1, 0, "0"), RULE(1, 0, "1")};

static const Rule own_item_cell_rules[] = {
    RULE(2, 0, "${cell_of|${route|${self}}}"),
    RULE(3, HAS_OWN, "${own_alias}"),
};

static const Rule item_below_rules[] = {
    RULE(10, 0, "${self}->kid[${side}]"),
    RULE(4, 0, "${self}->kid[0]"),
    RULE(1, 0, "${route|${self}}->kid[${side}]"),
    RULE(1, 0, "(n->kid[0]->count ? n->kid[0]->kid[${side}] : n->kid[1])"),
    RULE(1, 0, "n->kid[n->v % 2u]"),
    RULE(15, HAS_CHILD, "$c"),
};

static const Rule item_cell_below_rules[] = {
    RULE(2, 0, "${cell_of|${route|${item_below}}}"),
    RULE(3, HAS_BELOW, "${below_alias}"),
};

// Most accesses meet at one member, and the others just miss it.
static const Rule cell_of_rules[] = {
    RULE(30, 0, "$@->w"),
    RULE(1, DISGUISES, "(*$@->cell)"),
    RULE(3, 0, "$@->x"),
    RULE(1, 0, "$@->slot[$n]"),
};

static const Rule member_rules[] = {
    RULE(14, 0, ""),
    RULE(1, ITEMS, "", BINDS("cell_of", "$@->slot[${side}]")),
    RULE(1, ITEMS, "", BINDS("cell_of", "table_$$[$@->id]")),
};

static const Rule position_rules[] = {
    RULE(3, 0, "mid - 1"),
    RULE(3, 0, "mid"),
    RULE(1, 0, "${low}"),
    RULE(1, 0, "${high} - 1"),
};

const Table shape_tables[] = {
    TABLE(shape),           TABLE(self),    TABLE(side),   TABLE(own_item_cell), TABLE(item_below),
    TABLE(item_cell_below), TABLE(cell_of), TABLE(member), TABLE(position),      END_OF_TABLES,
};
