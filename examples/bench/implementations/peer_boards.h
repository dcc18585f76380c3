// What the rivals share for the kernels of boards.h: boards that a task can copy, and the in-place
// code that runs below the cutoff. The plain functions cannot serve there, since they use globals
// and never look whether another task has ended the search.
#ifndef BENCH_PEER_BOARDS_H
#define BENCH_PEER_BOARDS_H

#include "boards.h"

#include <pthread.h>
#include <stdatomic.h>

// Not `inline`, so that gcc weighs inlining the recursion as it does in the baseline.
#define IN_PLACE __attribute__((unused))

typedef struct {
    int columns[MAX_QUEENS];
} Queens;

IN_PLACE static long place_serially(int *board, int row, int size) {
    if (row == size) return 1;
    long count = 0;
    for (int column = 0; column < size; column++) {
        if (!is_safe(board, row, column)) continue;
        board[row] = column;
        count += place_serially(board, row + 1, size);
    }
    return count;
}

static inline bool is_free_on(const bool *board, int x, int y) {
    return is_on_board(x, y) && !board[y * side + x];
}

// Copies only the cells in use.
static inline void copy_and_tread(bool *copy, const bool *board, int x, int y) {
    memcpy(copy, board, (size_t)side * (size_t)side * sizeof *board);
    copy[y * side + x] = true;
}

IN_PLACE static long walk_serially(bool *board, int x, int y, int steps) {
    if (steps == 0) return 1;
    long count = 0;
    for (int way = 0; way < 4; way++) {
        const int next_x = x + step_x[way], next_y = y + step_y[way];
        if (!is_free_on(board, next_x, next_y)) continue;
        board[next_y * side + next_x] = true;
        count += walk_serially(board, next_x, next_y, steps - 1);
        board[next_y * side + next_x] = false;
    }
    return count;
}

// A rival keeps the solution that is found soonest, which need not be the serial program's. No
// puzzle here has two, so the harness still compares the whole grid. A rival may also come on a
// late hit long before the serial order does, and so gain more than its number of workers.
typedef struct {
    atomic_bool is_solved;
    Grid grid; // the clues, until there is a solution
} Hit;

// Relaxed, here and below: the flag only stops work, and the grid is read after the last join.
static inline bool has_hit(const Hit *hit) {
    return atomic_load_explicit(&hit->is_solved, memory_order_relaxed);
}

static inline int next_empty_cell(const Grid *grid, int cell) {
    while (cell < 81 && grid->cells[cell / 9][cell % 9] != 0) cell++;
    return cell;
}

// Returns whether the search is over, here or elsewhere. Flattened, since gcc inlines `fits` only
// where it has one caller, as in the baseline.
IN_PLACE __attribute__((flatten)) static bool solve_serially(Hit *hit, Grid *grid, int cell) {
    if (cell == 81) {
        if (!atomic_exchange_explicit(&hit->is_solved, true, memory_order_relaxed)) {
            hit->grid = *grid;
        }
        return true;
    }
    const int row = cell / 9, column = cell % 9;
    if (grid->cells[row][column] != 0) return solve_serially(hit, grid, cell + 1);
    if (has_hit(hit)) return true;
    for (int digit = 1; digit <= 9; digit++) {
        if (!fits(grid->cells, row, column, digit)) continue;
        grid->cells[row][column] = digit;
        if (solve_serially(hit, grid, cell + 1)) return true;
        grid->cells[row][column] = 0;
    }
    return false;
}

typedef struct {
    int cities[MAX_CITIES];
} Route;

// Every task prunes by the shortest tour that any has found.
typedef struct {
    int city_count;
    atomic_int length;
    pthread_mutex_t lock; // for writing the length and the route together
    Route route;
} Shortest;

#define NO_TOUR_YET(cities)                                                                        \
    {.city_count = (cities), .length = INT_MAX, .lock = PTHREAD_MUTEX_INITIALIZER}

// Relaxed, here and below: a stale length only prunes less, and the lock orders the writes.
static inline bool may_improve(const Shortest *shortest, int length) {
    return length < atomic_load_explicit(&shortest->length, memory_order_relaxed);
}

static inline void offer_tour(Shortest *shortest, const Route *tour, int length) {
    if (!may_improve(shortest, length)) return;
    pthread_mutex_lock(&shortest->lock);
    if (may_improve(shortest, length)) {
        atomic_store_explicit(&shortest->length, length, memory_order_relaxed);
        shortest->route = *tour;
    }
    pthread_mutex_unlock(&shortest->lock);
}

IN_PLACE static void extend_serially(Shortest *shortest, Route *path, int step, unsigned visited,
                                     int length) {
    if (!may_improve(shortest, length)) return;
    const int cities = shortest->city_count, here = path->cities[step - 1];
    if (step == cities) {
        offer_tour(shortest, path, length + distance[here][0]);
        return;
    }
    for (int next = 1; next < cities; next++) {
        if (visited & 1U << next) continue;
        path->cities[step] = next;
        extend_serially(shortest, path, step + 1, visited | 1U << next,
                        length + distance[here][next]);
    }
}

// Of the tours that tie, a rival may keep any. On these maps the only tie is the same tour
// backwards, so it is turned the serial program's way, and the harness compares the whole route.
static inline uint64_t shortest_result(const Shortest *shortest) {
    const int count = shortest->city_count;
    const int *found = shortest->route.cities;
    const bool is_backwards = found[1] > found[count - 1];
    int cities[MAX_CITIES];
    for (int i = 0; i < count; i++) cities[i] = found[is_backwards ? (count - i) % count : i];
    return tour_result(shortest->length, cities, count);
}

#endif
