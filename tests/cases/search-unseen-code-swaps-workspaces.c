// expect: parallel
// Code that hbgen cannot see swaps the pointers that hold two workspaces, and swaps them back.
#include <hbgen.h>
#include <stdio.h>

enum { N = 5 };
struct buffers { int *front, *back; };

void flip(struct buffers *b) __asm__("hidden_flip");

HB_PARALLEL static long count(struct buffers *b, int k) {
    HB_WORKSPACE(b, 1);
    HB_WORKSPACE(b->front, N);
    HB_WORKSPACE(b->back, N);
    if (k == N) return b->front[1] * b->back[2] + b->front[0];
    long total = 0;
    for (int d = 1; d <= 4; d++) {
        b->front[k] += d;
        flip(b);
        total += count(b, k + 1);
        flip(b);
        b->front[k] -= d;
    }
    return total;
}

int main(void) {
    int front[N] = {7}, back[N] = {1, 2, 3};
    struct buffers b = {front, back};
    printf("%ld\n", count(&b, 0));
    printf("%d\n", b.front == front);
}

void hidden_flip(struct buffers *b);
void hidden_flip(struct buffers *b) { *b = (struct buffers){b->back, b->front}; }
