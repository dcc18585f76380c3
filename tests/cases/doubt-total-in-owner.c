// expect: serial link
#include <hbgen.h>
#include "trees.h"

typedef struct { double total; } account;
typedef struct item { account *owner; struct item *l, *r; } item;

HB_PARALLEL static void charge(const item *it, double price) {
    if (!it) return;
    it->owner->total += price; // diagnosed here
    charge(it->l, price * 1.1);
    charge(it->r, price * 0.7);
}

int main(void) {
    static item items[2048];
    account owner = {0};
    for (int i = 1; i < 2048; i++)
        items[i] = (item){&owner, i < 1024 ? &items[2 * i] : NULL, i < 1024 ? &items[2 * i + 1] : NULL};
    charge(items + 1, 1);
    printf("%a\n", owner.total);
}
