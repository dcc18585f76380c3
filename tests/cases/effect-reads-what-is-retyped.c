// expect: same
// explain: on 'peak'[^:]*: defers its operands
// explain: on 'best'[^:]*: defers its operands
// explain: on 'decayed'[^:]*: defers its operands
// explain: on 'level'[^:]*: waits for its turn
// A store of another type must not overtake a deferred read of the same memory.
#include "trees.h"
#include <hbgen.h>

enum { COUNT = 3000 };
typedef struct { long weight, tag; } raw;
typedef struct { long code, rest; } done;

static float peak;
static long best = -1, witness, at, used;
static double level = 1, decayed = 1;
static char names[COUNT][16];

static void quantise(const float *in, int *out) {
    HB_FOR (int i = 0; i < COUNT; i++) {
        if (in[i] > peak) { peak = in[i]; at = i; }
        out[i] = (int)(in[i] * 100);
    }
}

static void encode(void *items) {
    HB_FOR (int i = 0; i < COUNT; i++) {
        const raw *in = (raw *)items + i;
        if (in->weight > best) { best = in->weight; witness += in->tag; }
        done *out = (done *)items + i;
        out->code = out->rest = -1;
    }
}

static void round_down(const double *in, long *out) {
    HB_FOR (int i = 0; i < COUNT; i++) {
        const long whole = (long)in[i];
        if (i % 8 == 0) {
            if (level > 0) level = level * 0.5 + in[i];
        }
        out[i] = whole;
    }
}

static void round_apart(const double *in, long *restrict out) {
    HB_FOR (int i = 0; i < COUNT; i++) {
        if (decayed > 0) decayed = decayed * 0.5 + in[i];
        out[i] = i;
    }
}

static void intern(char (*text)[16], char **slots) {
    HB_FOR (int i = 0; i < COUNT; i++) {
        strcpy(names[used++], text[i]);
        slots[2 * i] = NULL;
    }
}

int main(void) {
    void *block = malloc(COUNT * 16), *other = malloc(COUNT * sizeof(long));
    for (int i = 0; i < COUNT; i++) ((float *)block)[i] = (float)i / 2;
    quantise(block, block);
    for (int i = 0; i < COUNT; i++) ((raw *)block)[i] = (raw){i, i % 7};
    encode(block);
    for (int i = 0; i < COUNT; i++) ((double *)block)[i] = i * 0.5;
    round_apart(block, other);
    round_down(block, block);
    for (int i = 0; i < COUNT; i++) sprintf((char *)block + i * 16, "%d", i);
    intern(block, block);
    printf("%a %ld %ld %ld %a %a %s\n", peak, at, best, witness, level, decayed, names[COUNT - 9]);
}
