// expect: iterative
// Addresses of locals are compared and subtracted, but no measure of the stack steers the recursion.
#include "trees.h"
#include <hbgen.h>

static uintptr_t base, peak;
static char *cursor;
static size_t room = 5;

static size_t length(const int *from, const int *to) { return (size_t)(to - from); }
static long held(uintptr_t handle) { return *(long *)handle; }

static void note_depth(void) {
    const uintptr_t used = base - (uintptr_t)__builtin_frame_address(0);
    if (used > peak) peak = used;
}

HB_ITERATIVE static long walk(int d, uintptr_t handle, const void *sentinel) {
    char text[16], *end, mark = 0;
    int items[2] = {1, 2};
    long slot = held(handle) + d;
    note_depth();
    if (!d || sentinel == &mark || (uintptr_t)&slot % _Alignof(long)) return slot;
    snprintf(text, sizeof text, "%d;", d);
    slot += strtol(text, &end, 10);
    if (end - text > 2 || (size_t)(strchr(text, ';') - text) > room) return -2;
    cursor = text;
    if (++cursor - text != 1 || text + room < end) return -3;
    long total = 0;
    for (size_t i = 0; i < length(items, items + 2); i++)
        total += items[i] * walk(d - 1, (uintptr_t)&slot, &mark);
    return total;
}

int main(void) {
    long zero = 0;
    base = (uintptr_t)__builtin_frame_address(0);
    printf("%ld\n", walk(6, (uintptr_t)&zero, NULL));
}
