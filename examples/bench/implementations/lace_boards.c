// The kernels that change a board in place, as Lace tasks. Each task has a copy of the board, which
// costs more than the task, so here Lace gets a cutoff too: `depth` counts down to the in-place
// code. A worker runs its newest task first, so the searches spawn theirs from right to left.
#include "peer_boards.h"

#ifdef HAVE_LACE // the linter reads this file even where Lace is not installed
#include <lace.h>

// Lace's macros narrow integers.
#pragma GCC diagnostic ignored "-Wconversion"
#pragma GCC diagnostic ignored "-Wsign-conversion"

TASK_4(long, place_lace, Queens *, board, int, row, int, size, int, depth) {
    if (depth == 0 || row == size) return place_serially(board->columns, row, size);
    Queens copies[MAX_QUEENS];
    int spawned = 0;
    for (int column = 0; column < size; column++) {
        if (!is_safe(board->columns, row, column)) continue;
        Queens *copy = &copies[spawned++];
        *copy = *board;
        copy->columns[row] = column;
        SPAWN(place_lace, copy, row + 1, size, depth - 1);
    }
    long count = 0;
    for (; spawned > 0; spawned--) count += SYNC(place_lace);
    return count;
}

static long count_queens(int size, Settings settings) {
    return RUN(place_lace, &(Queens){{0}}, 0, size, settings.cutoff);
}

// `before` lacks the step to (x, y), so that a last step needs no copy.
TASK_5(long, walks_lace, const bool *, before, int, x, int, y, int, steps, int, depth) {
    if (steps == 0) return 1;
    bool board[LENGTH(trodden)];
    copy_and_tread(board, before, x, y);
    if (depth == 0) return walk_serially(board, x, y, steps);
    int spawned = 0;
    for (int way = 0; way < 4; way++) {
        const int next_x = x + step_x[way], next_y = y + step_y[way];
        if (!is_free_on(board, next_x, next_y)) continue;
        SPAWN(walks_lace, board, next_x, next_y, steps - 1, depth - 1);
        spawned++;
    }
    long count = 0;
    for (; spawned > 0; spawned--) count += SYNC(walks_lace);
    return count;
}

static uint64_t run_walks(const Input *input, int depth) {
    const int start = set_up_walks(input);
    return walks_result(RUN(walks_lace, trodden, start, start, input->size, depth));
}

VOID_TASK_4(solve_lace, Hit *, hit, Grid *, grid, int, from, int, depth) {
    if (has_hit(hit)) return;
    const int cell = next_empty_cell(grid, from);
    if (depth == 0 || cell == 81) {
        solve_serially(hit, grid, cell);
        return;
    }
    Grid copies[9];
    int spawned = 0;
    for (int digit = 9; digit >= 1; digit--) {
        if (!fits(grid->cells, cell / 9, cell % 9, digit)) continue;
        Grid *copy = &copies[spawned++];
        *copy = *grid;
        copy->cells[cell / 9][cell % 9] = digit;
        SPAWN(solve_lace, hit, copy, cell + 1, depth - 1);
    }
    for (; spawned > 0; spawned--) SYNC(solve_lace);
}

static uint64_t run_sudoku(const Input *input, int depth) {
    Grid grid = set_up_sudoku(input);
    Hit hit = {.grid = grid};
    RUN(solve_lace, &hit, &grid, 0, depth);
    return sudoku_result(has_hit(&hit), &hit.grid);
}

VOID_TASK_6(extend_lace, Shortest *, shortest, Route *, path, int, step, unsigned, visited, int,
            length, int, depth) {
    if (depth == 0 || step == shortest->city_count) {
        extend_serially(shortest, path, step, visited, length);
        return;
    }
    Route copies[MAX_CITIES];
    int spawned = 0;
    for (int next = shortest->city_count - 1; next >= 1; next--) {
        if (visited & 1U << next) continue;
        const int longer = length + distance[path->cities[step - 1]][next];
        if (!may_improve(shortest, longer)) continue;
        Route *copy = &copies[spawned++];
        *copy = *path;
        copy->cities[step] = next;
        SPAWN(extend_lace, shortest, copy, step + 1, visited | 1U << next, longer, depth - 1);
    }
    for (; spawned > 0; spawned--) SYNC(extend_lace);
}

static uint64_t run_tour(int cities, int depth) {
    set_up_tour();
    Shortest shortest = NO_TOUR_YET(cities);
    RUN(extend_lace, &shortest, &(Route){{0}}, 1, 1, 0, depth);
    return shortest_result(&shortest);
}

uint64_t run_lace_on_board(const Input *input, Settings settings) {
    switch (input->kernel) {
    case KERNEL_QUEENS_IN_PLACE: return count_each_size(count_queens, input, settings);
    case KERNEL_WALKS:
    case KERNEL_WALKS_4K: return run_walks(input, settings.cutoff);
    case KERNEL_SUDOKU_NONE:
    case KERNEL_SUDOKU_LATE:
    case KERNEL_SUDOKU_EARLY: return run_sudoku(input, settings.cutoff);
    case KERNEL_TOUR: return run_tour(input->size, settings.cutoff);
    default: abort();
    }
}
#endif
