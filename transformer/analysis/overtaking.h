// Whoever takes the later iterations of a plain loop runs on past its end, while the earlier ones
// have yet to read their guards and arguments. So what follows must leave those alone.
#ifndef HBGEN_OVERTAKING_H
#define HBGEN_OVERTAKING_H

#include "analysis/roles.h"

// Why running ahead must stop where the loop ends, if it must, given the roles as they stand.
Obstacle obstacle_after_loop(const FunctionFacts *facts, const Loop *loop);

#endif
