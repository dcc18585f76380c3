// expect: serial
// The test that marks a vertex stands before an HB_FOR over its neighbours.
#include <hbgen.h>
#include <stdio.h>
typedef struct vertex { int id, count; struct vertex *next[3]; } vertex;
HB_PARALLEL static int reach(const vertex *v, char *seen) {
    if (seen[v->id]) return 0;
    seen[v->id] = 1;
    int total = 1;
    HB_FOR (int i = 0; i < v->count; i++) total += reach(v->next[i], seen);
    return total;
}
int main(void) {
    enum { N = 3000 };
    static vertex all[N];
    static char seen[N];
    for (int i = 0; i < N; i++)
        all[i] = (vertex){i, 3, {&all[(i * 7 + 1) % N], &all[(i + 1) % N], &all[i / 2]}};
    printf("%d\n", reach(all, seen));
}
