/* Where the pool's threads run, when they start and end, and how many of them there can be. */
#include "scenario.h"
#include "spy.h"

#include <hbgen/tasks.h>
#include <link.h>
#include <sched.h>

#ifndef HBRT_PORTABLE /* POSIX has no affinity, and says nothing of the loader's locks */
static cpu_set_t all_cpus;

static void pin_this_thread(void) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    CHECK(sched_setaffinity(0, sizeof one, &one) == 0);
}

static void expect_all_cpus(void *unused) {
    (void)unused;
    cpu_set_t own;
    CHECK(sched_getaffinity(0, sizeof own, &own) == 0 && CPU_EQUAL(&own, &all_cpus));
}

/* The default for a process that nobody has pinned. It is then forgotten again. */
static unsigned usual_workers(void) {
    CHECK(sched_getaffinity(0, sizeof all_cpus, &all_cpus) == 0);
    set_schedule(0, 0);
    const unsigned workers = stats_now().workers;
    set_schedule(0, 0);
    return workers;
}

static void *call_while_pinned(void *workers) {
    pin_this_thread();
    CHECK(stats_now().workers == *(const unsigned *)workers);
    hbrt_set_workers(2);
    meet_worker(expect_all_cpus, NULL);
    return NULL;
}

static void a_pinned_caller_pins_nobody_else(void) {
    unsigned workers = usual_workers();
    join_thread(start_thread(call_while_pinned, &workers));
}

static pthread_barrier_t barrier;

static void *await_barrier(void *unused) {
    pthread_barrier_wait(&barrier);
    return unused;
}

static void a_pinned_main_thread_pins_nobody_else(void) {
    unsigned workers = usual_workers();
    CHECK(pthread_barrier_init(&barrier, NULL, 2) == 0);
    const pthread_t other = start_thread(await_barrier, NULL);
    call_while_pinned(&workers);
    await_barrier(NULL);
    join_thread(other);
}

static void the_default_recovers_when_a_pin_is_undone(void) {
    const unsigned workers = usual_workers();
    pin_this_thread();
    CHECK(stats_now().workers == 1);
    CHECK(sched_setaffinity(0, sizeof all_cpus, &all_cpus) == 0);
    sleep_microseconds(2000);
    CHECK(stats_now().workers == workers);
    if (workers > 1) meet_worker(expect_all_cpus, NULL);
}

static int stop_at_once(struct dl_phdr_info *module, size_t size, void *unused) {
    (void)module, (void)size, (void)unused;
    return 1;
}

static uint64_t ask_the_loader(unsigned index, void *unused) {
    sleep_microseconds(300);
    CHECK(dl_iterate_phdr(stop_at_once, unused) == 1);
    return index;
}

static int call_under_the_loader(struct dl_phdr_info *module, size_t size, void *unused) {
    CHECK(hash_leaves(0, 8, ask_the_loader, NULL) == plain_hash_leaves(0, 8, index_leaf, NULL));
    return stop_at_once(module, size, unused);
}

/* plugin.c does the same under dlopen and dlclose, with a pool that has yet to start. */
static void a_call_under_the_loaders_lock_keeps_its_jobs(void) {
    set_schedule(3, 1);
    meet_worker(NULL, NULL);
    hbrt_reset_stats();
    CHECK(dl_iterate_phdr(call_under_the_loader, NULL) == 1);
    CHECK(stats_now().promotions > 0 && stats_now().steals == 0);
    meet_worker(NULL, NULL);
}
#endif

static void *meet_a_worker(void *unused) {
    meet_worker(NULL, NULL);
    return unused;
}

static void the_pool_outlives_callers_that_come_and_go(void) {
    enum { CALLERS = 10 };
    set_schedule(2, 0);
    for (int i = 0; i < CALLERS; i++) join_thread(start_thread(meet_a_worker, NULL));
    CHECK(spy.threads_started == CALLERS + 1);
}

enum { CROWD = 80 }; /* more than one row of the roster */

static pthread_barrier_t all_present;

static void gather_and_join(void *done) {
    pthread_barrier_wait(&all_present);
    hbrt_join_task(done);
}

static void fork_a_crowd(void *unused, hbrt_task *done) {
    (void)unused;
    for (unsigned i = 1; i < CROWD; i++) {
        hbrt_task *task = hbrt_make_task(gather_and_join, done);
        CHECK(task != NULL);
        hbrt_fork_task(task, done);
    }
    gather_and_join(done);
}

