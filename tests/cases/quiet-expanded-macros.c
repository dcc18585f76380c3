// expect: iterative
// Compilers let a macro compare a thing with itself, or test an array.
#include <hbgen.h>
#include <stdio.h>

#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define NEED(condition) do { if (!(condition)) return -1; } while (0)
#define TRY(call) do { const int status = (call); if (status < 0) return status; } while (0)
#define IF_SAME(a, b, n) ((a) == (b) ? climb(n) : 0)

HB_ITERATIVE static int climb(int n) {
    char name[4] = "abc";
    if (n < 2) return name[n];
    NEED(name != NULL);
    NEED(n == n);
    TRY(climb(MAX(n, n) - 2));
    return IF_SAME(n, n, n - 1) + 1;
}

int main(void) { printf("%d\n", climb(12)); }
