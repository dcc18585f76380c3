// expect: iterative
// A table of methods for each class, called through a macro. Two are defined after their first
// caller, one takes its own type and is cast, and the leaf is annotated with the rest.
#include <hbgen.h>
#include <stdio.h>

typedef struct object object;
typedef struct { unsigned char (*weigh)(const object *, int); void (*mark)(object *); } class;
struct object { const class *class; object *first, *second; int marks; };
#define SEND(o, method, ...) ((o)->class->method((o), __VA_ARGS__))

HB_ITERATIVE static unsigned char weigh_pair(const object *o, int bias) {
    return (unsigned char)(SEND(o->first, weigh, SEND(o->second, weigh, bias + 1)) * 3 + 1);
}
typedef struct { object base; } box;
HB_ITERATIVE static unsigned char weigh_box(const box *b, int bias) {
    const object *inside = b->base.first;
    return (*inside->class->weigh)(inside,
                                   bias % 7 + __LINE__) ^ 5;
}
HB_ITERATIVE static unsigned char weigh_leaf(const object *o, int bias) { return o && bias % 3; }
HB_ITERATIVE static void mark(object *o) {
    o->marks++;
    if (o->first) o->first->class->mark(o->first);
    if (o->first) o->marks += o->first->marks % 3;
}

static const class pair = {weigh_pair, mark}, leaf = {.weigh = &weigh_leaf, .mark = mark},
                   boxed = {(unsigned char (*)(const object *, int))weigh_box, mark};

int main(void) {
    enum { DEPTH = 300000 };
    static box all[DEPTH] = {{{&leaf, NULL, NULL, 0}}};
    for (int i = 1; i < DEPTH; i++)
        all[i].base = (object){i % 3 ? &pair : &boxed, &all[i - 1].base, &all[0].base, 0};
    object *top = &all[DEPTH - 1].base;
    top->class->mark(top);
    printf("%d %d %d\n", SEND(top, weigh, 0), top->marks, top->class->weigh == weigh_pair);
}
