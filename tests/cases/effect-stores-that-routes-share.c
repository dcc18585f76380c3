// expect: parallel
// Plain stores, of which the last must win: to a bucket, and to a column that two routes reach.
// explain: shared effect on line 11
// explain: shared effect on line 18
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static void note_buckets(const node *n, int *last) {
    if (!n) return;
    const int bucket = n->v % 8;
    last[bucket] = n->v;
    note_buckets(n->bs[0], last);
    note_buckets(n->bs[1], last);
}

HB_PARALLEL static void note_columns(const node *n, int column, int *last) {
    if (!n) return;
    last[column] = n->v;
    note_columns(n->bs[0], column - 1, last);
    note_columns(n->bs[1], column + 1, last);
}

int main(void) {
    static int buckets[8], columns[200];
    const node *root = irregular(5000);
    note_buckets(root, buckets);
    note_columns(root, 100, columns);
    for (int i = 0; i < 8; i++) printf("%d %d\n", buckets[i], columns[96 + i]);
}
