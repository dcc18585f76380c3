// Fills the templates with a machine's types and code.
#ifndef HBGEN_PRINT_MACHINE_H
#define HBGEN_PRINT_MACHINE_H

#include "emit/machine.h"

const char *print_machine(Machine *machine);

#endif
