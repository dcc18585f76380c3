// expect: serial one file descriptor
// Siblings share a descriptor, a pointer that each job has a copy of, and the forces of other bodies.
#include <hbgen.h>
#include <stdio.h>
#include <unistd.h>

static void put(int file, char letter) {
    if (write(file, &letter, 1) != 1) _exit(1);
}

HB_PARALLEL static void spell(int from, int to) {
    put(STDOUT_FILENO, (char)('a' + from % 26));
    if (to - from == 1) return;
    spell(from, (from + to) / 2);
    spell((from + to) / 2, to);
}

typedef struct {
    unsigned from, to, *hash;
} job;

HB_PARALLEL static void run(const job *j) {
    const unsigned middle = (j->from + j->to) / 2;
    if (middle == j->from) {
        *j->hash = *j->hash * 31 + middle;
        return;
    }
    run(&(job){j->from, middle, j->hash});
    run(&(job){middle, j->to, j->hash});
}

static void attract(int count, double *force) {
    HB_FOR (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count; j++) {
            force[i] += 1.0 / (i + 3 * j);
            force[j] -= 1.0 / (i + 3 * j);
        }
    }
}

int main(void) {
    static double force[200];
    unsigned hash = 0;
    spell(0, 300);
    run(&(job){0, 3000, &hash});
    attract(200, force);
    printf("\n%u %a %a\n", hash, force[50], force[199]);
}
