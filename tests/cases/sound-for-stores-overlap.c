// expect: parallel
// The last store to each element of a local wins.
#include "trees.h"
#include <hbgen.h>

enum { COUNT = 4000 };

int main(void) {
    int divisor[COUNT] = {0}, mirrored[COUNT] = {0};
    HB_FOR (int i = 1; i < COUNT; i++) {
        for (int j = 1; i * j < COUNT; j++) divisor[i * j] = i;
        mirrored[i] = i;
        mirrored[COUNT - i] = i;
    }
    uint64_t hash = 0;
    for (int i = 0; i < COUNT; i++) hash = mix(mix(hash, (uint64_t)divisor[i]), (uint64_t)mirrored[i]);
    print_number(hash);
}
