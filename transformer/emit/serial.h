// The serial loop: each function's code, with a push and a jump for each call, and a dispatch on
// the top frame for each return.
#ifndef HBGEN_SERIAL_H
#define HBGEN_SERIAL_H

#include "emit/machine.h"

void write_serial(Machine *machine);
void write_call(Machine *machine, Copy *copy, const Op *call, Code *last);
// The poll at the end of an HB_FOR's iteration. Returns where the code goes on when there is no
// beat.
Code *write_iteration_poll(Machine *machine, const Copy *copy, const Op *latch, Code *last);
Code *take_result(Machine *machine, const Site *site, Code *last);

#endif
