// expect: serial needs an earlier call's result
// The first sum must take its place before the second call's own, and cannot know its term by then.
#include <hbgen.h>
#include <stdio.h>
static double sum;
HB_PARALLEL static double walk(int depth, double x) {
    if (!depth) return 1 / x;
    sum += walk(depth - 1, x + 1);
    sum += walk(depth - 1, x * 1.5);
    return x;
}
int main(void) { walk(12, 1), printf("%a\n", sum); }
