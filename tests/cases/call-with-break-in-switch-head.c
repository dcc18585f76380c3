// expect: iterative
#include <hbgen.h>
#include "trees.h"

HB_ITERATIVE static uint64_t walk(int n) {
    uint64_t hash = 0;
    for (int i = 0; n && i < 3; i++) {
        hash += i ? 1 : walk(n - 1);
        switch (__extension__({ if (i == 1) break; i; })) {
        default: hash = mix(hash, 3);
        }
    }
    return hash;
}

int main(void) { print_number(walk(20000)); }
