#include "trees.h"

#include "implementations/sources.h"
#include "support.h"

enum { LEFT, RIGHT };

typedef struct {
    size_t size;
    size_t child_offsets[2];
    void (*set_value)(void *tree, int value);
} Layout;

#define DEFINE_LAYOUT(name, Node, left, right, field, unit)                                        \
    static void set_##name##_value(void *tree, int value) {                                        \
        ((Node *)tree)->field = value * (unit);                                                    \
    }                                                                                              \
    static const Layout name##_layout = {                                                          \
        sizeof(Node), {offsetof(Node, left), offsetof(Node, right)}, set_##name##_value};

DEFINE_LAYOUT(sum, node, bs[0], bs[1], v, 1L)
DEFINE_LAYOUT(tally, TallyNode, left, right, value, 1)
DEFINE_LAYOUT(hash, HashNode, left, right, key, 1L)
DEFINE_LAYOUT(weigh, WeighNode, left, right, weight, 0.001) // inexact, so regrouping would show
DEFINE_LAYOUT(update, UpdateNode, left, right, value, 1L)

typedef struct {
    const Layout *layout;
    char *pool;
    size_t used;
    const uint32_t *slots; // where each new node goes; null for the order of creation
    uint64_t random;
} Builder;

static size_t random_below(Builder *builder, size_t bound) {
    return (size_t)(next_random(&builder->random) * bound >> 32);
}

static char *child(const Builder *builder, const char *parent, size_t side) {
    char *tree = NULL;
    memcpy(&tree, parent + builder->layout->child_offsets[side], sizeof tree);
    return tree;
}

static void set_child(const Builder *builder, char *parent, size_t side, char *tree) {
    memcpy(parent + builder->layout->child_offsets[side], &tree, sizeof tree);
}

static char *fresh_memory(Builder *builder) {
    const size_t slot = builder->slots ? builder->slots[builder->used] : builder->used;
    builder->used++;
    return builder->pool + slot * builder->layout->size;
}

static char *make_leaf(Builder *builder, char *memory) {
    set_child(builder, memory, LEFT, NULL);
    set_child(builder, memory, RIGHT, NULL);
    builder->layout->set_value(memory, 1 + (int)random_below(builder, 1000));
    return memory;
}

static char *new_leaf(Builder *builder) { return make_leaf(builder, fresh_memory(builder)); }

static char *perfect(Builder *builder, size_t nodes) {
    if (nodes == 0) return NULL;
    char *root = new_leaf(builder);
    set_child(builder, root, LEFT, perfect(builder, nodes / 2));
    set_child(builder, root, RIGHT, perfect(builder, nodes - 1 - nodes / 2));
    return root;
}

static char *irregular(Builder *builder, size_t nodes) {
    if (nodes == 0) return NULL;
    char *root = new_leaf(builder);
    const size_t on_the_left = random_below(builder, nodes);
    set_child(builder, root, LEFT, irregular(builder, on_the_left));
    set_child(builder, root, RIGHT, irregular(builder, nodes - 1 - on_the_left));
    return root;
}

static char *scattered(Builder *builder, size_t nodes) {
    uint32_t *slots = allocate(nodes, sizeof *slots);
    for (size_t i = 0; i < nodes; i++) {
        const size_t other = random_below(builder, i + 1);
        slots[i] = slots[other];
        slots[other] = (uint32_t)i;
    }
    builder->slots = slots;
    char *root = irregular(builder, nodes);
    builder->slots = NULL;
    free(slots);
    return root;
}

// Copies the path to a random empty subtree, and puts a leaf there. As under malloc, each new node
// takes the memory of the one that was freed just before it; the first takes fresh memory.
static char *insert_by_copying(Builder *builder, char *root) {
    char *new_root = fresh_memory(builder);
    char *copy = new_root;
    for (char *original = root; original != NULL;) {
        const size_t side = random_below(builder, 2);
        memcpy(copy, original, builder->layout->size);
        set_child(builder, copy, side, original);
        copy = original;
        original = child(builder, original, side);
    }
    make_leaf(builder, copy);
    return new_root;
}

