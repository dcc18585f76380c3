/* The host's threads, and the pool's. */
#include "scenario.h"
#include "spy.h"

#include <fenv.h>
#include <float.h>
#include <sched.h>
#include <sys/resource.h>

enum { CALLERS = 6 };

static _Thread_local const void *call_of_this_thread;

static uint64_t leaf_of_own_call(unsigned index, void *call) {
    CHECK(call_of_this_thread == NULL || call_of_this_thread == call);
    if (index % 16 == 0) sched_yield();
    return index;
}

static void *call_repeatedly(void *data) {
    const tree *t = data;
    const uint64_t expected = plain_hash_leaves(0, 200, index_leaf, NULL);
    char identity = 0;
    for (int i = 0; i < 10; i++) {
        call_of_this_thread = &identity;
        CHECK(hash_leaves(0, 200, leaf_of_own_call, &identity) == expected);
        CHECK(call_of_this_thread == &identity);
        CHECK(hash_tree(t->root) == t->hash);
    }
    call_of_this_thread = NULL;
    return NULL;
}

static void run_callers(tree *t) {
    pthread_t callers[CALLERS];
    for (int i = 0; i < CALLERS; i++) callers[i] = start_thread(call_repeatedly, t);
    for (int i = 0; i < CALLERS; i++) join_thread(callers[i]);
}

static void callers_run_only_their_own_calls(void) {
    tree t = make_tree(RANDOM_SPLITS, 2000, 1);
    set_schedule(3, 5);
    run_callers(&t);
    CHECK(spy.threads_started <= CALLERS + 2);
    free_tree(t);
}

static void *call_once(void *data) {
    const tree *t = data;
    uint64_t hash = 0;
    hash_into(t->root, &hash);
    CHECK(hash == t->hash);
    return NULL;
}

static uint64_t end_thread(unsigned index, void *unused) {
    (void)index;
    pthread_exit(unused);
}

static void *end_in_mid_call(void *unused) {
    descend(100, end_thread, unused);
    fail_check("the call returned", __FILE__, __LINE__);
}

static void threads_that_end_leak_nothing(void) {
    tree t = make_tree(RANDOM_SPLITS, 100, 1);
    set_schedule(1, 3);
    join_thread(start_thread(call_once, &t));
    const long blocks = spy.live_blocks;
    for (int i = 0; i < 50; i++) {
        join_thread(start_thread(call_once, &t));
        join_thread(start_thread(end_in_mid_call, NULL));
    }
    CHECK(stats_now().promotions > 50 && spy.live_blocks == blocks);
    free_tree(t);
}

static pthread_barrier_t barrier;

static void *call_around_shutdown(void *t) {
    call_once(t);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    return call_once(t);
}

static void shutdown_frees_all_and_the_runtime_restarts(void) {
    tree t = make_tree(RANDOM_SPLITS, 3000, 1);
    set_schedule(4, 3);
    CHECK(pthread_barrier_init(&barrier, NULL, 2) == 0);
    const pthread_t other = start_thread(call_around_shutdown, &t);
    meet_worker(NULL, NULL);
    pthread_barrier_wait(&barrier);
    hbrt_shutdown();
    CHECK(spy.live_blocks == 1); /* the tree */
    pthread_barrier_wait(&barrier);
    meet_worker(NULL, NULL);
    join_thread(other);
    free_tree(t);
}

/* A joined thread can linger in /proc for a moment. */
static void await_thread_count(size_t most) {
    while (count_threads() > most) sleep_microseconds(1000);
}

static void the_pool_follows_the_worker_count(void) {
    const tree t = make_tree(BALANCED, 20000, 1);
    set_schedule(6, 1);
    while (spy.threads_started < 5) CHECK(hash_tree(t.root) == t.hash);
    CHECK(hash_tree(t.root) == t.hash && count_threads() == 6);
    hbrt_set_workers(2);
    meet_worker(NULL, NULL);
    await_thread_count(2);
    hbrt_shutdown();
    await_thread_count(1);
}

#ifndef HBRT_PORTABLE
static void the_default_count_follows_affinity(void) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    CHECK(sched_setaffinity(0, sizeof one, &one) == 0);
    hbrt_set_workers(0);
    CHECK(stats_now().workers == 1);
}
#endif

