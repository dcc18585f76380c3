// expect: parallel
// explain-not: waits for its turn|stays serial
// A test of the room that is left, a message with the function's name, and a loop index of C89's.
#include <assert.h>
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROOM = 600, DEPTH = 10 };
#define LOG(count) printf("%s: %d\n", __func__, count)

typedef struct { int digits[DEPTH]; } word;
typedef struct { int *items, count, room; } list;
static int finds[ROOM], found, best, best_digits[DEPTH];

static void append(list *to, int item) {
    if (to->count >= to->room) {
        fprintf(stderr, "%s: full\n", __func__);
        exit(2);
    }
    to->items[to->count++] = item;
}

HB_PARALLEL static void walk(list *odd, word so_far, int depth, int value) {
    int i;
    if (depth == DEPTH) {
        if (value % 101 > best) {
            best = value % 101;
            for (i = 0; i < DEPTH; i++) best_digits[i] = so_far.digits[i];
        }
        if (value % 2) append(odd, value);
        if (value % 3) return;
        assert(found < ROOM);
        finds[found++] = value;
        if (found % 100 == 0) LOG(found);
        return;
    }
    for (i = 0; i < 2; i++) {
        so_far.digits[depth] = i;
        walk(odd, so_far, depth + 1, value * 2 + i);
    }
}

int main(void) {
    int items[ROOM], i;
    list odd = {NULL, 0, ROOM};
    word start = {{0}};
    odd.items = items;
    walk(&odd, start, 0, 0);
    for (i = 0; i < DEPTH; i++) printf("%d", best_digits[i]);
    printf(" %d %d %d %d\n", finds[found - 1], found, odd.count, items[77]);
    return 0;
}
