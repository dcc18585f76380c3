// expect: same
// A store gives allocated memory another type.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
struct raw {
    int id, score;
};
struct cooked {
    float weight, bias;
};
HB_PARALLEL static long f(const struct raw *in, struct cooked *out, int n) {
    int best = -1, who = -1;
    HB_FOR (int i = 0; i < n; i++) {
        int s = in[i].score;
        if (s > best) {
            best = s;
            who = in[i].id;
        }
        out[i].weight = s * 0.5f;
        out[i].bias = 1;
    }
    return who;
}
int main(void) {
    int n = 50000;
    struct raw *p = malloc(n * sizeof *p);
    for (int i = 0; i < n; i++) p[i] = (struct raw){i, i};
    printf("%ld\n", f(p, (void *)p, n));
}
