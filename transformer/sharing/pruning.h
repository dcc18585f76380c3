// Follows the value of a read of a bound to its uses, through locals, arguments and results.
#ifndef HBGEN_PRUNING_H
#define HBGEN_PRUNING_H

#include "sharing/positions.h"

// Whether each use is seen to be one that can prune. `writers` are the bound's own `if`s.
bool serves_only_to_prune(const Flow *flow, Position read, Positions writers);

#endif
