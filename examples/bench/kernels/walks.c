// Counts the walks on a square board that never revisit a cell, by making and undoing each step.
#include <hbgen.h>
#include <stdbool.h>

enum { MAX_SIDE = 64 };

static int side;
static bool trodden[MAX_SIDE * MAX_SIDE]; // the first side * side are in use

static const int step_x[4] = {1, 0, -1, 0};
static const int step_y[4] = {0, 1, 0, -1};

static bool is_on_board(int x, int y) { return x >= 0 && x < side && y >= 0 && y < side; }
static bool is_free(int x, int y) { return is_on_board(x, y) && !trodden[y * side + x]; }
static void tread(int x, int y) { trodden[y * side + x] = true; }
static void step_back(int x, int y) { trodden[y * side + x] = false; }

HB_PARALLEL static long walks(int x, int y, int steps) {
    HB_WORKSPACE(trodden, side * side);
    if (steps == 0) return 1;
    long count = 0;
    for (int way = 0; way < 4; way++) {
        const int next_x = x + step_x[way], next_y = y + step_y[way];
        if (!is_free(next_x, next_y)) continue;
        tread(next_x, next_y);
        count += walks(next_x, next_y, steps - 1);
        step_back(next_x, next_y);
    }
    return count;
}
