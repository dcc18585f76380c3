/* The locks that the thread holds. */
#ifndef HBRT_CHECK_LOCKS_H
#define HBRT_CHECK_LOCKS_H

#include "order.h"

enum hold { EXCLUSIVE, SHARED, BY_ATOMIC };

struct held_lock {
    uintptr_t lock;
    enum hold hold;
    moment since; /* the latest when it was taken */
    moment taker;
};

typedef STACK_OF(struct held_lock) held_locks;
extern PER_THREAD held_locks hbck_locks;

/* Each does nothing where nothing is watched. */
void hbck_take_lock(const volatile void *lock, enum hold hold);
void hbck_release_lock(const volatile void *lock);

/* A flag that an atomic sets may be a spin lock, or a mark that stays set. It counts as a lock only
 * within the call that set it. */
void hbck_drop_marks(void);

/* Those taken before an outermost call keep none of its branches apart. */
static inline void hbck_drop_locks(void) { hbck_locks.count = 0; }

#endif
