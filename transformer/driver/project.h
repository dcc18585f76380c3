// For -p with --explain and no file: the cycles of all the C files of a build.
#ifndef HBGEN_PROJECT_H
#define HBGEN_PROJECT_H

#include "driver/options.h"
#include "support/text.h"

// Faults are reported as they are found: see errors_reported().
Text explain_project(const Options *options);

#endif
