// --cc: runs a compiler's command on the transformed sources, and links the runtime.
#ifndef HBGEN_LAUNCH_H
#define HBGEN_LAUNCH_H

#include "driver/options.h"

// Returns the exit status, unless the process has become the compiler.
int launch_compiler(const Options *options);

#endif
