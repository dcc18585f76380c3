// expect: parallel
// The block gets a new type once the first call has finished with it.
#include "trees.h"
#include <hbgen.h>

typedef struct { long low, high; } job;
typedef struct { double mean, spread; } report;

HB_PARALLEL static uint64_t run(const job *j) {
    if (j->high - j->low < 2) return (uint64_t)j->low;
    job *first = malloc(sizeof(job) + sizeof(report)), *second = malloc(sizeof(job));
    if (!first || !second) abort();
    const long middle = (j->low + j->high) / 2;
    *first = (job){j->low, middle};
    *second = (job){middle, j->high};
    void *block = first;
    report *r;
    r = block;
    const uint64_t a = run(first);
    r->mean = 0;
    r->spread = 0;
    const uint64_t b = run(second) + (uint64_t)r->mean;
    free(first);
    free(second);
    return mix(a, b);
}

int main(void) { print_number(run(&(job){0, 20000})); }
