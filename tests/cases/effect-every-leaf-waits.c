// expect: serial wait for its turn
#include <hbgen.h>
#include <stdio.h>
static unsigned next_ticket;
HB_PARALLEL static unsigned draw(int depth) {
    if (!depth) return next_ticket++; // diagnosed here
    const unsigned left = draw(depth - 1);
    return left * 31 + draw(depth - 1);
}
int main(void) { printf("%u\n", draw(14)); }
