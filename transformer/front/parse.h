// Runs libclang on the user's file, with the user's flags and hbgen's own headers.
#ifndef HBGEN_PARSE_H
#define HBGEN_PARSE_H

#include "front/read.h"

#include <clang-c/Index.h>

typedef enum { REPORT_PARSE_ERRORS, HIDE_PARSE_ERRORS } ParseErrors;

// Parses with __HBGEN__ defined and a detailed preprocessing record. Returns null if there are
// errors. Warnings are the compiler's job.
CXTranslationUnit parse_source(Input input, ParseErrors errors);
// Skips the functions' bodies, and goes on after errors.
CXTranslationUnit parse_declarations(Input input);

// The headers that the unit read, each once, in the order of their first inclusion.
Strings included_files(CXTranslationUnit unit);

// A path from libclang, as the user knows it.
const char *users_path(const char *path);

// Copies a libclang string to the arena, and disposes of it.
const char *take_string(CXString string);

#endif
