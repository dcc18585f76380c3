// expect: error parameter list
#include <hbgen.h>

HB_ITERATIVE int count(int left, enum { UP, DOWN } way) {
    return left ? count(left - 1, DOWN) + (way == UP) : 0;
}
