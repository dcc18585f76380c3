// expect: same
#include <hbgen.h>
#include "trees.h"

int main(void) {
    int last[16], count = 100000;
    HB_FOR (int i = 0; i < count; i++) last[i * 16 / count] = i;
    for (int i = 0; i < 16; i++) printf("%d\n", last[i]);
}
