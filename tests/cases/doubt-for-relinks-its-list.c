// expect: serial header may read
// Each iteration may unlink the next.
#include <hbgen.h>
#include <stdio.h>

typedef struct item {
    int value;
    struct item *next;
} item;

static void drop_next(item *p) {
    p->next = p->next->next; // diagnosed here
}

static int drop_repeats(item *first) {
    int kept = 0;
    HB_FOR (item *p = first; p; p = p->next) {
        while (p->next && p->next->value == p->value) drop_next(p);
        kept++;
    }
    return kept;
}

int main(void) {
    static item items[1000];
    for (int i = 0; i < 1000; i++) items[i] = (item){i / 3, i < 999 ? &items[i + 1] : NULL};
    printf("%d\n", drop_repeats(items));
}
