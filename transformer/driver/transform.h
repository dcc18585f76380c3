// The passes, from source text to generated text.
#ifndef HBGEN_TRANSFORM_H
#define HBGEN_TRANSFORM_H

#include "driver/options.h"
#include "support/source.h"
#include "support/text.h"
#include "syntax/unit.h"

typedef struct {
    Text code;
    Text dump;        // for --dump
    Text explanation; // for --explain
    Strings included; // every header that the source read
    Strings pasted;   // those whose text the code holds, so that the compiler will not read them
    bool is_changed;  // if not, the code is the source
} Transformed;

// Faults are reported as they are found: see errors_reported().
Transformed transform(const Options *options, const Source *source);
// The same for a source that has been read.
Transformed transform_unit(const Options *options, Unit *unit);

#endif
