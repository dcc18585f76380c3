// expect: error HB_ORDERED marks a statement
#include <hbgen.h>
#include <stdio.h>

HB_ORDERED static void note(int depth) { printf("%d\n", depth); } // diagnosed here

HB_PARALLEL static void walk(int depth) {
    if (!depth) return;
    note(depth);
    walk(depth - 1);
    walk(depth - 1);
}

int main(void) { walk(3); }
