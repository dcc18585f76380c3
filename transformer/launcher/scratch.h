// The private folder that holds what the compiler is given in place of the user's files.
#ifndef HBGEN_SCRATCH_H
#define HBGEN_SCRATCH_H

#include <stdbool.h>

// Each of these reports a fault and returns null or false.
// Makes the folder, under TMPDIR. Its path is absolute.
const char *create_scratch(void);
// Makes the folders on the way as well. A file that is already there stays as it is.
bool write_scratch_file(const char *path, const char *text);

void remove_scratch(void);

#endif
