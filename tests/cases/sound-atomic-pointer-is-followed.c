// expect: parallel
// An atomic pointer leads to the caller's local as a plain one would.
#include "trees.h"
#include <hbgen.h>

typedef struct { uint64_t *_Atomic out; } request;

HB_PARALLEL static void hash(const node *n, request *r) {
    if (!n) {
        r->out[0] = 1;
        return;
    }
    uint64_t left = 0, right = 0;
    request first = {&left}, second = {&right};
    hash(n->bs[0], &first);
    const uint64_t scaled = left * 3;
    hash(n->bs[1], &second);
    *r->out = mix(scaled, right);
}

int main(void) {
    uint64_t out;
    hash(irregular(20000), &(request){&out});
    print_number(out);
}
