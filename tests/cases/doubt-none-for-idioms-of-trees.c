// expect: parallel
// Each function stores what its guard reads, and none of them marks.
#include <hbgen.h>
#include "trees.h"

enum { NUMBER = 1, AND, OR, LIVE = 1, TOUCHED = 2 };
typedef struct term {
    int kind, dirty, fuel, is_cut, is_leaf;
    unsigned flags, value;
    struct term *left, *right;
} term;

static term *new_term(void) {
    term *t = malloc(sizeof *t);
    if (!t) abort();
    *t = (term){.kind = NUMBER, .dirty = 1, .fuel = 3, .is_leaf = 1, .flags = LIVE};
    return t;
}

HB_PARALLEL static void sprout(term *t, unsigned size) {
    t->value = size;
    if (size < 2 || !t->is_leaf) return;
    t->is_leaf = 0;
    t->kind = size % 2 ? AND : OR;
    t->left = new_term();
    t->right = new_term();
    sprout(t->left, size / 3 + size % 2);
    sprout(t->right, size - size / 3 - 1);
}

HB_PARALLEL static void negate(term *t) {
    switch (t->kind) {
    case AND: t->kind = OR; break;
    case OR: t->kind = AND; break;
    default: t->value = ~t->value; return;
    }
    negate(t->left);
    negate(t->right);
}

HB_PARALLEL static void touch(term *t) {
    if (!t || !(t->flags & LIVE) || --t->fuel <= 0) return;
    t->flags |= TOUCHED;
    touch(t->left);
    touch(t->right);
}

HB_PARALLEL static void cut(term *t) {
    if (!t || t->is_cut) return;
    if (t->value == 5) {
        t->is_cut = 1;
        return;
    }
    cut(t->left);
    cut(t->right);
}

HB_PARALLEL static unsigned refresh(term *t) {
    if (!t) return 1;
    if (!t->dirty) return t->value;
    const unsigned below = refresh(t->left) * 31 + refresh(t->right);
    t->value += below + t->flags + (unsigned)t->is_cut;
    t->dirty = 0;
    return t->value;
}

static void fold_if_even(term *t) {
    if (t->left->kind != NUMBER || t->right->kind != NUMBER || t->value % 2) return;
    t->kind = NUMBER;
}

HB_PARALLEL static void fold(term *t) {
    if (t->kind == NUMBER) return;
    fold(t->left);
    fold(t->right);
    fold_if_even(t);
}

HB_PARALLEL static unsigned reduce(term *t) {
    if (t->kind == NUMBER) return t->value;
    const unsigned left = reduce(t->left), right = reduce(t->right);
    t->value = t->kind == AND ? left * 3 + right : left ^ right;
    t->kind = NUMBER;
    return t->value;
}

HB_PARALLEL static void collapse(term *t) {
    if (t->is_leaf) return;
    collapse(t->left);
    collapse(t->right);
    free(t->left);
    free(t->right);
    t->is_leaf = 1;
}

int main(void) {
    term *root = new_term();
    sprout(root, 3000);
    negate(root);
    touch(root);
    cut(root);
    print_number(refresh(root));
    fold(root);
    print_number(reduce(root));
    collapse(root);
    free(root);
}
