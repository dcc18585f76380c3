// expect: parallel
// explain: so is a call that needs only base cases
// `pure` may try a call and give up on it. `marking` writes in its base case, and so may not.
#include <hbgen.h>
#include <stdio.h>

static unsigned char cells[5000];

HB_PARALLEL static unsigned pure(unsigned from, unsigned to) {
    if (to - from == 1) return cells[from];
    return pure(from, (from + to) / 2) * 31 ^ pure((from + to) / 2, to);
}

HB_PARALLEL static unsigned marking(unsigned from, unsigned to) {
    if (to - from == 1) return cells[from] += 3;
    return marking(from, (from + to) / 2) * 31 ^ marking((from + to) / 2, to);
}

int main(void) {
    for (unsigned count = 1; count <= sizeof cells; count = count * 3 / 2 + 1) {
        const unsigned marked = marking(0, count);
        printf("%u %u\n", marked, pure(0, count));
    }
}
