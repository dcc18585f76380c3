// expect: same
// The callee goes from the member that it is given to the struct around it.
#include <hbgen.h>
#include <stddef.h>
#include <stdio.h>
typedef struct { long weight, key; } entry;
HB_PARALLEL static long walk(const long *key, int depth) {
    const entry *own = (const entry *)((const char *)key - offsetof(entry, key));
    long total = own->weight + *key;
    entry next;
    next.weight = total % 101;
    for (int i = 0; i < 4 && depth; i++) {
        next.key = i;
        total = (total * 3 + walk(&next.key, depth - 1)) % 1000003;
    }
    return total;
}
int main(void) { printf("%ld\n", walk(&(entry){1, 2}.key, 7)); }
