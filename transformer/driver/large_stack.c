#include "driver/large_stack.h"

#include "support/heap.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { LARGEST_STACK = 1 << 30, SMALLEST_STACK = 16 << 20 };

// Untouched pages cost only addresses, but a limit on those must leave room for the heap.
static size_t affordable_stack(void) {
    struct rlimit addresses;
    const bool is_tight = getrlimit(RLIMIT_AS, &addresses) == 0 &&
                          addresses.rlim_cur != RLIM_INFINITY &&
                          addresses.rlim_cur / 8 < LARGEST_STACK;
    return is_tight ? (size_t)(addresses.rlim_cur / 8) : LARGEST_STACK;
}

static bool run_on_thread(void *(*job)(void *), void *argument, size_t stack_bytes) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    pthread_t thread;
    const bool started = pthread_attr_setstacksize(&attributes, stack_bytes) == 0 &&
                         pthread_create(&thread, &attributes, job, argument) == 0;
    (void)pthread_attr_destroy(&attributes);
    if (started) (void)pthread_join(thread, NULL);
    return started;
}

void run_on_large_stack(void *(*job)(void *), void *argument) {
    // Otherwise libclang parses on a thread of its own, with 8 MiB.
    (void)setenv("LIBCLANG_NOTHREADS", "1", 1);
    hold_heap();
    size_t bytes = affordable_stack();
    while (bytes >= SMALLEST_STACK && !run_on_thread(job, argument, bytes)) bytes /= 2;
    if (bytes < SMALLEST_STACK) (void)job(argument);
    release_heap();
}
