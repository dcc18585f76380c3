// expect: iterative
// A callback of the function's own type that never calls it, and one of another type that does.
#include <hbgen.h>
#include "trees.h"

static uint64_t weight(const node *n) { return (uint64_t)n->v; }
static uint64_t (*volatile weigh)(const node *) = weight;

HB_ITERATIVE static uint64_t total(const node *n) { return n ? mix(total(n->bs[0]), weigh(n)) + total(n->bs[1]) : 0; }

static void job(void) { print_number(total(chain(100000, 0))); }
static void (*volatile run)(void) = job;

int main(void) { run(); }
