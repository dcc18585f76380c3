// Promotes one frame. It first looks ahead, changing nothing, for a call that is worth a task: a
// chain's frames have none, and must not use up the beats. It then gives away the later half of a
// loop's iterations if it can, and otherwise all that follows the running call.
#ifndef HBGEN_PROMOTE_H
#define HBGEN_PROMOTE_H

#include "emit/machine.h"

// Spawns the task frame as kind `task`, re-tags the promoted frame, and returns.
void write_spawn(Machine *machine, Code *last, const Kind *task, const Kind *joined,
                 const Kind *becomes, const char *limit);
void write_promotion(Machine *machine);

#endif
