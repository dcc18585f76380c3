// expect: parallel
// explain: search: later calls start before the test on line 13
// explain-not: stays serial
#include <hbgen.h>
#include <stdio.h>

typedef struct node { struct node *left, *right; int key; } node;
enum { N = (1 << 13) - 1 };
static node a[N], b[N];

HB_SEARCH static int equal(const node *x, const node *y) {
    if (!x || !y) return x == y;
    return x->key == y->key && equal(x->left, y->left) && equal(x->right, y->right);
}

HB_SEARCH static int holds(const node *t, int key, const node **where) {
    if (!t) return 0;
    if (t->key == key) {
        *where = t;
        return 1;
    }
    return holds(t->left, key, where) || holds(t->right, key, where);
}

HB_SEARCH static int subset(int i, int owed, unsigned taken) {
    int found = 0;
    if (i == 14) return owed ? 0 : (int)taken;
    for (int take = 0; take < 3 && !found; take++) {
        int scratch[2] = {i * i + 3, take};
        if (scratch[1] == 1) continue;
        found = subset(i + 1, owed - take / 2 * scratch[0], taken * 2 + (unsigned)take / 2);
    }
    return found;
}

HB_SEARCH static int validate(const node *t, int *count) {
    int status, mine = 1, left = 0, right = 0;
    if (!t) return 0;
    if (t->key < 0) return t->key;
    status = validate(t->left, &left);
    if (status) goto failed;
    switch (validate(t->right, &right)) {
    case 0: break;
    default: status = -2; goto failed;
    }
    *count = mine + left + right;
    return 0;
failed:
    printf("under %d\n", t->key);
    return status;
}

int main(void) {
    for (int i = 0; i < N; i++) {
        a[i] = (node){i < N / 2 ? &a[2 * i + 1] : NULL, i < N / 2 ? &a[2 * i + 2] : NULL, i % 5000};
        b[i] = (node){i < N / 2 ? &b[2 * i + 1] : NULL, i < N / 2 ? &b[2 * i + 2] : NULL, i % 5000};
    }
    const node *where = NULL;
    int count = 0;
    printf("%d\n", equal(a, b));
    b[7000].key = -7;
    b[8000].key = -8;
    printf("%d\n", equal(a, b));
    for (int key = 3; key < 6000; key += 1499) {
        const int is_held = holds(a, key, &where);
        printf("%d %d\n", is_held, (int)(where - a));
    }
    printf("%d %d\n", subset(0, 700, 0), subset(0, 1, 0));
    printf("%d\n", validate(a, &count));
    printf("%d\n", validate(b, &count));
    printf("%d\n", count);
}
