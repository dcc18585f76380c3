// How a walk is handed its item, and what else it is handed.
#include "walk.h"

// The parameter `h`, how it is made from an item, and how `n` is made from it.
#define HANDLE(type, made, opened)                                                                 \
    "", BINDS("parameters", type "h", "pass", made, "open", "item *n = " opened ";\n${limit}")

static const Rule handle_rules[] = {
    RULE(1, ARRAY, ""),
    RULE(1, GRID, ""),
    RULE(20, ITEMS, "", BINDS("parameters", "item *n", "pass", "$@", "open", "${limit}")),
    KIND_RULE(DOWNCAST, 5, ITEMS, HANDLE("void *", "$@", "h")),
    KIND_RULE(DOWNCAST, 60, ITEMS | PRESENT, HANDLE("header *", "&$@->base", "(item *)h")),
    KIND_RULE(DOWNCAST, 15, ITEMS, HANDLE("header *", "(header *)$@", "from_base(h)")),
    KIND_RULE(CONTAINER_CAST, 60, ITEMS | PRESENT,
              HANDLE("header *", "&$@->link", "CONTAINER_OF(h)")),
    KIND_RULE(CONTAINER_CAST, 15, ITEMS | PRESENT, HANDLE("header *", "&$@->link", "from_link(h)")),
    KIND_RULE(UNION_POINTER, 10, ITEMS,
              HANDLE("word ", "(word)$@ | 1u", "((disguise){.bits = h & ~(word)1}).item")),
    KIND_RULE(UNION_POINTER, 10, ITEMS,
              HANDLE("disguise ", "(disguise){.bits = (word)$@}", "h.item")),
    KIND_RULE(INTEGER_POINTER, 10, ITEMS, HANDLE("word ", "(word)$@", "(item *)h")),
    KIND_RULE(INTEGER_POINTER, 5, ITEMS, HANDLE("word ", "~(word)$@", "from_bits(~h)")),
    KIND_RULE(COPIED_POINTER, 15, ITEMS,
              HANDLE("wrapper ", "(wrapper){$@}", "0;\nmemcpy(&n, &h, sizeof h)")),
    KIND_RULE(OUTSIDE_POINTER, 10, ITEMS, HANDLE("void *", "$@", "outside_pointer(h)")),
    KIND_RULE(OUTSIDE_POINTER, 10, ITEMS | PRESENT, HANDLE("int ", "$@->id", "outside_item(h)")),
    KIND_RULE(GLOBAL_POINTER, 5, ITEMS | PRESENT, HANDLE("int ", "$@->id", "&items[h]")),
};

#define EXTRA(declaration, first, next)                                                            \
    "extra_parameters", ", " declaration, "first_extras", ", " first, "extra_arguments", ", " next
#define USING_P "locals", "(void)p;\n"
// The calls read a local of their caller's, which is made into `p` and back by the given texts.
#define LOCAL(type, first, next, opened)                                                           \
    "", .grants = HAS_OWN | HAS_ABOVE,                                                             \
        BINDS(EXTRA(type "p", first, "${kept_or_made}"), "made", next, "locals",                   \
              "unsigned mine = a;\n" type "kept = ${made};\n(void)p, (void)kept;\n", "own_alias",  \
              "mine", "above", opened)

