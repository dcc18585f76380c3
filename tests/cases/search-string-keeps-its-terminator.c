// expect: parallel
// The count leaves out the terminator, which printf reads.
#include <hbgen.h>
#include <stdio.h>

static void swap(char *a, char *b) {
    const char kept = *a;
    *a = *b;
    *b = kept;
}

HB_PARALLEL static void permute(char *text, int at, int length) {
    HB_WORKSPACE(text, length);
    if (at == length) {
        printf("%s\n", text);
        return;
    }
    for (int i = at; i < length; i++) {
        swap(text + at, text + i);
        permute(text, at + 1, length);
        swap(text + at, text + i);
    }
}

int main(void) {
    char text[] = "abcdef";
    permute(text, 0, 6);
}
