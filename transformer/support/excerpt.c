#include "support/excerpt.h"

#include "support/text.h"

#include <string.h>

enum { BYTES_EACH_SIDE = 120, TAB_WIDTH = 8 };

static bool is_continuation(char byte) { return ((unsigned char)byte & 0xC0U) == 0x80U; }

// The length of the printable UTF-8 character at `at`, or 0 if there is none.
static size_t character_length(const char *at) {
    const unsigned char lead = (unsigned char)*at;
    if (lead >= ' ' && lead < 0x7F) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(at[i])) return 0;
    }
    return length;
}

// East Asian scripts (U+3000 to U+D7FF) and emoji take two cells of a terminal.
static size_t character_width(const char *at) {
    const unsigned char lead = (unsigned char)*at;
    return (lead >= 0xE3 && lead <= 0xED) || lead == 0xF0 ? 2 : 1;
}

Excerpt excerpt_of(const char *line, unsigned column) {
    const size_t length = strlen(line);
    const size_t caret = column && column <= length ? column - 1 : length;
    size_t at = byte_order_mark(line);
    Text shown = {0};
    if (caret > at + BYTES_EACH_SIDE) {
        text_add(&shown, "...");
        at = caret - BYTES_EACH_SIDE;
        while (at < caret && is_continuation(line[at])) at++;
    }
    size_t width = shown.length;
    size_t indent = width;
    while (at < length && at < caret + BYTES_EACH_SIDE) {
        const size_t bytes = character_length(line + at);
        if (bytes) {
            text_add_bytes(&shown, line + at, bytes);
            width += character_width(line + at);
        } else if (line[at] == '\t') {
            const size_t spaces = TAB_WIDTH - (width % TAB_WIDTH);
            text_format(&shown, "%*s", (int)spaces, "");
            width += spaces;
        } else {
            text_format(&shown, "<%02X>", (unsigned char)line[at]);
            width += 4;
        }
        at += bytes ? bytes : 1;
        if (at <= caret) indent = width;
    }
    if (at < length) text_add(&shown, "...");
    return (Excerpt){text_string(&shown), format("%*s", (int)indent, "")};
}
