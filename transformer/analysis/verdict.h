// Whether a cycle runs in parallel.
#ifndef HBGEN_VERDICT_H
#define HBGEN_VERDICT_H

#include "support/source.h"

#include <stdbool.h>

typedef struct {
    bool is_parallel;
    // Why not, where the user asked for it.
    Location where;
    const char *reason, *way_out;
} Verdict;

#endif
