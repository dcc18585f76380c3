// A random cycle of functions over a tree: signatures, locals, and the outline of each body.
#include "grammar.h"
#include "output.h"
#include "programs.h"
#include "random.h"
#include "support/text.h"

static const Result results[] = {
    {"unsigned", {"", ""}, {"", ""}, false, false},
    {"unsigned long", {"halves(", ")"}, {"(", ") * 0x100000003ul"}, false, false},
    {"unsigned char", {"(unsigned)", ""}, {"", ""}, false, false},
    {"short", {"(unsigned)", ""}, {"(short)(", ")"}, false, false},
    {"double", {"bits(", ")"}, {"(", ") / 7.0"}, false, false},
    {"pair", {"unpair(", ")"}, {"make_pair(", ")"}, false, false},
    {"void", {"(", ", 1u)"}, {"*out = ", ""}, true, true},
    {"void", {"(", ", 1u)"}, {"if (n) n->w += ", ""}, true, false},
};

static const Rule local_rules[] = {
    RULE(1, HAS_LAST, "unsigned last = $k;\n"),
    RULE(1, HAS_SEEN, "unsigned seen = 0;\n"),
    RULE(1, HAS_TICKET, "unsigned ticket = 0;\n"),
    RULE(1, HAS_REAL, "double real = 0.1;\n"),
    RULE(1, HAS_OUTS, "unsigned outs[MAX_KIDS] = {0};\n"),
};

// Every variable reaches the result, so that a wrong one shows.
static const Rule summary_rules[] = {
    RULE(1, HAS_LAST, "total = mix(total, last);\n"),
    RULE(1, HAS_SEEN, "total += seen;\n"),
    RULE(1, HAS_TICKET, "total += ticket;\n"),
    RULE(1, HAS_NARROW, "total += (unsigned)narrow;\n"),
    RULE(1, HAS_REAL, "total += bits(real);\n"),
    RULE(1, HAS_OUTS, "total += hash_cells(outs);\n"),
    RULE(1, TAKES_DEPTH, "total += (unsigned)depth;\n"),
    RULE(1, TAKES_PAIR, "total += unpair(p);\n"),
    RULE(1, TAKES_FUNCTION, "total = combine(total, 1);\n"),
    RULE(1, TAKES_UP, "total += up[0] * 3u + up[1];\n"),
};

static const Rule outline_rules[] = {
    RULE(12, 0, "$V"),
    // Only small subtrees get the second round, or the time would be exponential.
    RULE(1, PARALLEL, "$VHB_SYNC;\na += peek(n->kid[0]);\nif (n->size < 6) {\n$V}\n"),
};

static Facts maybe(Facts facts, size_t percent) { return chance(percent) ? facts : 0; }

static void choose_signature(Function *function) {
    // Signed types are narrow, so that `depth++` cannot overflow.
    static const char *const depth_types[] = {"unsigned", "unsigned", "unsigned long", "short",
                                              "unsigned char"};
    function->result = chance(25) ? &results[0] : &PICK(results);
    function->depth_type = PICK(depth_types);
    function->facts = function->result->is_void ? RETURNS_NOTHING : RETURNS_VALUE;
    function->facts |= maybe(TAKES_DEPTH, 75);
    function->facts |= maybe(TAKES_PAIR, 12);
    function->facts |= maybe(TAKES_FUNCTION, 6);
    function->facts |= maybe(HAS_NARROW, 25);
    function->facts |= maybe(HAS_LAST, 35);
    function->facts |= maybe(HAS_REAL, 25);
    function->facts |= maybe(HAS_TICKET, 15);
}

static Program choose_program(unsigned seed) {
    Program program = {.function_count = 1, .seed = seed};
    if (chance(30)) program.function_count = chance(70) ? 2 : MAX_FUNCTIONS;
    Facts shared = chance(75) ? PARALLEL : ITERATIVE | ACCEPTS_NULL;
    shared |= maybe(WRITES, 40);
    shared |= maybe(ACCEPTS_NULL, 60);
    shared |= maybe(TAKES_UP, 30);
    shared |= maybe(MACROS, 20);
    if (program.function_count == 1) shared |= ALONE;
    for (size_t i = 0; i < program.function_count; i++) {
        Function *function = &program.functions[i];
        function->name = format("walk_%u_%zu", seed, i);
        choose_signature(function);
        if (function->result->is_void)
            shared |= function->result->is_out_parameter ? HAS_OUTS : WRITES;
    }
    if (shared & (WRITES | HAS_OUTS)) shared |= maybe(HAS_SEEN, 50);
    for (size_t i = 0; i < program.function_count; i++) program.functions[i].facts |= shared;
    return program;
}

