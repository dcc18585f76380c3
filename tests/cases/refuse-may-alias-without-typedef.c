// expect: error may_alias
#include <hbgen.h>

HB_ITERATIVE int negatives(float *x, int left) {
    unsigned __attribute__((may_alias)) *bits = (void *)x;
    *bits ^= 0x80000000u;
    return left ? (*x < 0) + negatives(x, left - 1) : 0;
}