static char *by_random_insertions(Builder *builder, size_t nodes) {
    char *root = NULL;
    for (size_t i = 0; i < nodes; i++) root = insert_by_copying(builder, root);
    return root;
}

static char *chain(Builder *builder, size_t nodes) {
    char *root = new_leaf(builder);
    char *last = root;
    for (size_t i = 1; i < nodes; i++) {
        char *next = new_leaf(builder);
        set_child(builder, last, LEFT, next);
        last = next;
    }
    return root;
}

static char *two_chains(Builder *builder, size_t nodes) {
    char *root = new_leaf(builder);
    set_child(builder, root, LEFT, chain(builder, nodes / 2));
    set_child(builder, root, RIGHT, chain(builder, nodes - 1 - nodes / 2));
    return root;
}

// A perfect tree with a path under each of 30 leaves, one from each thirtieth of them.
static char *chains(Builder *builder, size_t nodes) {
    enum { PATHS = 30 };
    size_t width = 1;
    while (2 * width - 1 < nodes / (PATHS + 1)) width *= 2;
    char *root = perfect(builder, 2 * width - 1);
    for (size_t path = 0; path < PATHS; path++) {
        const size_t position = path * (width / PATHS) + random_below(builder, width / PATHS);
        char *leaf = root;
        for (size_t bit = width / 2; bit > 0; bit /= 2) {
            leaf = child(builder, leaf, position & bit ? RIGHT : LEFT);
        }
        set_child(builder, leaf, LEFT, chain(builder, (nodes - builder->used) / (PATHS - path)));
    }
    return root;
}

bool is_deep(Shape shape) {
    return shape == SHAPE_CHAINS || shape == SHAPE_TWO_CHAINS || shape == SHAPE_CHAIN;
}

void *build_tree(Input *input, Shape shape) {
    static const Layout *const layouts[] = {[KERNEL_SUM] = &sum_layout,
                                            [KERNEL_TALLY] = &tally_layout,
                                            [KERNEL_HASH] = &hash_layout,
                                            [KERNEL_WEIGH] = &weigh_layout,
                                            [KERNEL_UPDATE] = &update_layout};
    static char *(*const builders[])(Builder *, size_t) = {[SHAPE_TINY] = perfect,
                                                           [SHAPE_SMALL] = perfect,
                                                           [SHAPE_PERFECT] = perfect,
                                                           [SHAPE_IRREGULAR] = irregular,
                                                           [SHAPE_RANDOM] = by_random_insertions,
                                                           [SHAPE_SCATTERED] = scattered,
                                                           [SHAPE_TWO_CHAINS] = two_chains,
                                                           [SHAPE_CHAINS] = chains,
                                                           [SHAPE_CHAIN] = chain};
    const size_t nodes = (size_t)input->size;
    const Layout *layout = layouts[input->kernel];
    Builder builder = {.layout = layout, .pool = allocate(nodes, layout->size)};
    input->tree = builders[shape](&builder, nodes);
    return builder.pool;
}

void *build_list(int length) {
    Job *jobs = allocate((size_t)length, sizeof *jobs);
    for (int i = 0; i < length; i++) jobs[i] = (Job){i, i + 1 < length ? &jobs[i + 1] : NULL};
    return jobs;
}

void reset_values(const Input *input) {
    UpdateNode *nodes = input->nodes;
    for (int i = 0; i < input->size; i++) nodes[i].value = i;
}

uint64_t checksum_of_values(const Input *input) {
    const UpdateNode *nodes = input->nodes;
    uint64_t checksum = 0;
    for (int i = 0; i < input->size; i++) checksum = checksum * 1000003 + (uint64_t)nodes[i].value;
    return checksum;
}
