// The kernels as OpenMP tasks. The first call of a fork runs in place, an empty subtree gets no
// task, and `depth` counts down to the plain function.
#include "effects.h"
#include "implementation.h"
#include "sources.h"

#define FORK_JOIN(first, second)                                                                   \
    do {                                                                                           \
        PRAGMA(omp task default(shared))(second);                                                  \
        (first);                                                                                   \
        PRAGMA(omp taskwait)                                                                       \
    } while (0)
#define PRAGMA(...) _Pragma(#__VA_ARGS__)

#define DEFINE_FOLD(name, Node, LEFT, RIGHT, Result)                                               \
    static Result name##_openmp(struct Node *tree, int depth) {                                    \
        if (depth == 0) return (Result)name(tree);                                                 \
        Result left = 0;                                                                           \
        Result right = 0;                                                                          \
        if (tree->LEFT && tree->RIGHT) {                                                           \
            FORK_JOIN(left = name##_openmp(tree->LEFT, depth - 1),                                 \
                      right = name##_openmp(tree->RIGHT, depth - 1));                              \
        } else if (tree->LEFT) {                                                                   \
            left = name##_openmp(tree->LEFT, depth - 1);                                           \
        } else if (tree->RIGHT) {                                                                  \
            right = name##_openmp(tree->RIGHT, depth - 1);                                         \
        }                                                                                          \
        return name##_combine(tree, left, right);                                                  \
    }

EACH_FOLD(DEFINE_FOLD)

// Nothing follows the calls, so only the end of the parallel region waits.
static void update_openmp(UpdateNode *tree, long amount, int depth) {
    if (depth == 0 || tree == NULL) {
        update(tree, amount);
        return;
    }
    tree->value += amount;
    if (tree->left && tree->right) {
#pragma omp task
        update_openmp(tree->right, amount, depth - 1);
    }
    update_openmp(tree->left ? tree->left : tree->right, amount, depth - 1);
}

static long fib_openmp(int n, int depth) {
    if (depth == 0 || n < 2) return fib(n);
    long first = 0;
    long second = 0;
    FORK_JOIN(first = fib_openmp(n - 1, depth - 1), second = fib_openmp(n - 2, depth - 1));
    return first + second;
}

static void merge_sort_openmp(unsigned *keys, unsigned *scratch, size_t count, int depth) {
    if (depth == 0 || count < 2) {
        merge_sort(keys, scratch, count);
        return;
    }
    const size_t half = count / 2;
    FORK_JOIN(merge_sort_openmp(keys, scratch, half, depth - 1),
              merge_sort_openmp(keys + half, scratch + half, count - half, depth - 1));
    merge(keys, scratch, half, count);
}

// Nothing follows the calls, so only the end of the parallel region waits.
static void quicksort_openmp(unsigned *keys, size_t count, int depth) {
    if (depth == 0 || count < 2) {
        quicksort(keys, count);
        return;
    }
    const size_t lower = partition(keys, count);
#pragma omp task
    quicksort_openmp(keys + lower, count - lower, depth - 1);
    quicksort_openmp(keys, lower, depth - 1);
}

static long queens_openmp(const Board *board, int row, int size, int depth) {
    if (depth == 0 || row == size) return queens(board, row, size);
    long found[MAX_QUEENS] = {0};
    for (int column = 0; column < size; column++) {
        if (!is_safe(board, row, column)) continue;
#pragma omp task shared(found)
        {
            const Board next = with_queen(board, row, column);
            found[column] = queens_openmp(&next, row + 1, size, depth - 1);
        }
    }
#pragma omp taskwait
    long solutions = 0;
    for (int column = 0; column < size; column++) solutions += found[column];
    return solutions;
}

static long search_openmp(uint64_t state, int children, int depth) {
    if (depth == 0) return search(state, children);
    long childless = 0;
    long in_tasks = 0;
    for (int i = 0; i < children; i++) {
        const uint64_t child = child_state(state, i);
        if (child_count(child) == 0) {
            childless++;
            continue;
        }
#pragma omp task shared(in_tasks)
        {
            const long nodes = search_openmp(child, child_count(child), depth - 1);
#pragma omp atomic
            in_tasks += nodes;
        }
    }
#pragma omp taskwait
    return 1 + childless + in_tasks;
}

