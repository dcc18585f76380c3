// expect: iterative
// options: --iterative-all
#include "included/nest.h"
#define NEST_IMPLEMENTATION
#include "included/nest.h" /* a comment
                              of two lines */
#include <stdio.h>
#include <string.h>

int main(void) {
    enum { DEPTH = 200000 };
    static char text[2 * DEPTH + 2];
    memset(text, '(', DEPTH);
    text[DEPTH] = 'x';
    memset(text + DEPTH + 1, ')', DEPTH);
    const char *rest = text;
    int line = 0;
    const char *file = nest_where(&line);
    printf("%d %s:%d %s:%d\n", nest_parse(&rest), file, line, __FILE__, __LINE__);
}
