// expect: serial header from going on to bad data
// Only the check keeps the step inside the buffer.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned sum(const unsigned *record) {
    unsigned total = 0;
    HB_FOR (; *record; record += *record) {
        if (*record > 8) { // diagnosed here
            puts("bad record");
            exit(0);
        }
        total += *record;
    }
    return total;
}

int main(void) {
    static unsigned records[4000];
    for (int i = 0; i < 3000; i++) records[i] = 1;
    printf("%u\n", sum(records));
    records[2000] = 1U << 30;
    printf("%u\n", sum(records));
}
