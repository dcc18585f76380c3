// The output file: the input byte for byte, except that each transformed function's body calls its
// machine, and each machine follows the last function of its cycle.
#ifndef HBGEN_ASSEMBLE_H
#define HBGEN_ASSEMBLE_H

#include "emit/machine.h"

typedef LIST(Machine *) Machines;

Text assemble_output(const Unit *unit, Machines machines, bool has_line_directives);

#endif
