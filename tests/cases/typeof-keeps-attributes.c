// expect: parallel
#include "trees.h"
#include <hbgen.h>

#define ONCE(x) (*(const volatile __typeof__(x) *)&(x))

typedef int unaligned __attribute__((vector_size(16), aligned(1), may_alias));
typedef unaligned row[2];
typedef const long spaced __attribute__((aligned(64)));

static _Alignas(16) char bytes[200];
unaligned *model;
static const struct { __typeof__(model) at; } holder = {(unaligned *)(bytes + 1)};

__attribute__((noinline)) static uint64_t offset(const void *p) { return (uintptr_t)p % 64; }

HB_PARALLEL static uint64_t walk(const node *n, const row from) {
    if (!n) return __alignof__(*from);
    char pad[64] = {1};
    enum { LANES = 4 };
    typedef __typeof__(n->v) roomy __attribute__((aligned(sizeof pad)));
    typedef __typeof__(n->v + 0) lanes __attribute__((vector_size(LANES * sizeof(int)), aligned(1)));
    roomy own = n->v;
    spaced fixed = n->v;
    const lanes some = {1, n->v};
    __typeof__(ONCE(n->v)) once = ONCE(n->v);
    __auto_type cast = (__typeof__(model))(bytes + 3);
    __typeof__(holder.at + 1) member = holder.at;
    __typeof__(unaligned *[2]) named = {cast, member};
    const uint64_t left = walk(n->bs[0], from), right = walk(n->bs[1], from);
    return mix(left, right) + offset(&own) + offset(&fixed) + __alignof__(*cast) +
           __alignof__(*member) + __alignof__(lanes) + __alignof__(*named[0]) +
           (uint64_t)(pad[0] + some[1] + once + (*named[0] * *named[1])[0]);
}

int main(void) { print_number(walk(irregular(2000), holder.at)); }
