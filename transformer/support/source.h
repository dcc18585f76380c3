// A source file as the user saved it, and places in it.
#ifndef HBGEN_SOURCE_H
#define HBGEN_SOURCE_H

#include "support/list.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *path;
    const char *bytes; // followed by a NUL
    size_t length;
} Source;
typedef LIST(Source) Sources;

// Lines and columns count from 1. Line 0 means the file as a whole; a null path, no file.
typedef struct {
    const char *path;
    unsigned line, column;
} Location;

typedef LIST(Location) Locations;

bool same_location(Location a, Location b);
bool has_location(Locations locations, Location where);

// Reports the fault and returns null if the file cannot be read, or is in an encoding that C
// compilers do not take.
const Source *source_read(const char *path);

// Whether it is an output of hbgen's.
bool is_generated(const Source *source);

// The line at `where`, without its end. Null if the file or the line does not exist.
const char *source_line(Location where);

#endif
