// expect: serial could not be stopped in 'halvings'
// An inline definition has no place for a check, and past the hit its loop is endless.
#include <hbgen.h>
#include <stdio.h>

inline int halvings(unsigned x) {
    int count = 0;
    while (x != 1) {
        x /= 2;
        count = (count + 1) % 64;
    }
    return count;
}
extern int halvings(unsigned x);

HB_SEARCH static int find(unsigned key, int depth) {
    if (!depth) return !halvings(1501 - key);
    return find(2 * key, depth - 1) || find(2 * key + 1, depth - 1);
}

int main(void) { printf("%d\n", find(1, 10)); }
