// expect: parallel
// The header reads each weight one iteration early, from memory that the weight's own call frees.
#include "trees.h"
#include <hbgen.h>

enum { COUNT = 2000 };

HB_PARALLEL static uint64_t consume(node *n, int weight, node **all) {
    uint64_t hash = (uint64_t)weight;
    if (n) {
        for (unsigned i = 0; i < 600; i++) hash = mix(hash, i);
        free(n->bs[0]);
        free(n);
        return hash;
    }
    for (int i = 0, now = all[0]->bs[0]->v, next = all[1]->bs[0]->v; i < COUNT;
         i++, now = next, next = i + 1 < COUNT ? all[i + 1]->bs[0]->v : 0)
        hash = mix(hash, consume(all[i], now, all));
    return hash;
}

int main(void) {
    static node *all[COUNT];
    for (int round = 0; round < 5; round++) {
        for (int i = 0; i < COUNT; i++) all[i] = chain(2, 0);
        print_number(consume(NULL, 1, all));
    }
}
