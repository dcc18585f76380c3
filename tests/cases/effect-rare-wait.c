// expect: parallel
// explain: line 14, on 'found': waits for its turn
// explain: line 9 in 'weigh', on 'weighed': folds
// The count is needed only at a find; and the helper is called from outside too.
#include <hbgen.h>
#include <stdio.h>
static long found, weighed;
static int weigh(int i) {
    weighed++;
    return i % 997;
}
HB_PARALLEL static long scan(int lo, int hi) {
    if (hi - lo == 1)
        return weigh(lo) ? 0 : lo % 1009 * ++found;
    return scan(lo, (lo + hi) / 2) + scan((lo + hi) / 2, hi);
}
int main(void) {
    weigh(1);
    printf("%ld\n", weighed);
    const long total = scan(0, 100000);
    weigh(2);
    printf("%ld %ld %ld\n", total, found, weighed);
}
