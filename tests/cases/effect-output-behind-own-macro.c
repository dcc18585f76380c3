// expect: parallel
// The macro must still do its part, and the lines must keep their numbers.
#include <hbgen.h>
#include <stdio.h>

#define printf(...) (printf)("> " __VA_ARGS__)
#undef putchar
#define putchar(c) putchar((c) - 'a' + 'A')

static struct {
    int greatest;
} found;

HB_PARALLEL static void walk(int at) {
    if (at > 600) return;
    if (at > found
                 .greatest)
        found.greatest = at;
    putchar('a' + (at + __LINE__) % 26);
    walk(2 * at);
    walk(2 * at + 1);
}

int main(void) {
    walk(1);
    printf("%d\n", found.greatest);
}
