// expect: serial visited set
// Siblings reach the same cells.
#include <hbgen.h>
#include <stdio.h>
enum { W = 300 };
HB_PARALLEL static long fill(char *img, int x, int y) {
    if (x < 0 || y < 0 || x >= W || y >= W || img[y * W + x] != 0) return 0;
    img[y * W + x] = 1;
    return 1 + fill(img, x + 1, y) + fill(img, x - 1, y) + fill(img, x, y + 1) + fill(img, x, y - 1);
}
int main(void) {
    static char img[W * W];
    unsigned seed = 1;
    long total = 0;
    for (int round = 0; round < 40; round++) {
        for (int i = 0; i < W * W; i++) img[i] = ((seed = seed * 1664525 + 1013904223) >> 24) < 60;
        img[W / 2 * W + W / 2] = 0;
        total += fill(img, W / 2, W / 2);
    }
    printf("%ld\n", total);
}
