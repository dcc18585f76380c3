// A machine is the generated code for one cycle: its frames, its loop and its try_promote. This is
// what the emitters of its parts share.
#ifndef HBGEN_MACHINE_H
#define HBGEN_MACHINE_H

#include "emit/print.h"

// The fields of a frame. Several kinds of frame can share one layout.
typedef struct {
    const char *member;
    Symbols fields;
} Layout;

typedef struct {
    const char *name;
    const char *meaning;
    const Layout *layout; // null: it holds nothing
    Code *resume;
} Kind;

// The kinds of frame that one site can wait in.
typedef struct {
    Layout *layout;
    Kind *after;  // serial: go on from here
    Kind *ahead;  // in a segment: log the result and run further ahead
    Kind *branch; // promoted: log the result and join
    Kind *task;   // the promoted continuation, not yet started
    Kind *joined; // all segments have ended: replay them
} SiteKinds;

// The arrays that describe workspaces and bounds to the runtime. A function's new body fills them
// in and passes them on; one that does not declare them all passes none.
typedef struct {
    const char *name, *type, *user; // of the array, of its elements, and the runtime's function
    unsigned count;
    const char *filling; // statements
} Table;
typedef LIST(Table) Tables;

typedef struct Copy Copy;
typedef struct Worklist Worklist;

typedef struct {
    Function *function;
    const FunctionFacts *facts;
    const char *start, *call_type, *result; // names; no result if it is void
    Tables tables;
    Kind *started, *done;
    Code *returned;
    Code *calling; // where the loop makes a call of it
    bool is_peeled;
    // Of the native path. A call goes to `head`, and one from outside to `opening`; `in_loop`
    // starts the loop.
    const char *native, *head, *base_cases, *opening, *in_loop, *outcome;
    Kind *refused, *spilled;
    const Symbol *node;         // the parameter to prefetch from, if any
    Bits quick_ops, probed_ops; // for try_promote: see optimise/peel.h
    Copy *serial, *ahead, *replay;
    Copy *rehearsal, *checking; // of steps: what they and the replay do right after a call
    Kind **pauses;              // of steps, by operation
    Copy **ranges;              // by loop: what runs ahead in a reduced one
    SiteKinds *sites;           // by operation
    Kind **iterations;          // by loop: a task that runs later iterations
} Part;

typedef struct {
    const Plan *plan;
    const Switches *switches;
    Cycle *cycle;
    Part *parts; // by function
    LIST(Kind *) kinds;
    LIST(Layout *) layouts;
    Variables variables, promote_variables;
    const char *top, *fuel, *strand, *frame, *task, *kind; // names
    const char *frame_type, *promote, *scout;
    bool forks, beats, has_workspaces, has_long_steps, prefetches, streams, walks;
    bool is_checked; // it stands for one that forks: see emit/checks.h
    unsigned slack, unrolled_steps;
    Code *dispatch, *join, *promotion;
    Worklist *worklist; // where it accumulates
    LIST(Copy *) unfinished;
} Machine;
typedef LIST(Machine *) Machines;

// The parts of the loop, in the order that they are printed.
typedef enum {
    SECTION_DISPATCH,
    SECTION_SERIAL,
    SECTION_AHEAD,
    SECTION_REPLAY,
    SECTION_RARE
} Section;

// Writes the code of `op` after `start`.
typedef void OpWriter(Machine *machine, Copy *copy, const Op *op, Code *start);
// One rendering of a function's graph: the serial one, the native one, the replay, and so on.
struct Copy {
    Naming naming;
    Section section;
    const char *word; // for labels
    OpWriter *write;
    Code **points; // by operation
    LIST(const Op *) unwritten;
    bool has_comments;
    size_t rank;     // of all its code, if not 0
    bool is_attempt; // native: a call that is no base case gives up, and leaves no frame
    // Of a copy of a callee's opening: the call that it stands for, and what it may hold.
    Copy *caller;
    const Op *call;
    unsigned depth;
    Bits peelable;
    Code *on_return, *on_leaving;
};

static inline bool stands_for_overlap(const Machine *machine) {
    return machine->forks || machine->is_checked;
}

const char *describe_site(const Site *site);
size_t frame_size(const Machine *machine);
size_t layout_size(const Layout *layout);

Part *part_of(const Machine *machine, const Function *function);
size_t rank_of(const Machine *machine, Section section, const Function *function, size_t position);
Copy *new_copy(Naming naming, Section section, const char *word, OpWriter *write);
// Where the copy's code for `op` starts. It is written later, by write_copies.
Code *point_at(Machine *machine, Copy *copy, const Op *op);
void write_copies(Machine *machine);

// The part of a site's frame that running ahead needs.
Symbols fields_ahead(const Machine *machine, const Site *site);
Layout *new_layout(Machine *machine, const char *stem, Symbols fields);
Kind *new_kind(Machine *machine, const char *stem, const Layout *layout, const char *meaning,
               size_t rank);
// `frame` ends in its `->` or `.`.
Code *save_fields(Machine *machine, Code *last, const char *frame, const Layout *layout,
                  Symbols fields, Naming naming);
Code *load_fields(Machine *machine, Code *last, const char *frame, const Layout *layout,
                  Symbols fields, Naming naming);
Code *push_frame(Machine *machine, Code *last, const Kind *kind, Symbols fields, Naming naming);
Code *pop_frame(Machine *machine, Code *last, const Kind *kind, Symbols fields, Naming naming);
// Returns from the machine unless the call gives nonzero, and else goes by the top frame.
void write_parking(const Machine *machine, Code *last, const char *call);

// The fuel that a poll takes, which must cover the frames pushed since the last one.
const char *poll_cost(Machine *machine, unsigned pushed, bool is_long);
Code *add_poll(const Machine *machine, Code *last, const char *cost);
// The two halves of a poll.
const char *runs_out(const Machine *machine, const char *cost);
Code *add_beat(const Machine *machine, Code *last);
const char *prefixed(const Machine *machine, const char *stem);
const char *stream_name(Machine *machine);
// Of a function that takes the part's arguments, and its tables. `last` is one more parameter.
const char *start_signature(const Part *part, const char *name, const char *last);
Strings start_arguments(const Part *part);

// A field of the first call's arguments.
const char *argument_text(const Machine *machine, const Part *part, const char *field);
// The statement that sets a parameter from there.
const char *argument_loading(const Machine *machine, const Part *part, const Symbol *parameter,
                             Naming naming);
Code *load_arguments(Machine *machine, Code *last, const Part *part, Naming naming);
void finish_call(Machine *machine, const Part *part, const char *result);

#endif
