// expect: same
// A new block gets a call's result, and a deferred effect then reads it, frees it or hands it on.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 127 };
typedef struct record { long value; } record;
static record *latest;
static long count, total;

static void replace(record *next) {
    free(latest);
    latest = next;
    next->value = count++;
}

HB_PARALLEL static long read_late(int id) {
    if (id > NODES) return 1;
    const long left = read_late(2 * id);
    record *own = calloc(1, sizeof *own);
    own->value = left;
    if (count++ % 3) total += own->value;
    return left + read_late(2 * id + 1);
}

HB_PARALLEL static long changed_late(int id) {
    if (id > NODES) return 1;
    const long left = changed_late(2 * id);
    record *own = calloc(1, sizeof *own);
    own->value = 3;
    const long weighed = own->value * left % 1009;
    replace(own);
    return weighed + changed_late(2 * id + 1);
}

static record *kept[NODES];
static int kept_count;

HB_PARALLEL static long handed_on(int id) {
    if (id > NODES) return id % 8 == 3 && kept_count ? kept[kept_count - 1]->value : 1;
    const long left = handed_on(2 * id);
    record *own = calloc(1, sizeof *own);
    own->value = left;
    kept[kept_count++] = own;
    return (left + handed_on(2 * id + 1)) % 1009;
}

int main(void) {
    printf("%ld\n", read_late(1));
    printf("%ld\n", total);
    printf("%ld\n", changed_late(1));
    printf("%ld\n", handed_on(1));
}
