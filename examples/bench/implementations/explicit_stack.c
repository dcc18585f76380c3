// The post-order loop that people write by hand when recursion overflows. It gets every advantage:
// room for the deepest possible tree, kept between calls, and so no capacity check.
#include "implementation.h"
#include "sources.h"

#include <stdbool.h>

typedef struct {
    const void *tree;
    union {
        uint64_t as_uint64_t;
        double as_double;
    } left_result;
    bool left_is_done;
} Frame;

#define DEFINE_LOOP(name, Node, LEFT, RIGHT, Result)                                               \
    static Result name##_loop(const Node *tree, Frame *const bottom) {                             \
        Frame *top = bottom;                                                                       \
        bottom->left_is_done = false;                                                              \
        for (;;) {                                                                                 \
            for (; tree != NULL; tree = tree->LEFT) {                                              \
                top++;                                                                             \
                top->tree = tree;                                                                  \
                top->left_is_done = false;                                                         \
            }                                                                                      \
            Result result = 0;                                                                     \
            for (; top->left_is_done; top--) {                                                     \
                result = name##_combine(top->tree, top->left_result.as_##Result, result);          \
            }                                                                                      \
            if (top == bottom) return result;                                                      \
            top->left_result.as_##Result = result;                                                 \
            top->left_is_done = true;                                                              \
            tree = ((const Node *)top->tree)->RIGHT;                                               \
        }                                                                                          \
    }

EACH_FOLD(DEFINE_LOOP)

// Nothing follows the calls, so only right subtrees wait.
static void update_loop(UpdateNode *tree, long amount, UpdateNode **const bottom) {
    for (UpdateNode **top = bottom;; tree = *--top) {
        for (; tree != NULL; tree = tree->left) {
            tree->value += amount;
            if (tree->right != NULL) *top++ = tree->right;
        }
        if (top == bottom) return;
    }
}

uint64_t run_explicit_stack(const Input *input, Settings settings) {
    (void)settings;
    static void *frames; // a process only ever sees one input
    if (frames == NULL) frames = malloc(((size_t)input->size + 1) * sizeof(Frame));
    if (frames == NULL) abort();
    switch (input->kernel) {
    case KERNEL_SUM: return sum_loop(input->tree, frames);
    case KERNEL_TALLY: return tally_loop(input->tree, frames);
    case KERNEL_HASH: return SUM_OF_CALLS(input, hash_loop(input->tree, frames));
    case KERNEL_WEIGH: return bits_of(weigh_loop(input->tree, frames));
    case KERNEL_UPDATE: update_loop(input->tree, input->size, (UpdateNode **)frames); return 0;
    default: abort();
    }
}
