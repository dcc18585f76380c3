// expect: iterative
// options: --iterative-all
// A Pratt parser, whose only recursion is through its table. Nothing is annotated.
#include <stdio.h>
#include <string.h>

static const char *at;
static long parse(int precedence);
static long digit(void) { return at[-1] - '0'; }
static long negation(void) { return 7 - parse(3); }
static long group(void) { const long inside = parse(1); at++; return inside; }
static long sum(long left) { return (left + parse(2)) % 1009; }
static long product(long left) { return left * parse(3) % 1009; }

static const struct { long (*prefix)(void), (*infix)(long); int precedence; } rules[128] = {
    ['2'] = {digit, NULL, 0}, ['-'] = {negation, NULL, 0}, ['('] = {group, NULL, 0},
    ['+'] = {NULL, sum, 1},   ['*'] = {NULL, product, 2}};

static long parse(int precedence) {
    long value = rules[(int)*at++].prefix();
    while (rules[(int)*at].precedence >= precedence) value = rules[(int)*at++].infix(value);
    return value;
}

int main(void) {
    enum { DEPTH = 60000 };
    static char text[7 * DEPTH + 2];
    char *end = text;
    for (int i = 0; i < DEPTH; i++, end += 6) memcpy(end, "2+2*-(", 6);
    *end++ = '2';
    memset(end, ')', DEPTH);
    at = text;
    printf("%ld\n", parse(1));
}
