#include "output.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

static Text output;

void put_character(char character) { text_add_bytes(&output, &character, 1); }

void put(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    text_add(&output, format_list(pattern, arguments));
    va_end(arguments);
}

size_t output_length(void) { return output.length; }

const char *take_output(size_t start) {
    const char *taken = copy_bytes(text_string(&output) + start, output.length - start);
    output.length = start;
    return taken;
}

void print_indented(const char *text) {
    int open_braces = 0;
    for (bool at_line_start = true; *text; at_line_start = *text++ == '\n') {
        if (*text == '}') open_braces--;
        if (at_line_start && *text != '\n' && *text != '#') printf("%*s", 4 * open_braces, "");
        if (*text == '{') open_braces++;
        (void)putchar(*text);
    }
}
