// The calls of a walk: their order, the loops around them, and where their results go. Each child
// is visited at most once.
#include "walk.h"

#define LEFT .child = "${left_child}", .index = "0", .grants = FIRST_CHILD
#define RIGHT .child = "${right_child}", .index = "1", .grants = SECOND_CHILD

static const Rule left_rules[] = {RULE(1, 0, "${visit}", LEFT)};
static const Rule right_rules[] = {RULE(1, 0, "${visit}", RIGHT)};
static const Rule left_call_rules[] = {RULE(1, 0, "${call}", LEFT)};
static const Rule right_call_rules[] = {RULE(1, 0, "${call}", RIGHT)};

// From the first call to the end of the body.
static const Rule rest_rules[] = {
    RULE(20, 0, "${descent}${after}${finish|total}"),
    RULE(3, RETURNS_VALUE, "${left}${between}${finish|total ${operator} ${right_call}}"),
    RULE(3, RETURNS_VALUE,
         "unsigned l = ${left_call}, r = ${right_call};\n"
         "${finish|total ${operator} l ${operator} r ${operator} ${late_read}}"),
    RULE(2, RETURNS_VALUE,
         "const unsigned l = ${left_call};\n${between}const unsigned r = ${right_call};\n${after}"
         "${finish|l ${operator} total ${operator} r}"),
    RULE(1, RETURNS_VALUE | COMMUTES,
         "${add|${left_call} ${operator} ${right_call}}${after}${finish|total}"),
};

#define BY(expression) .child = "n->kid[" expression "]", .index = (expression)
#define BODY " {\n${around}}\n"
#define KIDS (ITEMS | MAY_LOOP)
#define SWAP "{\nitem *old = n->kid[0];\nn->kid[0] = n->kid[1];\nn->kid[1] = old;\n}\n"

static const Rule descent_rules[] = {
    RULE(16, 0, "${left}${between}${right}"),
    RULE(2, MAY_LOOP, "${right}${between}${left}"),
    RULE(1, 0,
         "goto first$#;\nsecond$#:;\n${right}goto done$#;\n"
         "first$#:;\n${left}${between}goto second$#;\ndone$#:;\n"),
    RULE(1, 0,
         "switch (${early} % 9u) {\ndefault:;\n${left}${between}FALLTHROUGH;\ncase "
         "1:;\n${right}}\n"),
    RULE(6, KIDS, "for (int i = 0; i < n->count; i++)" BODY, BY("i"), .grants = PRESENT),
    RULE(1, KIDS, "for (int i = n->count; i-- > 0;)" BODY, BY("i"), .grants = PRESENT),
    RULE(1, KIDS, "for (int i = 0; i < 2; i++)" BODY, BY("i")),
    RULE(1, KIDS, "int i = 0;\nagain:\nif (i < n->count) {\n${around}i++;\ngoto again;\n}\n",
         BY("i"), .grants = PRESENT),
    RULE(2, KIDS | TREE, "for (item *c = n->kid[0]; c; c = c->next)" BODY, .child = "c",
         .index = "c->index", .grants = PRESENT),
    RULE(1, KIDS, "for (item **at = n->kid; at < n->kid + n->count; at++)" BODY, .child = "(*at)",
         .index = "at - n->kid", .grants = PRESENT),
    RULE(4, KIDS | PARALLEL, "HB_FOR (int i = 0; i < n->count; i++)" BODY, BY("i"),
         .grants = PRESENT, .revokes = ORDERED),
    RULE(4, ARRAY | ABSOLUTE | MAY_LOOP, "for (int i = 0; i < 2; i++)" BODY,
         .child = "out, in, i ? mid : lo, i ? hi : mid", .index = "i"),
    KIND_RULE(VISITED_SET, 60, GRID, "for (int i = 0; i < 4; i++)" BODY, .index = "i",
              .child = "x + (i == 0) - (i == 2), y + (i == 1) - (i == 3)"),
    RULE(20, SHARES | PARALLEL, "${may_write}{\n${as_owner}} else {\n${left}${right}}\n"),
    // A pointer was loaded from a path that a store has changed since.
    KIND_RULE(STALE_PATH, 50, TREE,
              "item *was = n->kid[1];\n" SWAP
              "${left}${if_inner}{\n${observe|${read|${cell_of|was}}}}\n${right}"),
    KIND_RULE(STALE_PATH, 15, TREE,
              "item *was = n->kid[0];\n" SWAP "${visit}${between}${left_again}", .child = "was",
              .index = "0", .revokes = TRUE_INDEX),
    KIND_RULE(
        STALE_PATH, 10, TREE,
        "n->pick = "
        "n->kid[${side}];\n${left}${if_inner}{\n${observe|${read|${cell_of|n->pick}}}}\n${right}"),
    // One spelling reaches each child in turn.
    KIND_RULE(STALE_PATH, 10, TREE, "${left}" SWAP "${between}${left_again}",
              .revokes = TRUE_INDEX),
    KIND_RULE(STALE_PATH, 5, TREE, "for (int i = 0; i < 2; i++) {\n${visit}" SWAP "${between}}\n",
              .child = "n->kid[0]", .index = "i", .revokes = TRUE_INDEX),
    KIND_RULE(STALE_PATH, 8, TREE,
              "for (int i = 0; i < n->count; i++) {\nn->pick = n->kid[i];\n${visit}"
              "${touch|${cell_of|n->pick}}}\n",
              .child = "n->pick", .index = "i", .grants = PRESENT),
    KIND_RULE(STALE_PATH, 5, TREE,
              "item *c = n->kid[0], **cursor = &c;\nfor (int i = 0; i < 2; i++) {\n${visit}"
              "*cursor = n->kid[1];\n${between}}\n",
              .child = "c", .index = "i"),
};

