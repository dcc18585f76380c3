/* What the runtime asks of the operating system and the processor. Everything that is particular to
 * Linux, x86 or Arm has a POSIX counterpart, which HBRT_PORTABLE selects. */
#ifndef HBRT_SYSTEM_H
#define HBRT_SYSTEM_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__linux__) && !defined(HBRT_PORTABLE)
#define HBRT_LINUX 1
#endif

/* The fastest model needs a module's thread-locals, all of them, to fit the little room that glibc
 * sets aside for dlopen. The shared library's do. The static one may become part of a plugin that
 * has any number, so it leaves the choice to the linker, which makes it fast in a program. */
#if defined(__GLIBC__) && defined(HBRT_SHARED_LIBRARY)
#define HBRT_FAST_TLS __attribute__((tls_model("initial-exec")))
#else
#define HBRT_FAST_TLS
#endif

enum { KIB = 1024, MIB = 1024 * 1024 };

/* Data this far apart share no cache line, nor a pair of lines that are fetched together. */
enum { APART = 128 };

/* Both in nanoseconds. Only the first is free of system calls. */
uint64_t hbrt_now(void);
uint64_t hbrt_thread_time(void);

/* Each returns null on failure. Remapping keeps the first `used` bytes. */
void *hbrt_map_pages(size_t size);
void *hbrt_remap_pages(void *pages, size_t old_size, size_t new_size, size_t used);
void hbrt_unmap_pages(void *pages, size_t size);

/* True only if `address` is known not to hold `expected`. It may be unmapped, or dead stack. */
bool hbrt_word_is_gone(const volatile uintptr_t *address, uintptr_t expected);

/* Null if unset or empty, and in a set-user-ID program. */
const char *hbrt_variable(const char *name);

/* Writes "hbgen: ", the text and a newline to standard error, in one piece. */
__attribute__((format(printf, 1, 2))) void hbrt_say(const char *format, ...);

/* ThreadSanitizer cannot see the atomics of a library that was built without it. These tell it that
 * what a thread did before handing an object over precedes what another does after taking it. */
void hbrt_note_handing_over(const void *object);
void hbrt_note_taking_over(const void *object);

/* The runtime works in the middle of the user's code, so its system calls must neither change errno
 * nor act on a request to cancel the thread. */
struct host_state {
    int error;
    int cancellation;
};
struct host_state hbrt_save_host_state(void);
void hbrt_restore_host_state(struct host_state state);

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t larger(size_t a, size_t b) { return a > b ? a : b; }

/* Saturates, so that an absurd request fails as too large instead of wrapping. */
static inline size_t add_sizes(size_t a, size_t b) { return a > SIZE_MAX - b ? SIZE_MAX : a + b; }

static inline char *align_up(char *address, size_t alignment) {
    return address + (-(uintptr_t)address & (alignment - 1));
}

#endif
