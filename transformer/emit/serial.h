// The serial loop: each function's code, with a push and a jump for each call, and a dispatch on
// the top frame for each return.
#ifndef HBGEN_SERIAL_H
#define HBGEN_SERIAL_H

#include "emit/machine.h"

void write_serial(Machine *machine);
void write_call(Machine *machine, Copy *copy, const Op *call, Code *last);
// What goes before `op` in an HB_FOR that can be promoted: the poll at the start of an iteration,
// so that the later ones can be given away before it runs, and the charge for a long one at its
// end.
Code *write_iteration_poll(Machine *machine, const Copy *copy, const Op *op, Code *last);
Code *take_result(Machine *machine, const Site *site, Code *last);

#endif
