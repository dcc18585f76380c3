// expect: same
// A free list's link is stored over what was just read.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
struct job {
    long id;
    int cost;
};
struct hole {
    struct hole *next;
};
static void retire(void *block) {
    struct hole *h = block;
    h->next = NULL;
}
HB_PARALLEL static long f(void **blocks, int n) {
    int best = -1;
    long who = -1;
    HB_FOR (int i = 0; i < n; i++) {
        struct job *j = blocks[i];
        int c = j->cost;
        if (c > best) {
            best = c;
            who = j->id;
        }
        retire(blocks[i]);
    }
    return who;
}
int main(void) {
    enum { n = 50000 };
    static void *p[n];
    for (int i = 0; i < n; i++) {
        struct job *j = p[i] = malloc(sizeof *j);
        j->id = i;
        j->cost = i;
    }
    printf("%ld\n", f(p, n));
}
