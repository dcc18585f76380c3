// expect: parallel
// One scratch minor is declared above the loop, and filled before each call.
#include <hbgen.h>
#include <stdio.h>
enum { N = 10 };
HB_PARALLEL static long det(long m[N][N], int n) {
    if (n == 1) return m[0][0];
    long minor[N][N], sum = 0, sign = 1;
    for (int c = 0; c < n; c++) {
        for (int i = 1; i < n; i++)
            for (int j = 0, k = 0; j < n; j++)
                if (j != c) minor[i - 1][k++] = m[i][j];
        sum += sign * m[0][c] * det(minor, n - 1);
        sign = -sign;
    }
    return sum;
}
int main(void) {
    long m[N][N];
    for (int i = 0; i < N * N; i++) m[i / N][i % N] = i * i * i % 13 - 6 + (i / N == i % N);
    printf("%ld\n", det(m, N));
}
