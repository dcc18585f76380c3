// Small tools that the whole benchmark uses.
#ifndef BENCH_SUPPORT_H
#define BENCH_SUPPORT_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE(pattern, values) __attribute__((format(printf, pattern, values)))

// A short string that can be returned and stored by value.
typedef struct {
    char text[120];
} Label;

PRINTF_LIKE(1, 2) Label label(const char *format, ...);

// Says what is running, on standard error: in place on a terminal, otherwise a line at a time.
PRINTF_LIKE(1, 2) void progress(const char *format, ...);
void clear_progress(void);

// Reports errno and exits.
_Noreturn void fail(const char *what);

void *allocate(size_t count, size_t size); // zeroed
FILE *create_file(const char *path);
void close_file(FILE *file);

// In seconds. It stands still during a pause, which keeps a check out of a timed call.
double now(void);
void pause_clock(void);
void resume_clock(void);

double median(double *values, size_t count); // sorts them
uint64_t next_random(uint64_t *state);
uint64_t add_to_checksum(uint64_t checksum, const void *bytes, size_t count);

#endif
