// Statements that fold a term into a shared integer, so that their order cannot show.
#ifndef HBGEN_SHARING_TOTALS_H
#define HBGEN_SHARING_TOTALS_H

#include "sharing/effect.h"
#include "sharing/flow.h"

// Whether the spot is one, and all other uses of that state are too, with the same operation.
bool find_total(const Flow *flow, const Spot *spot, Total *total);
// Whether evaluating it again would change nothing.
bool is_pure(const Spot *spot);

#endif
