// expect: serial other iterations
#include <hbgen.h>
#include "trees.h"

void start_counting(long *total);
void count(int i);

int main(void) {
    long total = 0;
    start_counting(&total);
    HB_FOR (int i = 0; i < 200000; i++) count(i);
    printf("%ld\n", total);
}

#ifndef __HBGEN__ // stands for another file
static long *counter;
void start_counting(long *total) { counter = total; }
void count(int i) { *counter = *counter * 3 % 1000003 + i; }
#endif
