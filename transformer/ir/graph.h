// The intermediate form: a function as a graph of operations, with each recursive call an
// operation of its own. The operation after a call is that call's continuation, and the values
// live there are its frame. Only lowering writes a graph: what is found out later is in analysis/.
#ifndef HBGEN_GRAPH_H
#define HBGEN_GRAPH_H

#include "effects/effects.h"
#include "prepare/cycle.h"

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
    OP_POLL,  // the start of an iteration of `loop`, an HB_FOR
    OP_LATCH, // the end of an iteration of `loop`
    OP_SYNC,
    OP_OPEN_LOCALS, // the activation's block of locals begins
    OP_PLACE,       // gives the indirect local `target` its storage
    OP_ALLOCA       // `target` = alloca(`node`)
} OpKind;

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
    bool copies_target;    // an OP_PLACE that carries the contents over from the last one
    bool enters_long_loop; // one without a site, which may take any time
    size_t offset;
    Location location;
    Strings comments;
};

// A place where an activation waits in a frame: a call, or the poll in an HB_FOR.
struct Site {
    Op *op;
    Function *caller, *callee; // no callee in an HB_FOR's poll
    size_t number;             // its place in the graph's list
    const char *name;
};

struct Loop {
    Loop *outer;
    Node *node;
    unsigned number; // from 1, outer loops first
    // One that nothing reaches is left out of the graph, and has the number of the function's
    // entry.
    Op *entry, *latch, *test, *step, *poll;
    bool is_hb_for;

    // Where it is written as a count: `index` moves by `stride` while `index comparison bound`.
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
    Symbol *locals;     // points to the activation's block, if it has one
    bool has_unrolled_loop;
};

typedef enum { KEEP_LOOPS, UNROLL_SHORT_LOOPS } LoopLowering;

// Sets function->graph, or refuses the function.
void lower_function(Function *function, LoopLowering loops);
// Its last step: drops what cannot be reached, and adds the numbers, edge lists and sites.
void complete_graph(Graph *graph);

const Op *skip_nothing(const Op *op);
bool is_inside(const Op *op, const Loop *loop);
bool is_in_body(const Op *op, const Loop *loop);
// The outermost HB_FOR around `op`, or null.
const Loop *hb_for_around(const Op *op);
// Whether `op` is part of the loop's step or test.
bool is_in_header(const Op *op, const Loop *loop);
// What runs between the latch and the top of the loop, as far as the first branch.
Ops step_of(const Loop *loop);
// Its own node, and the values of its cases: all the user's text that a copy of it holds.
Nodes printed_by(const Op *op);
// Whether that names something that only the loop's function can see.
bool needs_loop_scope(const Op *op);
// Whether it takes storage for locals, which no copy of it may do a second time.
bool takes_storage(const Op *op);
bool may_divide_by_zero(const Op *op);
// Whether `op` is a call, or the end of an iteration of an HB_FOR.
bool ends_sibling(const Op *op);
// The value that `op` sets whatever it held before, or null.
Symbol *overwritten_by(const Op *op);

#endif
