// expect: parallel
// Output in a macro, numbered by a static, and then the end of the program.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#define LOG(...) do { printf("%d: ", __LINE__); printf(__VA_ARGS__); } while (0)
HB_PARALLEL static void scan(int lo, int hi) {
    static int finds;
    if (hi - lo == 1) {
        if (lo % 101 == 0) LOG("find %d is %d\n", ++finds, lo);
        if (lo == 30000) exit(0);
        return;
    }
    scan(lo, (lo + hi) / 2);
    scan((lo + hi) / 2, hi);
}
int main(void) { scan(0, 50000); }
