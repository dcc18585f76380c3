// What a call does, in terms of its parameters.
#ifndef HBGEN_SUMMARY_H
#define HBGEN_SUMMARY_H

#include "effects/access.h"
#include "effects/variables.h"

typedef enum {
    EFFECT_UNSEEN = 1, // one that no access describes: atomics, output, unknown code
    EFFECT_LONG = 2,   // it may take any time
    EFFECT_CALLS = 4,
    EFFECT_JUMPS = 8, // it may longjmp
    EFFECT_ENDS = 16, // it may end the program
    EFFECT_SETS_ERRNO = 32,
    EFFECT_ALLOCATES = 64, // or frees
    EFFECT_HELD = 128,     // a shared effect, which takes its place in the serial order by itself
    EFFECT_FOLDS = 256,    // one that may take any place
    EFFECT_MOVES = 512,    // in place of EFFECT_UNSEEN, for unknown code that is given a workspace
    // Only an operation has these two, in place of its accesses to its cycle's workspaces.
    EFFECT_READS_WORKSPACE = 1024,
    EFFECT_CHANGES_WORKSPACE = 2048,
    EFFECT_VIEWS = 4096, // a read of a bound, which has its place too, but may be repeated
    EFFECT_ORDERED = EFFECT_HELD | EFFECT_VIEWS,
    WORKSPACE_TRAITS = EFFECT_READS_WORKSPACE | EFFECT_CHANGES_WORKSPACE
} EffectTrait;
typedef unsigned Traits; // of EffectTrait

typedef enum {
    HAZARD_NONE,
    HAZARD_STREAM,
    HAZARD_LIBRARY_STATE,
    HAZARD_THREAD_LOCAL,
    HAZARD_JUMP,
    HAZARD_ERRNO,
    HAZARD_ENDING // one that cannot be made to wait for its turn
} HazardKind;

// Something that no two threads may do at once, whatever its arguments.
typedef struct {
    HazardKind kind;
    Location location;
    const char *name; // of the function or variable
} Hazard;

struct Summary {
    // Found first: what becomes of pointers.
    Value result;
    Slots fresh; // what the objects that it allocates and returns hold
    Regions written;
    Value stored;    // what it may leave in those
    Regions escapes; // those that it makes reachable by any other route

    Accesses accesses;
    bool is_coarse; // no calls that overlap can reach it, so its accesses need no paths
    Traits traits;
    Hazard hazard;
    bool ends_program; // always
    // Of a function with a body: it reaches a cycle from outside, or unknown code that could.
    bool may_start_cycles;
};

// What one piece of code that a call runs gets as its parameters.
typedef enum {
    GIVEN_ARGUMENTS,
    GIVEN_ELEMENTS, // pointers into the first two arguments, as a comparison function is
    GIVEN_VARIABLE, // the address of the variable that it cleans up
    GIVEN_ANYTHING
} Given;

typedef struct {
    const Summary *summary;
    Given given;
    size_t parameter_count; // further arguments are variadic
    Function *function;     // null if it has no body to read
} Callee;

// Of a call, an atomic builtin, an asm statement, or a variable with a cleanup handler.
struct CallFacts {
    LIST(Callee) callees; // the one that it names comes first
    ObjectSet object;     // stands for what it allocates
    bool is_last_words;   // the program is sure to end in it, or in the statements after it
    bool is_exhaustion;   // because an allocation failed, which has no turn in the serial program
                          // either
    bool is_unwatched;    // it should wait for its turn, and cannot be made to
};

// The arguments of a node that has CallFacts.
Nodes arguments_of(const Node *call);

#endif
