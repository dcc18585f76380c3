// expect: parallel
// A branch must have its turn before it takes the lock, which earlier branches need too.
#include <hbgen.h>
#include <pthread.h>
#include <stdio.h>
static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
static int count;
HB_PARALLEL static long scan(int lo, int hi) {
    if (hi - lo > 1) return scan(lo, (lo + hi) / 2) + scan((lo + hi) / 2, hi);
    if (lo % 50) return 0;
    pthread_mutex_lock(&guard);
    const long place = count++;
    pthread_mutex_unlock(&guard);
    return place * lo;
}
int main(void) { printf("%ld\n", scan(0, 40000)); }
