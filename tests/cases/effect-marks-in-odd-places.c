// expect: parallel
// HB_ORDERED stands before a declaration and in an expression, and a loop shares a helper with it.
#include <hbgen.h>
#include "trees.h"

enum { COUNT = 1024 };
typedef struct {
    unsigned count, items[COUNT];
} list;
static unsigned lengths[COUNT];

static unsigned draw(void) { return next_random(); }
static unsigned (*volatile ask)(void) = draw;

static void push(list *to, unsigned item) { to->items[to->count++] = item; }

HB_PARALLEL static int declares(unsigned at) {
    if (at >= COUNT) return 0;
    if (at % 7 == 0) {
        HB_ORDERED const int is_last = ask() % 9 == 0;
        if (is_last) return 1;
    }
    if (at % 7 == 1 && HB_ORDERED ask() % 9 == 0) return 2;
    return declares(2 * at) + declares(2 * at + 1);
}

HB_PARALLEL static void collect(unsigned at, list *all) {
    if (at >= COUNT) return;
    push(all, at);
    if (at == 9) HB_ORDERED ask();
    collect(2 * at, all);
    collect(2 * at + 1, all);
}

static void collect_and_loop(list *all) {
    collect(1, all);
    HB_FOR (unsigned i = 0; i < COUNT; i++) {
        list own;
        own.count = 0;
        push(&own, i);
        lengths[i] = own.count;
    }
}

int main(void) {
    static list all;
    collect_and_loop(&all);
    uint64_t hash = (uint64_t)declares(2);
    for (int i = 0; i < COUNT; i++) hash = mix(hash, lengths[i] + all.items[i]);
    print_number(hash);
}
