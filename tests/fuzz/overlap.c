// Walks whose calls overlap only if hbgen sees through what lies between them: locals that all the
// iterations use, a second round of calls, the heap, and calls of another annotated function.
//
// A call only reads what it is given. Where it writes to its item, HB_SYNC parts the rounds.
#include "effects.h"
#include "programs.h"

static const Rule store_rules[] = {
    RULE(3, 0, "", BINDS("write", "", "sync", "")),
    RULE(1, 0, "", BINDS("write", "n->w += r;\n", "sync", "HB_SYNC;\n")),
};

// What is read between the calls: only locals, or memory that has to be proved apart from theirs.
static const Rule reach_rules[] = {
    RULE(3, 0, "", BINDS("source", "(key >> $@)", "choice", "(key + 5u * (unsigned)$i)")),
    RULE(1, 0, "", BINDS("source", "given[$@]", "choice", "$c->v")),
};

static const Rule result_rules[] = {
    RULE(4, 0, "", BINDS("type", "unsigned", "leave", "return r;\n", "into", "$@ = ${call};\n")),
    KIND_RULE(HEAP_BETWEEN, 1, 0, "",
              BINDS("type", "unsigned *", "leave",
                    "unsigned *box = malloc(sizeof *box);\n*box = r;\nreturn box;\n", "into",
                    "{\nunsigned *got = ${call};\n$@ = *got;\nfree(got);\n}\n")),
};

static const Rule side_annotation_rules[] = {RULE(1, 0, "HB_PARALLEL"), RULE(1, 0, "HB_ITERATIVE")};

// What the second function does. The last two collide with a walk that writes.
static const Rule side_task_rules[] = {
    RULE(6, 0, "", BINDS("side_work", "")),
    RULE(1, 0, "", BINDS("side_work", "n->slot[0] += a;\n", "sync", "HB_SYNC;\n")),
    RULE(1, 0, "", BINDS("side_work", "a += n->w;\n")),
    RULE(1, 0, "", BINDS("side_work", "n->w ^= a;\n", "sync", "HB_SYNC;\n")),
};

static const Rule side_rules[] = {
    RULE(2, 0, "", BINDS("beside", "")),
    KIND_RULE(SECOND_FUNCTION, 1, 0,
              "${side_annotation} static unsigned side_$$(item *n, unsigned a) {\n${side_work}"
              "if (!n->count) return a + n->v;\n"
              "const unsigned x = side_$$(n->kid[0], a + 1u);\n"
              "return mix(x, side_$$(n->kid[1], a * 3u));\n}\n"),
};

static const Rule beside_rules[] = {
    RULE(1, 0, ""),
    RULE(3, 0, "r += side_$$($c, $k);\n"),
    RULE(1, 0, "r += side_$$($c, x);\n"),
};

#define GIVING(pointer) BINDS("call", ("walk_$$($c, depth + 1, " pointer "${arguments})"))
#define VISIT "${into|x}r += x;\n${beside}${maybe|${choice}}"
#define FILL(array) "for (j = 0; j < 3; j++) " array "[j] = ${source|j} + ${choice} + ${carry};\n"

// Some hand a value or a block on from one iteration to the next.
static const Rule pass_rules[] = {
    RULE(2, 0, VISIT, GIVING("given")),
    KIND_RULE(OUTER_SCRATCH, 4, 0, FILL("scratch") VISIT, GIVING("scratch")),
    KIND_RULE(OUTER_SCRATCH, 2, 0,
              "t = mix(${choice}, ${carry});\nbox = make_row(t);\n" VISIT "r += t;\n",
              GIVING("box.cell")),
    KIND_RULE(OUTER_SCRATCH, 2, 0,
              "for (j = 0, t = ${carry}; j < ${choice} % 3u; j++) t += ${source|j};\n" VISIT
              "r += t + j;\n",
              GIVING("cells + t % 8u")),
    KIND_RULE(OUTER_SCRATCH, 1, 0,
              "memcpy(scratch, given, sizeof scratch);\nscratch[$n] ^= ${choice};\n" VISIT
              "r += scratch[$n];\n",
              GIVING("scratch")),
    KIND_RULE(OUTER_SCRATCH, 2, 0, "scratch[${choice} % 3u] += ${carry};\n" VISIT,
              GIVING("scratch")),
    KIND_RULE(OUTER_SCRATCH, 1, 0, "if (${choice} % 2u) t = ${choice};\n" VISIT "r += t;\n",
              GIVING("cells + t % 8u")),
    KIND_RULE(OUTER_SCRATCH, 1, 0, "scratch[0] = ${choice};\n" VISIT "scratch[1] = x;\n",
              GIVING("scratch")),
    KIND_RULE(HEAP_BETWEEN, 3, 0,
              "{\nunsigned *block = malloc(sizeof scratch);\n" FILL("block") VISIT
              "free(block);\n}\n",
              GIVING("block")),
    KIND_RULE(HEAP_BETWEEN, 2, 0,
              "fresh = calloc(3, sizeof *fresh);\nfresh[$n] = ${choice} + ${carry};\n" VISIT
              "r += fresh[$n];\nfree(fresh);\n",
              GIVING("fresh")),
    KIND_RULE(HEAP_BETWEEN, 1, 0,
              "free(held);\nheld = malloc(sizeof scratch);\n" FILL("held") VISIT, GIVING("held")),
    KIND_RULE(HEAP_BETWEEN, 1, 0,
              "held = realloc(held, sizeof scratch + ${choice} % 64u);\n" FILL("held") VISIT,
              GIVING("held")),
    KIND_RULE(HEAP_BETWEEN, 1, 0,
              "{\nunsigned *block = __builtin_alloca(sizeof scratch);\n" FILL("block") VISIT "}\n",
              GIVING("block")),
};

