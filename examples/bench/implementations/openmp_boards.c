// The kernels that change a board in place, as OpenMP tasks. Each task has a copy of the board, and
// `depth` counts down to the in-place code.
#include "peer_boards.h"

static long place_openmp(Queens *board, int row, int size, int depth) {
    if (depth == 0 || row == size) return place_serially(board->columns, row, size);
    long found[MAX_QUEENS] = {0};
    for (int column = 0; column < size; column++) {
        if (!is_safe(board->columns, row, column)) continue;
#pragma omp task shared(found)
        {
            Queens copy = *board;
            copy.columns[row] = column;
            found[column] = place_openmp(&copy, row + 1, size, depth - 1);
        }
    }
#pragma omp taskwait
    long count = 0;
    for (int column = 0; column < size; column++) count += found[column];
    return count;
}

static long count_queens(int size, Settings settings) {
    long count = 0;
#pragma omp parallel num_threads(settings.workers)
#pragma omp single nowait
    count = place_openmp(&(Queens){{0}}, 0, size, settings.cutoff);
    return count;
}

static long walks_openmp(bool *board, int x, int y, int steps, int depth) {
    if (depth == 0 || steps == 0) return walk_serially(board, x, y, steps);
    long found[4] = {0};
    for (int way = 0; way < 4; way++) {
        const int next_x = x + step_x[way], next_y = y + step_y[way];
        if (!is_free_on(board, next_x, next_y)) continue;
#pragma omp task shared(found)
        {
            bool copy[LENGTH(trodden)];
            copy_and_tread(copy, board, next_x, next_y);
            found[way] = walks_openmp(copy, next_x, next_y, steps - 1, depth - 1);
        }
    }
#pragma omp taskwait
    return found[0] + found[1] + found[2] + found[3];
}

static uint64_t run_walks(const Input *input, Settings settings) {
    const int start = set_up_walks(input);
    long count = 0;
#pragma omp parallel num_threads(settings.workers)
#pragma omp single nowait
    count = walks_openmp(trodden, start, start, input->size, settings.cutoff);
    return walks_result(count);
}

// In the two searches only the end of the parallel region waits: libgomp starts tasks there in the
// order of their making, but at a taskwait it starts the newest. A flag ends the first-hit search,
// since `omp cancel` does not stop a task that is inside the in-place code.
static void solve_openmp(Hit *hit, Grid *grid, int from, int depth) {
    if (has_hit(hit)) return;
    const int cell = next_empty_cell(grid, from);
    if (depth == 0 || cell == 81) {
        solve_serially(hit, grid, cell);
        return;
    }
    for (int digit = 1; digit <= 9; digit++) {
        if (!fits(grid->cells, cell / 9, cell % 9, digit)) continue;
        Grid copy = *grid;
        copy.cells[cell / 9][cell % 9] = digit;
#pragma omp task firstprivate(copy)
        solve_openmp(hit, &copy, cell + 1, depth - 1);
    }
}

static uint64_t run_sudoku(const Input *input, Settings settings) {
    Grid grid = set_up_sudoku(input);
    Hit hit = {.grid = grid};
#pragma omp parallel num_threads(settings.workers)
#pragma omp single nowait
    solve_openmp(&hit, &grid, 0, settings.cutoff);
    return sudoku_result(has_hit(&hit), &hit.grid);
}

static void extend_openmp(Shortest *shortest, Route *path, int step, unsigned visited, int length,
                          int depth) {
    if (depth == 0 || step == shortest->city_count) {
        extend_serially(shortest, path, step, visited, length);
        return;
    }
    for (int next = 1; next < shortest->city_count; next++) {
        const int longer = length + distance[path->cities[step - 1]][next];
        if (visited & 1U << next || !may_improve(shortest, longer)) continue;
        Route copy = *path;
        copy.cities[step] = next;
#pragma omp task firstprivate(copy)
        extend_openmp(shortest, &copy, step + 1, visited | 1U << next, longer, depth - 1);
    }
}

static uint64_t run_tour(int cities, Settings settings) {
    set_up_tour();
    Shortest shortest = NO_TOUR_YET(cities);
#pragma omp parallel num_threads(settings.workers)
#pragma omp single nowait
    extend_openmp(&shortest, &(Route){{0}}, 1, 1, 0, settings.cutoff);
    return shortest_result(&shortest);
}

uint64_t run_openmp_on_board(const Input *input, Settings settings) {
    switch (input->kernel) {
    case KERNEL_QUEENS_IN_PLACE: return count_each_size(count_queens, input, settings);
    case KERNEL_WALKS:
    case KERNEL_WALKS_4K: return run_walks(input, settings);
    case KERNEL_SUDOKU_NONE:
    case KERNEL_SUDOKU_LATE:
    case KERNEL_SUDOKU_EARLY: return run_sudoku(input, settings);
    case KERNEL_TOUR: return run_tour(input->size, settings);
    default: abort();
    }
}
