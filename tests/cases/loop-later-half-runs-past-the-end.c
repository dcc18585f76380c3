// expect: parallel
// Whoever takes the later iterations goes on after the loop, while earlier ones still read `keys`.
#include "trees.h"
#include <hbgen.h>

HB_PARALLEL static uint64_t rounds(int depth, unsigned seed) {
    if (!depth) return seed;
    uint64_t hash = 0;
    unsigned keys[20];
    for (unsigned round = 0; round < 3; round++) {
        for (unsigned i = 0; i < 20; i++) keys[i] = seed + i * round;
        for (int i = 0; i < 20; i++) hash = mix(hash, rounds(depth - 1, keys[i]));
    }
    return hash;
}

// Here it is the call after the loop that writes what the iterations read.
HB_PARALLEL static uint64_t then_call(int depth, unsigned seed, unsigned *out) {
    *out = seed + 1;
    if (!depth) return seed;
    uint64_t hash = 0;
    unsigned shared = seed;
    for (unsigned i = 0; i < 50; i++) {
        unsigned own;
        const unsigned before = shared;
        hash = mix(hash, then_call(depth - 1, i, &own) + before);
    }
    return mix(hash, then_call(depth - 1, seed, &shared));
}

int main(void) {
    unsigned out;
    print_number(rounds(3, 1));
    print_number(then_call(3, 1, &out));
}
