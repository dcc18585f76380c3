// Paths and whole files. Nothing here reports a fault: errno says what it was.
#ifndef HBGEN_FILES_H
#define HBGEN_FILES_H

#include "support/text.h"

#include <stdbool.h>

bool read_file(const char *path, Text *contents);
bool file_exists(const char *path);
// Whether the two paths lead to one file, or would once it is created.
bool same_file(const char *a, const char *b);

// "." for a bare name.
const char *directory_of(const char *path);
const char *base_name(const char *path);
// From the last dot of the base name on; empty if there is none.
const char *extension_of(const char *path);
// `path` as seen from `directory`, which may be null for the current one.
const char *path_from(const char *directory, const char *path);
// Absolute, and with no symbolic link. Null if there is no such file.
const char *real_path(const char *path);
// The way from an existing folder to a file in another.
const char *relative_path(const char *folder, const char *path);

#endif
