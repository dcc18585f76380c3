// A chain's result without any stack, as the reference for very long ones. Its nodes lie in order,
// so they can be folded from the last to the first.
#include "implementation.h"
#include "sources.h"

#define DEFINE_FOLD(name, Node, LEFT, RIGHT, Result)                                               \
    static Result name##_backwards(const Node *nodes, int count) {                                 \
        Result result = 0;                                                                         \
        while (count > 0) result = name##_combine(&nodes[--count], result, 0);                     \
        return result;                                                                             \
    }

EACH_INTEGER_FOLD(DEFINE_FOLD)

uint64_t run_backwards(const Input *input, Settings settings) {
    (void)settings;
    switch (input->kernel) {
    case KERNEL_SUM: return sum_backwards(input->tree, input->size);
    case KERNEL_TALLY: return tally_backwards(input->tree, input->size);
    case KERNEL_HASH: return hash_backwards(input->tree, input->size);
    default: abort();
    }
}
