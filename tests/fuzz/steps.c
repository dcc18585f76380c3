// What a walk does before, between and after its calls.
#include "walk.h"

static const Rule delay_rules[] = {
    RULE(6, DISGUISES, ""),
    RULE(1, 0, ""),
    RULE(3, PARALLEL, "total += linger(a);\n"),
    RULE(20, PARALLEL | STOPS, "total += linger(a);\n"),
};

// Leaves do this too, so it is what the parent's steps collide with.
static const Rule before_rules[] = {
    RULE(16, 0, "${may_write}{\n${write|${own_cell}}}\n"),
    RULE(2, 0, "${observe|${read|${own_cell}}}"),
    RULE(2, 0, "${observe|${read|${own_cell}}}${change|${own_cell}}"),
    RULE(40, SHARES, "${observe|${read|${own_cell}}}"),
    RULE(1, 0, ""),
    RULE(1, ITEMS, "if (n->up) ${observe|${read|${cell_of|${route|n->up}}}}"),
    RULE(40, HAS_ABOVE, "${observe|${read_any|${above}}}"),
    RULE(200, STOPS, "${stop_or_print}if (${seldom}) exit(${status});\n"),
    RULE(100, STOPS | SHALLOW, "${stop_or_print}${before}"),
    KIND_RULE(ERRNO_WRITE, 99, MAY_SIGNAL, "${alone}${set_errno}"),
    KIND_RULE(CALLBACK, 10, MAY_SIGNAL, "${set_flag_by_callback}"),
    KIND_RULE(CLEANUP_HANDLER, 10, MAY_SIGNAL, "${alone}${add|flag_on_leaving(${early})}"),
    KIND_RULE(OUTSIDE_CALL, 5, MAY_SIGNAL, "${alone}${add|outside_set_state(${early})}"),
    KIND_RULE(OUTSIDE_CALL, 10, TREE, "outside_stir_item(n->id, ${early});\n"),
};

static const Rule between_rules[] = {
    // The plainest collisions: with the call that has been made, and with the one to come.
    RULE(6, UNSHARED, "${if_inner}seen ${operator}= ${read|${cell_behind}};\n"),
    RULE(2, UNSHARED, "${if_inner}if (total % 2u) total += ${read|${cell_ahead}};\n"),
    RULE(6, SHARES, "${if_inner}${may_write}${cell_behind} = total;\n"),
    RULE(1, 0, ""),
    RULE(8, 0, "${step}"),
    RULE(16, HAS_ABOVE, "${step}"),
    RULE(1, 0, "${step}${step}"),
};

static const Rule after_rules[] = {RULE(1, 0, ""), RULE(1, 0, "${step}")};

static const Rule step_rules[] = {
    RULE(12, 0, "${if_inner}{\n${touch|${below_cell}}}\n"),
    KIND_RULE(PARENT_ACCESS, 6, 0, "${if_inner}{\n${touch|${below_cell}}}\n"),
    RULE(3, 0, "${touch|${own_cell}}"),
    RULE(12, HAS_OWN, "${may_write}${own_cell} = total;\nseen += ${read|${own_cell}};\n"),
    RULE(12, HAS_ABOVE, "${change|${own_cell}}"),
    RULE(6, TANGLED, "${change|${below_cell}}"),
    RULE(12, SHARES, "${may_write}${below_cell} = total;\n"),
    RULE(4, HAS_ABOVE, "${observe|${read_any|${above}}}"),
    RULE(40, HAS_BIAS, "${outermost}{\n${write_any|${bias}}}\n"),
    RULE(1, 0, "a += ${early};\n"),
    RULE(2, ITERATIVE,
         "${if_inner}{\nif (${read|${below_cell}} % 8u == 0) {\n${finish|total}}\n}\n"),
    RULE(25, STOPS, "${stop_or_print}", .grants = UNDER_WAY),
    // The parent reads what a call wrote, and a later call gets it from the parent.
    KIND_RULE(RELAYED_READ, 20, 0, "${if_inner}a += ${read|${below_cell}};\n"),
    KIND_RULE(STALE_PATH, 1, TREE,
              "${if_inner}{\nitem *was$# = n->pick;\nn->pick = n->kid[${side}];\n"
              "${touch|${cell_of|n->pick}}n->pick = was$#;\n}\n"),
    KIND_RULE(STALE_PATH, 1, TREE,
              "${if_inner}{\nn = n->kid[${side}];\n${touch|${cell_of|n}}n = n->up;\n}\n"),
    KIND_RULE(STALE_PATH, 1, TREE,
              "${if_inner}{\nitem *at$# = n, **link$# = &at$#;\n*link$# = n->kid[${side}];\n"
              "${touch|${cell_of|at$#}}}\n"),
    KIND_RULE(ERRNO_WRITE, 40, MAY_SIGNAL, "${outermost}${use_signal|(unsigned)errno}"),
    KIND_RULE(ERRNO_WRITE, 10, MAY_SIGNAL, "${outermost}errno = 0;\n"),
    KIND_RULE(CALLBACK, 6, MAY_SIGNAL, "${outermost}${use_signal|flag}"),
    KIND_RULE(CALLBACK, 6, ITERATIVE, "${set_flag_by_callback}${use_signal|flag}"),
    KIND_RULE(CLEANUP_HANDLER, 8, MAY_SIGNAL, "${outermost}${use_signal|flag}"),
    KIND_RULE(OUTSIDE_CALL, 4, MAY_SIGNAL, "${outermost}${use_signal|outside_state()}"),
};

