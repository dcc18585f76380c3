// Each leaf's result depends on how many leaves came before it, so every one must wait its turn.
#include <hbgen.h>
#include <stdint.h>

static uint64_t next_ticket;

HB_PARALLEL static uint64_t tickets(int depth) {
    if (depth == 0) {
        const uint64_t ticket = next_ticket++;
        return (ticket ^ ticket >> 7) * 0x9e3779b97f4a7c15U;
    }
    const uint64_t left = tickets(depth - 1);
    const uint64_t right = tickets(depth - 1);
    return left * 31 + (right ^ right >> 29);
}
