// expect: iterative
// Some of these macros are only the pointer's first operand, and others reach out of the call.
#include <hbgen.h>
#include <stdio.h>

struct table { unsigned (*step)(unsigned); };
static struct table methods;

#define NAMED methods
#define BRACKETED(p) ((struct table *)(p))
#define NEGATED -methods
#define SUMMED (depth) + (methods)
#define HIDDEN SUMMED
#define WHOLE(n) (methods.step(n))

HB_ITERATIVE static unsigned descend(unsigned depth) {
    void *untyped = &methods;
    if (!depth) return 1;
    switch (depth % 6) {
    case 0: return NAMED.step(depth - 1) * 3;
    case 1: return BRACKETED(untyped)->step(depth - 1) + 5;
    case 2: return NEGATED.step(depth - 1) + 7;
    case 3: return SUMMED.step(depth - 1) * 9;
    case 4: return HIDDEN.step(depth - 1) * 11;
    default: return WHOLE(depth - 1) ^ depth;
    }
}

int main(void) {
    methods.step = descend;
    printf("%u\n", descend(300000));
}
