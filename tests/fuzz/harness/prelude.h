// What every generated program includes: helpers and macros. It declares most of the little of
// the C library that it uses, because parsing headers would dominate the time of a run.
#ifndef FUZZ_PRELUDE_H
#define FUZZ_PRELUDE_H

#include "harness.h"
#include "helpers.h"
#include "outside.h"

#include <assert.h>
#include <hbgen.h>

#ifndef HAS_LIBRARY_HEADERS
int printf(const char *, ...);
#endif

#define MAYBE_UNUSED __attribute__((unused))
#define FALLTHROUGH __attribute__((fallthrough))

#define KID(index) (n->kid[index])
#define OWN_VALUE (n->v + 1U)
#define STIR(variable) ((variable) = (variable) * 5U + n->v)
#define CALL(function, ...) function(__VA_ARGS__)
#define EACH_KID(name, first) for (node *name = n->kid[first]; name; name = name->next)
#define RETURN_IF(condition, value)                                                                \
    do {                                                                                           \
        if (condition) return value;                                                               \
    } while (0)
#define LARGER(x, y)                                                                               \
    ({                                                                                             \
        __typeof__(x) x_ = (x);                                                                    \
        __typeof__(y) y_ = (y);                                                                    \
        x_ > y_ ? x_ : y_;                                                                         \
    })

typedef struct {
    unsigned low, high;
} pair;

typedef void any_function(void);

static inline unsigned halves(unsigned long a) {
    return mix((unsigned)(a >> 16 >> 16), (unsigned)a);
}
static inline unsigned peek(const node *n) { return n ? n->w : 1U; }
static inline unsigned unpair(pair p) { return mix(p.low, p.high); }
static inline pair make_pair(unsigned a) { return (pair){a, a >> 7}; }

static inline unsigned bits(double real) {
    const union {
        double real;
        pair words;
    } view = {real};
    return unpair(view.words);
}

// The volatile copies keep the compiler from assuming the answer.
static inline unsigned misalignment(const unsigned *address) {
    const unsigned *volatile copy = address;
    return (unsigned)((__UINTPTR_TYPE__)copy % 64);
}

static inline any_function *hide(any_function *function) {
    any_function *volatile copy = function;
    return copy;
}

static inline unsigned note(unsigned a) { return trace = mix(trace, a + 1U); }
static inline int burn_fuel(void) { return fuel && fuel--; }

#endif
