// The race checks: where hbgen can see that the user's promise is false, it does not rely on it.
#ifndef HBGEN_RACES_H
#define HBGEN_RACES_H

#include "analysis/forks.h"
#include "analysis/verdict.h"

// The verdict has a reason if there is a race.
Verdict check_races(CycleFacts cycle);

#endif