static const Rule extra_rules[] = {
    RULE(20, 0, ""),
    // No `unsigned *` may point at these cells.
    KIND_RULE(
        ATOMIC_BUILTIN, 10, ITEMS, "",
        BINDS("cell_of", "$@->tally[$n / 2]", "read", "${c11_read}", "write", "${c11_write}")),
    KIND_RULE(TWIN_PARAMETERS, 200, ITEMS, "", .grants = HAS_TWIN,
              BINDS(EXTRA("item *m", "n", "${twin}"), "locals", "(void)m;\n")),
    KIND_RULE(INNER_POINTER, 60, ITEMS | PRESENT, "", .grants = HAS_OWN,
              BINDS(EXTRA("unsigned *p", "&n->w", "&$c->w"), USING_P, "own_alias", "(*p)")),
    KIND_RULE(INNER_POINTER, 60, ITEMS, "", .grants = HAS_ABOVE,
              BINDS(EXTRA("const unsigned *p", "cells", "&n->w"), USING_P, "above", "(*p)")),
    KIND_RULE(INNER_POINTER, 60, TREE, "", .grants = HAS_OWN | HAS_BELOW,
              BINDS(EXTRA("unsigned *p", "cells", "&n->result[$i]"), USING_P, "own_alias", "(*p)",
                    "below_alias", "n->result[${side}]")),
    KIND_RULE(GLOBAL_POINTER, 30, ITEMS | DISGUISES, "",
              BINDS(EXTRA("unsigned *p", "table_$$", "p"), "cell_of", "${p_or_table}[$@->id]")),
    KIND_RULE(GLOBAL_POINTER, 20, ITEMS | PRESENT | DISGUISES, "", .grants = HAS_OWN,
              BINDS(EXTRA("unsigned *p", "table_$$", "&table_$$[$c->id]"), USING_P, "own_alias",
                    "(*p)", "cell_of", "table_$$[$@->id]")),
    KIND_RULE(
        GLOBAL_POINTER, 20, 0, "", .grants = HAS_ABOVE | HAS_BIAS,
        BINDS(EXTRA("const unsigned *p", "&scalar_$$", "p"), "above", "(*p)", "bias", "scalar_$$")),
    KIND_RULE(GLOBAL_POINTER, 20, 0, "", .grants = HAS_ABOVE | HAS_BIAS,
              BINDS(EXTRA("unsigned *p", "&scalar_$$", "p"), "above", "scalar_$$", "bias", "(*p)")),
    KIND_RULE(PARENT_ACCESS, 4, ITEMS, LOCAL("const unsigned *", "cells", "&mine", "(*p)")),
    KIND_RULE(INTEGER_POINTER, 12, ITEMS,
              LOCAL("word ", "(word)cells", "(word)&mine", "(*(unsigned *)p)")),
    KIND_RULE(UNION_POINTER, 8, ITEMS,
              LOCAL("disguise ", "(disguise){.any = cells}", "(disguise){.bits = (word)&mine}",
                    "(*(unsigned *)p.any)")),
    KIND_RULE(COPIED_POINTER, 8, ITEMS,
              LOCAL("const unsigned *", "cells", "through_copy(&mine)", "(*p)")),
    KIND_RULE(OUTSIDE_POINTER, 8, ITEMS,
              LOCAL("const unsigned *", "cells", "outside_pointer(&mine)", "(*p)")),
    KIND_RULE(TEMPORARY_ARRAY, 200, 0, "", .grants = HAS_ABOVE,
              BINDS(EXTRA("const unsigned *p", "cells", "${temporary}"), "locals",
                    "total += p[$n];\n", "above", "p[$n]")),
};

static const Rule twin_rules[] = {
    RULE(1, 0, "$c"),
    RULE(3, TRUE_INDEX, "m->kid[$i]"),
};

static const Rule kept_or_made_rules[] = {RULE(3, 0, "kept"), RULE(1, 0, "${made}")};
static const Rule p_or_table_rules[] = {RULE(1, 0, "p"), RULE(1, 0, "table_$$")};

// Each lives until the end of the full expression.
static const Rule temporary_rules[] = {
    RULE(6, 0, "make_row(${early} + p[0]).cell"),
    RULE(1, 0, "&make_row(${early}).cell[0]"),
    RULE(1, 0, "(a % 2u ? make_row(a) : make_row($k)).cell"),
    RULE(1, 0, "((void)0, make_row(${early})).cell"),
    RULE(1, 0, "((row){{a, $k, ${own}}}).cell"),
};

static const Rule argument_rules[] = {
    RULE(12, 0, "${early}"),
    RULE(1, ITEMS | DISGUISES, "a + ${read|${own_cell}}"),
    RULE(1, ITEMS | PRESENT | DISGUISES, "a + ${read|${cell_of|$c}}"),
    RULE(1, ITERATIVE | PRESENT, "a + ${read|${below_cell}}"),
};

static const Rule call_rules[] = {
    RULE(1, 0, "walk_$$(${pass|$c}, depth + 1, ${argument}${extra_arguments})"),
};

const Table parameter_tables[] = {
    TABLE(handle),    TABLE(extra),    TABLE(twin), TABLE(p_or_table), TABLE(kept_or_made),
    TABLE(temporary), TABLE(argument), TABLE(call), END_OF_TABLES,
};
