// expect: parallel
// The counts leave out a null pointer and a wide terminator.
#include <hbgen.h>
#include <stdio.h>
#include <wchar.h>

static size_t score(const wchar_t *const *words, const wchar_t *marks) {
    size_t total = wcslen(marks);
    for (; *words; words++) total = total * 31 + (size_t)**words;
    return total;
}

HB_PARALLEL static size_t permute(const wchar_t **words, wchar_t *marks, int at, int count) {
    HB_WORKSPACE(words, count);
    HB_WORKSPACE(marks, count);
    if (at == count) return score(words, marks);
    size_t total = 0;
    for (int i = at; i < count; i++) {
        const wchar_t *first = words[at];
        words[at] = words[i];
        words[i] = first;
        marks[at] = *first;
        total += permute(words, marks, at + 1, count);
        words[i] = words[at];
        words[at] = first;
    }
    return total;
}

int main(void) {
    const wchar_t *words[] = {L"a", L"b", L"c", L"d", L"e", L"f", NULL};
    wchar_t marks[] = L"......";
    printf("%zu\n", permute(words, marks, 0, 6));
}
