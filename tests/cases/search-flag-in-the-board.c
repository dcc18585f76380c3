// expect: parallel
// The hit is left in the workspace, or decides whether the move is taken back.
#include <hbgen.h>
#include <stdio.h>

enum { N = 14, TARGET = 6001 };
typedef struct {
    int taken[N], sum, solved;
} state;

static int weight(int at) { return 1 << (N - 1 - at); }

HB_SEARCH static void by_flag(state *s, int at) {
    HB_WORKSPACE(s, 1);
    if (at == N) {
        if (s->sum == TARGET) s->solved = 1;
        return;
    }
    for (int take = 0; take < 2; take++) {
        s->taken[at] = take;
        s->sum += take * weight(at);
        by_flag(s, at + 1);
        if (s->solved) return;
        s->sum -= take * weight(at);
    }
}

HB_SEARCH static int by_result(state *s, int at) {
    HB_WORKSPACE(s, 1);
    if (at == N) return s->sum == TARGET;
    int found = 0;
    for (int take = 0; take < 2 && !found; take++) {
        s->taken[at] = take;
        s->sum += take * weight(at);
        found = by_result(s, at + 1);
        if (!found) s->sum -= take * weight(at);
    }
    return found;
}

static void show(const state *s) {
    for (int i = 0; i < N; i++) printf("%d", s->taken[i]);
    printf(" %d %d\n", s->sum, s->solved);
}

int main(void) {
    state first = {{0}, 0, 0}, second = first;
    by_flag(&first, 0);
    show(&first);
    printf("%d\n", by_result(&second, 0));
    show(&second);
}
