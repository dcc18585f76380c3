// The native path: the user's recursion on the C stack, for as long as a guard allows.
#ifndef HBGEN_NATIVE_H
#define HBGEN_NATIVE_H

#include "analysis/overlap.h"
#include "optimise/fold.h"
#include "optimise/peel.h"

typedef enum {
    // The guard watches only the stack, and hands a call that it turns away to the loop.
    NATIVE_SERIAL,
    // It also counts fuel. When it trips, each activation *spills* into its ordinary frame on the
    // way out, and the loop goes on, promotes, and makes its later calls natively again.
    NATIVE_SPILLS,
    // For a parallel function that accumulates, whose loop is faster on all but short calls. A call
    // that is turned away returns the identity, and leaves a frame from which the loop makes it.
    NATIVE_LEAVES_CALLS
} NativeForm;

typedef struct {
    Functions functions; // that have a native form; for a parallel cycle all, or none
    const char *why_not; // of some function that has none
    NativeForm form;
    bool is_huge; // gcc would take minutes to inline so many functions, or to optimise their loop
    bool may_be_reentered; // or may enter another cycle, so that allowances could add up
    // Of a function that calls only itself. A guard keeps a compiler from doing these.
    Bits head;            // its base cases, which each call tests first; may be empty
    bool has_twig;        // a call also tries the whole body, in case that needs only base cases
    unsigned levels;      // copies of its body that share one guard
    bool inlines_helpers; // as the compiler would have, while each had only one caller
} Native;

Native find_native(const Overlap *overlap, const Peeling *peeling, const Switches *switches,
                   const Accumulation *accumulation);

#endif
