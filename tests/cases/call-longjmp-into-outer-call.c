// expect: same 'protected_call' is left recursive
#include <hbgen.h>
#include "trees.h"

#include <setjmp.h>

static uint64_t walk(unsigned depth, jmp_buf *escape);
static uint64_t (*volatile enter)(unsigned, jmp_buf *) = walk;

static uint64_t protected_call(void) {
    jmp_buf here;
    if (setjmp(here)) return 99;
    return enter(50, &here);
}

// As an interpreter's protected call does: the inner run is abandoned, the outer one goes on.
HB_ITERATIVE static uint64_t walk(unsigned depth, jmp_buf *escape) {
    if (!depth && escape) longjmp(*escape, 1);
    if (!depth) return 0;
    uint64_t caught = !escape && depth % 100 == 0 ? protected_call() : 1;
    return mix(walk(depth - 1, escape), caught + depth);
}

int main(void) { print_number(walk(20000, NULL)); }
