// The outline of a search: what it returns, its functions, and the run that checks it.
#include "search.h"

#include "programs.h"

// The parts that are empty, unless a later choice binds them afresh.
static const char optional_parts[] =
    "workspaces board_parameter board_argument make_board drop_board allocate release "
    "end_solution measure_solution ply_workspace advance retreat plus_ply watch_parameter "
    "watch_argument first_watched watch_local plus_watched bounds cost_parameter cost_argument "
    "first_cost bound_parameter bound_argument make_bound reset_bound check_bound "
    "scratch_parameter scratch_argument first_scratch own_scratch plus_scratch out_parameter "
    "out_argument first_out own_out store_out collect past_goal while flag_workspace "
    "reset_flag check_flag";

static const Rule default_rules[] = {
    RULE(1, 0, "", .grants = ORDERED | MAY_SKIP,
         BINDS("callee", "search_$$", "deeper", "depth + 1", "mark", "r", "otherwise", "\n$@",
               "own_locals", "${own_scratch}${own_out}", "goal", "round ? 150 : 29", "is_goal",
               "depth > 1 && mix(r, ${look}) % goal == 0", "take_result",
               "${type} result = ", "check_result", "printf(\"result=%x,\", ${digest});\n",
               "digest", "(unsigned)result", "annotation", "HB_PARALLEL")),
};

// What sets the move to a child apart. One that is read from the item has to be proved unchanged.
static const Rule source_rules[] = {
    RULE(4, 0, "", BINDS("choice", "(key / (1u + $i) + $i)")),
    RULE(1, 0, "", BINDS("choice", "$c->v")),
};

#define NO_SOLUTION "measure_solution", ""
#define OF_NUMBERS "type", "unsigned", "leave", "${store_out}return r;\n", NO_SOLUTION
#define OF_NOTHING                                                                                 \
    "", .grants = RETURNS_NOTHING,                                                                 \
        BINDS("type", "void", "leave", "${store_out}return;\n", "take_result", "", "check_result", \
              "", NO_SOLUTION)
#define OF_HITS(type, miss, hit, is_hit)                                                           \
    "annotation", "HB_SEARCH", "type", type, "miss", miss, "hit", hit, "is_hit", is_hit, "leave",  \
        "${store_out}return ${miss};\n"
#define NONZERO_HITS (HITS | INTEGRAL | ZERO_MISSES)

static const Rule result_rules[] = {
    RULE(9, HAS_BOARD | UNBOUNDED, "", .grants = SUMS | RETURNS_VALUE, BINDS(OF_NUMBERS)),
    RULE(3, HAS_BOARD, OF_NOTHING),
    RULE(20, BOUNDED, OF_NOTHING),
    KIND_RULE(RUNNING_TOTAL, 5, UNBOUNDED, "", .grants = TOTALS | RETURNS_VALUE,
              BINDS(OF_NUMBERS, "annotation", "HB_SEARCH")),
    KIND_RULE(FIRST_HIT, 3, 0, "", .grants = NONZERO_HITS, BINDS(OF_HITS("int", "0", "1", "$@"))),
    KIND_RULE(FIRST_HIT, 3, 0, "", .grants = NONZERO_HITS,
              BINDS(OF_HITS("unsigned", "0", "(${mark} | 1u)", "($@ != 0)"))),
    KIND_RULE(FIRST_HIT, 3, 0, "", .grants = HITS | INTEGRAL | ZERO_HITS,
              BINDS(OF_HITS("int", "1", "0", "(!$@)"))),
    KIND_RULE(FIRST_HIT, 2, 0, "", .grants = HITS | ZERO_MISSES,
              BINDS(OF_HITS("const item *", "0", "n", "$@"), "digest", "result ? result->v : 0")),
    KIND_RULE(BOARD_POINTER, 2, HAS_BOARD, "", .grants = HITS | ZERO_MISSES,
              BINDS(OF_HITS("${cell_type} *", "0", "&${cell|depth}", "$@"), "digest",
                    "result ? (unsigned)((word)result - (word)&${cell|0}) : 1u")),
    KIND_RULE(ERROR_CHECK, 4, 0, "", .grants = HITS | INTEGRAL,
              BINDS(OF_HITS("int", "0", "-1 - n->id", "($@ < 0)"))),
};

// A small array that the caller fills for each call, and a place for a second result.
static const Rule scratch_rules[] = {
    RULE(4, 0, ""),
    RULE(1, 0, "",
         BINDS("scratch_parameter", ", const unsigned *given", "scratch_argument", ", next_$i",
               "first_scratch", ", cells", "plus_scratch", " + mix(given[0], given[1])",
               "own_scratch", "unsigned next_$i[2] = {key};\nnext_$i[1] = depth + ${choice};\n")),
};

