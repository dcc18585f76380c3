/* stdio as held effects. Each call becomes one record, and later one call of libc, so that the
 * streams fill, flush and fail as they do in the serial program. */
#include "effects/held.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The operands of every record here. Any text follows them. */
struct __attribute__((packed, may_alias)) output {
    FILE *file;
    int number; /* the text's length, a character or an errno */
};

enum { OUTPUT_HEADER = sizeof(hbrt_effect *) + sizeof(struct output) };

static const char *text_of(const struct output *output) { return (const char *)(output + 1); }

static hbrt_size write_text(const void *operands) {
    const struct output *output = operands;
    (void)fwrite(text_of(output), 1, (size_t)output->number, output->file);
    return sizeof *output + (size_t)output->number;
}

static hbrt_size write_line(const void *operands) {
    const struct output *output = operands;
    (void)puts(text_of(output));
    return sizeof *output + (size_t)output->number;
}

static hbrt_size write_character(const void *operands) {
    const struct output *output = operands;
    (void)putc(output->number, output->file);
    return sizeof *output;
}

static hbrt_size flush(const void *operands) {
    const struct output *output = operands;
    (void)fflush(output->file);
    return sizeof *output;
}

static hbrt_size write_error(const void *operands) {
    const struct output *output = operands;
    const int error = errno;
    errno = output->number;
    perror(text_of(output));
    if (errno == output->number) errno = error;
    return sizeof *output + strlen(text_of(output)) + 1;
}

/* Returns the room for the text, or null with the turn. */
static char *hold_output(hbrt_effect *effect, FILE *file, int number, size_t length) {
    /* Any more is refused all the same, and this cannot wrap. */
    struct output *output = hbrt_hold(effect, sizeof *output + smaller(length, MOST_HELD_IN_A_LOG));
    if (!output) return NULL;
    *output = (struct output){.file = file, .number = number};
    return (char *)(output + 1);
}

static bool hold_text(hbrt_effect *effect, FILE *file, const void *text, size_t length) {
    char *room = hold_output(effect, file, (int)length, length);
    if (room) memcpy(room, text, length);
    return room != NULL;
}

/* Formats the text where the next record would have it, and returns its length. */
static HBRT_FORMAT(1, 0) int format_in_place(const char *format, va_list values) {
    const size_t room = held_room() > OUTPUT_HEADER ? held_room() - OUTPUT_HEADER : 0;
    const int error = errno;
    va_list copy;
    va_copy(copy, values);
    const int length =
        vsnprintf(room ? hbrt_here.hbrt_held_top + OUTPUT_HEADER : NULL, room, format, copy);
    va_end(copy);
    errno = error;
    return length;
}

int hbrt_vfprintf(void *file, const char *format, va_list values) {
    while (is_ahead()) {
        const int length = format_in_place(format, values);
        /* What libc writes of a text that it cannot format is best left to libc. */
        const size_t record = length < 0 ? SIZE_MAX : OUTPUT_HEADER + (size_t)length + 1;
        if (record <= held_room()) {
            hold_output(write_text, file, length, (size_t)length);
            return length;
        }
        hbrt_grow_held(record);
    }
    return vfprintf(file, format, values);
}

int hbrt_vprintf(const char *format, va_list values) {
    return hbrt_vfprintf(stdout, format, values);
}

int hbrt_fprintf(void *file, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int length = hbrt_vfprintf(file, format, values);
    va_end(values);
    return length;
}

int hbrt_printf(const char *format, ...) {
    va_list values;
    va_start(values, format);
    const int length = hbrt_vfprintf(stdout, format, values);
    va_end(values);
    return length;
}

int hbrt_puts(const char *text) {
    return is_ahead() && hold_text(write_line, NULL, text, strlen(text) + 1) ? 1 : puts(text);
}

int hbrt_fputs(const char *text, void *file) {
    return is_ahead() && hold_text(write_text, file, text, strlen(text)) ? 1 : fputs(text, file);
}

int hbrt_fputc(int character, void *file) {
    const bool held = hold_output(write_character, file, character, 0) != NULL;
    return held ? (unsigned char)character : putc(character, file);
}

int hbrt_putchar(int character) { return hbrt_fputc(character, stdout); }

hbrt_size hbrt_fwrite(const void *items, hbrt_size size, hbrt_size count, void *file) {
    size_t length = 0;
    if (__builtin_mul_overflow(size, count, &length)) length = SIZE_MAX;
    if (length == 0) return 0;
    return hold_text(write_text, file, items, length) ? count : fwrite(items, size, count, file);
}

int hbrt_fflush(void *file) { return hold_output(flush, file, 0, 0) ? 0 : fflush(file); }

void hbrt_perror(const char *prefix) {
    const char *text = prefix ? prefix : "";
    const size_t size = strlen(text) + 1;
    char *room = hold_output(write_error, NULL, errno, size);
    if (room) {
        memcpy(room, text, size);
    } else {
        perror(prefix);
    }
}
