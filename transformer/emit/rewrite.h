// What one view of the file becomes: its text, except that each transformed function's body calls
// its machine, and each machine follows the last function of its cycle.
#ifndef HBGEN_REWRITE_H
#define HBGEN_REWRITE_H

#include "emit/machine.h"
#include "views/builds.h"
#include "views/guards.h"

// In the order that they take where several start at one offset.
typedef enum {
    SPLICE_TURN, // in a helper
    SPLICE_TURN_LINE,
    SPLICE_LOOP_START,
    SPLICE_LOOP,
    SPLICE_LOOP_END,
    SPLICE_GUARDS_START,
    SPLICE_GUARD,
    SPLICE_GUARDS_END,
    SPLICE_END_LINE,
    SPLICE_OWN_LINES,
    SPLICE_PROTOTYPE,
    SPLICE_HEAD_LINE,
    SPLICE_BODY,
    SPLICE_ENTANGLED_BODY // a conditional crosses one of its braces, so no #if can enclose it
} SpliceKind;

typedef struct {
    Range range;
    SpliceKind kind;
    const char *text; // with line marks
} Splice;

typedef struct {
    const char *base;
    LIST(Splice) splices;
    unsigned abi;        // the earliest version of the runtime's interface that has all it uses
    bool checks;         // it needs <hbgen/check.h> too
    const char *failure; // why there is none, or null
} Rewrite;
typedef LIST(Rewrite) Rewrites;

Rewrite rewrite_of(const Unit *unit, Machines machines, Guards guards);
// Both return a copy that shares no memory with it.
Rewrite copy_of_rewrite(Rewrite rewrite);
Rewrite with_real_names(Rewrite rewrite, const Builds *builds);

#endif
