/* What libc's functions read and write of the program's memory. One that fills a buffer from a file
 * is taken to write all of it. */
#include "accesses.h"
#include "heap.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/types.h>

#define READ(place, bytes) (is_watching() ? touch(place, bytes, CALLER, READS) : (void)0)
#define WRITE(place, bytes) (is_watching() ? touch(place, bytes, CALLER, WRITES) : (void)0)
#define READ_TEXT(text) READ(text, text_bytes(text, SIZE_MAX))

WRAPPER(size_t, strlen, const char *text) {
    const size_t length = __real_strlen(text);
    READ(text, length + 1);
    return length;
}

WRAPPER(size_t, strnlen, const char *text, size_t most) {
    const size_t length = __real_strnlen(text, most);
    READ(text, length + (length < most));
    return length;
}

/* With its terminator, if that is among the first `most`. */
static size_t text_bytes(const char *text, size_t most) {
    const size_t length = most == SIZE_MAX ? __real_strlen(text) : __real_strnlen(text, most);
    return length + (length < most);
}

/* ---- Copying and filling ---- */

#define COPY(name, real)                                                                           \
    ENTRY(void *, name, void *to, const void *from, size_t bytes) {                                \
        READ(from, bytes);                                                                         \
        WRITE(to, bytes);                                                                          \
        return real(to, from, bytes);                                                              \
    }
#define FILL(name)                                                                                 \
    ENTRY(void *, name, void *to, int byte, size_t bytes) {                                        \
        WRITE(to, bytes);                                                                          \
        return __real_memset(to, byte, bytes);                                                     \
    }

void *__real_memmove(void *to, const void *from, size_t bytes);
void *__real_mempcpy(void *to, const void *from, size_t bytes);
void *__real_memset(void *to, int byte, size_t bytes);

COPY(__wrap_memcpy, __real_memmove)
COPY(__wrap_memmove, __real_memmove)
COPY(__wrap_mempcpy, __real_mempcpy)
FILL(__wrap_memset)
/* clang's, for whole structs. NOLINTBEGIN(bugprone-reserved-identifier) */
COPY(__tsan_memcpy, __real_memmove)
COPY(__tsan_memmove, __real_memmove)
FILL(__tsan_memset)
/* NOLINTEND(bugprone-reserved-identifier) */

WRAPPER(void, bzero, void *to, size_t bytes) {
    WRITE(to, bytes);
    __real_bzero(to, bytes);
}

#define COPY_TEXT(name)                                                                            \
    WRAPPER(char *, name, char *to, const char *from) {                                            \
        READ_TEXT(from);                                                                           \
        WRITE(to, text_bytes(from, SIZE_MAX));                                                     \
        return __real_##name(to, from);                                                            \
    }

COPY_TEXT(strcpy)
COPY_TEXT(stpcpy)

WRAPPER(char *, strncpy, char *to, const char *from, size_t bytes) {
    READ(from, text_bytes(from, bytes));
    WRITE(to, bytes);
    return __real_strncpy(to, from, bytes);
}

WRAPPER(char *, strcat, char *to, const char *from) {
    READ_TEXT(from);
    READ_TEXT(to);
    WRITE(to + __real_strlen(to), text_bytes(from, SIZE_MAX));
    return __real_strcat(to, from);
}

WRAPPER(char *, strncat, char *to, const char *from, size_t most) {
    READ(from, text_bytes(from, most));
    READ_TEXT(to);
    WRITE(to + __real_strlen(to), __real_strnlen(from, most) + 1);
    return __real_strncat(to, from, most);
}

WRAPPER(char *, strdup, const char *text) {
    READ_TEXT(text);
    return hbck_allocated(__real_strdup(text), __real_strlen(text) + 1);
}

WRAPPER(char *, strndup, const char *text, size_t most) {
    READ(text, text_bytes(text, most));
    return hbck_allocated(__real_strndup(text, most), __real_strnlen(text, most) + 1);
}

WRAPPER(void, qsort, void *items, size_t count, size_t size,
        int (*compare)(const void *, const void *)) {
    READ(items, count * size);
    if (count > 1) WRITE(items, count * size);
    __real_qsort(items, count, size, compare);
}

/* ---- Comparing and searching, which read as far as they have to ---- */

enum comparison { AS_BYTES, AS_TEXT, IGNORING_CASE };