static const Rule cell_behind_rules[] = {
    RULE(1, ARRAY, "${array}[mid - 1]"),
    RULE(2, ITEMS, "${cell_of|${route|${self}->kid[0]}}"),
    RULE(9, ITEMS | HAS_CHILD, "${cell_of|${route|$c}}"),
    RULE(9, HAS_BELOW, "${below_alias}"),
};

static const Rule cell_ahead_rules[] = {
    RULE(1, ARRAY, "${array}[mid]"),
    RULE(1, ITEMS, "${cell_of|${route|${self}->kid[1]}}"),
};

static const Rule if_inner_rules[] = {RULE(1, PRESENT, ""),
                                      RULE(1, ACCEPTS_NULL, "if (n->count) ")};

// Work on `total` waits for the calls anyway. Work on `seen` waits only for what it reads.
static const Rule observe_rules[] = {
    RULE(1, 0, "${add|$@}"),
    RULE(1, ORDERED, "if (total % 2u) total += $@;\n"),
    RULE(4, 0, "seen ${operator}= $@;\n"),
};

static const Rule finish_rules[] = {RULE(1, 0, "${return|$@ ${operator} seen}")};

static const Rule touch_rules[] = {
    RULE(5, 0, "${observe|${read|$@}}"),
    RULE(2, 0, "${change|$@}"),
};

static const Rule change_rules[] = {
    RULE(3, 0, "${may_write}{\n${write|$@}}\n"),
    RULE(1, 0, "${may_write}$@ = total;\n"),
};

static const Rule late_read_rules[] = {
    RULE(4, PRESENT, "${read|${below_cell}}"),
    RULE(4, ACCEPTS_NULL, "(n->count ? ${read|${below_cell}} : 0)"),
    RULE(1, 0, "${read|${own_cell}}"),
    RULE(8, HAS_ABOVE, "${read_any|${above}}"),
};

static const Rule set_errno_rules[] = {
    RULE(3, 0, "${add|parse(${early})}"),
    RULE(3, 0, "${add|(unsigned)strtol(numeral(${early}), 0, 10)}"),
    RULE(2, 0, "${add|outside_set_errno(${early})}"),
    RULE(1, 0, "errno = (int)(${early} % 30u);\n"),
};

static const Rule set_flag_by_callback_rules[] = {
    RULE(2, 0, "${alone}${add|least_by_sorting(${early})}"),
    RULE(1, 0,
         "${alone}{\nunsigned both$#[2] = {a, ${early}};\n"
         "qsort(both$#, 2, sizeof *both$#, compare_and_flag);\n}\n"),
};

static const Rule use_signal_rules[] = {
    RULE(3, 0, "${observe|$@}"),
    RULE(1, ITERATIVE, "if ($@ % 4u == 2) {\n${finish|total}}\n"),
};

// Several calls may reach a stop, each with another status or text. The first must win.
static const Rule stop_or_print_rules[] = {
    RULE(8, ITERATIVE, "printf(\"%x \", ${value} % 256u);\n"),
    RULE(1, PARALLEL, "${outermost}printf(\"%x \", ${value} % 256u);\n"),
    RULE(2, 0, "if (${seldom}) exit(${status});\n"),
    KIND_RULE(EXIT_CALL, 3, 0, "if (${seldom}) {\nprintf(\"at %x \", ${value});\nexit(0);\n}\n"),
    KIND_RULE(EXIT_CALL, 2, 0, "if (${seldom}) _Exit(${status});\n"),
    KIND_RULE(EXIT_CALL, 2, 0, "if (${seldom}) outside_exit(${early});\n"),
    KIND_RULE(EXIT_CALL, 2, ITERATIVE, "outside_require(!(${seldom}), ${early});\n"),
    KIND_RULE(FAILING_ASSERT, 10, 0, "assert(!(${seldom}));\n"),
    KIND_RULE(ABORT_CALL, 5, 0, "if (${seldom}) abort();\n"),
    KIND_RULE(ABORT_CALL, 5, 0, "require(!(${seldom}));\n"),
    KIND_RULE(TRAP, 10, 0, "if (${seldom}) __builtin_trap();\n"),
};

static const Rule seldom_rules[] = {
    RULE(4, 0, "depth > 2 && ${early} % 13u == 5"),
    RULE(1, 0, "depth > 2 && total % 13u == 5"),
    RULE(8, UNDER_WAY, "depth < 2 && ${early} % 3u != 0"),
};

static const Rule status_rules[] = {RULE(1, 0, "FIRST_EXIT_STATUS + (int)(${early} % 100u)")};

const Table step_tables[] = {
    TABLE(delay),      TABLE(before),        TABLE(between),
    TABLE(after),      TABLE(step),          TABLE(if_inner),
    TABLE(touch),      TABLE(cell_behind),   TABLE(cell_ahead),
    TABLE(observe),    TABLE(finish),        TABLE(change),
    TABLE(late_read),  TABLE(set_errno),     TABLE(set_flag_by_callback),
    TABLE(use_signal), TABLE(stop_or_print), TABLE(seldom),
    TABLE(status),     END_OF_TABLES,
};
