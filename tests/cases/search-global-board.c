// expect: parallel
// The board is a global that helpers read and write, and each solution is printed from it.
#include <hbgen.h>
#include <stdio.h>

enum { N = 10 };
static int slots[2 * N + 2];

static int fits(int at, int k) { return at + k < 2 * (N - 1) && !slots[at] && !slots[at + k]; }
static void put(int at, int k, int value) { slots[at] = slots[at + k] = value; }

HB_PARALLEL static void skolem(int k) {
    HB_WORKSPACE(slots, 2 * N + 2);
    if (!k) {
        for (int i = 0; i < 2 * (N - 1); i++) printf("%d ", slots[i]);
        puts("");
        return;
    }
    for (int at = 0; at < 2 * (N - 1); at++) {
        if (!fits(at, k)) continue;
        put(at, k, k);
        skolem(k - 1);
        put(at, k, 0);
    }
}

int main(void) { skolem(N - 1); printf("%d\n", slots[0]); }
