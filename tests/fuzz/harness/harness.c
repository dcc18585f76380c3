// Runs the programs of a file, each on inputs of five sizes. A program gets one line of standard
// output. If it ends its process, the line says how, and a new process takes the next program.
// Fails if a process ended in a way that no program means to.
#define _DEFAULT_SOURCE
#include "harness.h"

#include <errno.h>
#include <hbgen.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// The plain build has no runtime.
#pragma weak hbrt_get_stats

enum { SHAPE_COUNT = 5, STRINGY_SHAPE = 3, SECONDS_ALLOWED = 10 };

item items[MAX_ITEMS];
unsigned cells[MAX_ITEMS];
unsigned trace, places, fuel;

static node nodes[256];
static int node_count, item_count;
static unsigned shape_state;
static bool has_other_workers;
static atomic_uint lingerings;

static int shape_below(int limit) {
    shape_state = mix(shape_state, 1U);
    return (int)((shape_state >> 8) % (unsigned)limit);
}

// A stringy tree gives nearly all of its nodes to one child.
static node *grow_nodes(int size, bool is_stringy) {
    node *n = &nodes[node_count++];
    *n = (node){.v = (unsigned)shape_below(1 << 20), .w = 1, .size = size};
    int left = size - 1;
    const int wanted = !is_stringy && shape_below(5) == 0 ? MAX_KIDS - 2 : 2 + shape_below(2);
    n->count = wanted < left ? wanted : left;
    const int heir = shape_below(2);
    for (int i = 0; i < n->count; i++) {
        const int spare = left - (n->count - i);
        int extra = i == n->count - 1 ? spare : shape_below(spare + 1);
        if (is_stringy && i < n->count - 1) extra = i == heir ? spare : 0;
        n->kid[i] = grow_nodes(1 + extra, is_stringy);
        n->kid[i]->index = i;
        if (i) n->kid[i - 1]->next = n->kid[i];
        left -= 1 + extra;
    }
    return n;
}

// Uses at most `size` items. Many programs visit only two kids, so any others are leaves.
static item *grow_items(int size, item *up, int index) {
    item *n = &items[item_count];
    *n = (item){.id = item_count++, .index = index, .size = size, .up = up, .self = n, .pick = n};
    n->v = (unsigned)shape_below(1 << 20);
    n->w = n->v / 8;
    n->cell = &n->w;
    if (size < 3) return n;
    n->count = size > ITEM_KIDS && shape_below(3) == 0 ? ITEM_KIDS - shape_below(2) : 2;
    const int spare = size - 1 - n->count;
    const int first = spare / 4 + shape_below(spare / 2 + 1);
    const int extras[ITEM_KIDS] = {first, spare - first};
    for (int i = 0; i < n->count; i++) {
        n->kid[i] = grow_items(1 + extras[i], n, i);
        if (i) n->kid[i - 1]->next = n->kid[i];
    }
    return n;
}

void share_subtrees(int limit) {
    for (item *n = items; n < items + item_count; n++) {
        item *shared = NULL;
        for (int i = 0; i < n->count; i++) {
            if (n->kid[i]->size >= limit) continue;
            if (!shared) shared = n->kid[i];
            shared->is_shared = true;
            n->kid[i] = shared;
        }
    }
}

void tangle(int has_cycles) {
    for (item *n = items; n < items + item_count; n++) {
        // Few candidates, so that paths often meet.
        const int first = has_cycles && shape_below(2) ? 0 : n->id + 1;
        const int candidates = item_count - first < 4 ? item_count - first : 4;
        for (int i = 0; i < n->count; i++) n->kid[i] = &items[first + shape_below(candidates)];
    }
}

void fill_cells(unsigned *array, unsigned step) {
    for (unsigned i = 0; i < MAX_ITEMS; i++) array[i] = mix(step, i * step) >> 12;
}