static const Rule out_rules[] = {
    RULE(3, 0, ""),
    RULE(1, UNBOUNDED, "",
         BINDS("out_parameter", ", unsigned *out", "out_argument", ", &part_$i", "first_out",
               ", &n->x", "own_out", "unsigned part_$i = 0;\n", "store_out", "*out = r;\n",
               "collect", "r += part_$i;\n")),
};

// Ids are in preorder, and every form of loop visits the first two kids in turn.
static const Rule horizon_rules[] = {
    RULE(3, 0, ""),
    KIND_RULE(ENDLESS_BRANCH, 1, HITS | UNBOUNDED,
              "static unsigned goal_$$(const item *n, unsigned turns) {\n"
              "for (; n->count; turns /= 3) n = n->kid[turns % 3 != 0];\n"
              "return (unsigned)n->id;\n}\n"
              "static unsigned spin_$$(unsigned x) {\n"
              "while (x) x = x * 3u % 1000003u;\nreturn x;\n}\n",
              .revokes = MAY_SKIP,
              BINDS("goal", "goal_$$(n, n->v + round)", "is_goal", "(unsigned)n->id == goal",
                    "past_goal", "if ((unsigned)n->id > goal) {\n${endless}}\n")),
};

#define SET_FLAG "if (${is_goal}) {\nflag_$$ = ${mark} | 1u;\n${leave}}\n"
#define WITH_FLAG                                                                                  \
    "flag_workspace", "HB_WORKSPACE(&flag_$$, 1);\n", "reset_flag", "flag_$$ = 0;\n",              \
        "check_flag", "printf(\"flag=%x,\", flag_$$);\n"

// A hit that only the workspace shows. The calls go on, and each finds it on entry.
static const Rule flag_rules[] = {
    RULE(2, 0, ""),
    KIND_RULE(HIT_FLAG, 1, TOTALS, "static unsigned flag_$$;\n",
              BINDS(WITH_FLAG, "past_goal", ("if (flag_$$) {\n${leave}}\n" SET_FLAG))),
    KIND_RULE(HIT_FLAG, 1, TOTALS,
              "static unsigned flag_$$;\nstatic unsigned seen_$$(void) { return flag_$$; }\n",
              BINDS(WITH_FLAG, "past_goal", ("r += seen_$$();\n" SET_FLAG))),
};

#define AGAIN .child = "n", .index = "4", BINDS("deeper", "depth")

static const Rule endless_rules[] = {
    RULE(2, 0, "${own_locals}return ${call};\n", AGAIN),
    RULE(2, 0, "${own_locals}if (${is_hit|${call}}) return ${hit};\n", AGAIN),
    RULE(2, 0, "if (!spin_$$(1u + depth)) return ${hit};\n"),
    RULE(1, 0, "for (;;) r++;\n"),
    RULE(1, 0, "forever:\nr = r * 2u + 1u;\nif (r) goto forever;\n"),
    RULE(1, 0, "while (goal != ~0u) {\nputs(\"lost\");\n${maybe|n->v}}\n"),
    RULE(1, 0, "exit(FIRST_EXIT_STATUS);\n"),
};

#define RETURN_HIT "${end_solution}${store_out}return ${hit};\n"

static const Rule arrival_rules[] = {
    RULE(1, MAY_SKIP, ""),
    RULE(99, HITS | UNBOUNDED, "if (${is_goal}) {\n${on_goal}" RETURN_HIT "}\n"),
};

static const Rule on_goal_rules[] = {RULE(1, 0, "${maybe|n->v}"), RULE(1, 0, "${solution}")};

static const Rule at_leaf_rules[] = {
    RULE(2, UNBOUNDED, "r += ${look};\n${maybe|${look}}"),
    RULE(1, UNBOUNDED | HAS_BOARD, "r += ${look};\nif (n->v % 4u == $n) {\n${solution}}\n"),
    RULE(1, BOUNDED, "${scoring}"),
    RULE(99, BOUNDED | HITS,
         "${scoring}if (score ${better} ${origin} ${worsen} ${toll|goal % 16u}) {\n" RETURN_HIT
         "}\n"),
};

#define SIGNATURE                                                                                  \
    "static ${type} $@(item *n, unsigned depth, MAYBE_UNUSED unsigned goal${board_parameter}"      \
    "${watch_parameter}${cost_parameter}${scratch_parameter}${out_parameter}${parameters})"
#define PROMISES "${workspaces}${ply_workspace}${flag_workspace}${bounds}"
#define LOCALS "MAYBE_UNUSED unsigned key = n->v, r = key + depth${plus_scratch};\n${watch_local}"
#define BODY                                                                                       \
    "${statics}" LOCALS "${report}${delay}${past_goal}${prune}${maybe|n->v}${arrival}"             \
    "if (!n->count) {\n${at_leaf}${leave}}\n${calls}}\n\n"

static const Rule signature_rules[] = {RULE(1, 0, SIGNATURE)};

static const Rule search_rules[] = {
    RULE(1, 0, "${annotation} ${signature|search_$$} {\n" PROMISES BODY),
};

