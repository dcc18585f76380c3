// The terms in which one function's pointers are described: the regions of memory that they may
// point into, and what their values seem to depend on.
#ifndef HBGEN_REGIONS_H
#define HBGEN_REGIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Each is a bit for each member. Members past the last bit share it, which only loses precision.
typedef uint64_t ParameterSet;
typedef uint64_t ObjectSet; // an activation's own objects: its locals in memory, and allocations
typedef uint64_t LoopSet;   // a function's HB_FORs
typedef uint64_t LinkSet;   // members that point to structs
enum { SET_BITS = 64 };

uint64_t set_of(size_t member);
// Whether the set stands for exactly one member.
bool is_single(uint64_t set);

// This is complete: a pointer points nowhere else. Regions other than `own` may all be one object.
// An own object is reached through those only once it has escaped, and never through `near`.
typedef struct {
    ParameterSet near; // the objects that these parameters point into
    ParameterSet far;  // all that can be reached from those
    ObjectSet own;
    bool globals; // variables with static storage, and all that they reach
    bool unknown; // anything that has escaped
    bool fresh;   // in a summary, in place of `own`: what the call allocates
} Regions;

#define UNKNOWN_REGIONS ((Regions){.unknown = true})

Regions either_region(Regions a, Regions b);
// Returns whether `known` grew.
bool widen_regions(Regions *known, Regions more);
bool covers_regions(Regions outer, Regions inner);
// Whether any of them is no object of the activation's own.
bool lies_outside(Regions regions);
bool is_nowhere(Regions regions);
// Whether they start from a common parameter, object or the globals. This proves nothing.
bool share_origin(Regions a, Regions b);

// This is a guess, which serves only suspicion.
typedef struct {
    ParameterSet parameters;
    LoopSet loops;
    // Those of them that act only through a number in memory or a remainder, so that values may
    // recur.
    ParameterSet scattered_parameters;
    LoopSet scattered_loops;
    bool varies; // it differs from one evaluation to the next, as a new block's address does
} Dependence;

Dependence scattered(Dependence dependence);
Dependence either_dependence(Dependence a, Dependence b);
bool covers_dependence(Dependence outer, Dependence inner);

typedef struct {
    Regions target;
    // The rest serves only suspicion.
    Dependence depends_on;
    LinkSet links; // followed on the way to it
    bool is_moved; // perhaps not the very pointer that it came from, but one beside or inside that
} Value;

Value either_value(Value a, Value b);
bool widen_value(Value *known, Value more);

#endif
