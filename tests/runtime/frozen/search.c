/* Workspaces, a first hit, a bound and a loop along a list. `freeze` adds this to the kernels. */

enum { PLACES = 7 };

static int order[PLACES] = {0, 1, 2, 3, 4, 5, 6};
static unsigned shortest = -1U;

static void exchange(int *cells, int a, int b) {
    const int kept = cells[a];
    cells[a] = cells[b];
    cells[b] = kept;
}

static void show_order(const int *cells) {
    for (int i = 0; i < PLACES; i++) printf("%d", cells[i]);
    printf("\n");
}

HB_SEARCH static const int *first_order(int *cells, int at, uint64_t hash) {
    HB_WORKSPACE(cells, PLACES);
    if (at == PLACES) return hash % 3001 == 0 ? cells + 1 : NULL;
    for (int i = at; i < PLACES; i++) {
        exchange(cells, at, i);
        const int *found = first_order(cells, at + 1, mix(hash, 1, (uint32_t)cells[at]));
        if (found) return found;
        exchange(cells, at, i);
    }
    return NULL;
}

HB_PARALLEL static void best_order(int at, unsigned length) {
    HB_WORKSPACE(order, PLACES);
    HB_BOUND(shortest);
    if (length >= shortest) return;
    if (at == PLACES && length < shortest) {
        shortest = length;
        show_order(order);
    }
    for (int i = at; i < PLACES; i++) {
        exchange(order, at, i);
        best_order(at + 1, length + (unsigned)((order[at] + 3) * (at + 5) % 11));
        exchange(order, at, i);
    }
}

static uint64_t along_the_left(const node *root) {
    uint64_t hash = 7;
    HB_FOR (const node *n = root; n; n = n->children[0]) hash = mix(hash, hash_tree(n), 0);
    return hash;
}

void show_search(const node *root);
void show_search(const node *root) {
    int cells[PLACES] = {0, 1, 2, 3, 4, 5, 6};
    const int *found = first_order(cells, 0, 1);
    printf("%d %llu\n", found ? (int)(found - cells) : -1, (unsigned long long)along_the_left(root));
    show_order(cells);
    best_order(0, 0);
}
