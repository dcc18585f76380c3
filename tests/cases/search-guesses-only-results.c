// expect: same
// Each test before a call has to wait, but is all that makes that call safe.
#include "trees.h"
#include <hbgen.h>

static const int numbers[] = {3, 0, 7, 2, 0, 5, 4};

static int apply(int op, int a, int b, int *out) {
    if (op == 3 && (!b || a % b)) return 0;
    *out = op == 0 ? a + b : op == 1 ? a - b : op == 2 ? a * b : a / b;
    return 1;
}

HB_SEARCH static int reach(int at, int op, int total, int goal) {
    int next;
    if (op == 3) total /= numbers[at];
    else apply(op, total, numbers[at], &total);
    if (at == 6) return total == goal;
    for (int o = 0; o < 4; o++)
        if (apply(o, total, numbers[at + 1], &next) && reach(at + 1, o, total, goal)) return 1;
    return 0;
}

HB_SEARCH static int holds(const node *n, long wanted) {
    if (n->v == wanted) return 1;
    int found = n->bs[0] && holds(n->bs[0], wanted);
    const int goes_on = !found && n->bs[1];
    if (goes_on) found = holds(n->bs[1], wanted);
    return found;
}

int main(void) {
    for (int goal = 95; goal < 105; goal++) printf("%d", reach(0, 0, 0, goal));
    printf(" %d\n", holds(irregular(3000), -1));
}
