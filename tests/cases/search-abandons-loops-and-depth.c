// expect: parallel
// environment: HB_MAX_STACK=64M
// Past the hit lie a loop, a recursion and a nested parallel call without end, a wait and an exit.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

static int ticket;

static unsigned long spin(unsigned long x) {
    while (x) x = x * 3 % 1000003;
    return x;
}

HB_PARALLEL static unsigned long spread(unsigned long x, int depth) {
    return depth ? spread(x + 1, depth - 1) ^ 3 * spread(x * 5, depth - 1) : x;
}

HB_SEARCH static unsigned long find(unsigned long id, int depth, int trap, int is_past) {
    if (is_past && trap == 0) return spin(id);
    if (is_past && trap == 1) return 3 * find(id + 1, depth, trap, id != 0) ^ id;
    if (is_past && trap == 2) return spread(id, 90);
    if (is_past && trap == 3) return (unsigned long)++ticket;
    if (is_past) exit(3);
    if (depth == 12) return id == 8190 ? id : 0;
    for (unsigned long turn = 0; turn < 3; turn++) {
        if (turn == 2 && id != (2ul << depth) - 1) break;
        const unsigned long hit = find(2 * id + turn, depth + 1, trap, turn == 2);
        if (hit) return hit;
    }
    return 0;
}

int main(void) {
    for (int trap = 0; trap < 5; trap++) printf("%lu\n", find(1, 0, trap, 0));
    printf("%d\n", ticket);
}
