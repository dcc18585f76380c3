// expect: parallel
// The list that a deferred effect fills starts just past the workspace; and a null problem is allowed.
#include <hbgen.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    int length, room;
} problem;

static struct {
    char word[8], list[300 * 8];
} both;
static int count;

HB_PARALLEL static void spell(const problem *p, char *list, char *word, int at) {
    HB_WORKSPACE(word, (*p).room);
    if (!p) return;
    if (at == p->length) {
        strcpy(list + 8 * count++, word);
        return;
    }
    for (int i = 0; i < 3; i++) {
        word[at] = (char)('a' + i);
        spell(p, list, word, at + 1);
    }
}

int main(void) {
    const problem *volatile none = NULL;
    spell(none, NULL, NULL, 0);
    spell(&(problem){5, 8}, both.list, both.word, 0);
    for (int i = 0; i < count; i++) puts(both.list + 8 * i);
}
