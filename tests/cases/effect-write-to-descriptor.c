// expect: parallel
#include <hbgen.h>
#include <unistd.h>
HB_PARALLEL static long scan(int lo, int hi) {
    if (hi - lo > 1) return scan(lo, (lo + hi) / 2) + scan((lo + hi) / 2, hi);
    const char letter = (char)('a' + lo % 23);
    return lo % 100 ? 0 : write(STDOUT_FILENO, &letter, 1);
}
int main(void) { return scan(0, 40000) != 400; }
