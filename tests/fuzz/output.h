// Collects the C that is generated, and prints it indented so that a failing program can be read.
#ifndef FUZZ_OUTPUT_H
#define FUZZ_OUTPUT_H

#include "support/text.h"

void put_character(char character);
void put(const char *pattern, ...) PRINTF_LIKE(1, 2);

size_t output_length(void);
// Removes and returns what was put since the length was `start`.
const char *take_output(size_t start);
void print_indented(const char *text);

#endif
