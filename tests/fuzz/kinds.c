#include "kinds.h"

#include "output.h"
#include "programs.h"
#include "random.h"

#include <stdlib.h>

typedef struct {
    const char *name;
    void (*put_program)(unsigned seed);
    unsigned share; // of the two thirds of the mix that traversals and folds leave
    bool mixes;     // with other kinds, in one program
} Description;

static const Description descriptions[KIND_COUNT] = {
    [TRAVERSAL] = {"traversal", put_traversal, 0, false},
    [FOLD] = {"fold", put_fold, 0, false},
    [ERRNO_WRITE] = {"errno-write", put_walk, 3, true},
    [ATOMIC_BUILTIN] = {"atomic-builtin", put_walk, 3, true},
    [CLEANUP_HANDLER] = {"cleanup-handler", put_walk, 2, true},
    [CALLBACK] = {"callback", put_walk, 2, true},
    [UNION_POINTER] = {"union-pointer", put_walk, 3, true},
    [INTEGER_POINTER] = {"integer-pointer", put_walk, 3, true},
    [COPIED_POINTER] = {"copied-pointer", put_walk, 3, true},
    [OUTSIDE_POINTER] = {"outside-pointer", put_walk, 3, true},
    [OUTSIDE_CALL] = {"outside-call", put_walk, 5, true},
    [BUILTIN_NAME] = {"builtin-name", put_walk, 2, true},
    [PARENT_ACCESS] = {"parent-access", put_walk, 6, true},
    [RELAYED_READ] = {"relayed-read", put_walk, 2, true},
    [TWIN_PARAMETERS] = {"twin-parameters", put_walk, 5, true},
    [INNER_POINTER] = {"inner-pointer", put_walk, 4, true},
    [GLOBAL_POINTER] = {"global-pointer", put_walk, 4, true},
    [DOWNCAST] = {"downcast", put_walk, 3, true},
    [CONTAINER_CAST] = {"container-of", put_walk, 3, true},
    [STALE_PATH] = {"stale-path", put_walk, 4, true},
    [SHARED_LEAF] = {"shared-leaf", put_walk, 3, true},
    [CYCLIC_GRAPH] = {"cyclic-graph", put_walk, 3, true},
    [ARGUMENT_READS] = {"argument-reads", put_walk, 1, false},
    [FOR_OUTSIDE] = {"for-outside", put_sweep, 2, true},
    [FOR_HELPER] = {"for-helper", put_sweep, 2, true},
    [FOR_NEIGHBOURS] = {"for-neighbours", put_sweep, 2, true},
    [FOR_IN_PLACE] = {"for-in-place", put_sweep, 3, true},
    [BACKWARD_GOTO] = {"backward-goto", put_jumps, 5, true},
    [SWITCH_ENTRY] = {"switch-entry", put_jumps, 4, true},
    [EXIT_CALL] = {"exit-call", put_walk, 2, true},
    [FAILING_ASSERT] = {"failing-assert", put_walk, 2, true},
    [ABORT_CALL] = {"abort-call", put_walk, 1, true},
    [TRAP] = {"trap", put_walk, 2, true},
    [TEMPORARY_ARRAY] = {"temporary-array", put_walk, 2, true},
    [PACKED_MEMBER] = {"packed-member", put_walk, 1, true},
    [VECTOR_ELEMENT] = {"vector-element", put_walk, 1, true},
    [REGISTER_ASM] = {"register-asm", put_walk, 1, false},
    [STACK_GUARD] = {"stack-guard", put_stack_guard, 1, false},
    [CHOSEN_MACRO] = {"chosen-macro", put_walk, 1, true},
    [CHOSEN_TYPE] = {"chosen-type", put_walk, 1, true},
    [CHOSEN_LENGTH] = {"chosen-length", put_walk, 1, true},
    [CHOSEN_STATEMENT] = {"chosen-statement", put_walk, 1, true},
    [CHOSEN_CALL] = {"chosen-call", put_walk, 1, false},
    [DOUBLED_BRACKETS] = {"doubled-brackets", put_walk, 1, true},
    [EXTENSION_KEYWORD] = {"extension-keyword", put_walk, 1, true},
    [QUIET_MACRO] = {"quiet-macro", put_walk, 1, true},
    [VISITED_SET] = {"visited-set", put_walk, 2, false},
    [MEMO_TABLE] = {"memo-table", put_walk, 2, false},
    [SHARED_POINTER] = {"shared-pointer", put_walk, 2, false},
    [OUTPUT_IS_INPUT] = {"output-is-input", put_walk, 2, false},
    [PARENT_LINK] = {"parent-link", put_walk, 2, false},
    [SHARED_ATOMIC] = {"shared-atomic", put_walk, 2, false},
    [CONFLICTING_PAIR] = {"conflicting-pair", put_walk, 2, false},
    [SHARED_EFFECTS] = {"shared-effects", put_effects, 0, false},
    [SHARED_TOTAL] = {"shared-total", put_effects, 0, false},
    [SHARED_HISTOGRAM] = {"shared-histogram", put_effects, 0, false},
    [SHARED_REAL] = {"shared-real", put_effects, 0, false},
    [SHARED_BEST] = {"shared-best", put_effects, 0, false},
    [SHARED_APPEND] = {"shared-append", put_effects, 0, false},
    [SHARED_OUTPUT] = {"shared-output", put_effects, 0, false},
    [ORDERED_CALLBACK] = {"ordered-callback", put_effects, 0, false},
    [SHARED_READ] = {"shared-read", put_effects, 0, false},
    [SHARED_EXIT] = {"shared-exit", put_effects, 0, false},
    [SEARCH] = {"search", put_search, 0, false},
    [WORKSPACE_ARRAY] = {"workspace-array", put_search, 0, false},
    [WORKSPACE_STRUCT] = {"workspace-struct", put_search, 0, false},
    [WORKSPACE_HEAP] = {"workspace-heap", put_search, 0, false},
    [WORKSPACE_GLOBAL] = {"workspace-global", put_search, 0, false},
    [WORKSPACE_FOR] = {"workspace-for", put_search, 0, false},
    [OVERWRITTEN_BOARD] = {"overwritten-board", put_search, 0, false},
    [OUTSIDE_MOVE] = {"outside-move", put_search, 0, false},
    [BOARD_POINTER] = {"board-pointer", put_search, 0, false},
    [FIRST_HIT] = {"first-hit", put_search, 0, false},
    [ERROR_CHECK] = {"error-check", put_search, 0, false},
    [RUNNING_TOTAL] = {"running-total", put_search, 0, false},
    [ENDLESS_BRANCH] = {"endless-branch", put_search, 0, false},
    [INTEGER_BOUND] = {"integer-bound", put_search, 0, false},
    [REAL_BOUND] = {"real-bound", put_search, 0, false},
    [MUTUAL_SEARCH] = {"mutual-search", put_search, 0, false},
    [HIT_FLAG] = {"hit-flag", put_search, 0, false},
    [MORE_OVERLAP] = {"more-overlap", put_overlap, 0, false},
    [OUTER_SCRATCH] = {"outer-scratch", put_overlap, 0, false},
    [SECOND_ROUND] = {"second-round", put_overlap, 0, false},
    [HEAP_BETWEEN] = {"heap-between", put_overlap, 0, false},
    [SECOND_FUNCTION] = {"second-function", put_overlap, 0, false},
    [DIVIDED_LOOP] = {"divided-loop", put_divided, 0, false},
    [OVERWRITTEN_KEYS] = {"overwritten-keys", put_divided, 0, false},
    [FREED_SIBLINGS] = {"freed-siblings", put_divided, 0, false},
};

