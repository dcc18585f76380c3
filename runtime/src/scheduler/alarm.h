/* How one thread is woken. Every access is sequentially consistent: see scheduler.c. */
#ifndef HBRT_ALARM_H
#define HBRT_ALARM_H

#include "platform/bell.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

struct alarm {
    _Atomic(const void *) sleeps_on; /* the announced reason; null while awake */
    struct bell bell;
};

/* Whoever takes the announcement away owes the sleeper exactly one ring. */
static inline bool withdraw(struct alarm *alarm, const void *reason) {
    return atomic_load(&alarm->sleeps_on) == reason &&
           atomic_compare_exchange_strong(&alarm->sleeps_on, &reason, NULL);
}

static inline bool wake(struct alarm *alarm, const void *reason) {
    if (!withdraw(alarm, reason)) return false;
    hbrt_ring(&alarm->bell);
    return true;
}

#endif
