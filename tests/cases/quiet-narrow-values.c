// expect: same
// flags: -Wconversion -Wformat=2
// The compiler can see that each of these values fits, and that each format is a constant.
#include <hbgen.h>
#include <stdio.h>

HB_PARALLEL static unsigned char chosen(int n, const unsigned char *mask) {
    if (n < 2) return *mask;
    const unsigned char a = n & 1 ? chosen(n - 1, mask) : 1;
    const unsigned char b = *mask & chosen(n - 2, mask);
    return a ^ b;
}

HB_ITERATIVE static int constants(size_t length) {
    const int least = 3;
    const char *const pattern = "%d\n";
    const unsigned char small = least;
    if (length < least) return small;
    return printf(pattern, constants(length - 1));
}

int main(void) { printf("%d %d\n", chosen(15, &(unsigned char){77}), constants(6)); }
