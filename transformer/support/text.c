#include "support/text.h"

#include "support/arena.h"
#include "support/map.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    if (text->length + length >= text->capacity) {
        text->capacity = 2 * (text->length + length) + 16;
        char *larger = arena_allocate(text->capacity);
        if (text->length) memcpy(larger, text->bytes, text->length);
        text->bytes = larger;
    }
    if (length) memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) { text_add_bytes(text, string, strlen(string)); }

void text_format(Text *text, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    text_add(text, format_list(pattern, arguments));
    va_end(arguments);
}

const char *text_string(const Text *text) { return text->bytes ? text->bytes : ""; }

const char *copy_bytes(const char *bytes, size_t length) {
    return memcpy(arena_allocate(length + 1), bytes, length);
}

const char *copy_string(const char *string) {
    return string ? copy_bytes(string, strlen(string)) : NULL;
}

const char *lasting_string(const char *string) {
    static Map copies;
    char *copy = string ? map_get(&copies, string) : NULL;
    if (copy || !string) return copy;
    Arena *own = use_arena(lasting_arena());
    copy = memcpy(arena_allocate(strlen(string) + 1), string, strlen(string));
    map_put(&copies, copy, copy);
    use_arena(own);
    return copy;
}

static bool takes_only_strings(const char *pattern) {
    for (const char *mark = strchr(pattern, '%'); mark; mark = strchr(mark + 2, '%')) {
        if (mark[1] != 's') return false;
    }
    return true;
}

// Most of the output is made by this, and it is several times quicker than vsnprintf.
static const char *format_strings(const char *pattern, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t length = strlen(pattern);
    for (const char *mark = strchr(pattern, '%'); mark; mark = strchr(mark + 2, '%'))
        length += strlen(va_arg(again, const char *)) - 2;
    va_end(again);
    char *result = arena_allocate(length + 1);
    for (char *end = result; *pattern; pattern++) {
        if (*pattern == '%') {
            end = stpcpy(end, va_arg(arguments, const char *));
            pattern++;
        } else {
            *end++ = *pattern;
        }
    }
    return result;
}

const char *format_list(const char *pattern, va_list arguments) {
    if (takes_only_strings(pattern)) return format_strings(pattern, arguments);
    char small[256];
    va_list again;
    va_copy(again, arguments);
    const size_t length = (size_t)vsnprintf(small, sizeof small, pattern, again);
    va_end(again);
    if (length < sizeof small) return copy_bytes(small, length);
    char *large = arena_allocate(length + 1);
    (void)vsnprintf(large, length + 1, pattern, arguments);
    return large;
}

const char *format(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *string = format_list(pattern, arguments);
    va_end(arguments);
    return string;
}

const char *join(Strings parts, const char *separator) {
    Text text = {0};
    EACH (part, parts) {
        if (part_index) text_add(&text, separator);
        text_add(&text, part);
    }
    return text_string(&text);
}

const char *upper_case(const char *string) {
    char *upper = arena_allocate(strlen(string) + 1);
    for (size_t i = 0; string[i]; i++) upper[i] = (char)toupper((unsigned char)string[i]);
    return upper;
}

const char *quoted(const char *string) {
    Text text = {0};
    text_add(&text, "\"");
    for (const char *c = string; *c; c++) {
        const unsigned char byte = (unsigned char)*c;
        const bool may_start_trigraph = byte == '?' && c > string && c[-1] == '?';
        if (byte == '"' || byte == '\\' || may_start_trigraph) {
            text_format(&text, "\\%c", byte);
        } else if (!isprint(byte)) {
            text_format(&text, "\\%03o", byte);
        } else {
            text_add_bytes(&text, c, 1);
        }
    }
    text_add(&text, "\"");
    return text_string(&text);
}

bool same(const char *a, const char *b) {
    return a && b && (a == b || (*a == *b && strcmp(a, b) == 0));
}

size_t byte_order_mark(const char *text) { return starts_with(text, "\xEF\xBB\xBF") ? 3 : 0; }

bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix) {
    return strlen(string) >= strlen(suffix) &&
           same(string + strlen(string) - strlen(suffix), suffix);
}

bool is_one_of(const char *word, const char *words) {
    const size_t length = strlen(word);
    if (!length) return false;
    for (const char *at = strstr(words, word); at; at = strstr(at + 1, word)) {
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length])) return true;
    }
    return false;
}

bool contains_string(Strings strings, const char *string) {
    EACH (candidate, strings) {
        if (same(candidate, string)) return true;
    }
    return false;
}
