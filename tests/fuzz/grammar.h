// The grammar of random traversals: weighted templates, each allowed where certain facts hold.
//
// Three invariants make every program well defined and keep the HB_PARALLEL promise.
// - Arithmetic is unsigned, and an expression reads nothing that a call inside it may write.
// - A call writes only in its child's subtree, and each path visits a child at most once between
//   two HB_SYNCs. (HB_ITERATIVE programs visit freely, and stop when their fuel runs out.)
// - What a sibling's callee writes is read only into `seen`, which no guard or argument uses.
//
// "Early" values do not depend on a call's result; "late" ones may.
#ifndef FUZZ_GRAMMAR_H
#define FUZZ_GRAMMAR_H

#include "kinds.h"
#include "support/list.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    // Of the program.
    PARALLEL = 1 << 0,
    ITERATIVE = 1 << 1,
    WRITES = 1 << 2,       // functions write to their nodes
    ACCEPTS_NULL = 1 << 3, // otherwise callers test the child
    TAKES_UP = 1 << 4,     // functions get `up`, two numbers that belong to a caller
    HAS_OUTS = 1 << 5,     // some function has an out-parameter
    MACROS = 1 << 6,
    ALONE = 1 << 7, // no mutual recursion
    // Of the function.
    RETURNS_VALUE = 1 << 8,
    RETURNS_NOTHING = 1 << 9,
    TAKES_DEPTH = 1 << 10,
    TAKES_PAIR = 1 << 11,
    TAKES_FUNCTION = 1 << 12,
    HAS_NARROW = 1 << 13,
    HAS_LAST = 1 << 14,
    HAS_SEEN = 1 << 15,
    HAS_REAL = 1 << 16,
    // Of the place.
    SHALLOW = 1 << 17, // there is room for more nesting
    ORDERED = 1 << 18, // not inside an HB_FOR
    MAY_BREAK = 1 << 19,
    MAY_CONTINUE = 1 << 20,
    HAS_LABEL = 1 << 21,
    OWNS_UP = 1 << 22,  // what is passed as `up` is a local that may be written
    NO_RANGE = 1 << 23, // the children to visit are a fixed few
    HAS_CHILD = 1 << 24,
    PRESENT = 1 << 25,   // the child is not null
    CALLABLE = 1 << 26,  // the child is present, or null is accepted
    ONLY_CALL = 1 << 27, // the statement is one call, whose argument may change `ticket`
    HAS_TICKET = 1 << 28,
} Fact;
typedef uint64_t Facts; // the upper half is for each of the other families

// `text` is C with placeholders, which expand.c lists. The other fields apply inside it.
typedef struct {
    size_t weight;
    Facts needs;
    const char *text;
    Facts grants, revokes;
    const char *child, *index; // the one child that a loop's body visits
    const char *up, *label;
    Kind kind;                // only programs of this kind use the rule, and it labels them
    const char *const *binds; // pairs of a name and the text that ${name} then stands for
} Rule;

typedef struct {
    const Rule *rules;
    size_t count;
} Rules;
#define RULES(array) {(array), COUNT_OF(array)}
#define RULE(share, facts, ...) {.weight = (share), .needs = (facts), .text = __VA_ARGS__}
#define KIND_RULE(label, share, facts, ...) RULE(share, facts, __VA_ARGS__, .kind = (label))
#define BINDS(...) .binds = ((const char *const[]){__VA_ARGS__, NULL})

// ${name} stands for its innermost binding, or else for one rule of the table with that name.
typedef struct Binding {
    const char *const *pairs;
    const struct Binding *outer;
} Binding;

typedef struct {
    const char *name;
    Rules rules;
} Table;
#define TABLE(name) {#name, RULES(name##_rules)}
#define END_OF_TABLES {NULL, {NULL, 0}}

typedef struct {
    const char *name;
    const char *to_unsigned[2], *from_unsigned[2]; // the text before and after a value
    bool is_void, is_out_parameter;
} Result;

typedef struct {
    const char *name;
    const Result *result;
    const char *depth_type;
    Facts facts;
} Function;

enum { MAX_FUNCTIONS = 3, MAX_TARGETS = 4 };

typedef struct {
    Function functions[MAX_FUNCTIONS];
    size_t function_count;
    const Function *owed_callee; // the next call must be to this one, to close the cycle
    unsigned names_used;
    unsigned seed;
    const Table *const *tables; // ends with null
} Program;

// Child `first`, or with `is_range` all the children from there on.
typedef struct {
    size_t first;
    bool is_range;
} Target;

typedef struct {
    Program *program;
    const Function *function;
    Facts facts;
    unsigned nesting;
    unsigned name_number; // makes the current rule's names unique
    Target targets[MAX_TARGETS];
    size_t target_count;
    const char *child, *index, *up, *label;
    const Binding *bindings;
    const char *argument; // $@, which ${name|text} sets to what `text` expands to
} Scope;

// expand.c
bool holds(const Scope *scope, Facts facts);
void expand(const Scope *scope, const char *text);
void expand_one_of(const Scope *scope, Rules rules);
// Expands one rule of the named table, whose facts and bindings then stay in force.
void settle(Scope *scope, const char *table);
void bind(Scope *scope, const char *name, const char *text);
// Makes each of the space-separated names stand for no text.
void bind_to_nothing(Scope *scope, const char *names);
void expand_all_of(const Scope *scope, Rules rules);
Scope with_targets(const Scope *scope, size_t from, size_t to);

// expressions.c
extern const Rules early_terms, late_terms, early_values, late_values, steering_values, arguments,
    guards, rare_conditions;

// statements.c
extern const Rules work_before_calls, work_between_calls, work_after_calls;

// visits.c
void put_visits(const Scope *scope);
void put_visits_as_value(const Scope *scope);

// calls.c
void put_call(const Scope *scope, const Function *callee, const char *out);
void put_any_call(const Scope *scope);
void put_call_as_value(const Scope *scope);
void put_return(const Scope *scope, const char *value);
void put_tail_call(const Scope *scope);

#endif
