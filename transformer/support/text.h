// Strings in the arena, and a buffer to build them in. A zeroed Text is empty.
#ifndef HBGEN_TEXT_H
#define HBGEN_TEXT_H

#include "support/list.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(pattern, first) __attribute__((format(printf, pattern, first)))

typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_format(Text *text, const char *pattern, ...) PRINTF_LIKE(2, 3);
const char *text_string(const Text *text);

const char *copy_bytes(const char *bytes, size_t length);
// Both pass a null on. The second keeps one copy of each string, which outlives every arena.
const char *copy_string(const char *string);
const char *lasting_string(const char *string);
const char *format(const char *pattern, ...) PRINTF_LIKE(1, 2);
const char *format_list(const char *pattern, va_list arguments) PRINTF_LIKE(1, 0);
const char *join(Strings parts, const char *separator);
const char *upper_case(const char *string);
// As a C string literal, quotes included.
const char *quoted(const char *string);

bool same(const char *a, const char *b);
// The length of the one that the text starts with, if any.
size_t byte_order_mark(const char *text);
bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);
// Whether `word` is one of the space-separated `words`.
bool is_one_of(const char *word, const char *words);
bool contains_string(Strings strings, const char *string);

#endif