static void read_compared(const void *left, const void *right, size_t most, enum comparison how,
                          uintptr_t instruction) {
    const unsigned char *a = left, *b = right;
    size_t bytes = 0;
    for (bool goes_on = is_watching(); goes_on && bytes < most; bytes++) {
        goes_on =
            how == IGNORING_CASE ? tolower(a[bytes]) == tolower(b[bytes]) : a[bytes] == b[bytes];
        goes_on = goes_on && (how == AS_BYTES || a[bytes]);
    }
    touch(left, bytes, instruction, READS);
    touch(right, bytes, instruction, READS);
}

#define COMPARE(name, how)                                                                         \
    WRAPPER(int, name, const void *a, const void *b) {                                             \
        read_compared(a, b, SIZE_MAX, how, CALLER);                                                \
        return __real_##name(a, b);                                                                \
    }
#define COMPARE_SOME(name, how)                                                                    \
    WRAPPER(int, name, const void *a, const void *b, size_t most) {                                \
        read_compared(a, b, most, how, CALLER);                                                    \
        return __real_##name(a, b, most);                                                          \
    }

COMPARE(strcmp, AS_TEXT)
COMPARE(strcasecmp, IGNORING_CASE)
COMPARE_SOME(memcmp, AS_BYTES)
COMPARE_SOME(strncmp, AS_TEXT)
COMPARE_SOME(strncasecmp, IGNORING_CASE)

WRAPPER(void *, memchr, const void *start, int byte, size_t bytes) {
    char *found = __real_memchr(start, byte, bytes);
    READ(start, found ? (size_t)(found - (const char *)start) + 1 : bytes);
    return found;
}

static size_t bytes_searched(const char *text, const char *found, size_t length) {
    return found ? (size_t)(found - text) + length : text_bytes(text, SIZE_MAX);
}

WRAPPER(char *, strchr, const char *text, int character) {
    char *found = __real_strchr(text, character);
    READ(text, bytes_searched(text, found, 1));
    return found;
}

WRAPPER(char *, strrchr, const char *text, int character) {
    READ_TEXT(text);
    return __real_strrchr(text, character);
}

WRAPPER(char *, strstr, const char *text, const char *part) {
    char *found = __real_strstr(text, part);
    READ(text, bytes_searched(text, found, __real_strlen(part)));
    READ_TEXT(part);
    return found;
}

WRAPPER(char *, strpbrk, const char *text, const char *set) {
    char *found = __real_strpbrk(text, set);
    READ(text, bytes_searched(text, found, 1));
    READ_TEXT(set);
    return found;
}

#define SPAN(name)                                                                                 \
    WRAPPER(size_t, name, const char *text, const char *set) {                                     \
        const size_t length = __real_##name(text, set);                                            \
        READ(text, length + 1);                                                                    \
        READ_TEXT(set);                                                                            \
        return length;                                                                             \
    }

SPAN(strspn)
SPAN(strcspn)

/* ---- Formatting and input ---- */

int __real_vsnprintf(char *to, size_t room, const char *format, va_list values);
int __real_vsprintf(char *to, const char *format, va_list values);

/* A `room` of SIZE_MAX is no limit. */
static int format_into(char *to, size_t room, const char *format, va_list values,
                       uintptr_t instruction) {
    if (is_watching()) {
        va_list copy;
        va_copy(copy, values);
        const int length = __real_vsnprintf(NULL, 0, format, copy);
        va_end(copy);
        if (length >= 0)
            touch(to, (size_t)length < room ? (size_t)length + 1 : room, instruction, WRITES);
    }
    return room == SIZE_MAX ? __real_vsprintf(to, format, values)
                            : __real_vsnprintf(to, room, format, values);
}

ENTRY(int, __wrap_vsnprintf, char *to, size_t room, const char *format, va_list values) {
    return format_into(to, room, format, values, CALLER);
}

ENTRY(int, __wrap_vsprintf, char *to, const char *format, va_list values) {
    return format_into(to, SIZE_MAX, format, values, CALLER);
}

ENTRY(int, __wrap_snprintf, char *to, size_t room, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int length = format_into(to, room, format, values, CALLER);
    va_end(values);
    return length;
}

ENTRY(int, __wrap_sprintf, char *to, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int length = format_into(to, SIZE_MAX, format, values, CALLER);
    va_end(values);
    return length;
}

WRAPPER(size_t, fread, void *to, size_t size, size_t count, FILE *file) {
    WRITE(to, size * count);
    return __real_fread(to, size, count, file);
}

WRAPPER(char *, fgets, char *to, int room, FILE *file) {
    if (room > 0) WRITE(to, (size_t)room);
    return __real_fgets(to, room, file);
}

WRAPPER(ssize_t, read, int file, void *to, size_t bytes) {
    WRITE(to, bytes);
    return __real_read(file, to, bytes);
}
