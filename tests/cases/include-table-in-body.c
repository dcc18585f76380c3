// expect: iterative
// One use of the table recurses, one is kept whole, and one initialises a local.
#include <hbgen.h>
#include <stdio.h>

enum kind {
#define OPERATOR(name, sign) name,
#include "included/operators.def"
    LEAF
};
typedef struct term { enum kind kind; const struct term *left, *right; } term;

HB_ITERATIVE static unsigned evaluate(const term *t) {
    static const char *const names[] = {
#define OPERATOR(name, sign) #name,
#include "included/operators.def"
        "leaf"};
    unsigned bonus = (unsigned)names[t->kind][0];
    if (t->kind != LEAF) {
#define OPERATOR(name, sign) if (t->kind == name) bonus += __LINE__ + sizeof __FILE__;
#include "included/operators.def"
        bonus += __LINE__;
    }
    switch (t->kind) {
#define OPERATOR(name, sign) case name: return (evaluate(t->left) sign evaluate(t->right)) + bonus;
#include "included/operators.def"
    default: return __LINE__;
    }
}

int main(void) {
    enum { DEPTH = 200000 };
    static term terms[DEPTH] = {{LEAF, NULL, NULL}};
    for (int i = 1; i < DEPTH; i++) terms[i] = (term){(enum kind)(i % LEAF), &terms[i - 1], terms};
    printf("%u\n", evaluate(&terms[DEPTH - 1]));
}
