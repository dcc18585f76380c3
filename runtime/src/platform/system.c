#include "platform/system.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#ifdef HBRT_LINUX
#include <linux/futex.h>
#include <sys/syscall.h>

/* Non-null exactly when the program runs under ThreadSanitizer. */
extern void tsan_acquire(const void *) __asm__("__tsan_acquire") __attribute__((weak));
extern void tsan_release(const void *) __asm__("__tsan_release") __attribute__((weak));
#else
/* Not every linker lets a weak symbol stay undefined. */
static void (*const tsan_acquire)(const void *) = NULL;
static void (*const tsan_release)(const void *) = NULL;
#endif

/* When it does see the atomics, notes could only hide an ordering that is too weak. */
#ifndef __has_feature
#define HAS_FEATURE(feature) 0
#else
#define HAS_FEATURE __has_feature
#endif
#if defined(__SANITIZE_THREAD__) || HAS_FEATURE(thread_sanitizer)
static const bool atomics_are_visible = true;
#else
static const bool atomics_are_visible = false;
#endif

void hbrt_note_handing_over(const void *object) {
    if (tsan_release && !atomics_are_visible) tsan_release(object);
}

void hbrt_note_taking_over(const void *object) {
    if (tsan_acquire && !atomics_are_visible) tsan_acquire(object);
}

static uint64_t read_clock(clockid_t clock) {
    struct timespec time = {0};
    (void)clock_gettime(clock, &time);
    return ((uint64_t)time.tv_sec * 1000000000U) + (uint64_t)time.tv_nsec;
}

uint64_t hbrt_now(void) { return read_clock(CLOCK_MONOTONIC); }
uint64_t hbrt_thread_time(void) { return read_clock(CLOCK_THREAD_CPUTIME_ID); }

void *hbrt_map_pages(size_t size) {
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) return NULL;
#ifdef HBRT_LINUX
    /* Page faults are most of what a long chain costs. */
    madvise(pages, size, MADV_HUGEPAGE);
#endif
    return pages;
}

void *hbrt_remap_pages(void *pages, size_t old_size, size_t new_size, size_t used) {
#ifdef HBRT_LINUX
    /* ThreadSanitizer does not follow mremap, and would blame the addresses' previous users. */
    if (!tsan_acquire) {
        void *moved = mremap(pages, old_size, new_size, MREMAP_MAYMOVE);
        return moved == MAP_FAILED ? NULL : moved;
    }
#endif
    void *copy = hbrt_map_pages(new_size);
    if (!copy) return NULL;
    memcpy(copy, pages, used);
    hbrt_unmap_pages(pages, old_size);
    return copy;
}

void hbrt_unmap_pages(void *pages, size_t size) { munmap(pages, size); }

/* The kernel does the reading, since it reports a bad address instead of faulting. */
#ifdef HBRT_LINUX
/* Asked to move no waiters, futex only compares. No sandbox that allows threads can do without it.
 */
static bool is_gone(const volatile uintptr_t *address, uintptr_t expected) {
    uint32_t parts[sizeof expected / sizeof(uint32_t)];
    memcpy(parts, &expected, sizeof expected);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        const volatile char *part = (const volatile char *)address + (i * sizeof *parts);
        if (syscall(SYS_futex, part, FUTEX_CMP_REQUEUE_PRIVATE, 0, 0L, parts, parts[i]) < 0) {
            return errno == EAGAIN || errno == EFAULT;
        }
    }
    return false;
}
#else
static bool is_gone(const volatile uintptr_t *address, uintptr_t expected) {
    int ends[2];
    if (pipe(ends) != 0) return false;
    uintptr_t found = expected;
    const bool copied = write(ends[1], (const void *)address, sizeof found) > 0 &&
                        read(ends[0], &found, sizeof found) > 0;
    const bool gone = copied ? found != expected : errno == EFAULT;
    close(ends[0]);
    close(ends[1]);
    return gone;
}
#endif

bool hbrt_word_is_gone(const volatile uintptr_t *address, uintptr_t expected) {
    const struct host_state host = hbrt_save_host_state();
    const bool gone = is_gone(address, expected);
    hbrt_restore_host_state(host);
    return gone;
}

const char *hbrt_variable(const char *name) {
#ifdef HBRT_LINUX
    const char *value = secure_getenv(name);
#else
    const char *value = getenv(name);
    if (value && (getuid() != geteuid() || getgid() != getegid())) return NULL;
#endif
    return value && *value ? value : NULL;
}

void hbrt_say(const char *format, ...) {
    const struct host_state host = hbrt_save_host_state();
    char line[400] = "hbgen: ";
    size_t length = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line + length, sizeof line - length, format, arguments);
    va_end(arguments);
    for (; line[length]; length++) {
        if ((unsigned char)line[length] < ' ') line[length] = '?';
    }
    line[length++] = '\n';
    /* Not stdio, whose lock a dying program may hold. */
    while (write(STDERR_FILENO, line, length) < 0 && errno == EINTR) continue;
    hbrt_restore_host_state(host);
}

struct host_state hbrt_save_host_state(void) {
    struct host_state state = {.error = errno};
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state.cancellation);
    return state;
}

void hbrt_restore_host_state(struct host_state state) {
    pthread_setcancelstate(state.cancellation, &state.cancellation);
    errno = state.error;
}
