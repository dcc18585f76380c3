#ifndef HBRT_CHECK_ACCESSES_H
#define HBRT_CHECK_ACCESSES_H

#include "checker.h"

enum use { READS, WRITES, FREES };

struct access {
    struct range range;
    uintptr_t instruction;
    enum use use;
    bool is_atomic;
};

/* To be called before the memory changes. It does nothing where nothing is watched. */
void hbck_touch(uintptr_t address, size_t bytes, uintptr_t instruction, enum use use,
                bool is_atomic);

static inline void touch(const volatile void *address, size_t bytes, uintptr_t instruction,
                         enum use use) {
    if (is_watching()) hbck_touch((uintptr_t)address, bytes, instruction, use, false);
}

#endif
