#include "platform/bell.h"

#include <errno.h>

#ifdef HBRT_LINUX

bool hbrt_make_bell(struct bell *bell) { return sem_init(&bell->rings, 0, 0) == 0; }
void hbrt_destroy_bell(struct bell *bell) { sem_destroy(&bell->rings); }
void hbrt_ring(struct bell *bell) { sem_post(&bell->rings); }

void hbrt_await_ring(struct bell *bell) {
    while (sem_wait(&bell->rings) != 0 && errno == EINTR) continue;
}

#else

bool hbrt_make_bell(struct bell *bell) {
    bell->rung = false;
    if (pthread_mutex_init(&bell->lock, NULL) != 0) return false;
    if (pthread_cond_init(&bell->change, NULL) == 0) return true;
    pthread_mutex_destroy(&bell->lock);
    return false;
}

void hbrt_destroy_bell(struct bell *bell) {
    pthread_cond_destroy(&bell->change);
    pthread_mutex_destroy(&bell->lock);
}

void hbrt_ring(struct bell *bell) {
    pthread_mutex_lock(&bell->lock);
    bell->rung = true;
    pthread_cond_signal(&bell->change);
    pthread_mutex_unlock(&bell->lock);
}

void hbrt_await_ring(struct bell *bell) {
    pthread_mutex_lock(&bell->lock);
    while (!bell->rung) pthread_cond_wait(&bell->change, &bell->lock);
    bell->rung = false;
    pthread_mutex_unlock(&bell->lock);
}

#endif
