// expect: same
// An array length and a cleanup handler both read the local that an effect sets.
#include "trees.h"
#include <hbgen.h>

static unsigned long first, second, third;

static int by_sizeof(int v) {
    int length = 1;
    if (++first % 3) length = v + 2;
    return (int)sizeof(char[length]);
}

static int by_typedef(int v) {
    int length = 1;
    if (++second % 3) length = v + 2;
    typedef char row[length];
    return (int)sizeof(row);
}

static void reward(node **winner) {
    if (*winner) (*winner)->v = 1000;
}

static void by_cleanup(node *n) {
    node *winner __attribute__((cleanup(reward))) = NULL;
    if (++third % 3) winner = n;
}

HB_PARALLEL static void walk(node *n) {
    if (!n) return;
    if (n->v % 8 == 0) n->v = by_sizeof(n->v);
    if (n->v % 8 == 1) n->v = by_typedef(n->v);
    if (n->v % 8 == 2) by_cleanup(n);
    walk(n->bs[0]);
    walk(n->bs[1]);
}

int main(void) {
    node *tree = irregular(4000);
    walk(tree);
    print_number(digest(tree));
}
