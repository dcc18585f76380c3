/* What one thread sleeps on. Each ring ends one wait, and no bell is rung twice before that. */
#ifndef HBRT_BELL_H
#define HBRT_BELL_H

#include "platform/system.h"

#ifdef HBRT_LINUX
#include <semaphore.h>

struct bell {
    sem_t rings;
};
#else
/* macOS has no unnamed semaphores. */
struct bell {
    pthread_mutex_t lock;
    pthread_cond_t change;
    bool rung;
};
#endif

/* In the child of a fork, this also makes an old bell new. */
bool hbrt_make_bell(struct bell *bell);
void hbrt_destroy_bell(struct bell *bell);

void hbrt_ring(struct bell *bell);

/* A cancellation point, which may change errno. */
void hbrt_await_ring(struct bell *bell);

#endif
