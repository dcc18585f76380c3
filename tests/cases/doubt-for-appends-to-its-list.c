// expect: serial header may read
// A queue that grows while it is followed. As shared effects, the appends would be held back.
#include <hbgen.h>
#include <stdio.h>

typedef struct item {
    int value;
    struct item *next;
} item;

typedef struct {
    item *head, *tail;
} queue;

static item items[1024];

static void add(queue *q, item *added) {
    q->tail->next = added;
    q->tail = added;
}

static void through_helper(queue *q) {
    HB_FOR (item *p = q->head; p; p = p->next) {
        if (p->value < 512) {
            add(q, &items[2 * p->value]);
            HB_ORDERED add(q, &items[2 * p->value + 1]);
        }
        if (p->value % 100 == 0) printf("%d\n", p->value);
    }
}

static int through_local(item *head, item **link) {
    int count = 0;
    HB_FOR (item *p = head; p; p = p->next) {
        count++;
        if (p->value == 1023) continue;
        *link = p + 1;
        link = &p[1].next;
    }
    return count;
}

static void reset(void) {
    for (int i = 0; i < 1024; i++) items[i] = (item){i, NULL};
}

int main(void) {
    queue q = {&items[1], &items[1]};
    reset();
    through_helper(&q);
    reset();
    printf("%d\n", through_local(items, &items[0].next));
}
