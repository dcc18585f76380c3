// Reads the flags of gcc and clang, and picks those that bear on what a C file means.
#ifndef HBGEN_FLAGS_H
#define HBGEN_FLAGS_H

#include "support/list.h"

#include <stdbool.h>

typedef struct {
    const char *name;  // in its usual spelling; the word itself if it is no flag with a value
    const char *value; // null if it has none
    size_t length;     // in words: 1 or 2
    bool lacks_value;  // the words end before it
} Flag;

// Reads the flag or file at `at`, so `--define-macro X`, `-D X` and `-DX` are all one.
Flag flag_at(Strings words, size_t at);

// Keeps include paths, macros, the dialect and the target. Drops the rest: warnings, code
// generation, outputs, files, and what only gcc knows. Relative paths are taken from `directory`,
// which may be null for the current one. A flag and its value come back as one word.
Strings meaningful_flags(Strings command, const char *directory);

#endif
