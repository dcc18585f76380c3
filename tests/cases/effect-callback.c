// expect: parallel
// The callback is not thread-safe, and must see the primes in order.
#include <hbgen.h>
#include <stdio.h>

static int is_prime(unsigned n) {
    for (unsigned d = 2; d * d <= n; d++) if (n % d == 0) return 0;
    return 1;
}

HB_PARALLEL static void primes(unsigned lo, unsigned hi, void (*found)(void *, unsigned), void *context) {
    if (hi - lo == 1) {
        if (is_prime(lo)) HB_ORDERED found(context, lo);
        return;
    }
    primes(lo, lo + (hi - lo) / 2, found, context);
    primes(lo + (hi - lo) / 2, hi, found, context);
}

static void mix(void *hash, unsigned n) { *(unsigned long *)hash = *(unsigned long *)hash * 31 + n; }

int main(void) {
    unsigned long hash = 0;
    primes(100000000, 100060000, mix, &hash);
    printf("%lu\n", hash);
}
