/* A library that uses the runtime, for plugin_host.c to open and close. */
#include "../support.h"

#include <dlfcn.h>

/* More than the room that glibc sets aside for the fastest thread-local model. */
static _Thread_local volatile char own_storage[64 << 10];

static void work(void) {
    own_storage[0] = 1;
    set_schedule(3, 0);
    meet_worker(NULL, NULL);
}

void (*const plugin_work)(void) = work;

static uint64_t look_up(unsigned index, void *unused) {
    sleep_microseconds(300);
    CHECK(dlsym(RTLD_DEFAULT, "puts") != NULL);
    return index_leaf(index, unused);
}

/* The loader holds its lock here, so dlsym on any other thread would never return. */
static void work_under_the_loader(void) {
    set_schedule(3, 0);
    CHECK(hash_leaves(0, 8, look_up, NULL) == plain_hash_leaves(0, 8, index_leaf, NULL));
}

static __attribute__((constructor)) void on_load(void) { work_under_the_loader(); }
static __attribute__((destructor)) void on_unload(void) { work_under_the_loader(); }
