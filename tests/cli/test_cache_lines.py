"""What the first branch writes in place shares no cache line with what the other threads read."""

from installed_copy import Case

WALKS = """\
#include <hbgen.h>
#include <stdint.h>
#include <stdio.h>
static int side;
char trodden[9];
int last;
HB_PARALLEL static long walks(int at, int steps) {
    HB_WORKSPACE(trodden, 9);
    long count = 0;
    if (steps == last) return 1;
    for (int next = 0; next < side; next++) {
        if (trodden[next]) continue;
        trodden[next] = 1;
        count += walks(next, steps + 1) + at;
        trodden[next] = 0;
    }
    return count;
}
int main(void) {
    volatile uintptr_t all[] = {(uintptr_t)&side, (uintptr_t)trodden, (uintptr_t)&last};
    side = last = 1;
    printf("%ld %d", walks(0, 0), (int)((all[0] | all[1] | all[2]) % 64));
}
"""


class CacheLines(Case):
    def test_each_variable_starts_a_line(self) -> None:
        self.write("a.c", WALKS)
        self.assertEqual(self.hbgen("a.c", "-o", "out.c").stderr, "")
        self.compile("out.c", "-Wredundant-decls", "-Werror")
        self.assertEqual(self.execute("./program").stdout, "1 0")
