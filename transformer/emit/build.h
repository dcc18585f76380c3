// Has the emitters write the machine that a plan calls for.
#ifndef HBGEN_BUILD_H
#define HBGEN_BUILD_H

#include "emit/machine.h"

Machine *build_machine(const Plan *plan, const Switches *switches);

#endif
