// expect: error HB_ORDERED marks a statement
#include <hbgen.h>
#include <stdio.h>

HB_PARALLEL static void walk(int depth) {
    HB_ORDERED void note(int); // diagnosed here
    if (!depth) return;
    note(depth);
    walk(depth - 1);
    walk(depth - 1);
}

void note(int depth) { printf("%d\n", depth); }

int main(void) { walk(3); }
