#include "strands/strand.h"

#include "effects/exits.h"
#include "effects/turns.h"
#include "memory/memory.h"
#include "memory/shortage.h"
#include "platform/settings.h"
#include "strands/workspaces.h"

#include <string.h>

enum { SMALL_GUESS = 64 * KIB, LARGEST_GUESS = 64 * MIB };

bool hbrt_restrain_guess(const struct strand *strand, size_t more_bytes) {
    if (!hbrt_is_guessing()) return false;
    const size_t bytes = add_sizes(strand->capacity + strand->locals_size, more_bytes);
    if (bytes <= SMALL_GUESS ||
        (bytes <= LARGEST_GUESS && bytes <= hbrt_max_stack() / 4 / hbrt_worker_count()))
        return true;
    hbrt_outwait_guess();
    return false;
}

void hbrt_fail_strand(struct strand *strand, size_t more_bytes) {
    strand->failed = true;
    hbrt_out_of_memory(strand->machine->hbrt_name, more_bytes);
}

void *hbrt_allocate_for(struct strand *strand, size_t size) {
    void *block = hbrt_allocate_insistently(size);
    if (!block && hbrt_is_guessing()) {
        hbrt_outwait_guess();
        block = hbrt_allocate_insistently(size);
    }
    if (!block) hbrt_fail_strand(strand, size);
    return block;
}

hbrt_address hbrt_move(const hbrt_strand *abi, hbrt_address pointer, enum hbrt_origin origin,
                       int is_end) {
    const struct strand *strand = (const struct strand *)abi;
    struct copy_base from = hbrt_base_of(NULL);
    if (origin == HBRT_FROM_PROMOTER) from = strand->open->promoted_on;
    if (origin == HBRT_FROM_TASK) from = strand->replayed->ran_on;
    return hbrt_move_pointer(strand->call, pointer, is_end != 0, from, strand->copy);
}

int hbrt_is_end(const hbrt_strand *abi, hbrt_address pointer) {
    const struct strand *strand = (const struct strand *)abi;
    return !strand->copy && hbrt_ends_original(strand->call, pointer);
}

int hbrt_holds_workspace(const hbrt_strand *abi, const void *value, hbrt_size bytes) {
    const struct strand *strand = (const struct strand *)abi;
    for (size_t at = 0; at + sizeof(uintptr_t) <= bytes; at++) {
        uintptr_t word = 0;
        memcpy(&word, (const char *)value + at, sizeof word);
        if (hbrt_points_into(strand->call, NULL, word) ||
            hbrt_points_into(strand->call, strand->copy, word))
            return 1;
    }
    return 0;
}
