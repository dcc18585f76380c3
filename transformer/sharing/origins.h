// Follows pointers through the whole file, to see which objects a cycle's callers hand it. A
// function is followed once for each call of it, so that two blocks from one allocator stay apart;
// in a file that is too large for that, only once.
// The answer is complete: a construct that is not known here exposes its operands, and yields
// `anything`. See sharing/cells.h.
#ifndef HBGEN_ORIGINS_H
#define HBGEN_ORIGINS_H

#include "sharing/cells.h"
#include "sharing/flow.h"

typedef struct Origins Origins;

Origins *find_origins(const Flow *flow);
// The file was too large to follow to the end, so the answers prove nothing.
bool is_cut_short(const Origins *origins);
bool is_anything(const Origins *origins, const Cell *cell);
// How many calls lead into the cycle from outside.
size_t entry_count(const Origins *origins);
// The cells that a touch may reach under one of those calls.
Targets cells_touched(Origins *origins, size_t entry, const Touch *touch);

#endif
