#include "parts.h"
#define SEED 3
uint64_t on_even(const node *n) { return n ? mix(on_odd(n->bs[0]), on_odd(n->bs[1])) : SEED; }
#undef SEED
