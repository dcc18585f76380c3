// The functions of the native path: see optimise/native.h.
#ifndef HBGEN_EMIT_NATIVE_H
#define HBGEN_EMIT_NATIVE_H

#include "emit/machine.h"

// Their definitions, which come before the loop.
const char *print_natives(Machine *machine);

#endif
