// A search's calls: their loops and guards, the tests of their results, and the ways to stop.
#include "search.h"

static const Rule call_rules[] = {
    RULE(1, 0,
         "${callee}($c, ${deeper}, goal${board_argument}${watch_argument}${cost_argument}"
         "${scratch_argument}${out_argument}${arguments})"),
};

// Comes while the move stands, and after it is undone.
static const Rule aside_rules[] = {
    RULE(5, 0, ""),
    RULE(2, HAS_BOARD, "r += ${look};\n"),
    RULE(2, HAS_STATE, "${maybe|${choice}}"),
};

static const Rule on_hit_rules[] = {
    RULE(5, 0, ""),
    RULE(1, 0, "printf(\"h%x,\", ${look});\n"),
    RULE(1, HAS_STATE, "${action|key}"),
};

static const Rule take_in_rules[] = {
    RULE(4, 0, "r += $@;\n"),
    RULE(2, ORDERED, "r = mix(r, $@);\n"),
    RULE(1, ORDERED, "if ($@ > r) r = $@;\n"),
};

static const Rule enough_rules[] = {
    RULE(2, 0, "r % 8u == $n"),
    RULE(1, 0, "r > 0xd0000000u"),
};

#define MAKE "${own_locals}${make}${aside}"
#define INTO_X MAKE "${type} x_$i = ${call};\n"
#define GO_ON "${collect}${aside}"
#define IF_HIT "if (${is_hit|x_$i}) {\n${on_hit}${stop|x_$i}}"

// One move, call and undo.
static const Rule attempt_rules[] = {
    RULE(1, RETURNS_NOTHING, MAKE "${call};\n${aside}${undo}" GO_ON),
    RULE(2, SUMS, INTO_X "${aside}${undo}${take_in|x_$i}${maybe|x_$i}${collect}"),
    RULE(2, SUMS, MAKE "r += ${call};\n${undo}" GO_ON),
    RULE(3, TOTALS,
         INTO_X "${undo}${take_in|x_$i}${collect}if (${enough}) {\n${stop|r}}\n${aside}"),
    RULE(2, TOTALS,
         MAKE "r += ${call};\nif (${enough}) {\n${undo}${stop|r}}${otherwise|${undo}" GO_ON "}"),
    RULE(4, HITS, INTO_X IF_HIT "${otherwise|${undo}" GO_ON "}"),
    RULE(3, HITS, INTO_X "${aside}${undo}" IF_HIT "${otherwise|" GO_ON "}"),
    RULE(3, HITS,
         MAKE "if (${is_hit|${call}}) {\n${on_hit}${stop|${hit}}}${otherwise|${undo}" GO_ON "}"),
    RULE(2, HITS | INTEGRAL | JUMPS,
         MAKE
         "switch (${call}) {\ncase ${miss}:\n${undo}break;\ndefault:;\n${stop|${hit}}}\n" GO_ON),
};

static const Rule guard_rules[] = {
    RULE(2, 0, "(!depth || (${choice} + ${look}) % 6u)"),
    RULE(3, BOUNDED, "!(${is_hopeless})"),
};

static const Rule visit_rules[] = {
    RULE(5, 0, "${move}"),
    RULE(1, MAY_SKIP, "if (${guard}) {\n${move}}\n"),
    RULE(2, MAY_SKIP | MAY_CONTINUE, "if (!${guard}) continue;\n${move}"),
};

#define INDEXED .child = "n->kid[i]", .index = "i"
#define LEFT .child = "n->kid[0]", .index = "0"
#define RIGHT .child = "n->kid[1]", .index = "1"

static const Rule loop_rules[] = {
    RULE(5, 0, "for (int i = 0; i < n->count${while}; i++) {\n${visit}}\n", INDEXED,
         .grants = MAY_CONTINUE),
    RULE(2, 0, "int i = 0;\nfor (item *c = n->kid[0]; c${while}; c = c->next, i++) {\n${visit}}\n",
         .child = "c", .index = "i", .grants = MAY_CONTINUE),
    RULE(1, 0, "int i = 0;\nwhile (i < n->count${while}) {\n${visit}i++;\n}\n", INDEXED),
    RULE(1, 0, "int i = 0;\ndo {\n${visit}} while (++i < n->count${while});\n", INDEXED,
         .grants = MAY_CONTINUE),
};

static const Rule left_rules[] = {RULE(1, 0, "${of_child}", LEFT)};
static const Rule right_rules[] = {RULE(1, 0, "${of_child}", RIGHT)};
static const Rule both_rules[] = {
    RULE(1, 0, "${left}${right}", BINDS("of_child", "${visit}")),
};
static const Rule visits_rules[] = {RULE(3, 0, "${loop}"), RULE(2, 0, "${both}")};

