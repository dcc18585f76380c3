// The annotated sources themselves. Compiled once plainly and once for each stage of hbgen, with
// RUN_ANNOTATED naming the implementation.
#include "effects.h"
#include "implementation.h"
#include "sources.h"

static uint64_t run_collect(int size) {
    Printout printout;
    open_printout(&printout);
    collect(printout.stream, size, 0, 0, 0, 0, 0);
    return take_finds(&printout);
}

static uint64_t run_json(const Json *document) {
    Json *copy = copy_json(document);
    const uint64_t result = check_copy(copy);
    free_json(copy);
    return result;
}

uint64_t RUN_ANNOTATED(const Input *input, Settings settings) {
    if (has_board(input->kernel)) return RUN_ON_BOARD(input, settings);
    switch (input->kernel) {
    case KERNEL_SUM: return (uint64_t)sum(input->tree);
    case KERNEL_TALLY: return (uint64_t)tally(input->tree);
    case KERNEL_HASH: return hash(input->tree);
    case KERNEL_FIB: return (uint64_t)fib(input->size);
    case KERNEL_MERGE_SORT: merge_sort(input->keys, input->scratch, (size_t)input->size); break;
    case KERNEL_QUICKSORT: quicksort(input->keys, (size_t)input->size); break;
    case KERNEL_QUEENS: return (uint64_t)queens(&(Board){{0}}, 0, input->size);
    case KERNEL_SEARCH: return (uint64_t)search(0, input->size);
    case KERNEL_INTEGRATE:
        return bits_of(integrate(on_curve(input->from), on_curve(input->to), input->tolerance));
    case KERNEL_LEAVES: return leaves(0, input->size, input->leaf_steps);
    case KERNEL_SUBSETS:
        subsets(input->size, commonest_sum(input->size));
        return take_subset_counts();
    case KERNEL_COLLECT: return run_collect(input->size);
    case KERNEL_JSON: return run_json(input->tree);
    case KERNEL_TICKETS: next_ticket = 0; return tickets(input->size);
    default: abort();
    }
    return 0;
}
