// The kernels as Lace tasks. Lace is made to need no cutoff, and gets none. One call of each
// fork runs in place, and an empty subtree gets no task.
#include "implementation.h"
#include "sources.h"

#ifdef HAVE_LACE // the linter reads this file even where Lace is not installed
#include <lace.h>

// Lace's macros narrow integers.
#pragma GCC diagnostic ignored "-Wconversion"
#pragma GCC diagnostic ignored "-Wsign-conversion"

#define DEFINE_FOLD(name, Node, LEFT, RIGHT, Result)                                               \
    TASK_1(Result, name##_lace, const struct Node *, tree) {                                       \
        Result left = 0;                                                                           \
        Result right = 0;                                                                          \
        if (tree->LEFT && tree->RIGHT) {                                                           \
            SPAWN(name##_lace, tree->RIGHT); /* so that nodes are still visited left to right */   \
            left = CALL(name##_lace, tree->LEFT);                                                  \
            right = SYNC(name##_lace);                                                             \
        } else if (tree->LEFT) {                                                                   \
            left = CALL(name##_lace, tree->LEFT);                                                  \
        } else if (tree->RIGHT) {                                                                  \
            right = CALL(name##_lace, tree->RIGHT);                                                \
        }                                                                                          \
        return name##_combine(tree, left, right);                                                  \
    }

EACH_FOLD(DEFINE_FOLD)

// The calls are made on a worker, since handing one to the pool costs more than a short call.
TASK_1(uint64_t, hashes_lace, const Input *, input) {
    return SUM_OF_CALLS(input, CALL(hash_lace, input->tree));
}

VOID_TASK_2(update_lace, UpdateNode *, tree, long, amount) {
    tree->value += amount;
    if (tree->left && tree->right) {
        SPAWN(update_lace, tree->right, amount);
        CALL(update_lace, tree->left, amount);
        SYNC(update_lace);
    } else if (tree->left || tree->right) {
        CALL(update_lace, tree->left ? tree->left : tree->right, amount);
    }
}

TASK_1(long, fib_lace, int, n) {
    if (n < 2) return n;
    SPAWN(fib_lace, n - 1);
    const long second = CALL(fib_lace, n - 2);
    return SYNC(fib_lace) + second;
}

VOID_TASK_3(merge_sort_lace, unsigned *, keys, unsigned *, scratch, size_t, count) {
    if (count < 2) return;
    const size_t half = count / 2;
    SPAWN(merge_sort_lace, keys + half, scratch + half, count - half);
    CALL(merge_sort_lace, keys, scratch, half);
    SYNC(merge_sort_lace);
    merge(keys, scratch, half, count);
}

VOID_TASK_2(quicksort_lace, unsigned *, keys, size_t, count) {
    if (count < 2) return;
    const size_t lower = partition(keys, count);
    SPAWN(quicksort_lace, keys + lower, count - lower);
    CALL(quicksort_lace, keys, lower);
    SYNC(quicksort_lace);
}

TASK_3(long, queens_lace, const Board *, board, int, row, int, size) {
    if (row == size) return 1;
    Board next[MAX_QUEENS];
    int spawned = 0;
    for (int column = 0; column < size; column++) {
        if (!is_safe(board, row, column)) continue;
        next[spawned] = with_queen(board, row, column);
        SPAWN(queens_lace, &next[spawned], row + 1, size);
        spawned++;
    }
    long solutions = 0;
    for (; spawned > 0; spawned--) solutions += SYNC(queens_lace);
    return solutions;
}

TASK_2(long, search_lace, uint64_t, state, int, children) {
    int spawned = 0;
    for (int i = 0; i < children; i++) {
        const uint64_t child = child_state(state, i);
        if (child_count(child) == 0) continue;
        SPAWN(search_lace, child, child_count(child));
        spawned++;
    }
    long nodes = 1 + children - spawned;
    for (; spawned > 0; spawned--) nodes += SYNC(search_lace);
    return nodes;
}

TASK_3(double, integrate_lace, Point, a, Point, b, double, tolerance) {
    const Point middle = on_curve((a.x + b.x) / 2);
    const double area = trapezoid(a, middle) + trapezoid(middle, b);
    if (fabs(area - trapezoid(a, b)) <= tolerance) return area;
    SPAWN(integrate_lace, middle, b, tolerance);
    const double left = CALL(integrate_lace, a, middle, tolerance);
    return left + SYNC(integrate_lace);
}

TASK_3(uint64_t, leaves_lace, int, low, int, high, uint64_t, steps) {
    if (high - low == 1) return opaque_leaf(low, steps);
    const int middle = low + (high - low) / 2;
    SPAWN(leaves_lace, middle, high, steps);
    const uint64_t left = CALL(leaves_lace, low, middle, steps);
    return left + SYNC(leaves_lace);
}

TASK_3(uint64_t, list_lace, const Job *, first, int, count, uint64_t, steps) {
    if (count < 2) return run_some_jobs(first, count, steps);
    const int half = count / 2;
    SPAWN(list_lace, skip_jobs(first, half), count - half, steps);
    const uint64_t left = CALL(list_lace, first, half, steps);
    return left + SYNC(list_lace);
}

uint64_t run_lace(const Input *input, Settings settings) {
    static bool started;
    if (!started) lace_start((unsigned)settings.workers, 0);
    started = true;
    if (has_board(input->kernel)) return run_lace_on_board(input, settings);
    const size_t count = (size_t)input->size;
    switch (input->kernel) {
    case KERNEL_SUM: return RUN(sum_lace, input->tree);
    case KERNEL_TALLY: return RUN(tally_lace, input->tree);
    case KERNEL_HASH: return RUN(hashes_lace, input);
    case KERNEL_WEIGH: return bits_of(RUN(weigh_lace, input->tree));
    case KERNEL_UPDATE: RUN(update_lace, input->tree, input->size); break;
    case KERNEL_FIB: return (uint64_t)RUN(fib_lace, input->size);
    case KERNEL_MERGE_SORT: RUN(merge_sort_lace, input->keys, input->scratch, count); break;
    case KERNEL_QUICKSORT: RUN(quicksort_lace, input->keys, count); break;
    case KERNEL_QUEENS: return (uint64_t)RUN(queens_lace, &(Board){{0}}, 0, input->size);
    case KERNEL_SEARCH: return (uint64_t)RUN(search_lace, 0, input->size);
    case KERNEL_INTEGRATE:
        return bits_of(
            RUN(integrate_lace, on_curve(input->from), on_curve(input->to), input->tolerance));
    case KERNEL_LEAVES:
    case KERNEL_TWO_LEAVES:
        return SUM_OF_CALLS(input, RUN(leaves_lace, 0, input->size, input->leaf_steps));
    case KERNEL_LIST:
        return RUN(list_lace, input->nodes, count_jobs(input->nodes), input->leaf_steps);
    default: abort();
    }
    return 0;
}
#endif
