// expect: same
// A guess would pass over the null test too, however that is joined to the result.
#include "trees.h"
#include <hbgen.h>

#define FIND(name, ...)                                                                            \
    if (n->v < 0) return 1;                                                                        \
    int found = 0;                                                                                 \
    if (n->bs[0]) found = name(n->bs[0]);                                                          \
    int stop = found;                                                                              \
    __VA_ARGS__;                                                                                   \
    if (stop) return found;                                                                        \
    return name(n->bs[1])

HB_SEARCH static int by_if(const node *n) { FIND(by_if, if (!n->bs[1]) stop = 1); }
HB_SEARCH static int by_choice(const node *n) { FIND(by_choice, stop = found ? 1 : !n->bs[1]); }
HB_SEARCH static int by_bits(const node *n) { FIND(by_bits, stop = found | !n->bs[1]); }
HB_SEARCH static int by_update(const node *n) { FIND(by_update, stop |= !n->bs[1]); }

int main(void) {
    const node *root = irregular(2000);
    printf("%d %d %d %d\n", by_if(root), by_choice(root), by_bits(root), by_update(root));
}
