// A *scout* walks the nodes a little ahead of the calls and prefetches them, many at a time, so
// that cache misses overlap while the calls keep their order. It runs only the part of the function
// that decides which calls are made, and on what, so it reads nothing that the calls will not.
#ifndef HBGEN_SCOUT_H
#define HBGEN_SCOUT_H

#include "analysis/overlap.h"

typedef struct {
    const Symbol *node; // null if there is no scout
    Symbols parameters; // that it needs, the node among them
    Bits ops;
} Scout;

Scout find_scout(const Overlap *overlap);

#endif