static void put_signature(const Function *function, bool old_style) {
    Strings names = {0};
    Strings declarations = {0};
    const bool is_parallel = function->facts & PARALLEL;
    const struct {
        bool is_present;
        const char *name, *declaration;
    } parameters[] = {
        {true, "n", "node *n"},
        {function->facts & TAKES_DEPTH, "depth", format("%s depth", function->depth_type)},
        {function->facts & TAKES_PAIR, "p", "pair p"},
        {function->facts & TAKES_FUNCTION, "combine", "unsigned (*combine)(unsigned, unsigned)"},
        {function->facts & TAKES_UP, "up", is_parallel ? "const unsigned up[]" : "unsigned *up"},
        {function->result->is_out_parameter, "out", "unsigned *const out"},
    };
    for (size_t i = 0; i < COUNT_OF(parameters); i++) {
        if (!parameters[i].is_present) continue;
        PUSH(names, parameters[i].name);
        PUSH(declarations, parameters[i].declaration);
    }
    put("static %s %s(%s)", function->result->name, function->name,
        join(old_style ? names : declarations, ", "));
    if (old_style) put(" %s;", join(declarations, "; "));
}

// A few fixed children and perhaps the range of all the others, in any order.
static void choose_targets(Scope *scope) {
    const bool has_range = chance(55);
    size_t count = 2 + random_below(2);
    if (has_range) count = chance(65) ? 0 : 1 + random_below(2);
    for (size_t i = 0; i <= count; i++) scope->targets[i] = (Target){i, i == count};
    scope->target_count = has_range ? count + 1 : count;
    if (chance(50)) return;
    for (size_t i = 1; i < scope->target_count; i++) {
        const size_t other = random_below(i + 1);
        const Target moved = scope->targets[i];
        scope->targets[i] = scope->targets[other];
        scope->targets[other] = moved;
    }
}

static void put_base_case(const Scope *scope) {
    if (!holds(scope, ACCEPTS_NULL)) return;
    put(holds(scope, ITERATIVE) ? "if (!n || !burn_fuel()) {\n" : "if (!n) {\n");
    put_return(scope, holds(scope, TAKES_DEPTH) ? "(unsigned)depth + $k" : "$k");
    put("}\n");
}

static void put_locals(const Scope *scope) {
    static const char *const narrow_types[] = {"unsigned char", "short", "signed char", "long"};
    expand(scope, holds(scope, TAKES_DEPTH) ? "unsigned a = n->v + (unsigned)depth, total = $k;\n"
                                            : "unsigned a = n->v * $k;\nunsigned total = a;\n");
    if (holds(scope, HAS_NARROW)) put("%s narrow = 1;\n", PICK(narrow_types));
    expand_all_of(scope, (Rules)RULES(local_rules));
}

static void put_body(Program *program, const Function *function) {
    Scope whole = {.program = program, .function = function, .up = "up"};
    whole.facts = function->facts | ORDERED;
    choose_targets(&whole);
    const size_t count = whole.target_count;
    const bool has_tail = count > 1 && !whole.targets[count - 1].is_range && chance(20);
    const Scope visited = with_targets(&whole, 0, has_tail ? count - 1 : count);

    put_base_case(&whole);
    put_locals(&whole);
    if (chance(70)) expand_one_of(&whole, work_before_calls);
    expand_one_of(&visited, (Rules)RULES(outline_rules));
    if (has_tail) {
        const Scope last = with_targets(&whole, count - 1, count);
        put_tail_call(&last);
    }
    if (chance(50)) expand_one_of(&whole, work_after_calls);
    expand_all_of(&whole, (Rules)RULES(summary_rules));
    put_return(&whole, "mix(total, a)");
}

// Enters the cycle at each of its functions.
static void put_entry(Program *program, unsigned seed) {
    Scope scope = {.program = program, .function = program->functions, .child = "n", .index = "0"};
    scope.facts = PRESENT;
    scope.up = "(unsigned[]){1, 2}";
    put("static unsigned run_%u(node *n) {\n", seed);
    put("unsigned a = 1, total = 0, outs[1] = {0};\n");
    for (size_t i = 0; i < program->function_count; i++) {
        program->owed_callee = &program->functions[i];
        expand(&scope, "total += $v;\ntotal = mix(total, outs[0] + a);\n");
    }
    put("return total;\n}\n\n");
}

void put_traversal(unsigned seed) {
    label_with(TRAVERSAL);
    Program program = choose_program(seed);
    const size_t count = program.function_count;
    const char *annotation = "HB_ITERATIVE ";
    if (program.functions[0].facts & PARALLEL)
        annotation = chance(90) ? "HB_PARALLEL " : "HB_PARALLEL_UNCHECKED ";
    const size_t annotated = random_below(count);
    const bool on_prototype = chance(20);

    for (size_t i = 0; i < count; i++) {
        if (i == annotated && on_prototype) put("%s", annotation);
        put_signature(&program.functions[i], false);
        put(";\n");
    }
    for (size_t i = 0; i < count; i++) {
        const Function *function = &program.functions[i];
        const bool survives_promotion = same(function->depth_type, "unsigned");
        put("\n%s", i == annotated && !on_prototype ? annotation : "");
        put_signature(function, survives_promotion && chance(8));
        put(" {\n");
        program.owed_callee = &program.functions[(i + 1) % count];
        put_body(&program, function);
        put("}\n");
    }
    put("\n");
    put_entry(&program, seed);
}
