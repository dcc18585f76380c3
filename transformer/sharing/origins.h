// Follows pointers through the whole file, to see which objects a cycle's callers hand it. A
// function is followed once for each call of it, so that two blocks from one allocator stay apart.
// This finds what the file shows, and proves nothing.
#ifndef HBGEN_ORIGINS_H
#define HBGEN_ORIGINS_H

#include "sharing/cells.h"
#include "sharing/flow.h"

typedef struct Origins Origins;

Origins *find_origins(const Flow *flow);
// The file was too large to follow to the end.
bool is_cut_short(const Origins *origins);
// How many calls lead into the cycle from outside.
size_t entry_count(const Origins *origins);
// The cells that one route of a touch stands for, under one of those calls.
Targets cells_touched(Origins *origins, size_t entry, const Touch *touch, const Route *route);

#endif
