// expect: parallel
// An effect that is deferred, or marked, calls a helper that names the global board.
#include <hbgen.h>
#include <stdio.h>

enum { N = 9 };
static int bits[N];
static int kept[1 << N], count;

static int as_number(void) {
    int number = 0;
    for (int i = 0; i < N; i++) number = 2 * number + bits[i];
    return number;
}

static void show(void) { printf("%d ", as_number()); }
static void keep(void) { kept[count++] = as_number(); }

HB_PARALLEL static void marked(int at) {
    HB_WORKSPACE(bits, N);
    if (at == N) {
        HB_ORDERED show();
        return;
    }
    for (int bit = 0; bit < 2; bit++) {
        bits[at] = bit;
        marked(at + 1);
    }
}

HB_PARALLEL static void found(int at) {
    HB_WORKSPACE(bits, N);
    if (at == N) {
        keep();
        return;
    }
    for (int bit = 1; bit >= 0; bit--) {
        bits[at] = bit;
        found(at + 1);
    }
}

int main(void) {
    marked(0);
    found(0);
    for (int i = 0; i < count; i++) printf("%d ", kept[i]);
}
