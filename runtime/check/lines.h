#ifndef HBRT_CHECK_LINES_H
#define HBRT_CHECK_LINES_H

#include <stdint.h>

struct source_line {
    char text[1024];
};

/* Gives FILE:LINE, or MODULE+OFFSET if the module has been stripped. */
void hbck_find_line(uintptr_t instruction, struct source_line *line);

#endif
