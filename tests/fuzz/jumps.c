// Folds whose control flow is a random graph of blocks, laid out in another order than they run
// in. They write no memory, so any calls may overlap.
//
// A block jumps only to a later one, which may stand earlier in the source, unless it spends the
// one turn that an activation has.
#include "grammar.h"
#include "output.h"
#include "programs.h"
#include "random.h"

enum { MAX_BLOCKS = 5, NOWHERE = MAX_BLOCKS };

// Of at most one block: it may do what makes accumulation wrong.
#define IS_FLAWED ((Facts)1 << 32)

typedef struct {
    size_t branch, next; // the targets of its conditional jump and of its last, or NOWHERE
    size_t place;        // in the source
    bool is_target;
} Block;

typedef struct {
    Block blocks[MAX_BLOCKS];
    size_t order[MAX_BLOCKS]; // the block at each place
    size_t count;
    bool is_switch;
} Graph;

static const Rule setting_rules[] = {
    RULE(5, 0, "", BINDS("operator", "+")),
    RULE(1, 0, "", BINDS("operator", "^")),
    RULE(1, 0, "", BINDS("operator", "*")),
};

static const Rule annotation_rules[] = {RULE(1, 0, "HB_PARALLEL"), RULE(1, 0, "HB_ITERATIVE")};

static const Rule term_rules[] = {RULE(2, 0, "(a | 1u)"), RULE(1, 0, "$k")};
static const Rule test_rules[] = {RULE(1, 0, "(a + $k) / 4u % 2u"), RULE(1, 0, "a % 3u == $n")};
static const Rule call_rules[] = {RULE(1, 0, "jump_$$(depth - 1, a * $k + $k)")};

static const Rule work_rules[] = {
    RULE(16, 0, ""),
    RULE(4, 0, "total ${operator}= ${call};\n"),
    RULE(3, 0, "total ${operator}= ${term};\n"),
    RULE(1, 0, "a += $k;\n"),
    RULE(4, IS_FLAWED, "total = -total;\n"),
    RULE(4, IS_FLAWED, "total = ${call};\n"),
};

static const Rule return_rules[] = {
    RULE(4, 0, "return total ${operator} ${call};\n"),
    RULE(2, 0, "return total;\n"),
    RULE(3, 0, "return total ${operator} ${call} ${operator} ${call};\n"),
    RULE(20, IS_FLAWED, "return -${call};\n"),
    RULE(10, IS_FLAWED, "return mix(total, ${call});\n"),
    RULE(5, IS_FLAWED, "return ${call} ${operator} ${call};\n"),
    RULE(5, IS_FLAWED, "return total / 2u;\n"),
};

// What stands around a block, so that a jump to it enters a statement.
static const Rule nest_rules[] = {
    RULE(20, 0, "$@"),
    RULE(1, 0, "for (;;) {\n$@}\n"),
    RULE(1, 0, "if (depth) {\n$@}\n"),
    RULE(1, 0, "do {\n$@} while (depth);\n"),
};

static const Table jump_tables[] = {
    TABLE(setting), TABLE(annotation), TABLE(term), TABLE(test),   TABLE(call),
    TABLE(work),    TABLE(return),     TABLE(nest), END_OF_TABLES,
};

static size_t later_block(const Graph *graph, size_t block) {
    return block + 1 < graph->count ? block + 1 + random_below(graph->count - block - 1) : NOWHERE;
}

static Graph choose_graph(void) {
    Graph graph = {.count = 3 + random_below(MAX_BLOCKS - 2)};
    graph.is_switch = is_wanted(SWITCH_ENTRY);
    for (size_t i = 0; i < graph.count; i++) {
        const size_t other = random_below(i + 1);
        graph.order[i] = graph.order[other];
        graph.order[other] = i;
    }
    for (size_t i = 0; i < graph.count; i++) {
        Block *block = &graph.blocks[i];
        graph.blocks[graph.order[i]].place = i;
        block->branch = chance(8) ? random_below(i + 1) : later_block(&graph, i);
        if (i && chance(30)) block->branch = NOWHERE;
        block->next = chance(35) ? later_block(&graph, i) : NOWHERE;
        if (block->branch != NOWHERE) graph.blocks[block->branch].is_target = true;
        if (block->next != NOWHERE) graph.blocks[block->next].is_target = true;
    }
    if (!graph.is_switch) graph.blocks[0].is_target = true;
    return graph;
}

static void put_goto(const Graph *graph, size_t from, size_t to) {
    if (graph->is_switch) label_with(SWITCH_ENTRY);
    if (graph->blocks[to].place <= graph->blocks[from].place) label_with(BACKWARD_GOTO);
    put("goto block%zu;\n", to);
}

static void put_block(const Scope *scope, const Graph *graph, size_t index) {
    const Block *block = &graph->blocks[index];
    const size_t start = output_length();
    if (graph->is_switch && (index == 0 || !block->is_target || chance(50)))
        put(index ? "case %zu:\n" : "default:\n", index);
    if (block->is_target) put("block%zu:\n", index);
    expand(scope, "${work}");
    if (block->branch != NOWHERE) {
        expand(scope, block->branch > index ? "if (${test}) " : "if (${test} && turns++ == 0) ");
        put_goto(graph, index, block->branch);
    }
    if (block->next == NOWHERE) {
        expand(scope, "${return}");
    } else {
        put_goto(graph, index, block->next);
    }
    Scope around = *scope;
    around.argument = take_output(start);
    expand(&around, "${nest}");
}

void put_jumps(unsigned seed) {
    static const Table *const tables[] = {jump_tables, NULL};
    Program program = {.seed = seed, .tables = tables};
    Scope scope = {.program = &program};
    settle(&scope, "setting");
    const Graph graph = choose_graph();
    expand(&scope, "${annotation} static unsigned jump_$$(int depth, unsigned a) {\n"
                   "if (depth < 1) return ${term};\n"
                   "MAYBE_UNUSED unsigned total = ${term}, turns = 0;\n");
    put(graph.is_switch ? "switch (a / 8u %% %zuu) {\n" : "goto block0;\n", graph.count);
    const size_t flawed = 1 + random_below(graph.count);
    for (size_t place = 0; place < graph.count; place++) {
        Scope inside = scope;
        if (graph.order[place] == flawed) inside.facts |= IS_FLAWED;
        put_block(&inside, &graph, graph.order[place]);
    }
    if (graph.is_switch) put("}\n");
    expand(&scope,
           "return total ${operator} ${call};\n}\n\n"
           "static unsigned run_$$(item *n) { return jump_$$(4 + n->size / 60, n->v); }\n\n");
}