unsigned hash_array(const unsigned *array, int count) {
    unsigned hash = 0;
    for (int i = 0; i < count; i++) hash = mix(hash, array[i]);
    return hash;
}

unsigned linger(unsigned anything) {
    (void)anything;
    // Relaxed, so that it orders nothing and hides no race.
    const unsigned turn = atomic_fetch_add_explicit(&lingerings, 1, memory_order_relaxed);
    if (has_other_workers && (turn == 3 || turn == 9)) usleep(100);
    return 1;
}

static unsigned run_on_nodes(const program *p, int shape) {
    static const int sizes[SHAPE_COUNT] = {1, 7, 40, 90, 250};
    node_count = 0;
    fuel = 300;
    unsigned hash = p->on_nodes(grow_nodes(sizes[shape], shape == STRINGY_SHAPE));
    for (int i = 0; i < node_count; i++) hash = mix(hash + nodes[i].w, hash_cells(nodes[i].slot));
    return hash;
}

static unsigned hash_item(const item *n) {
    const unsigned parts[] = {n->w,         n->x,         n->tally[0],  n->tally[1],
                              n->vector[0], n->vector[1], n->vector[2], (unsigned)n->packed.value};
    return hash_array(parts, 8) + hash_array(n->slot, 3) + hash_array(n->result, ITEM_KIDS);
}

static unsigned run_on_items(const program *p, int shape) {
    static const int sizes[SHAPE_COUNT] = {1, 7, 30, 60, MAX_ITEMS};
    item_count = 0;
    item *root = grow_items(sizes[shape], NULL, 0);
    items[shape_below(item_count)].is_lone = true;
    fill_cells(cells, 7);
    lingerings = 0;
    errno = 0;
    unsigned hash = p->on_items(root);
    for (int i = 0; i < item_count; i++) hash = mix(hash, hash_item(&items[i]));
    return hash + hash_array(cells, MAX_ITEMS);
}

static unsigned long promotions(void) {
    hbrt_stats stats = {0};
    if (hbrt_get_stats) hbrt_get_stats(&stats);
    return stats.promotions;
}

static void run(const program *p) {
    const unsigned long promotions_before = promotions();
    alarm(SECONDS_ALLOWED);
    shape_state = p->seed;
    trace = places = 0;
    (void)fprintf(stderr, "seed %u\n", p->seed);
    printf("%u ", p->seed);
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        printf("%x ", p->on_nodes ? run_on_nodes(p, shape) : run_on_items(p, shape));
    printf("%x %x a return\n", trace, places);
    if (promotions() > promotions_before) (void)fputs("promoted\n", stderr);
}

// Returns whether a program may mean to end so.
static bool report_ending(int status) {
    if (WIFEXITED(status)) {
        printf("status %d\n", WEXITSTATUS(status));
        return WEXITSTATUS(status) == 0 || WEXITSTATUS(status) >= FIRST_EXIT_STATUS;
    }
    const int cause = WTERMSIG(status);
    printf("signal %d\n", cause);
    return cause == SIGABRT || cause == SIGILL || cause == SIGTRAP;
}

int main(void) {
    volatile int *current =
        mmap(NULL, sizeof *current, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    // Unbuffered, so that what was printed before a trap shows.
    if (current == MAP_FAILED || setvbuf(stdout, NULL, _IONBF, 0) ||
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}))
        return EXIT_FAILURE;
    const char *workers = getenv("HB_WORKERS");
    has_other_workers = workers && strtol(workers, NULL, 10) > 1;
    bool ended_well = true;
    for (; *current <= program_count; ++*current) {
        const pid_t child = fork();
        if (child == 0) {
            for (; *current < program_count; ++*current) run(&programs[*current]);
            return EXIT_SUCCESS;
        }
        int status = 0;
        if (child < 0 || waitpid(child, &status, 0) < 0) return EXIT_FAILURE;
        if (!report_ending(status)) ended_well = false;
    }
    return ended_well ? EXIT_SUCCESS : EXIT_FAILURE;
}
