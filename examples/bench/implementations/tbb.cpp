// The kernels in oneTBB: parallel_invoke for a fork, parallel_reduce for a loop. An empty subtree
// gets no task, and `depth` counts down to the plain function.
#include "implementation.h"
#include "sources.h"

#include <functional>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_invoke.h>
#include <oneapi/tbb/parallel_reduce.h>

namespace {

// parallel_invoke runs its last function in place, so this order keeps the walk left to right.
template <typename Left, typename Right> void fork_join(const Left &left, const Right &right) {
    tbb::parallel_invoke(right, left);
}

template <typename Term> long parallel_sum(int count, const Term &term) {
    const auto add_range = [&](const tbb::blocked_range<int> &range, long total) {
        for (int i = range.begin(); i < range.end(); i++) total += term(i);
        return total;
    };
    return tbb::parallel_reduce(tbb::blocked_range<int>(0, count), 0L, add_range, std::plus<>());
}

#define DEFINE_FOLD(name, Node, LEFT, RIGHT, Result)                                               \
    Result name##_tbb(struct Node *tree, int depth) {                                              \
        if (depth == 0) return static_cast<Result>(name(tree));                                    \
        Result left = 0;                                                                           \
        Result right = 0;                                                                          \
        if (tree->LEFT && tree->RIGHT) {                                                           \
            fork_join([&] { left = name##_tbb(tree->LEFT, depth - 1); },                           \
                      [&] { right = name##_tbb(tree->RIGHT, depth - 1); });                        \
        } else if (tree->LEFT) {                                                                   \
            left = name##_tbb(tree->LEFT, depth - 1);                                              \
        } else if (tree->RIGHT) {                                                                  \
            right = name##_tbb(tree->RIGHT, depth - 1);                                            \
        }                                                                                          \
        return name##_combine(tree, left, right);                                                  \
    }

EACH_FOLD(DEFINE_FOLD)

void update_tbb(UpdateNode *tree, long amount, int depth) {
    if (depth == 0 || tree == nullptr) {
        update(tree, amount);
        return;
    }
    tree->value += amount;
    if (tree->left && tree->right) {
        fork_join([=] { update_tbb(tree->left, amount, depth - 1); },
                  [=] { update_tbb(tree->right, amount, depth - 1); });
    } else {
        update_tbb(tree->left ? tree->left : tree->right, amount, depth - 1);
    }
}

long fib_tbb(int n, int depth) {
    if (depth == 0 || n < 2) return fib(n);
    long first = 0;
    long second = 0;
    fork_join([&] { first = fib_tbb(n - 1, depth - 1); },
              [&] { second = fib_tbb(n - 2, depth - 1); });
    return first + second;
}

void merge_sort_tbb(unsigned *keys, unsigned *scratch, size_t count, int depth) {
    if (depth == 0 || count < 2) {
        merge_sort(keys, scratch, count);
        return;
    }
    const size_t half = count / 2;
    fork_join([=] { merge_sort_tbb(keys, scratch, half, depth - 1); },
              [=] { merge_sort_tbb(keys + half, scratch + half, count - half, depth - 1); });
    merge(keys, scratch, half, count);
}

void quicksort_tbb(unsigned *keys, size_t count, int depth) {
    if (depth == 0 || count < 2) {
        quicksort(keys, count);
        return;
    }
    const size_t lower = partition(keys, count);
    fork_join([=] { quicksort_tbb(keys, lower, depth - 1); },
              [=] { quicksort_tbb(keys + lower, count - lower, depth - 1); });
}

long queens_tbb(const Board &board, int row, int size, int depth) {
    if (depth == 0 || row == size) return queens(&board, row, size);
    return parallel_sum(size, [&](int column) {
        if (!is_safe(&board, row, column)) return 0L;
        return queens_tbb(with_queen(&board, row, column), row + 1, size, depth - 1);
    });
}

long search_tbb(uint64_t state, int children, int depth) {
    if (depth == 0 || children == 0) return search(state, children);
    return 1 + parallel_sum(children, [=](int i) {
               const uint64_t child = child_state(state, i);
               return search_tbb(child, child_count(child), depth - 1);
           });
}

double integrate_tbb(Point a, Point b, double tolerance, int depth) {
    if (depth == 0) return integrate(a, b, tolerance);
    const Point middle = on_curve((a.x + b.x) / 2);
    const double area = trapezoid(a, middle) + trapezoid(middle, b);
    if (fabs(area - trapezoid(a, b)) <= tolerance) return area;
    double left = 0;
    double right = 0;
    fork_join([&] { left = integrate_tbb(a, middle, tolerance, depth - 1); },
              [&] { right = integrate_tbb(middle, b, tolerance, depth - 1); });
    return left + right;
}

uint64_t leaves_tbb(int low, int high, uint64_t steps, int depth) {
    if (depth == 0 || high - low == 1) return leaves(low, high, steps);
    const int middle = low + (high - low) / 2;
    uint64_t left = 0;
    uint64_t right = 0;
    fork_join([&] { left = leaves_tbb(low, middle, steps, depth - 1); },
              [&] { right = leaves_tbb(middle, high, steps, depth - 1); });
    return left + right;
}

uint64_t list_tbb(const Job *first, int count, uint64_t steps, int depth) {
    if (depth == 0 || count < 2) return run_some_jobs(first, count, steps);
    const int half = count / 2;
    uint64_t left = 0;
    uint64_t right = 0;
    fork_join([&] { left = list_tbb(first, half, steps, depth - 1); },
              [&] { right = list_tbb(skip_jobs(first, half), count - half, steps, depth - 1); });
    return left + right;
}

} // namespace

uint64_t run_tbb(const Input *input, Settings settings) {
    using tbb::global_control;
    static const global_control workers(global_control::max_allowed_parallelism,
                                        static_cast<size_t>(settings.workers));
    // The other rivals' workers get the usual 8 MiB; oneTBB's default is half of that.
    static const global_control stack(global_control::thread_stack_size, size_t{8} << 20);
    const int depth = settings.cutoff;
    const auto count = static_cast<size_t>(input->size);
    switch (input->kernel) {
    case KERNEL_SUM: return sum_tbb(static_cast<node *>(input->tree), depth);
    case KERNEL_TALLY: return tally_tbb(static_cast<TallyNode *>(input->tree), depth);
    case KERNEL_HASH:
        return SUM_OF_CALLS(input, hash_tbb(static_cast<HashNode *>(input->tree), depth));
    case KERNEL_WEIGH: return bits_of(weigh_tbb(static_cast<WeighNode *>(input->tree), depth));
    case KERNEL_UPDATE:
        update_tbb(static_cast<UpdateNode *>(input->tree), input->size, depth);
        break;
    case KERNEL_FIB: return static_cast<uint64_t>(fib_tbb(input->size, depth));
    case KERNEL_MERGE_SORT: merge_sort_tbb(input->keys, input->scratch, count, depth); break;
    case KERNEL_QUICKSORT: quicksort_tbb(input->keys, count, depth); break;
    case KERNEL_QUEENS: return static_cast<uint64_t>(queens_tbb(Board{}, 0, input->size, depth));
    case KERNEL_SEARCH: return static_cast<uint64_t>(search_tbb(0, input->size, depth));
    case KERNEL_INTEGRATE:
        return bits_of(
            integrate_tbb(on_curve(input->from), on_curve(input->to), input->tolerance, depth));
    case KERNEL_LEAVES:
    case KERNEL_TWO_LEAVES:
        return SUM_OF_CALLS(input, leaves_tbb(0, input->size, input->leaf_steps, depth));
    case KERNEL_LIST: {
        const auto *first = static_cast<const Job *>(input->nodes);
        return list_tbb(first, count_jobs(first), input->leaf_steps, depth);
    }
    default: abort();
    }
    return 0;
}