static double integrate_openmp(Point a, Point b, double tolerance, int depth) {
    if (depth == 0) return integrate(a, b, tolerance);
    const Point middle = on_curve((a.x + b.x) / 2);
    const double area = trapezoid(a, middle) + trapezoid(middle, b);
    if (fabs(area - trapezoid(a, b)) <= tolerance) return area;
    double left = 0;
    double right = 0;
    FORK_JOIN(left = integrate_openmp(a, middle, tolerance, depth - 1),
              right = integrate_openmp(middle, b, tolerance, depth - 1));
    return left + right;
}

static uint64_t leaves_openmp(int low, int high, uint64_t steps, int depth) {
    if (depth == 0 || high - low == 1) return leaves(low, high, steps);
    const int middle = low + (high - low) / 2;
    uint64_t left = 0;
    uint64_t right = 0;
    FORK_JOIN(left = leaves_openmp(low, middle, steps, depth - 1),
              right = leaves_openmp(middle, high, steps, depth - 1));
    return left + right;
}

static uint64_t list_openmp(const Job *first, int count, uint64_t steps, int depth) {
    if (depth == 0 || count < 2) return run_some_jobs(first, count, steps);
    const int half = count / 2;
    uint64_t left = 0;
    uint64_t right = 0;
    FORK_JOIN(left = list_openmp(first, half, steps, depth - 1),
              right = list_openmp(skip_jobs(first, half), count - half, steps, depth - 1));
    return left + right;
}

typedef struct {
    long tried, found;
} Counts;

// A reduction's private copies do not reach a called function, so the plain one cannot serve.
static void count_subsets(int n, int wanted, Counts *counts) {
    counts->tried++;
    if (wanted == 0) {
        counts->found++;
        return;
    }
    if (n == 0 || wanted < 0) return;
    count_subsets(n - 1, wanted - n, counts);
    count_subsets(n - 1, wanted, counts);
}

// Only the task group waits.
static void subsets_openmp(int n, int wanted, int depth) {
#pragma omp task in_reduction(+ : subsets_tried, subsets_found)
    if (depth == 0 || n == 0 || wanted <= 0) {
        Counts counts = {0};
        count_subsets(n, wanted, &counts);
        subsets_tried += counts.tried;
        subsets_found += counts.found;
    } else {
        subsets_tried++;
        subsets_openmp(n - 1, wanted - n, depth - 1);
        subsets_openmp(n - 1, wanted, depth - 1);
    }
}

static uint64_t run_subsets(int n, int depth) {
#pragma omp taskgroup task_reduction(+ : subsets_tried, subsets_found)
    subsets_openmp(n, commonest_sum(n), depth);
    return take_subset_counts();
}

typedef struct {
    uint64_t *boards;
    size_t count, capacity;
} BoardList;

static void append_boards(BoardList *list, const uint64_t *boards, size_t count) {
    if (count == 0) return;
    if (list->boards == NULL || list->count + count > list->capacity) {
        list->capacity = 2 * (list->count + count);
        uint64_t *larger = realloc(list->boards, list->capacity * sizeof *larger);
        if (larger == NULL) abort();
        list->boards = larger;
    }
    memcpy(list->boards + list->count, boards, count * sizeof *boards);
    list->count += count;
}

static void list_boards(BoardList *list, int size, int row, uint64_t board, unsigned down,
                        unsigned left, unsigned right) {
    if (row == size) {
        append_boards(list, &board, 1);
        return;
    }
    for (int column = 0; column < size; column++) {
        const unsigned square = 1U << column;
        if ((down | left | right) & square) continue;
        list_boards(list, size, row + 1, board << 4 | (uint64_t)column, down | square,
                    (left | square) << 1, (right | square) >> 1);
    }
}

// A reduction clause would lose the order, so each task fills a list and its parent joins them.
static void collect_openmp(BoardList *list, int size, int row, uint64_t board, unsigned down,
                           unsigned left, unsigned right, int depth) {
    if (depth == 0 || row == size) {
        list_boards(list, size, row, board, down, left, right);
        return;
    }
    BoardList parts[MAX_QUEENS] = {0};
    for (int column = 0; column < size; column++) {
        const unsigned square = 1U << column;
        if ((down | left | right) & square) continue;
#pragma omp task shared(parts)
        collect_openmp(&parts[column], size, row + 1, board << 4 | (uint64_t)column, down | square,
                       (left | square) << 1, (right | square) >> 1, depth - 1);
    }
#pragma omp taskwait
    for (int column = 0; column < size; column++) {
        append_boards(list, parts[column].boards, parts[column].count);
        free(parts[column].boards);
    }
}

