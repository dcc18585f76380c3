// For --check: the serial loop tells the checker which of its work might have overlapped.
// <hbgen/check.h> has the meanings. The first three add nothing unless the machine is checked.
#ifndef HBGEN_CHECKS_H
#define HBGEN_CHECKS_H

#include "emit/machine.h"

Code *check_arrival(const Machine *machine, const Copy *copy, const Op *op, Code *last);
// After a call's arguments, and after its return.
Code *check_call(const Machine *machine, const Site *site, Code *last);
Code *check_return(const Machine *machine, Code *last);
// In place of copy_op.
void copy_checked_op(Machine *machine, Copy *copy, const Op *op, Code *last);

#endif
