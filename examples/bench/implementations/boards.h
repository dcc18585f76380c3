// The sources of the kernels that change a board in place, found as in sources.h, and what
// surrounds a call of each: setting up the board, and turning the answer into a result.
#ifndef BENCH_BOARDS_H
#define BENCH_BOARDS_H

#include "../support.h"
#include "implementation.h"

#include <stdlib.h>

__attribute__((unused)) static int queens_in_place_main(void);
__attribute__((unused)) static int sudoku_main(void);
__attribute__((unused)) static int tour_main(void);

// NOLINTBEGIN(bugprone-suspicious-include)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-function"
#include <walks.c>
#pragma GCC diagnostic pop

#define main queens_in_place_main
#include <queens_in_place.c>
#undef main
#define main sudoku_main
#include <sudoku.c>
#undef main
#define main tour_main
#include <tour.c>
#undef main
// NOLINTEND(bugprone-suspicious-include)

// Every size up to the input's, as in the example: one size alone is too short or too long.
static inline uint64_t count_each_size(long (*count)(int size, Settings settings),
                                       const Input *input, Settings settings) {
    uint64_t result = 0;
    for (int size = 1; size <= input->size; size++) {
        result = result * 31 + (uint64_t)count(size, settings);
    }
    return result;
}

// Returns both coordinates of the cell where the walks start.
static inline int set_up_walks(const Input *input) {
    side = input->side;
    memset(trodden, 0, sizeof trodden);
    tread(side / 2, side / 2);
    return side / 2;
}

// The board must be as it was.
static inline uint64_t walks_result(long count) {
    pause_clock();
    const uint64_t result = add_to_checksum((uint64_t)count, trodden, sizeof trodden);
    resume_clock();
    return result;
}

typedef struct {
    int cells[9][9];
} Grid;

static inline Grid set_up_sudoku(const Input *input) {
    Grid grid;
    for (int cell = 0; cell < 81; cell++) {
        const char clue = input->puzzle[cell];
        grid.cells[cell / 9][cell % 9] = clue == '.' ? 0 : clue - '0';
    }
    return grid;
}

// The grid must hold the solution, or else the clues alone.
static inline uint64_t sudoku_result(bool is_solved, const Grid *grid) {
    return add_to_checksum(is_solved, grid->cells, sizeof grid->cells);
}

static inline void set_up_tour(void) {
    measure_distances();
    best = INT_MAX;
}

static inline uint64_t tour_result(int length, const int *cities, int count) {
    return add_to_checksum((uint64_t)length, cities, (size_t)count * sizeof *cities);
}

#endif
