// The intermediate form: a function as a graph of operations, with each recursive call an
// operation of its own. The operation after a call is that call's continuation, and the values
// live there are its frame.
#ifndef HBGEN_GRAPH_H
#define HBGEN_GRAPH_H

#include "effects/effects.h"
#include "prepare/cycle.h"
#include "support/bits.h"

// Larger functions are refused: the analyses are quadratic at worst.
enum { MAX_OPERATIONS = 20000 };

typedef struct Op Op;
typedef struct Loop Loop;
typedef struct Site Site;
typedef LIST(Op *) Ops;
typedef LIST(Site *) Sites;
typedef LIST(Loop *) Loops;

typedef enum {
    OP_NOTHING, // where paths meet, perhaps at one of the user's labels
    OP_DO,      // the statement or expression `node`
    OP_SET,     // `target` = `node`; without a node, its value becomes indeterminate
    OP_BRANCH,  // to `next` if `node`, else to `otherwise`
    OP_SWITCH,  // on `node`, to a case or to `otherwise`
    OP_JUMP,    // goto *`node`, to one of the cases
    OP_CALL,    // `target` = the recursive call `node`
    OP_RETURN,
    OP_LATCH, // the end of an iteration of `loop`
    OP_SYNC,
    OP_OPEN_LOCALS, // the activation's block of locals begins
    OP_PLACE,       // gives the indirect local `target` its storage
    OP_ALLOCA       // `target` = alloca(`node`)
} OpKind;

// How an operation takes part when later calls run ahead of an earlier one.
typedef enum {
    ROLE_NONE,  // nothing runs ahead through it: all earlier calls finish first
    ROLE_EARLY, // it may run ahead
    ROLE_LATE   // it waits for the replay, and calls after it need not wait for it
} Role;

typedef struct {
    Node *label; // the NODE_CASE
    Op *target;
} Case;

struct Op {
    OpKind kind;
    size_t number; // in source order
    Node *node;
    Symbol *target;
    Op *next, *otherwise;
    LIST(Case) cases;
    Ops successors, predecessors;
    Loop *loop; // the innermost one around it
    Site *site;
    const char *label; // a word for its label, should it need one
    bool is_user_label, is_address_taken, closes_locals;
    size_t offset;
    Location location;
    Strings comments;

    Effects effects; // of a call, only its arguments'
    Effects callee_effects;
    Bits uses, changes, live; // `live` on entry

    bool follows_long_step; // since the last site, or is one
    bool leads_to_call;
    bool steers;     // it is a call, a guard, or computes what one of those uses
    Bits steered_by; // on entry
    Bits advances;   // the values that it moves on to something new
    Role role;
    const char *obstacle;            // why its role is ROLE_NONE, where that keeps calls apart
    Op *rejoin;                      // where the arms of a late branch meet
    Bits live_ahead, live_in_replay; // on entry
    bool runs_ahead, runs_in_replay;
    bool is_checked_for_copies, can_be_renamed;
    Bits logged; // what it changes early that the replay needs
};

// A place where an activation waits in a frame: a call, or the poll in an HB_FOR.
struct Site {
    Op *op;
    Function *caller, *callee; // no callee in an HB_FOR's poll
    const char *name;
    Symbols saved; // the frame
    bool is_tail;
    bool can_fork;    // the calls that follow it can be given to a task
    Loops ranges;     // loops around it whose later iterations can be, outermost first
    Sites overlapped; // the calls that may start next while this one runs
    Ops obstacles;    // what keeps other later calls from starting
};

// An associative and commutative operation on integers.
typedef enum {
    FOLD_NOTHING,
    FOLD_ADD,
    FOLD_MULTIPLY,
    FOLD_AND,
    FOLD_OR,
    FOLD_XOR,
    FOLD_MINIMUM,
    FOLD_MAXIMUM
} Fold;

typedef struct {
    Symbol *total;
    Fold fold;
} Reduction;
typedef LIST(Reduction) Reductions;

struct Loop {
    Loop *outer;
    Node *node;
    unsigned number; // from 1, outer loops first
    Op *entry, *latch, *test, *step;
    bool is_hb_for;
    bool has_range; // its later iterations can be given away

    bool is_reduced; // each range keeps its own totals, and nothing is replayed
    Reductions reductions;

    // Where it counts: `index` moves by `stride` while `index comparison bound`.
    Symbol *index;
    long long stride;
    const char *comparison;
    Node *bound;
};

struct Graph {
    Function *function;
    Ops ops; // the entry first
    Sites sites;
    Loops loops;
    Symbols parameters; // the variables that arguments arrive in
    Symbols values;     // by number
    Symbol *locals;     // points to the activation's block, if it has one
    Strings descents;   // the links that the recursion follows
    bool has_unrolled_loop;
};

typedef enum { KEEP_LOOPS, UNROLL_SHORT_LOOPS } LoopLowering;

// Sets function->graph, or refuses the function.
void lower_function(Function *function, LoopLowering loops);
// Finds effects, liveness and sites, and the frame of each site.
void analyse_graph(Graph *graph, bool drops_tail_frames);

Op *skip_nothing(Op *op);
bool is_inside(const Op *op, const Loop *loop);
Symbols values_in(const Graph *graph, Bits bits);
// Where `live` holds on entry to each operation: what is live after `op`.
typedef Bits *LiveSet(Op *op);
Bits live_after(const Op *op, LiveSet *live);
// The value that `op` sets whatever it held before, or null.
Symbol *overwritten_by(const Op *op);

#endif
