// The annotated sources that change a board in place. Compiled as annotated.c is, but apart from
// it, since the two queens examples share names.
#include "boards.h"

static long count_queens(int size, Settings settings) {
    (void)settings;
    int board[MAX_QUEENS] = {0};
    solutions = 0;
    place(board, 0, size);
    return solutions;
}

static uint64_t run_walks(const Input *input) {
    const int start = set_up_walks(input);
    return walks_result(walks(start, start, input->size));
}

static uint64_t run_sudoku(const Input *input) {
    Grid grid = set_up_sudoku(input);
    const bool is_solved = solve(grid.cells, 0);
    return sudoku_result(is_solved, &grid);
}

static uint64_t run_tour(int cities) {
    set_up_tour();
    extend(cities, 1, 1, 0);
    return tour_result(best, best_route, cities);
}

uint64_t RUN_ON_BOARD(const Input *input, Settings settings) {
    switch (input->kernel) {
    case KERNEL_QUEENS_IN_PLACE: return count_each_size(count_queens, input, settings);
    case KERNEL_WALKS:
    case KERNEL_WALKS_4K: return run_walks(input);
    case KERNEL_SUDOKU_NONE:
    case KERNEL_SUDOKU_LATE:
    case KERNEL_SUDOKU_EARLY: return run_sudoku(input);
    case KERNEL_TOUR: return run_tour(input->size);
    default: abort();
    }
}
