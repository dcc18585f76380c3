// expect: iterative
// The packing applies to the user's types, and not to where locals are kept.
#include "trees.h"
#include <hbgen.h>

#pragma pack(push, 1)
HB_ITERATIVE static size_t walk(char d, const char *above, const double *wide_above) {
    struct own { char c; long v; } own = {d, 2};
    char small = *above;
    double large = *wide_above + 1;
    if (!d) return sizeof own + (uintptr_t)wide_above % _Alignof(double);
    return walk((char)(d - 1), &small, &large) * 3 + (uintptr_t)&large % _Alignof(double) +
           (size_t)own.v;
}
#pragma pack(pop)

int main(void) {
    const double start = 0;
    print_number(walk(9, "", &start));
}
