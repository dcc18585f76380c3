// The helpers that walks and sweeps call, and whose bodies hbgen can see.
#ifndef FUZZ_HELPERS_H
#define FUZZ_HELPERS_H

#include "harness.h"

#include <errno.h>
#include <stdatomic.h>

typedef __UINTPTR_TYPE__ word;
typedef __SIZE_TYPE__ size_type;
typedef int comparator(const void *, const void *);

// hbgen knows less about a library function that is declared again here.
#ifndef HAS_LIBRARY_HEADERS
void *memcpy(void *, const void *, size_type);
void qsort(void *, size_type, size_type, comparator *);
void *bsearch(const void *, const void *, size_type, size_type, comparator *);
long strtol(const char *, char **, int);
__attribute__((noreturn)) void exit(int), _Exit(int), abort(void);
#endif
double sqrt(double);

#define CONTAINER_OF(pointer) ((item *)(void *)((char *)(pointer) - __builtin_offsetof(item, link)))
// Compilers say nothing about a self-comparison that comes from a macro.
#define IS_SAME(x, y) ((x) == (y))
#define IF_SAME(x, y, value) ((x) == (y) ? (value) : 0U)
#define THRICE(x) ((x) * 3U)

#if defined(__x86_64__)
#define SCRATCH_REGISTER "r8"
#define INCREMENT_SCRATCH "incq %%r8"
#define READ_STACK_POINTER "movq %%rsp, %0"
#elif defined(__aarch64__)
#define SCRATCH_REGISTER "x9"
#define INCREMENT_SCRATCH "add x9, x9, 1"
#define READ_STACK_POINTER "mov %0, sp"
#endif

// ---- Pointers in disguise ----

typedef union {
    word bits;
    void *any;
    item *item;
} disguise;

typedef struct {
    item *item;
} wrapper;

static inline void *unchanged(void *pointer) { return pointer; }
static inline void *from_bits(word bits) { return (void *)bits; }
static inline item *from_base(header *base) { return (item *)base; }
static inline item *from_link(header *link) { return CONTAINER_OF(link); }

static inline void *through_union(void *pointer) {
    disguise view;
    view.bits = (word)pointer;
    return view.any;
}

static inline void *through_copy(void *pointer) {
    void *copy;
    memcpy(&copy, &pointer, sizeof copy);
    return copy;
}

// ---- Reads and writes ----

typedef struct {
    unsigned *cell, value;
} errand;

static inline unsigned load(const unsigned *cell) { return *cell; }
static inline void stir(unsigned *cell, unsigned value) { *cell = *cell * 3U + value; }
static inline void run_errand(const errand *e) { *e->cell = e->value; }

static inline void store_on_leaving(unsigned *cell, unsigned value) {
    __attribute__((cleanup(run_errand), unused)) errand e = {cell, value};
}

// How often a comparator is called is unspecified, so a second call changes nothing.
static inline int compare_errands(const void *a, const void *b) {
    run_errand(a);
    run_errand(b);
    return 0;
}

static inline void store_by_sorting(unsigned *cell, unsigned value) {
    errand errands[2] = {{cell, value}, {cell, value}};
    qsort(errands, 2, sizeof *errands, compare_errands);
}

// ---- Writes to a global, which no argument leads to ----

static unsigned flag;

static inline void raise_flag(const unsigned *value) { flag = *value; }

static inline unsigned flag_on_leaving(unsigned value) {
    __attribute__((cleanup(raise_flag))) unsigned kept = value;
    return kept / 2;
}

static inline int compare_and_flag(const void *a, const void *b) {
    const unsigned x = *(const unsigned *)a, y = *(const unsigned *)b;
    flag = x ^ y;
    return (x > y) - (x < y);
}

static inline unsigned least_by_sorting(unsigned value) {
    unsigned both[2] = {value, value / 3};
    qsort(both, 2, sizeof *both, compare_and_flag);
    return both[0];
}

static inline const char *numeral(unsigned value) {
    return value % 3 ? "99999999999999999999999" : "12";
}

static inline unsigned parse(unsigned value) { return (unsigned)strtol(numeral(value), 0, 10); }

// ---- Values ----

typedef struct {
    unsigned cell[3];
} row;

typedef struct {
    unsigned count, hash;
} summary;

static inline row make_row(unsigned value) { return (row){{value, value * 3U, value >> 2}}; }

static inline void summarise(summary *s, unsigned value) {
    s->count++;
    s->hash = mix(s->hash, value);
}

static inline void require(int condition) {
    if (!condition) abort();
}

#endif
