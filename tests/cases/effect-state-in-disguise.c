// expect: same
// Some calls read a total in a way that does not name it.
#include <hbgen.h>
#include <stdio.h>

typedef struct {
    int kind;
} base;
typedef struct {
    base base;
    unsigned count;
} derived;
static derived first, second;
static union {
    unsigned count;
    const unsigned view;
} third;
static unsigned fourth;

static unsigned member_of(const base *b) { return ((const derived *)b)->count; }
static unsigned copy_of(const base *b) {
    const derived whole = *(const derived *)b;
    return whole.count;
}

HB_PARALLEL static unsigned walk(unsigned at) {
    if (at > 2000) return 0;
    first.count++;
    second.count++;
    third.count++;
    fourth++;
    unsigned seen = 0;
    if (at % 97 == 1) seen = member_of(&first.base);
    if (at % 97 == 2) seen = copy_of(&second.base);
    if (at % 97 == 3) seen = third.view;
    if (at % 97 == 4) seen = (unsigned)sizeof(char[fourth]);
    return seen + walk(2 * at) + walk(2 * at + 1);
}

int main(void) { printf("%u\n", walk(1)); }