// The second function of a cycle either searches too, or only makes the move.
static const Rule twin_rules[] = {
    RULE(1, 0, "${annotation} ${signature|other_$$} {\n" PROMISES BODY),
    RULE(1, 0, "${signature|other_$$} {\n" BODY),
};

static const Rule mover_body_rules[] = {
    RULE(1, RETURNS_NOTHING, "${own_locals}${make}${call};\n${undo}${collect}${leave}"),
    RULE(1, RETURNS_VALUE,
         "${own_locals}${make}${type} x = ${call};\n${undo}${collect}${store_out}return x;\n"),
    RULE(2, HITS,
         "${own_locals}${make}${type} x = ${call};\nif (${is_hit|x}) return x;\n${undo}${collect}"
         "${leave}"),
};

static const Rule moving_function_rules[] = {
    RULE(1, 0, "${signature|other_$$} {\n" LOCALS "${move}}\n\n", .child = "n", .index = "0",
         BINDS("attempt", "${mover_body}", "plus_watched", "")),
};

static const Rule to_twin_rules[] = {RULE(1, 0, "${search}", BINDS("callee", "other_$$"))};

static const Rule to_mover_rules[] = {
    RULE(1, 0, "${search}", .grants = STILL, .revokes = RESTORED | OVERWRITTEN,
         BINDS("callee", "other_$$", "deeper", "depth", "advance", "", "retreat", "")),
};

// One level of a search, as a loop over many items with no recursion.
static const Rule sweep_rules[] = {
    RULE(
        1, 0,
        "${signature|search_$$} {\n" PROMISES "${statics}" LOCALS "${report}item *const all = n;\n"
        "HB_FOR (int i = 0; i < 1 + all->size / 2; i++) {\nitem *const n = &all[i];\nMAYBE_UNUSED "
        "const unsigned key = n->v;\n"
        "${delay}${move}}\n${leave}}\n\n",
        .child = "n", .index = "i", .revokes = ORDERED,
        BINDS("attempt", "${make}{\nMAYBE_UNUSED const unsigned depth = 1;\n${at_leaf}}\n${undo}")),
};

#define FORWARD "${signature|other_$$};\n\n"

static const Rule functions_rules[] = {
    RULE(14, 0, "${search}"),
    KIND_RULE(MUTUAL_SEARCH, 2, 0, FORWARD "${to_twin}${twin}"),
    KIND_RULE(MUTUAL_SEARCH, 2, HAS_BOARD | MAY_SKIP, FORWARD "${to_mover}${moving_function}"),
    KIND_RULE(WORKSPACE_FOR, 3, SUMS, "${sweep}"),
    KIND_RULE(WORKSPACE_FOR, 2, RETURNS_NOTHING | HAS_BOARD, "${sweep}"),
};

static const Table search_tables[] = {
    TABLE(default),   TABLE(source),   TABLE(result),  TABLE(scratch),    TABLE(out),
    TABLE(horizon),   TABLE(endless),  TABLE(arrival), TABLE(on_goal),    TABLE(at_leaf),
    TABLE(signature), TABLE(search),   TABLE(twin),    TABLE(mover_body), TABLE(moving_function),
    TABLE(to_twin),   TABLE(to_mover), TABLE(sweep),   TABLE(functions),  TABLE(flag),
    END_OF_TABLES,
};

void put_search(unsigned seed) {
    static const char *const decisions[] = {
        "default",    "source",        "bound",  "cell_width", "board", "board_home", "discipline",
        "ply",        "keeper",        "mover",  "printer",    "watch", "direction",  "ties",
        "bound_home", "bound_helpers", "result", "scratch",    "out",   "horizon",    "flag",
    };
    const Table *tables[] = {search_tables, board_tables, bound_tables, attempt_tables,
                             action_tables, form_tables,  NULL,         NULL};
    Program program = {.seed = seed, .tables = tables};
    Scope scope = {.program = &program};
    label_with(SEARCH);
    bind_to_nothing(&scope, optional_parts);
    for (size_t i = 0; i < COUNT_OF(decisions); i++) settle(&scope, decisions[i]);
    if (scope.facts & (HITS | TOTALS)) scope.facts |= ABANDONS;
    tables[COUNT_OF(tables) - 2] = put_states_or_none(&scope);
    expand(&scope,
           "\n${functions}static unsigned run_$$(item *n) {\n"
           "${set_up}${make_board}${allocate}${make_bound}outside_set_state(0);\nswap_streams();\n"
           "for (unsigned round = 0; round < 2; round++) {\nMAYBE_UNUSED unsigned depth = 0;\n"
           "${fill_board}${reset_bound}${reset_flag}${take_result}search_$$(n, 0, "
           "${goal}${board_argument}"
           "${first_watched}${first_cost}${first_scratch}${first_out}${roots});\n"
           "${check_result}${check_board}${check_bound}${check_flag}}\n"
           "swap_streams();\n${release}${drop_board}${finish}return outside_state();\n}\n\n");
}
