// Threads that free blocks of one heap at once spend their time taking its lists from each other.
// So a parallel function that only frees *gathers* its blocks, and threads take turns with batches.
#ifndef HBGEN_GATHER_H
#define HBGEN_GATHER_H

#include "analysis/overlap.h"

bool gathers_frees(const Overlap *overlap);
// Whether `node` is a call of `free`, written out as one.
bool is_plain_free(const Unit *unit, const Node *node);

#endif
