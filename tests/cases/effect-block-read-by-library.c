// expect: same
// The second block is new, but the copy into it reads the first, which an effect has filled.
#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int next_id;
HB_PARALLEL static unsigned long name(int depth) {
    if (depth) {
        const unsigned long left = name(depth - 1);
        return left * 31 + name(depth - 1);
    }
    char *text = calloc(1, 16);
    sprintf(text, "%d", next_id++);
    char *copy = calloc(1, 16);
    strcpy(copy, text);
    return strlen(copy);
}
int main(void) { printf("%lu\n", name(12)); }
