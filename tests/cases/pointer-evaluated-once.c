// expect: iterative
// flags: -Wno-shadow
// The pointer and the arguments have side effects, and a local hides the function's name.
#include <hbgen.h>
#include <stdio.h>

typedef struct { const int scale; } setting;
typedef unsigned step(unsigned *left, setting);
static step *pick(unsigned left);
static unsigned picks, arguments;

HB_ITERATIVE static unsigned descend(unsigned *left, setting s) {
    --*left;
    if (*left % 2) return pick(*left)((arguments++, left), s) * 3 + 1;
    step *descend = pick(*left);
    return descend(left, (setting){s.scale % 5 + 1}) ^ arguments;
}

static unsigned stop(unsigned *left, setting s) { return *left + (unsigned)s.scale; }
static step *pick(unsigned left) { return picks++, left ? descend : stop; }

int main(void) {
    unsigned left = 300000;
    const unsigned result = descend(&left, (setting){1});
    printf("%u %u %u\n", result, picks, arguments);
}