static const Rule both_locals_rules[] = {
    RULE(1, 0, "${left}${right}", BINDS("of_child", "${own_locals}")),
};

static const Rule operand_rules[] = {
    RULE(1, 0, "${call}"),
    RULE(9, OVERWRITTEN, "(${put|${choice} | 1u}, ${call})"),
};

// Both calls in one expression, under one move.
static const Rule either_rules[] = {
    RULE(4, ZERO_MISSES | INTEGRAL, "${left} || ${right}"),
    RULE(4, ZERO_HITS, "${left} && ${right}"),
    RULE(1, ZERO_MISSES, "${left} ?: ${right}"),
    RULE(2, 0, "${is_hit|${left}} ? ${hit} : ${right}"),
};

#define BOTH_UNDER_MOVE "${both_locals}${make}"

static const Rule expression_rules[] = {
    RULE(1, 0,
         BOTH_UNDER_MOVE "${type} found = ${either};\nif (!${is_hit|found}) {\n${undo}}\n"
                         "return found;\n"),
    RULE(1, 0, BOTH_UNDER_MOVE "${type} found = ${either};\n${undo}return found;\n"),
    RULE(4, STILL, BOTH_UNDER_MOVE "return ${either};\n"),
    RULE(4, OVERWRITTEN, BOTH_UNDER_MOVE "return ${either};\n"),
};

#define FOUND "${type} found = ${miss};\n"
#define AFTER "${maybe|key}${leave}"
#define KEEP_FOUND "found = $@;\n"
#define RETURN_FOUND "${store_out}return found;\n"
#define BY_RETURN .grants = JUMPS, BINDS("stop", "${store_out}return $@;\n")
#define ELSE "otherwise", " else {\n$@}\n"

// From the first call to the end of the body.
static const Rule calls_rules[] = {
    RULE(5, SUMS, "${visits}" AFTER),
    RULE(5, RETURNS_NOTHING, "${visits}" AFTER),
    KIND_RULE(WORKSPACE_FOR, 1, SUMS, "${parallel_loop}" AFTER),
    KIND_RULE(WORKSPACE_FOR, 1, RETURNS_NOTHING | HAS_BOARD, "${parallel_loop}" AFTER),
    RULE(2, TOTALS, "${visits}" AFTER, BY_RETURN),
    RULE(2, TOTALS, "${loop}" AFTER, BINDS("stop", "break;\n")),
    RULE(1, TOTALS, "${visits}r++;\ndone:;\n" AFTER, BINDS("stop", "goto done;\n")),
    RULE(1, TOTALS, "${loop}" AFTER, BINDS("stop", "", ELSE, "while", " && !(${enough})")),
    RULE(1, TOTALS, "int is_done = 0;\n${loop}" AFTER,
         BINDS("stop", "is_done = 1;\n", ELSE, "while", " && !is_done")),
    RULE(5, HITS, "${visits}" AFTER, BY_RETURN),
    RULE(2, HITS, FOUND "${loop}${maybe|key}" RETURN_FOUND, BINDS("stop", KEEP_FOUND "break;\n")),
    RULE(2, HITS, FOUND "${visits}" AFTER "done:;\n${on_hit}" RETURN_FOUND, .grants = JUMPS,
         BINDS("stop", KEEP_FOUND "goto done;\n")),
    RULE(2, HITS, FOUND "${loop}" RETURN_FOUND,
         BINDS("stop", KEEP_FOUND, ELSE, "while", " && !${is_hit|found}")),
    RULE(1, HITS, FOUND "${loop}" RETURN_FOUND,
         BINDS("attempt", (MAKE "found = ${call};\nif (!${is_hit|found}) {\n${undo}" GO_ON "}\n"),
               "while", " && !${is_hit|found}")),
    RULE(4, HITS, "${move}", LEFT, BINDS("attempt", "${expression}", "of_child", "${operand}")),
};

static const Rule parallel_loop_rules[] = {
    RULE(1, 0, "HB_FOR (int i = 0; i < n->count; i++) {\n${visit}}\n", INDEXED,
         .grants = MAY_CONTINUE, .revokes = ORDERED),
};

const Table attempt_tables[] = {
    TABLE(call),    TABLE(aside),      TABLE(on_hit), TABLE(take_in),       TABLE(enough),
    TABLE(attempt), TABLE(guard),      TABLE(visit),  TABLE(loop),          TABLE(left),
    TABLE(right),   TABLE(both),       TABLE(visits), TABLE(both_locals),   TABLE(operand),
    TABLE(either),  TABLE(expression), TABLE(calls),  TABLE(parallel_loop), END_OF_TABLES,
};
