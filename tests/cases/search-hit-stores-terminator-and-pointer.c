// expect: parallel
// The hit ends a string and a list just past their counts, and marks a place in its workspace.
#include <hbgen.h>
#include <stdio.h>

static const char *const names[] = {"a", "bb", "ccc", "dddd"};
static void end_list(const char **list, int length) { list[length] = NULL; }

HB_SEARCH static int spell(char *text, const char **words, int at, int n, int code) {
    HB_WORKSPACE(text, n);
    HB_WORKSPACE(words, n);
    if (at == n) {
        if (code != 3000) return 0;
        text[at] = 0;
        end_list(words, n);
        return 1;
    }
    for (int digit = 0; digit < 4; digit++) {
        text[at] = (char)('0' + digit);
        words[at] = names[digit];
        if (spell(text, words, at + 1, n, code * 4 + digit)) return 1;
    }
    return 0;
}

typedef struct {
    int items[8], count, *mark;
} stack;

// Under another name, so that hbgen takes it for code in another file.
void mark_top(stack *s) __asm__("set_mark");
void set_mark(stack *s);
void set_mark(stack *s) { s->mark = &s->items[s->count - 1]; }

HB_SEARCH static int fill(stack *s, int depth, int sum) {
    HB_WORKSPACE(s, 1);
    if (depth == 7) {
        if (sum != 19) return 0;
        mark_top(s);
        return 1;
    }
    for (int item = 0; item < 4; item++) {
        s->items[s->count++] = item;
        if (fill(s, depth + 1, sum + item)) return 1;
        s->count--;
    }
    return 0;
}

int main(void) {
    char text[] = "no solution";
    const char *words[8] = {[6] = "stale"};
    spell(text, words, 0, 6, 0);
    printf("%s %s %d\n", text, words[5], !words[6]);
    stack s = {0};
    const int found = fill(&s, 0, 0);
    printf("%d %d\n", found, s.mark == &s.items[6]);
}
