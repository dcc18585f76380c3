// The rule that tells make, Ninja or CMake which files the output was made from.
#ifndef HBGEN_DEPFILE_H
#define HBGEN_DEPFILE_H

#include "support/text.h"

#include <stdbool.h>

typedef struct {
    const char *path; // null: none is written
    Strings targets;  // as make reads them
    bool phony_headers;
} DepfileOptions;

const char *escaped_for_make(const char *path);
Text depfile_text(const DepfileOptions *depfile, const char *input, Strings headers);

#endif
