// The sources of the kernels with shared effects, found as in sources.h, and what surrounds a call
// of each: resetting the shared state, and turning it into a result while the clock is paused.
#ifndef BENCH_EFFECTS_H
#define BENCH_EFFECTS_H

#include "../documents.h"
#include "../support.h"

#include <stdlib.h>

// NOLINTBEGIN(bugprone-suspicious-include)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#include <collect.c>
#include <json.c>
#include <subsets.c>
#include <tickets.c>
#pragma GCC diagnostic pop
// NOLINTEND(bugprone-suspicious-include)

// Half the sum of 1..n, which the most subsets have.
static inline int commonest_sum(int n) { return n * (n + 1) / 4; }

static inline uint64_t take_subset_counts(void) {
    const uint64_t result = (uint64_t)subsets_tried << 32 ^ (uint64_t)subsets_found;
    subsets_tried = subsets_found = 0;
    return result;
}

typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} Printout;

static inline void open_printout(Printout *printout) {
    printout->stream = open_memstream(&printout->text, &printout->length);
    if (printout->stream == NULL) fail("open_memstream");
}

static inline uint64_t take_finds(Printout *printout) {
    close_file(printout->stream);
    pause_clock();
    const uint64_t of_text = add_to_checksum(0, printout->text, printout->length);
    const uint64_t result = add_to_checksum(of_text, finds, find_count * sizeof *finds);
    free(printout->text);
    find_count = 0;
    resume_clock();
    return result;
}

static inline uint64_t check_copy(const Json *copy) {
    pause_clock();
    const uint64_t result = checksum_of_document(copy);
    resume_clock();
    return result;
}

#endif
