// expect: parallel
// A test for a tie sees the true bound, and a call that never reads it may pass a null pointer.
#include <hbgen.h>
#include <stdio.h>

typedef struct {
    int best, ties;
} record;

HB_PARALLEL static void walk(record *r, unsigned path, int length, int left) {
    HB_BOUND(r->best);
    if (left < 0) return;
    if (length > r->best) return;
    if (!left) {
        if (length == r->best) r->ties++;
        if (length < r->best) {
            r->best = length;
            r->ties = 0;
        }
        return;
    }
    for (unsigned i = 0; i < 3; i++) {
        const unsigned next = (path + i) * 2654435761U;
        walk(r, next, length + (int)(next >> 30 == 0), left - 1);
    }
}

int main(void) {
    record r = {1000, 0};
    walk(NULL, 0, 0, -1);
    walk(&r, 1, 0, 9);
    printf("%d %d\n", r.best, r.ties);
}
