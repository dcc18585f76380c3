// expect: parallel
// explain-not: turn
// Two blocks from one constructor, in one struct, are no second route to each other.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 4096, BINS = 8 };
typedef struct { unsigned *cells; } vector;
typedef struct { vector *data, *bins; } job;

static void *allocate(size_t bytes) { return calloc(1, bytes); }

static vector *new_vector(size_t count) {
    vector *made = allocate(sizeof *made);
    made->cells = allocate(count * sizeof *made->cells);
    return made;
}

HB_PARALLEL static unsigned tally(const job *j, size_t from, size_t to) {
    if (to - from == 1) {
        const unsigned value = j->data->cells[from];
        j->bins->cells[value % BINS]++;
        return value;
    }
    return tally(j, from, (from + to) / 2) + tally(j, (from + to) / 2, to);
}

int main(void) {
    const job j = {.bins = new_vector(BINS), .data = new_vector(COUNT)};
    for (unsigned i = 0; i < COUNT; i++) j.data->cells[i] = i * i / 7;
    printf("%u\n", tally(&j, 0, COUNT));
    for (int i = 0; i < BINS; i++) printf("%u\n", j.bins->cells[i]);
    free(j.data->cells);
    free(j.bins->cells);
    free(j.data);
    free(j.bins);
}
