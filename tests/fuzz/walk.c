// The outline of a walk, and the choices that hold throughout it.
#include "walk.h"

#include "programs.h"

// What the later choices may bind afresh.
static const Rule default_rules[] = {
    RULE(1, 0, "static unsigned table_$$[MAX_ITEMS], scalar_$$;\n",
         BINDS("extra_parameters", "", "extra_arguments", "", "first_extras", "", "locals", "",
               "entry", "", "prepare", "", "fill", "$k", "may_write", "", "a_type", "unsigned",
               "skip", ""),
         .grants = ORDERED | MAY_LOOP | TRUE_INDEX | DISGUISES),
};

static const Rule mode_rules[] = {
    RULE(7, 0, "", .grants = PARALLEL | COMMUTES,
         BINDS("annotation", "HB_PARALLEL", "alone", "if (n->is_lone) ", "outermost",
               "if (depth == 0) ")),
    RULE(2, 0, "", .grants = ITERATIVE | MAY_SIGNAL,
         BINDS("annotation", "HB_ITERATIVE", "alone", "", "outermost", "")),
};

// Mostly one that hbgen can turn into accumulation, which moves work across calls.
static const Rule fold_rules[] = {
    RULE(6, 0, "", BINDS("add", "total += $@;\n", "operator", "+")),
    RULE(1, 0, "", BINDS("add", "total ^= $@;\n", "operator", "^")),
    RULE(3, 0, "", BINDS("add", "total = mix(total, $@);\n", "operator", "-")),
};

static const Rule result_rules[] = {
    RULE(5, 0, "", .grants = RETURNS_VALUE,
         BINDS("type", "unsigned", "return", "return $@;\n", "give_up", "return $nu;\n",
               "take_result", "result = ")),
    RULE(1, UNSHARED, "", .grants = RETURNS_NOTHING,
         BINDS("type", "void", "return", "${own_cell} = $@;\nreturn;\n", "give_up", "return;\n",
               "take_result", "")),
};

static const Rule ending_rules[] = {
    RULE(2, 0, ""),
    KIND_RULE(TRAP, 1, TREE | PRESENT, "", .grants = HAS_DIVISOR,
              BINDS("entry", "if (depth && n->v % 16u == 0) exit(${status});\n")),
};

// The first stop ends the program, so it must not come on a small input.
static const Rule stopping_rules[] = {
    RULE(1, 0, "", .grants = STOPS, .revokes = COMMUTES,
         BINDS("skip", "if (n->size < 60) return result;\n")),
};

static const Table walk_tables[] = {
    TABLE(default), TABLE(mode),     TABLE(fold),   TABLE(result),
    TABLE(ending),  TABLE(stopping), END_OF_TABLES,
};

void put_walk(unsigned seed) {
    static const Table *const tables[] = {
        walk_tables, shape_tables,  parameter_tables, doubt_tables, descent_tables,
        step_tables, access_tables, choice_tables,    NULL,
    };
    static const char *const decisions[] = {
        "default", "mode",  "fold",   "shape", "handle",           "result",
        "member",  "extra", "ending", "doubt", "chosen_parameter",
    };
    Program program = {.seed = seed, .tables = tables};
    Scope scope = {.program = &program};
    for (size_t i = 0; i < COUNT_OF(decisions); i++) settle(&scope, decisions[i]);
    if (is_wanted(EXIT_CALL) || is_wanted(FAILING_ASSERT) || is_wanted(ABORT_CALL) ||
        is_wanted(TRAP))
        settle(&scope, "stopping");
    put_choices(&scope);
    expand(&scope, "\n${annotation} static ${type} walk_$$(${parameters}, int depth, "
                   "${a_type} a${extra_parameters}) {\n"
                   "${open}unsigned total = ${own} + a, seen = "
                   "0;\n${locals}${delay}${entry}${before}${leaf}${rest}}\n\n"
                   "static unsigned run_$$(item *n) {\n"
                   "unsigned result = flag = outside_set_state(0);\nfill_cells(table_$$, "
                   "${fill});\n${skip}${prepare}"
                   "${take_result}walk_$$(${first_arguments}, 0, n->v${first_extras});\n"
                   "return mix(result + scalar_$$, hash_array(table_$$, MAX_ITEMS));\n}\n\n");
}
