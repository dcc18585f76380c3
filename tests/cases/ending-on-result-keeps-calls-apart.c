// expect: serial end the program
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static int sum(const node *n) {
    if (!n) return 0;
    int left = sum(n->bs[0]);
    if (left > 5000) {
        printf("too much: %d\n", left);
        exit(0);
    }
    return left + sum(n->bs[1]) + n->v;
}

int main(void) { printf("%d\n", sum(irregular(20000))); }
