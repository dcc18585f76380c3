// A loop along a linked list, which cannot be split without walking it.
#include "opaque_leaf.h"

#include <hbgen.h>
#include <stddef.h>

typedef struct Job {
    int seed;
    struct Job *next;
} Job;

static uint64_t run_jobs(const Job *first, uint64_t steps) {
    uint64_t total = 0;
    HB_FOR (const Job *job = first; job != NULL; job = job->next) {
        total += opaque_leaf(job->seed, steps);
    }
    return total;
}
