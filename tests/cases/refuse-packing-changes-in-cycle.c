// expect: error #pragma pack
#include <hbgen.h>

static unsigned long odd(int n);

#pragma pack(push, 1)
HB_ITERATIVE static unsigned long even(int n) {
    struct own { char c; long v; }; // diagnosed here
    return n ? odd(n - 1) : sizeof(struct own);
}
#pragma pack(pop)

static unsigned long odd(int n) { return even(n - 1) + 1; }

int main(void) { return even(4) != 11; }
