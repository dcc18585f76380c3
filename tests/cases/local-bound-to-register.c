// expect: parallel
// A binding holds where the local is an operand of an asm statement.
#include <hbgen.h>
#include <stdio.h>

#ifdef __x86_64__
#define FIRST "r8"
#define SECOND "r9"
#define ADD(to, from) do { __asm__("addq %%r9, %%r8" : "+r"(to) : "r"(from)); } while (0)
#else
#define FIRST "x8"
#define SECOND "x9"
#define ADD(to, from) do { __asm__("add x8, x8, x9" : "+r"(to) : "r"(from)); } while (0)
#endif

HB_PARALLEL static long count(int n) {
    static const long step __asm__("renamed_step") = 3;
    if (n < 2) return step;
    const long left = count(n - 1), right = count(n - 2);
    register long a __asm__(FIRST) = left;
    register const long b __asm__(SECOND) = right;
    ADD(a, b);
    if (n & 1)
        ADD(a, b);
    else
        __asm__("" : "+r"(a));
    return a;
}

int main(void) { printf("%ld\n", count(20)); }
