// expect: parallel
// flags: -D_DEFAULT_SOURCE
// Nothing can be read past the workspace, so nothing may look for a terminator there.
#include <hbgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

HB_PARALLEL static void spell(char *text, int at, int length) {
    HB_WORKSPACE(text, length);
    if (at == length) {
        printf("%.*s\n", length, text);
        return;
    }
    for (int i = 0; i < 3; i++) {
        text[at] = (char)('a' + i);
        spell(text, at + 1, length);
    }
}

int main(void) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + page, page, PROT_NONE)) return 1;
    memset(pages, 'x', page);
    spell(pages + page - 6, 0, 6);
}