/* No task ends before all have begun, so one lost start or wake-up would hang it. */
static void every_job_gets_a_thread(void) {
    set_schedule(CROWD, 0);
    CHECK(pthread_barrier_init(&all_present, NULL, CROWD) == 0);
    for (int i = 0; i < 10; i++) {
        CHECK(hbrt_run_tasks(fork_a_crowd, NULL) == 0);
        sleep_microseconds(i % 2 * 2000L);
    }
    CHECK(spy.threads_started == CROWD - 1);
    hbrt_shutdown();
    CHECK(spy.live_blocks == 0);
}

static uint64_t sleepy_leaf(unsigned index, void *unused) {
    sleep_microseconds(1000);
    return index_leaf(index, unused);
}

static uint64_t gathering_leaf(unsigned index, void *unused) {
    pthread_barrier_wait(&all_present);
    return index_leaf(index, unused);
}

/* Each leaf waits for all the others, so everything must be on offer before the first begins. */
static void a_call_after_long_steps_spreads_before_its_first(void) {
    enum { LEAVES = 64 };
    set_schedule(LEAVES, 0);
    hbrt_set_beat_microseconds(200);
    CHECK(pthread_barrier_init(&all_present, NULL, LEAVES) == 0);
    hash_leaves(0, 1, sleepy_leaf, NULL);
    CHECK(hash_leaves(0, LEAVES, gathering_leaf, NULL) ==
          plain_hash_leaves(0, LEAVES, index_leaf, NULL));
}

static void a_wrong_forecast_is_made_once(void) {
    set_schedule(4, 0);
    hash_leaves(0, 1, sleepy_leaf, NULL);
    hbrt_set_beat_microseconds(1000000000); /* so that no delay makes a step long */
    hash_leaves(0, 4, index_leaf, NULL);
    CHECK(stats_now().promotions == 3);
    hbrt_reset_stats();
    for (int i = 0; i < 100; i++) hash_leaves(0, 4, index_leaf, NULL);
    CHECK(stats_now().promotions == 0);
}

enum { SLOW_BEAT_MICROSECONDS = 20000 };

static uint64_t outlast_one_beat(unsigned index, void *unused) {
    if (index == 0) sleep_microseconds(SLOW_BEAT_MICROSECONDS);
    if (index == 1) CHECK(stats_now().promotions >= 5);
    return index_leaf(index, unused);
}

static void one_beat_serves_several_idle_workers(void) {
    hbrt_set_workers(32);
    hbrt_set_beat_microseconds(SLOW_BEAT_MICROSECONDS);
    CHECK(hash_leaves(0, 1024, outlast_one_beat, NULL) ==
          plain_hash_leaves(0, 1024, index_leaf, NULL));
}

/* Nearly all of a comb lies on one path, so the workers stay idle and always want more. */
static void idle_workers_get_only_so_much_ahead_of_the_beat(void) {
    enum { WORKERS = 8, SAVINGS = 16 };
    const tree t = make_tree(RIGHT_COMB, 1000000, 1);
    set_schedule(WORKERS, 0);
    CHECK(hash_tree(t.root) == t.hash);
    const hbrt_stats stats = stats_now();
    CHECK(stats.promotions <= stats.beats + (unsigned long)WORKERS * SAVINGS);
    free_tree(t);
}

static void failed_steals_are_counted(void) {
    set_schedule(2, 0);
    meet_worker(NULL, NULL);
    while (hbrt_get_failed_steals() == 0) sleep_microseconds(1000);
    hbrt_shutdown();
    CHECK(hbrt_get_failed_steals() > 0);
    hbrt_reset_stats();
    CHECK(hbrt_get_failed_steals() == 0);
}

const scenario pool_scenarios[] = {
#ifndef HBRT_PORTABLE
    SCENARIO(a_pinned_caller_pins_nobody_else, ANYWHERE),
    SCENARIO(a_pinned_main_thread_pins_nobody_else, ANYWHERE),
    SCENARIO(the_default_recovers_when_a_pin_is_undone, BARE_MACHINE),
    SCENARIO(a_call_under_the_loaders_lock_keeps_its_jobs, BARE_MACHINE),
#endif
    SCENARIO(the_pool_outlives_callers_that_come_and_go, ANYWHERE),
    SCENARIO(every_job_gets_a_thread, ANYWHERE),
    SCENARIO(a_call_after_long_steps_spreads_before_its_first, ANYWHERE),
    SCENARIO(a_wrong_forecast_is_made_once, ANYWHERE),
    SCENARIO(one_beat_serves_several_idle_workers, ANYWHERE),
    SCENARIO(idle_workers_get_only_so_much_ahead_of_the_beat, ANYWHERE),
    SCENARIO(failed_steals_are_counted, ANYWHERE),
    {0},
};
