// expect: serial link
// Siblings all write to their parent.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
typedef struct dept { struct dept *up, *first, *next; volatile long sent; } dept;
static void report(dept *d, long k) {
    while (d->up && k--) d->up->sent += 1;
}
HB_PARALLEL static void tick(dept *d) {
    for (dept *c = d->first; c; c = c->next) tick(c);
    report(d, d->sent + 1000);
}
static dept *make(dept *up, int depth) {
    dept *d = calloc(1, sizeof *d);
    d->up = up;
    for (int i = 0; depth && i < 8; i++) {
        dept *c = make(d, depth - 1);
        c->next = d->first;
        d->first = c;
    }
    return d;
}
int main(void) {
    dept *top = make(NULL, 4);
    tick(top);
    printf("%ld\n", top->sent);
}
