// expect: parallel
// explain-not: waits for its turn
// A list that grows at its head, one that grows at its tail, and a slot that is taken and filled.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct cell { int value; struct cell *next; } cell;
typedef struct { cell *head, *tail; int limit; } queue;
typedef struct { int depth; char name[16]; } record;
static cell *stack;
static record records[1 << 14];
static int record_count;
HB_PARALLEL static void walk(queue *q, int depth, int path) {
    if (depth == q->limit) {
        if (path % 3 == 0) {
            cell *c = malloc(sizeof *c);
            c->value = path;
            c->next = stack;
            stack = c;
        } else if (path % 3 == 1) {
            cell *c = calloc(1, sizeof *c);
            c->value = path;
            if (q->tail) q->tail->next = c; else q->head = c;
            q->tail = c;
        } else {
            char name[16];
            snprintf(name, sizeof name, "p%d", path);
            record *r = &records[record_count++];
            r->depth = depth;
            memcpy(r->name, name, sizeof name);
        }
        return;
    }
    walk(q, depth + 1, 2 * path);
    walk(q, depth + 1, 2 * path + 1);
}
int main(void) {
    queue q = {.limit = 14};
    unsigned long hash = 0;
    walk(&q, 0, 0);
    for (const cell *c = stack; c; c = c->next) hash = hash * 31 + (unsigned)c->value;
    for (const cell *c = q.head; c; c = c->next) hash = hash * 31 + (unsigned)c->value;
    for (int i = 0; i < record_count; i++) hash = hash * 31 + (unsigned)atoi(records[i].name + 1);
    printf("%lu\n", hash);
}
