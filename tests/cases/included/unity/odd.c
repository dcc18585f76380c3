#include "parts.h"
#define SEED 5
uint64_t on_odd(const node *n) {
    if (!n) return SEED + __LINE__;
    note_visit(&n->v);
    return mix(on_even(n->bs[0]), on_even(n->bs[1])) + (uint64_t)n->v;
}
