// expect: error an alignment depends on its own 'WIDE'
// At file scope, where the struct moves, the name means another number.
#include <hbgen.h>
#include <stdio.h>

enum { WIDE = 4 };

HB_ITERATIVE static size_t measure(int depth) {
    enum { WIDE = 16 };
    struct { char tag; _Alignas(WIDE) int value; } cell = {1, depth}; // diagnosed here
    return depth ? measure(depth - 1) + sizeof cell + (size_t)cell.value : 0;
}

int main(void) { printf("%zu\n", measure(10)); }