/* Context switches and processor time of every thread but this one. */
static void read_others_activity(long *switches, long *microseconds) {
    struct rusage all;
    struct rusage own;
    CHECK(getrusage(RUSAGE_SELF, &all) == 0 && getrusage(RUSAGE_THREAD, &own) == 0);
    *switches = all.ru_nvcsw + all.ru_nivcsw - own.ru_nvcsw - own.ru_nivcsw;
    *microseconds = (all.ru_utime.tv_sec + all.ru_stime.tv_sec) * 1000000 + all.ru_utime.tv_usec +
                    all.ru_stime.tv_usec;
}

/* The pool may take any time to settle on a busy machine, but must then lie quite still. */
static void an_idle_pool_never_wakes(void) {
    set_schedule(4, 1);
    meet_worker(NULL, NULL);
    bool still = false;
    for (int attempt = 0; attempt < 20 && !still; attempt++) {
        long switches[2];
        long microseconds[2];
        read_others_activity(&switches[0], &microseconds[0]);
        const long readings = spy.clock_readings;
        sleep_microseconds(500000);
        read_others_activity(&switches[1], &microseconds[1]);
        still = switches[0] == switches[1] && microseconds[1] - microseconds[0] < 20000 &&
                spy.clock_readings == readings;
    }
    CHECK(still && count_threads() > 1);
    meet_worker(NULL, NULL);
}

struct quotients {
    double third, tiny;
    long double long_third;
};

static void divide(void *data) {
    static volatile double one = 1;
    static volatile double least = DBL_MIN;
    *(struct quotients *)data = (struct quotients){one / 3, least / 4, (long double)one / 3};
}

static struct quotients divide_here_and_on_a_worker(void) {
    struct quotients here;
    struct quotients there;
    divide(&here);
    meet_worker(divide, &there);
    CHECK(here.third == there.third && here.tiny == there.tiny);
    CHECK(here.long_third == there.long_third);
    return here;
}

/* Returns whether this processor has such a mode. */
static bool flush_to_zero(void) {
#if defined(__x86_64__)
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8000);
    return true;
#elif defined(__aarch64__)
    __asm__ volatile("msr fpcr, %0" : : "r"((uint64_t)1 << 24));
    return true;
#else
    return false;
#endif
}

/* The pool starts first, so that it cannot merely inherit the modes. */
static void tasks_use_the_callers_float_modes(void) {
    set_schedule(2, 0);
    const struct quotients nearest = divide_here_and_on_a_worker();
    CHECK(fesetround(FE_UPWARD) == 0);
    const struct quotients upward = divide_here_and_on_a_worker();
    CHECK(fesetround(FE_DOWNWARD) == 0);
    const struct quotients downward = divide_here_and_on_a_worker();
    CHECK(upward.third > downward.third && upward.long_third > downward.long_third);
    CHECK(nearest.tiny != 0);
    if (flush_to_zero()) CHECK(divide_here_and_on_a_worker().tiny == 0);
}

enum { LARGE_STACK = 24 << 20 };

static void use_most_of_the_stack(void *unused) {
    volatile bool filler[LARGE_STACK - (1 << 20)];
    for (size_t i = sizeof filler; i > 0; i -= 1024) filler[i - 1] = unused == NULL;
    CHECK(filler[1023]);
}

static void workers_have_the_main_threads_stack(void) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_STACK, &limit) == 0);
    limit.rlim_cur = LARGE_STACK;
    CHECK(setrlimit(RLIMIT_STACK, &limit) == 0);
    set_schedule(2, 0);
    meet_worker(use_most_of_the_stack, NULL);
}

const scenario thread_scenarios[] = {
    SCENARIO(callers_run_only_their_own_calls, ANYWHERE),
    SCENARIO(threads_that_end_leak_nothing, ANYWHERE),
    SCENARIO(shutdown_frees_all_and_the_runtime_restarts, ANYWHERE),
    SCENARIO(the_pool_follows_the_worker_count, BARE_MACHINE),
#ifndef HBRT_PORTABLE /* POSIX has no affinity */
    SCENARIO(the_default_count_follows_affinity, BARE_MACHINE),
#endif
    SCENARIO(an_idle_pool_never_wakes, BARE_MACHINE),
    SCENARIO(tasks_use_the_callers_float_modes, ANYWHERE),
    SCENARIO(workers_have_the_main_threads_stack, BARE_MACHINE),
    {0},
};