static const Rule as_owner_rules[] = {
    RULE(1, 0, "${left}${between}${right}", BINDS("may_write", "")),
};

static const Rule left_again_rules[] = {RULE(1, 0, "${visit}", .child = "n->kid[0]", .index = "1")};

static const Rule around_rules[] = {
    RULE(4, ORDERED, "${visit}${between}"),
    RULE(2, ORDERED, "${between}${visit}"),
    RULE(1, 0, "${visit}"),
    RULE(2, ITEMS | PRESENT, "${visit}${observe|${read|${cell_of|${route|$c}}}}"),
    RULE(1, ITEMS | PRESENT, "${observe|${read|${cell_of|${route|$c}}}}${visit}"),
    RULE(1, TREE | PRESENT, "${write|${cell_of|${route|$c}}}${visit}"),
    RULE(1, TREE | PRESENT, "${visit}${write|${cell_of|${route|$c}}}"),
};

#define VALUE RETURNS_VALUE
#define OWN_TREE (RETURNS_VALUE | TREE | ORDERED)

static const Rule visit_rules[] = {
    RULE(20, RETURNS_NOTHING, "${call};\n"),
    RULE(20, VALUE, "${add|${call}}"),
    RULE(2, SHALLOW, "if (${often}) {\n${visit}}\n"),
    RULE(1, VALUE | ORDERED, "{\nconst unsigned got$# = ${call};\n${between}${add|got$#}}\n"),
    RULE(1, VALUE | ORDERED | UNSHARED, "${own_cell} = ${call};\n"),
    RULE(30, VALUE | HAS_DIVISOR, "${add|${call}}${add|1000u / ($c->v % 16u)}"),
    KIND_RULE(PACKED_MEMBER, 10, VALUE,
              "{\nrecord got$#[2] = {{0}}, *r$# = got$#;\nr$#++->value = ${call};\n"
              "${add|(unsigned)r$#[-1].value}}\n"),
    KIND_RULE(PACKED_MEMBER, 5, VALUE,
              "{\nrecord got$# = {1, $k};\ngot$#.value ${assignment} ${call};\n"
              "${add|(unsigned)got$#.value}}\n"),
    KIND_RULE(PACKED_MEMBER, 10, OWN_TREE, "${route|n}->packed.value ${assignment} ${call};\n"),
    KIND_RULE(PACKED_MEMBER, 5, VALUE | TREE | PRESENT, "$c->packed.value = ${call};\n"),
    KIND_RULE(VECTOR_ELEMENT, 10, VALUE,
              "{\nlanes got$# = {a, $k};\ngot$#[a % 2u] ${assignment} ${call};\n"
              "${add|got$#[0] * 3u + got$#[1]}}\n"),
    KIND_RULE(VECTOR_ELEMENT, 8, VALUE,
              "{\nlanes got$# = {a, $k};\nint at$# = 0;\ngot$#[at$#++] = ${call};\n"
              "${add|got$#[0] * 3u + got$#[at$#]}}\n"),
    KIND_RULE(VECTOR_ELEMENT, 10, OWN_TREE, "${route|n}->vector[$n] ${assignment} ${call};\n"),
    KIND_RULE(
        REGISTER_ASM, 20, VALUE,
        "{\nregister unsigned long got$# __asm__(SCRATCH_REGISTER) = ${call};\n"
        "__asm__(INCREMENT_SCRATCH : \"+r\"(got$#));\nconst unsigned kept$# = (unsigned)got$#;\n"
        "${add|kept$#}}\n"),
    KIND_RULE(DOUBLED_BRACKETS, 15, VALUE,
              "{\nunsigned got$#;\nif ((got$# = ${call})) ${add|got$#}}\n"),
    KIND_RULE(DOUBLED_BRACKETS, 5, VALUE,
              "{\nunsigned got$#;\nwhile ((got$# = ${call})) {\n${add|got$#}break;\n}\n}\n"),
    KIND_RULE(DOUBLED_BRACKETS, 5, VALUE,
              "{\nunsigned got$#;\n${add|((got$# = ${call}) ? got$# * 3u : $k)}}\n"),
    KIND_RULE(DOUBLED_BRACKETS, 8, SHALLOW,
              "{\nunsigned go$#;\nif ((go$# = ${early} % 8u)) {\n${visit}${add|go$#}}\n}\n"),
    KIND_RULE(
        EXTENSION_KEYWORD, 10, VALUE,
        "{\n__extension__ unsigned long long got$# = ${call};\n${add|THRICE((unsigned)got$#)}}\n"),
    KIND_RULE(EXTENSION_KEYWORD, 10, SHALLOW,
              "{\n__extension__ unsigned __int128 wide$# = (unsigned __int128)a << 70;\n${visit}"
              "${add|(unsigned)(wide$# >> 69)}}\n"),
    KIND_RULE(EXTENSION_KEYWORD, 5, SHALLOW,
              "{\n__extension__ typedef unsigned long long wide$#;\nconst wide$# kept$# = a;\n"
              "${visit}${add|(unsigned)kept$#}}\n"),
    KIND_RULE(QUIET_MACRO, 10, SHALLOW, "if (IS_SAME(a, a)) {\n${visit}}\n"),
    KIND_RULE(QUIET_MACRO, 10, VALUE, "${add|IF_SAME(depth, depth, ${call})}"),
    KIND_RULE(CHOSEN_MACRO, 30, SHALLOW, "${with_chosen_macro}"),
    KIND_RULE(CHOSEN_TYPE, 30, SHALLOW, "${with_chosen_type}"),
    KIND_RULE(CHOSEN_LENGTH, 30, SHALLOW, "${with_chosen_length}"),
    KIND_RULE(CHOSEN_STATEMENT, 30, SHALLOW, "${with_chosen_statement}"),
    KIND_RULE(CHOSEN_CALL, 30, SHALLOW, "${with_chosen_call}"),
};

static const Rule assignment_rules[] = {RULE(3, 0, "="), RULE(1, 0, "+=")};

const Table descent_tables[] = {
    TABLE(left),   TABLE(right),   TABLE(left_call),  TABLE(right_call),
    TABLE(rest),   TABLE(descent), TABLE(left_again), TABLE(as_owner),
    TABLE(around), TABLE(visit),   TABLE(assignment), END_OF_TABLES,
};
