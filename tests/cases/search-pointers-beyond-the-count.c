// expect: parallel
// The workspace is part of a larger array, and pointers to the rest are measured against it.
#include <hbgen.h>
#include <stdio.h>
#include <string.h>

enum { N = 5 };
struct limits { const char *end; };

HB_PARALLEL static long by_argument(char *s, int k, const char *base) {
    HB_WORKSPACE(s, N);
    if (k == N) return s[1] + base[0] + (s - base);
    long total = 0;
    for (s[k] = 1; s[k] < 4; s[k]++) total += by_argument(s, k + 1, base);
    return total;
}

HB_PARALLEL static long by_value(char *s, int k, struct limits limits) {
    HB_WORKSPACE(s, N);
    if (k == N) return s[1] + (limits.end - s);
    long total = 0;
    for (s[k] = 1; s[k] < 4; s[k]++) total += by_value(s, k + 1, limits);
    return total;
}

HB_PARALLEL static long by_pointer(char *s, int k, const struct limits *limits) {
    HB_WORKSPACE(s, N);
    if (k == N) return s[1] + (limits->end - s);
    long total = 0;
    for (s[k] = 1; s[k] < 4; s[k]++) total += by_pointer(s, k + 1, limits);
    return total;
}

HB_SEARCH static char *next_word(char *s, int k) {
    HB_WORKSPACE(s, N);
    if (k == N) return strcmp(s, "cbcab") ? NULL : s + N + 1;
    for (char c = 'a'; c <= 'c'; c++) {
        s[k] = c;
        char *next = next_word(s, k + 1);
        if (next) return next;
    }
    return NULL;
}

int main(void) {
    char text[32] = "one\0.....\0three";
    const struct limits limits = {text + sizeof text};
    printf("%ld\n", by_argument(text + 4, 0, text));
    printf("%ld\n", by_value(text + 4, 0, limits));
    printf("%ld\n", by_pointer(text + 4, 0, &limits));
    printf("%d\n", next_word(text + 4, 0) == text + 10);
}
