// expect: iterative
// In the loop, gcc can see that `path` may be as long as `child`.
#include <hbgen.h>
#include <stdio.h>

const char *names[] = {"left", "middle", "right"};

HB_ITERATIVE __attribute__((noinline)) void list(int depth, const char *path) {
    char child[256];
    for (int i = 0; i < depth; i++) {
        snprintf(child, sizeof child, "%s/%s", path, names[i]);
        list(depth - 1, child);
    }
    puts(path);
}

int main(void) { list(3, ""); }
