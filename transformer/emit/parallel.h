// What a promoted frame becomes. Its continuation is rendered twice more: once to run ahead in a
// task, making the later calls and logging what it learns, and once to replay that log after the
// join, doing all the rest in source order.
#ifndef HBGEN_PARALLEL_H
#define HBGEN_PARALLEL_H

#include "emit/machine.h"

// After write_serial, whose copies it goes back to.
void write_parallel(Machine *machine);

#endif
