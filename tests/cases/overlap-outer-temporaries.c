// expect: parallel
// The temporaries are declared at the top, and each iteration sets them before use.
#include <hbgen.h>
#include <stdio.h>
static int score[3000];
static void rate(int *out, const char *text, int n) {
    int row, i, hits;
    HB_FOR (row = 0; row < n; row++) {
        if (row % 9 == 0) {
            out[row] = 1;
        } else {
            for (i = 0, hits = 0; i < 9000; i++)
                if (text[(i * row) % 11] == 'a') hits++;
            out[row] = hits;
        }
    }
}
int main(void) {
    long s = 0;
    rate(score, "abracadabra", 3000);
    for (int i = 0; i < 3000; i++) s += score[i];
    printf("%ld\n", s);
}
