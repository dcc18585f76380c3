/* The library behind `hbgen --check`. The program runs serially. Its machines say what might have
 * overlapped (order.c), the compiler's ThreadSanitizer hooks say what it touches (accesses.c), and
 * each place remembers one write and one read (shadow.c). As in Feng and Leiserson's SP-bags, that
 * finds a race if any schedule has one. Each thread of the program has a checker of its own. */
#ifndef HBRT_CHECKER_H
#define HBRT_CHECKER_H

#include <hbgen/check.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PER_THREAD __thread __attribute__((tls_model("initial-exec")))
#define OUT_OF_LINE __attribute__((noinline))

/* A function that only the compiler's hooks or the linker's --wrap call. */
#define ENTRY(result, name, ...)                                                                   \
    HBRT_CHECK_API result name(__VA_ARGS__);                                                       \
    result name(__VA_ARGS__)
#define WRAPPER(result, name, ...)                                                                 \
    result __real_##name(__VA_ARGS__);                                                             \
    ENTRY(result, __wrap_##name, __VA_ARGS__)

/* In an entry: the instruction that called it, and an address under all of the caller's stack. */
#define CALLER ((uintptr_t)__builtin_return_address(0) - 1)
#define STACK_HERE hbrt_stack_pointer()

struct range {
    uintptr_t start;
    size_t bytes;
};

static inline bool holds(struct range range, uintptr_t address) {
    return address - range.start < range.bytes;
}

/* The innermost machine's frames. It is all of memory outside a checked call, and while the runtime
 * or the checker is at work, since their calls of libc come to the wrappers too. */
extern PER_THREAD struct range hbck_unwatched;

static inline bool is_watching(void) { return hbck_unwatched.bytes != SIZE_MAX; }

static inline struct range pause_watching(void) {
    const struct range before = hbck_unwatched;
    hbck_unwatched.start = 0;
    hbck_unwatched.bytes = SIZE_MAX;
    return before;
}

static inline void resume_watching(struct range before) { hbck_unwatched = before; }

/* Zeroed memory, which lasts until it is released or the thread ends. Without any, they abort. */
void *hbck_allocate(size_t count, size_t size);
void hbck_release(void *block);
void *hbck_grow(void *items, size_t *capacity, size_t size);

#define STACK_OF(type)                                                                             \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Gives the new top, for the caller to fill. */
#define PUSH_ONTO(stack)                                                                           \
    (HBRT_UNLIKELY((stack).count == (stack).capacity)                                              \
         ? (void)((stack).items =                                                                  \
                      hbck_grow((stack).items, &(stack).capacity, sizeof *(stack).items))          \
         : (void)0,                                                                                \
     &(stack).items[(stack).count++])

/* Whether the thread is ending, and that memory has gone. */
bool hbck_has_ended(void);

#endif
