#include "support.h"

#include <stdarg.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

Label label(const char *format, ...) {
    Label result;
    va_list values;
    va_start(values, format);
    vsnprintf(result.text, sizeof result.text, format, values);
    va_end(values);
    return result;
}

void clear_progress(void) {
    if (isatty(STDERR_FILENO)) fputs("\r\033[K", stderr);
}

void progress(const char *format, ...) {
    fflush(stdout);
    clear_progress();
    va_list values;
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    if (!isatty(STDERR_FILENO)) fputc('\n', stderr);
}

void fail(const char *what) {
    perror(label("bench: %s", what).text);
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (memory == NULL) fail("cannot hold the input");
    return memory;
}

FILE *create_file(const char *path) {
    FILE *file = fopen(path, "w");
    if (file == NULL) fail(path);
    return file;
}

void close_file(FILE *file) {
    if (ferror(file) || fclose(file) != 0) fail("cannot write a file");
}

static double pause_start, seconds_paused;

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9 - seconds_paused;
}

void pause_clock(void) { pause_start = now(); }

void resume_clock(void) {
    const double length = now() - pause_start;
    seconds_paused += length;
}

static int ascending(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, ascending);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

// Knuth's MMIX generator. Its low bits are poor, so only the upper 32 are returned.
uint64_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 32;
}

uint64_t add_to_checksum(uint64_t checksum, const void *bytes, size_t count) {
    const unsigned char *byte = bytes;
    for (size_t i = 0; i < count; i++) checksum = (checksum ^ byte[i]) * 0x100000001b3U + 1;
    return checksum;
}
