// expect: parallel
// explain-not: stays serial
// A loop's local outlives the step that made it; and a board is changed between calls in a row.
#include <hbgen.h>
#include <stdio.h>
#include <string.h>

HB_SEARCH static int label(const int *given, int at, int *out) {
    if (at == 7) {
        int sum = 0;
        for (int i = 0; i < 7; i++) sum += given[i] * (i + 1);
        return sum == 71 ? *out = given[6] + 1 : 0;
    }
    for (int value = 0; value < 4; value++) {
        int next[7], last = 0;
        memcpy(next, given, sizeof next);
        next[at] = value;
        if (label(next, at + 1, &last)) return *out = 4 * last + next[at];
    }
    return 0;
}

HB_PARALLEL static void spell(char *word, int at, int length) {
    HB_WORKSPACE(word, length + 1);
    if (at == length) {
        if (word[0] == word[3] && !strstr(word, "aa")) puts(word);
        return;
    }
    word[at] = 'a';
    spell(word, at + 1, length);
    word[at] = 'b';
    spell(word, at + 1, length);
}

int main(void) {
    int given[7] = {0}, out = 0;
    char word[11] = "";
    label(given, 0, &out);
    printf("%d\n", out);
    spell(word, 0, 10);
}