typedef struct {
    bool has[KIND_COUNT];
} Kinds;

static Kinds wanted, labels;

const char *kind_name(Kind kind) { return descriptions[kind].name; }
bool is_wanted(Kind kind) { return wanted.has[kind]; }
void label_with(Kind kind) { labels.has[kind] = true; }

// Deals each kind its share of every few hundred turns, so that a short run has them all.
static Kind kind_at(unsigned turn) {
    unsigned shares = 0;
    for (Kind kind = TRAVERSAL; kind < KIND_COUNT; kind++) shares += descriptions[kind].share;
    turn %= shares;
    for (unsigned round = 0;; round++) {
        for (Kind kind = TRAVERSAL; kind < KIND_COUNT; kind++)
            if (round < descriptions[kind].share && turn-- == 0) return kind;
    }
}

static Kind main_kind(unsigned seed) {
    if (seed >= SEEDS_IN_BLOCK) return (Kind)(seed / SEEDS_IN_BLOCK);
    if (seed % 3 == 0) return seed % 12 == 0 ? FOLD : TRAVERSAL;
    return kind_at(seed - seed / 3);
}

bool takes_nodes(unsigned seed) { return main_kind(seed) <= FOLD; }
bool has_shared_effects(unsigned seed) { return main_kind(seed) >= SHARED_EFFECTS; }
bool needs_library_headers(unsigned seed) { return main_kind(seed) >= SEARCH; }

static void want_companions(void) {
    while (chance(55)) {
        const Kind kind = kind_at((unsigned)random_below(SEEDS_IN_BLOCK));
        if (descriptions[kind].mixes) wanted.has[kind] = true;
    }
}

static void want_some_effects(void) {
    for (Kind kind = SHARED_TOTAL; kind <= SHARED_EXIT; kind++) wanted.has[kind] = chance(35);
}

// Reads and exits are rare, since a wait on every path would keep the rest from being tested.
static void want_all_from_search(void) {
    for (Kind kind = SEARCH; kind < KIND_COUNT; kind++) wanted.has[kind] = true;
    wanted.has[SHARED_READ] = chance(20);
    wanted.has[SHARED_EXIT] = chance(10);
}

static const char *label_names(void) {
    Strings names = {0};
    for (Kind kind = TRAVERSAL; kind < KIND_COUNT; kind++)
        if (labels.has[kind]) PUSH(names, kind_name(kind));
    return join(names, " ");
}

const char *generate_program(unsigned seed) {
    enum { MAX_ATTEMPTS = 1000 };
    const Kind kind = main_kind(seed);
    random_seed(seed);
    wanted = (Kinds){0};
    wanted.has[kind] = true;
    if (seed < SEEDS_IN_BLOCK && descriptions[kind].mixes) want_companions();
    if (kind == SHARED_EFFECTS) want_some_effects();
    if (kind >= SEARCH) want_all_from_search();
    // Not every draw from the grammar uses a rule of the kind.
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        labels = (Kinds){0};
        descriptions[kind].put_program(seed);
        const char *text = take_output(0);
        if (labels.has[kind]) return format("// seed %u %s\n%s", seed, label_names(), text);
    }
    abort();
}
