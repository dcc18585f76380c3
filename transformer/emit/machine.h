// A machine is the generated code for one cycle: its frames, its loop and its try_promote.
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

typedef struct Copy Copy;
typedef struct Worklist Worklist;

typedef struct {
    Function *function;
    const FunctionFacts *facts;
    const char *start, *call_type, *result; // names; no result if it is void
    Kind *started, *done;
    Code *returned;
    unsigned peel_depth;
    const Symbol *node; // the parameter to prefetch from, if any
    Copy *serial, *ahead, *replay;
    Copy **ranges;     // by loop: what runs ahead in a reduced one
    SiteKinds *sites;  // by operation
    Kind **iterations; // by loop: a task that starts at its latch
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
    const char *frame_type, *promote;
    bool forks, beats, has_long_steps, prefetches, streams;
    unsigned slack, unrolled_steps;
    Code *dispatch, *join, *promotion;
    Worklist *worklist; // where it accumulates
    LIST(Copy *) unfinished;
} Machine;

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

// One rendering of a function's graph: the serial one, a peeled one, the replay, and so on.
struct Copy {
    Naming naming;
    Section section;
    const char *word; // for labels
    OpWriter *write;
    Code **points; // by operation
    LIST(const Op *) unwritten;
    bool has_comments;
    size_t rank; // of all its code, if not 0
    // Of a peeled copy: the call that it stands for, and what it may hold.
    Copy *caller;
    const Op *call;
    unsigned depth;
    Bits peelable;
    Code *on_return, *on_leaving;
};

Machine *build_machine(const Plan *plan, const Switches *switches);
const char *print_machine(Machine *machine);
const char *start_signature(const Part *part);
const char *describe_site(const Site *site);
size_t frame_size(const Machine *machine);
size_t layout_size(const Layout *layout);

// ---- For the files that write parts of a machine ----

Part *part_of(const Machine *machine, const Function *function);
size_t rank_of(const Machine *machine, Section section, const Function *function, size_t position);
Copy *new_copy(Naming naming, Section section, const char *word, OpWriter *write);
// Where the copy's code for `op` starts. It is written later, by write_copies.
Code *point_at(Machine *machine, Copy *copy, const Op *op);
void write_copies(Machine *machine);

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
// The fuel that a poll takes, which must cover the frames pushed since the last one.
const char *poll_cost(Machine *machine, unsigned pushed, bool is_long);
Code *add_poll(const Machine *machine, Code *last, const char *cost);
// The two halves of a poll.
const char *runs_out(const Machine *machine, const char *cost);
Code *add_beat(const Machine *machine, Code *last);
const char *stream_name(Machine *machine);
// A field of the first call's arguments.
const char *argument_text(const Machine *machine, const Part *part, const char *field);
Code *load_arguments(Machine *machine, Code *last, const Part *part, Naming naming);
void finish_call(Machine *machine, const Part *part, const char *result);

// Any operation but a call or a return, as the user wrote it. Returns null after a branch.
Code *write_plain_op(Machine *machine, Copy *copy, const Op *op, Code *last);
// The same, going on to the copy of the next operation.
void copy_op(Machine *machine, Copy *copy, const Op *op, Code *last);
// Sets the callee's parameters, at `level`, to the call's arguments.
Code *write_arguments(Machine *machine, Code *last, Naming naming, const Op *call, unsigned level);

void write_serial(Machine *machine);
void write_call(Machine *machine, Copy *copy, const Op *call, Code *last);
// The poll at the end of an HB_FOR's iteration. Returns where the code goes on when there is no
// beat.
Code *write_iteration_poll(Machine *machine, const Copy *copy, const Op *latch, Code *last);
Code *take_result(Machine *machine, const Site *site, Code *last);
void write_parallel(Machine *machine);
Symbols fields_ahead(const Machine *machine, const Site *site);
// What a call that ran ahead does once it has its result.
void write_after_call_ahead(Machine *machine, const Site *site, Code *last);
// Of `value`, or else of the index, as an hbrt_index.
const char *position_text(Naming naming, const Loop *loop, const char *value);
// How many iterations follow the current one in a segment that ends in the loop `last_loop`, or in
// no segment if that is null.
const char *iterations_left(const Machine *machine, Naming naming, const Loop *loop,
                            const char *last_loop);
bool runs_in_strips(const Machine *machine, const FunctionFacts *facts, const Loop *loop);
// What goes before `op` if it starts or ends an iteration of such a loop.
Code *write_strip(Machine *machine, Copy *copy, const Op *op, Code *last);
// Spawns the task frame as kind `task`, re-tags the promoted frame, and returns.
void write_spawn(Machine *machine, Code *last, const Kind *task, const Kind *joined,
                 const Kind *becomes, const char *limit);
void write_promotion(Machine *machine);
void write_worklist(Machine *machine);

const char *identity_text(Fold fold, const Type *type);
const char *folding_text(const Machine *machine, Fold fold, const Type *type, const char *total,
                         const char *term);
Code *fold_from_log(const Machine *machine, Code *last, Fold fold, const Type *type,
                    const char *total);
Naming naming_in_range(Naming naming, const ReducedLoop *reduced);
void end_range(Machine *machine, Naming naming, bool is_last, Code *last);
Code *combine_ranges(Machine *machine, Naming naming, const ReducedLoop *reduced, Code *last);

#endif