static uint64_t run_collect(int size, int depth) {
    Printout printout;
    open_printout(&printout);
    BoardList list = {0};
    collect_openmp(&list, size, 0, 0, 0, 0, 0, depth);
    for (size_t i = 0; i < list.count; i++) {
        finds[find_count++] = list.boards[i];
        fprintf(printout.stream, "%0*" PRIx64 "\n", size, list.boards[i]);
    }
    free(list.boards);
    return take_finds(&printout);
}

// The parent links the children, and a task fills in what is below each.
static void copy_children_openmp(Json *copy, const Json *item, int depth) {
    Json **link = &copy->first_child;
    for (const Json *child = item->first_child; child != NULL; child = child->next_sibling) {
        Json *added = depth == 0 ? copy_json(child) : copy_item(child);
        *link = added;
        link = &added->next_sibling;
        if (depth == 0 || child->first_child == NULL) continue;
#pragma omp task
        copy_children_openmp(added, child, depth - 1);
    }
}

static void free_json_openmp(Json *item, int depth) {
    if (depth == 0) {
        free_json(item);
        return;
    }
    while (item != NULL) {
        Json *next = item->next_sibling;
        Json *children = item->first_child;
        if (children != NULL) {
#pragma omp task
            free_json_openmp(children, depth - 1);
        }
        free(item->key);
        free(item->string);
        free(item);
        item = next;
    }
}

static uint64_t run_json(const Json *document, int depth) {
    Json *copy = copy_item(document);
#pragma omp taskgroup
    copy_children_openmp(copy, document, depth);
    const uint64_t result = check_copy(copy);
    free_json_openmp(copy, depth);
    return result;
}

// No reduction gives the leaves their serial tickets, so the second task depends on the first.
static uint64_t tickets_openmp(int levels, int depth) {
    if (depth == 0 || levels == 0) return tickets(levels);
    uint64_t left = 0;
    uint64_t right = 0;
#pragma omp task shared(left) depend(inout : next_ticket)
    left = tickets_openmp(levels - 1, depth - 1);
#pragma omp task shared(right) depend(inout : next_ticket)
    right = tickets_openmp(levels - 1, depth - 1);
#pragma omp taskwait
    return left * 31 + (right ^ right >> 29);
}

static uint64_t run_in_team(const Input *input, int depth) {
    switch (input->kernel) {
    case KERNEL_SUM: return sum_openmp(input->tree, depth);
    case KERNEL_TALLY: return tally_openmp(input->tree, depth);
    case KERNEL_HASH: return SUM_OF_CALLS(input, hash_openmp(input->tree, depth));
    case KERNEL_WEIGH: return bits_of(weigh_openmp(input->tree, depth));
    case KERNEL_UPDATE: update_openmp(input->tree, input->size, depth); break;
    case KERNEL_FIB: return (uint64_t)fib_openmp(input->size, depth);
    case KERNEL_MERGE_SORT:
        merge_sort_openmp(input->keys, input->scratch, (size_t)input->size, depth);
        break;
    case KERNEL_QUICKSORT: quicksort_openmp(input->keys, (size_t)input->size, depth); break;
    case KERNEL_QUEENS: return (uint64_t)queens_openmp(&(Board){{0}}, 0, input->size, depth);
    case KERNEL_SEARCH: return (uint64_t)search_openmp(0, input->size, depth);
    case KERNEL_INTEGRATE:
        return bits_of(
            integrate_openmp(on_curve(input->from), on_curve(input->to), input->tolerance, depth));
    case KERNEL_LEAVES:
    case KERNEL_TWO_LEAVES:
        return SUM_OF_CALLS(input, leaves_openmp(0, input->size, input->leaf_steps, depth));
    case KERNEL_LIST:
        return list_openmp(input->nodes, count_jobs(input->nodes), input->leaf_steps, depth);
    case KERNEL_SUBSETS: return run_subsets(input->size, depth);
    case KERNEL_COLLECT: return run_collect(input->size, depth);
    case KERNEL_JSON: return run_json(input->tree, depth);
    case KERNEL_TICKETS: next_ticket = 0; return tickets_openmp(input->size, depth);
    default: abort();
    }
    return 0;
}

uint64_t run_openmp(const Input *input, Settings settings) {
    if (has_board(input->kernel)) return run_openmp_on_board(input, settings);
    uint64_t result = 0;
#pragma omp parallel num_threads(settings.workers)
#pragma omp single nowait
    result = run_in_team(input, settings.cutoff);
    return result;
}