static const Rule left_rules[] = {RULE(1, 0, "${pass}", .child = "n->kid[0]", .index = "0")};
static const Rule right_rules[] = {RULE(1, 0, "${pass}", .child = "n->kid[1]", .index = "1")};

#define INDEXED .child = "n->kid[i]", .index = "i"

static const Rule round_rules[] = {
    RULE(4, 0, "for (i = 0; i < n->count; i++) {\n${pass}}\n", INDEXED),
    RULE(1, 0, "for (i = 0; i < n->count; i++) {\nc = n->kid[i];\n${pass}}\n", .child = "c",
         .index = "i"),
    RULE(1, 0, "for (i = 0, c = n->kid[0]; c; c = c->next, i++) {\n${pass}}\n", .child = "c",
         .index = "i"),
    RULE(3, 0, "if (n->count) {\n${left}${right}}\n"),
};

static const Rule later_round_rules[] = {
    RULE(2, 0, ""),
    KIND_RULE(SECOND_ROUND, 1, 0,
              "if (depth < 2) {\n${sync}MAYBE_UNUSED const unsigned first = r;\n${round}}\n",
              BINDS("carry", "first")),
    KIND_RULE(SECOND_ROUND, 1, 0, "if (depth < 2 && r % 4u) {\n${sync}${round}}\n"),
};

static const Rule last_read_rules[] = {
    RULE(2, 0, ""),
    RULE(1, 0, "r += t + scratch[$n] + box.cell[$n] + x;\n"),
};

static const Rule carry_rules[] = {RULE(1, 0, "$k"), RULE(1, 0, "depth")};
static const Rule call_rules[] = {RULE(1, 0, "walk_$$(n, 0, cells${roots})")};

static const Table overlap_tables[] = {
    TABLE(store),     TABLE(reach), TABLE(result), TABLE(side_annotation),
    TABLE(side_task), TABLE(side),  TABLE(beside), TABLE(pass),
    TABLE(left),      TABLE(right), TABLE(round),  TABLE(later_round),
    TABLE(last_read), TABLE(carry), TABLE(call),   END_OF_TABLES,
};

void put_overlap(unsigned seed) {
    static const char *const decisions[] = {"store", "reach", "result", "side_task", "side"};
    const Table *tables[] = {overlap_tables, action_tables, form_tables, NULL, NULL};
    Program program = {.seed = seed, .tables = tables};
    Scope scope = {.program = &program};
    label_with(MORE_OVERLAP);
    tables[COUNT_OF(tables) - 2] = put_states_or_none(&scope);
    for (size_t i = 0; i < COUNT_OF(decisions); i++) settle(&scope, decisions[i]);
    expand(&scope,
           "\nHB_PARALLEL static ${type} walk_$$(item *n, unsigned depth, const unsigned *given"
           "${parameters}) {\n${statics}MAYBE_UNUSED int i;\nMAYBE_UNUSED item *c;\n"
           "MAYBE_UNUSED unsigned j, x = 0, t = 1, scratch[3] = {n->v}, *held = 0, *fresh;\n"
           "MAYBE_UNUSED row box = {{0}};\nunsigned key = n->v, r = key + depth;\n"
           "${delay}r += given[0] + 3u * given[1] + 5u * given[2];\n${maybe|n->v}"
           "${round}${later_round}${last_read}free(held);\n${write}${report}{\n${leave}}\n}\n\n"
           "static unsigned run_$$(item *n) {\n${set_up}outside_set_state(0);\nswap_streams();\n"
           "${into|n->x}swap_streams();\n${finish}return outside_state();\n}\n\n");
}
