// expect: iterative
// However a struct value is made, its array lives until the end of the full expression.
#include "trees.h"
#include <hbgen.h>

typedef struct { char s[24]; } text;
typedef struct { const int tag; text inner; text pair[2]; } nest;

static text add(const char *p, char c) {
    text r;
    snprintf(r.s, sizeof r.s, "%.20s%c", p, c);
    return r;
}

static nest wrap(const char *p) { return (nest){1, add(p, 'i'), {add(p, '0'), add(p, '1')}}; }

static uint64_t hash(const char *p, uint64_t h) {
    while (*p) h = mix(h, (uint64_t)*p++);
    return h;
}

#define NAME(p, c) add(p, c).s

HB_ITERATIVE static uint64_t walk(int d, const char *p) {
    if (!d) return hash(p, 1);
    text a = add(p, 'a'), b = add(p, 'b');
    const char *kept;
    uint64_t h = walk(d - 1, (d & 1 ? a : b).s);
    h = mix(h, walk(d - 1, (a = add(p, '=')).s));
    h = mix(h, walk(d - 1, (b.s[0]++, b).s));
    h = mix(h, walk(d - 1, wrap(p).inner.s));
    h = mix(h, walk(d - 1, wrap(p).pair[d & 1].s));
    h = mix(h, walk(d - 1, &wrap(p).pair->s[1]));
    h = mix(h, walk(d - 1, d & 1 ? NAME(p, 'm') + 1 : p));
    h = mix(h, walk(d - 1, __extension__({ add(p, 'x'); }).s));
    h = mix(h, hash(add(p, 'k').s, walk(d - 1, p)));
    h += (kept = add(p, 'c').s, walk(d - 1, "/"), hash(kept, 2));
    h += (uint64_t)add(p, 'j').s[walk(d - 1, p) % 2];
    return hash(p, h);
}

HB_ITERATIVE static text spell(int d, const char *p) {
    if (d < 2) return add(p, (char)('0' + d));
    if (d % 3) return spell(d - 1, spell(d - 2, p).s + 1);
    return add(spell(d - 1, p).s, spell(d - 2, p).s[0]);
}

HB_ITERATIVE static uint64_t last(int d, const char *p) {
    if (!d) return hash(p, 3);
    return last(d - 1, add(p + (d % 4 != 0), (char)('a' + d % 26)).s);
}

int main(void) {
    print_number(walk(3, "root"));
    puts(spell(12, "seed").s);
    print_number(last(60, "tail"));
}
