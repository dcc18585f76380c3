// A search for queens that appends each solution to an array, and prints it.
#include <hbgen.h>
#include <inttypes.h>
#include <stdio.h>

enum { MAX_FINDS = 1 << 17 }; // enough for 13 queens

static uint64_t finds[MAX_FINDS];
static size_t find_count;

// `board` has a hexadecimal digit for each queen so far. The masks are the squares that they attack
// in this row.
HB_PARALLEL static void collect(FILE *out, int size, int row, uint64_t board, unsigned down,
                                unsigned left, unsigned right) {
    if (row == size) {
        finds[find_count++] = board;
        fprintf(out, "%0*" PRIx64 "\n", size, board);
        return;
    }
    for (int column = 0; column < size; column++) {
        const unsigned square = 1U << column;
        if ((down | left | right) & square) continue;
        collect(out, size, row + 1, board << 4 | (uint64_t)column, down | square,
                (left | square) << 1, (right | square) >> 1);
    }
}
