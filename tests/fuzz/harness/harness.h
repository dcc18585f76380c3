// What the generated programs share with the code that runs them: above all, their inputs.
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#define MAX_KIDS 14
#define MAX_ITEMS 128
#define ITEM_KIDS 4

// The tree of traversals and folds. They write only `w` and `slot`. `kid` is null from `count` on.
typedef struct node {
    unsigned v, w;
    int count, index, size;
    struct node *kid[MAX_KIDS], *next;
    unsigned slot[MAX_KIDS];
} node;

typedef struct {
    unsigned tag;
} header;

typedef struct __attribute__((packed)) {
    char tag;
    unsigned long value;
} record;

typedef unsigned lanes __attribute__((vector_size(16)));

// The tree of the other families. An item has no kids or at least two.
typedef struct item {
    header base;
    unsigned v;
    int id, index, count, size;
    int is_lone;   // true of one item
    int is_shared; // by share_subtrees
    struct item *kid[ITEM_KIDS], *next, *up;
    struct item *self, *pick; // both start at the item itself
    unsigned *cell;           // &w
    header link;
    unsigned w, x, slot[3], result[ITEM_KIDS];
    _Atomic unsigned tally[2];
    record packed;
    lanes vector;
} item;

typedef struct {
    unsigned seed;
    unsigned (*on_nodes)(node *);
    unsigned (*on_items)(item *);
} program;

extern const program programs[];
extern const int program_count;

// A program that calls `exit` passes at least this, unlike a sanitizer.
enum { FIRST_EXIT_STATUS = 100 };

extern item items[MAX_ITEMS];
extern unsigned cells[MAX_ITEMS];

// For HB_ITERATIVE traversals. `places` sums line numbers, so it must steer nothing: a program has
// to take the same path alone as in a batch.
extern unsigned trace, places, fuel;

// Makes the kids of each item one and the same, if their size is below `limit`. A leaf's is
// below 3.
void share_subtrees(int limit);
// Points the kids of every item at any later items, or with `has_cycles` at any at all.
void tangle(int has_cycles);
// Fills the MAX_ITEMS cells of an array, with zeros if `step` is zero.
void fill_cells(unsigned *array, unsigned step);
unsigned hash_array(const unsigned *array, int count);
// Returns 1. Now and then it sleeps first, so that even in a small program a sibling overtakes.
__attribute__((const)) unsigned linger(unsigned anything);

static inline unsigned mix(unsigned a, unsigned b) { return (a ^ a >> 15) * 2654435761U + b * 31U; }
static inline unsigned hash_cells(const unsigned row[MAX_KIDS]) {
    return hash_array(row, MAX_KIDS);
}

#endif
