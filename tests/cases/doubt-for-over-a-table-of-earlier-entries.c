// expect: serial another one writes
#include <hbgen.h>
#include <stdio.h>

enum { N = 300 };

static void pack(int *best, int room, int weight, int value) {
    HB_FOR (int c = weight; c <= room; c++) {
        if (best[c - weight] + value > best[c]) best[c] = best[c - weight] + value;
    }
}

static void rising(const int *keys, int *length, int n) {
    HB_FOR (int i = 0; i < n; i++) {
        length[i] = 1;
        for (int j = 0; j < i; j++) {
            if (keys[j] < keys[i] && length[j] >= length[i]) length[i] = length[j] + 1;
        }
    }
}

int main(void) {
    static int best[N], keys[N], length[N];
    for (int i = 0; i < N; i++) keys[i] = i * 37 % 101;
    pack(best, N - 1, 3, 4);
    rising(keys, length, N);
    printf("%d %d\n", best[N - 1], length[N - 1]);
    return 0;
}
