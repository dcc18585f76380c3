// expect: serial visited set
// options: -Werror
#include <hbgen.h>
#include "trees.h"

HB_PARALLEL static int spread(char *seen, int i) {
    if (i < 0 || i > 99 || seen[i]) return 0;
    seen[i] = 1;
    return 1 + spread(seen, i - 1) + spread(seen, i + 1);
}

int main(void) {
    char seen[100] = {0};
    printf("%d\n", spread(seen, 50));
}
