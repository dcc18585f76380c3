#include "locks.h"

#include "heap.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <threads.h>

enum { MOST_SPIN_LOCKS = 2 };

PER_THREAD held_locks hbck_locks;

static void remove_lock(size_t index) {
    const struct range before = pause_watching();
    hbck_locks.count--;
    for (; index < hbck_locks.count; index++) hbck_locks.items[index] = hbck_locks.items[index + 1];
    resume_watching(before);
}

void hbck_drop_marks(void) {
    for (size_t i = hbck_locks.count; i--;) {
        if (hbck_locks.items[i].hold == BY_ATOMIC && hbck_locks.items[i].taker != hbck_order.now)
            remove_lock(i);
    }
}

void hbck_take_lock(const volatile void *lock, enum hold hold) {
    if (!is_watching()) return;
    /* Marks must not pile up, so only the last few flags count. */
    for (size_t i = hbck_locks.count; hold == BY_ATOMIC && i--;) {
        if (hbck_locks.items[i].hold == BY_ATOMIC && i + MOST_SPIN_LOCKS <= hbck_locks.count)
            remove_lock(i);
    }
    struct held_lock *held = PUSH_ONTO(hbck_locks);
    held->lock = (uintptr_t)lock;
    held->hold = hold;
    held->since = hbck_order.latest;
    held->taker = hbck_order.now;
}

void hbck_release_lock(const volatile void *lock) {
    if (!is_watching()) return;
    hbck_publish_blocks();
    for (size_t i = hbck_locks.count; i--;) {
        if (hbck_locks.items[i].lock != (uintptr_t)lock) continue;
        hbck_order.last_lock = (uintptr_t)lock;
        remove_lock(i);
        return;
    }
}

/* Zero means success for all of these. */
static int taken(int status, const volatile void *lock, enum hold hold) {
    if (status == 0 || status == EOWNERDEAD) hbck_take_lock(lock, hold);
    return status;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `type` is one. */
#define LOCK(name, type, hold)                                                                     \
    WRAPPER(int, name, type *lock) { return taken(__real_##name(lock), lock, hold); }
#define TIMED_LOCK(name, type, hold)                                                               \
    WRAPPER(int, name, type *lock, const struct timespec *limit) {                                 \
        return taken(__real_##name(lock, limit), lock, hold);                                      \
    }
#define UNLOCK(name, type)                                                                         \
    WRAPPER(int, name, type *lock) {                                                               \
        hbck_release_lock(lock);                                                                   \
        return __real_##name(lock);                                                                \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

LOCK(pthread_mutex_lock, pthread_mutex_t, EXCLUSIVE)
LOCK(pthread_mutex_trylock, pthread_mutex_t, EXCLUSIVE)
TIMED_LOCK(pthread_mutex_timedlock, pthread_mutex_t, EXCLUSIVE)
UNLOCK(pthread_mutex_unlock, pthread_mutex_t)
LOCK(pthread_spin_lock, pthread_spinlock_t, EXCLUSIVE)
LOCK(pthread_spin_trylock, pthread_spinlock_t, EXCLUSIVE)
UNLOCK(pthread_spin_unlock, pthread_spinlock_t)
LOCK(pthread_rwlock_rdlock, pthread_rwlock_t, SHARED)
LOCK(pthread_rwlock_tryrdlock, pthread_rwlock_t, SHARED)
TIMED_LOCK(pthread_rwlock_timedrdlock, pthread_rwlock_t, SHARED)
LOCK(pthread_rwlock_wrlock, pthread_rwlock_t, EXCLUSIVE)
LOCK(pthread_rwlock_trywrlock, pthread_rwlock_t, EXCLUSIVE)
TIMED_LOCK(pthread_rwlock_timedwrlock, pthread_rwlock_t, EXCLUSIVE)
UNLOCK(pthread_rwlock_unlock, pthread_rwlock_t)
LOCK(mtx_lock, mtx_t, EXCLUSIVE)
LOCK(mtx_trylock, mtx_t, EXCLUSIVE)
TIMED_LOCK(mtx_timedlock, mtx_t, EXCLUSIVE)
UNLOCK(mtx_unlock, mtx_t)
LOCK(sem_wait, sem_t, EXCLUSIVE)
LOCK(sem_trywait, sem_t, EXCLUSIVE)
UNLOCK(sem_post, sem_t)

WRAPPER(void, flockfile, FILE *file) {
    __real_flockfile(file);
    hbck_take_lock(file, EXCLUSIVE);
}

WRAPPER(void, funlockfile, FILE *file) {
    hbck_release_lock(file);
    __real_funlockfile(file);
}

/* What is done once comes before all that asks for it, so it need not be remembered. */
WRAPPER(int, pthread_once, pthread_once_t *flag, void (*routine)(void)) {
    const struct range before = pause_watching();
    const int status = __real_pthread_once(flag, routine);
    resume_watching(before);
    return status;
}

WRAPPER(void, call_once, once_flag *flag, void (*routine)(void)) {
    const struct range before = pause_watching();
    __real_call_once(flag, routine);
    resume_watching(before);
}
