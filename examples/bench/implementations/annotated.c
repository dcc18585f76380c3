// The annotated sources themselves. Compiled once plainly and once for each stage of hbgen, with
// RUN_ANNOTATED naming the implementation.
#include "effects.h"
#include "implementation.h"
#include "sources.h"

#include <calculator.c> // NOLINT(bugprone-suspicious-include)

static uint64_t run_parser(const char *texts, int count) {
    uint64_t checksum = 0;
    for (int i = 0; i < count; i++) {
        Parser parser = {.next = texts};
        checksum = checksum * 31 + parse_sum(&parser);
        if (parser.has_failed || *parser.next != '\0') abort();
        texts = parser.next + 1;
    }
    return checksum;
}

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
    case KERNEL_HASH: return SUM_OF_CALLS(input, hash(input->tree));
    case KERNEL_WEIGH: return bits_of(weigh(input->tree));
    case KERNEL_UPDATE: update(input->tree, input->size); break;
    case KERNEL_FIB: return (uint64_t)fib(input->size);
    case KERNEL_MERGE_SORT: merge_sort(input->keys, input->scratch, (size_t)input->size); break;
    case KERNEL_QUICKSORT: quicksort(input->keys, (size_t)input->size); break;
    case KERNEL_QUEENS: return (uint64_t)queens(&(Board){{0}}, 0, input->size);
    case KERNEL_SEARCH: return (uint64_t)search(0, input->size);
    case KERNEL_INTEGRATE:
        return bits_of(integrate(on_curve(input->from), on_curve(input->to), input->tolerance));
    case KERNEL_LEAVES:
    case KERNEL_TWO_LEAVES: return SUM_OF_CALLS(input, leaves(0, input->size, input->leaf_steps));
    case KERNEL_LIST: return run_jobs(input->nodes, input->leaf_steps);
    case KERNEL_PARSER: return run_parser(input->texts, input->size);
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
