// expect: parallel
// The count leaves out the terminator, which no string function is seen to read. Where it
// leaves out more, the call stays on one thread.
#include <hbgen.h>
#include <stdio.h>
#include <string.h>

static void rotate(char *text, int length) {
    const char first = text[0];
    memmove(text, text + 1, (size_t)length - 1);
    text[length - 1] = first;
}

HB_PARALLEL static unsigned weigh(char *text, int at, int length) {
    HB_WORKSPACE(text, length);
    unsigned hash = 0;
    for (const char *c = text; *c && at == length; c++) hash = hash * 31 + (unsigned)*c;
    for (int i = at; i < length; i++) {
        hash = hash * 7 + weigh(text, at + 1, length);
        rotate(text + at, length - at);
    }
    return hash;
}

HB_PARALLEL static void list(char *text, int at, int length) {
    HB_WORKSPACE(text, length);
    if (at == length) puts(text);
    for (int i = at; i < length; i++) {
        list(text, at + 1, length);
        rotate(text + at, length - at);
    }
}

int main(void) {
    char text[] = "abcdef and a tail";
    printf("%u\n", weigh(text, 0, 6));
    list(text, 0, 5);
    text[6] = 0;
    printf("%u\n", weigh(text, 0, 6));
    list(text, 0, 6);
}
