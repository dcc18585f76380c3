// expect: same
// The nodes' pointers into the tables come from a thread's key, and from a thread's result.
#include <hbgen.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 2047 };
typedef struct item { struct item *left, *right; int id; long *keyed, *returned; } item;
static long by_key[NODES], by_result[NODES];
static pthread_key_t key;
static void *result;

static void *give_table(void *unused) { return unused ? NULL : by_result; }

static item *build(int id) {
    if (id >= NODES) return NULL;
    item *n = malloc(sizeof *n);
    *n = (item){build(2 * id + 1), build(2 * id + 2), id, (long *)pthread_getspecific(key) + id,
                (long *)result + id};
    return n;
}

HB_PARALLEL static long keyed(const item *n) {
    if (!n) return 0;
    by_key[n->id] += n->id;
    const long below = keyed(n->left) + keyed(n->right);
    return below + (n->left ? *n->left->keyed : 0);
}

HB_PARALLEL static long returned(const item *n) {
    if (!n) return 0;
    by_result[n->id] += n->id;
    const long below = returned(n->left) + returned(n->right);
    return below + (n->left ? *n->left->returned : 0);
}

int main(void) {
    pthread_t thread;
    if (pthread_key_create(&key, NULL) || pthread_setspecific(key, by_key) ||
        pthread_create(&thread, NULL, give_table, NULL) || pthread_join(thread, &result))
        return 1;
    const item *root = build(0);
    printf("%ld\n", keyed(root));
    printf("%ld\n", returned(root));
}
