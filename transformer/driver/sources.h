// Decides, for each source of a compiler's command, whether the compiler gets it or a stand-in.
#ifndef HBGEN_SOURCES_H
#define HBGEN_SOURCES_H

#include "driver/options.h"
#include "launcher/stand_in.h"
#include "support/text.h"

typedef struct {
    StandIns stand_ins;
    bool needs_headers; // hbgen's own
    Text reports;       // for --explain and --dump
    // The fault in an annotated source that is left for the compiler to report, or null.
    const char *expected_failure;
} Preparation;

// Faults are reported as they are found: see errors_reported().
Preparation prepare_sources(const Options *options, const Command *command);

#endif
