/* The host process: its forks, its exit, its system calls and its memory. */
#include "scenario.h"
#include "spy.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <malloc.h>
#include <sched.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { CHOSEN_STATUS = 42 };

static atomic_bool stop_calling;

static void *call_until_stopped(void *data) {
    const tree *t = data;
    while (!atomic_load(&stop_calling)) CHECK(hash_tree(t->root) == t->hash);
    return NULL;
}

static void be_parallel_again(void *data) {
    const tree *t = data;
    CHECK(stats_now().promotions == 0);
    meet_worker(NULL, NULL);
    CHECK(hash_tree(t->root) == t->hash);
}

static void a_forked_child_is_parallel_again(void) {
    tree t = make_tree(RANDOM_SPLITS, 3000, 1);
    set_schedule(3, 3);
    meet_worker(NULL, NULL);
    CHECK(status_of_child(be_parallel_again, &t) == 0);

    const pthread_t busy[] = {start_thread(call_until_stopped, &t),
                              start_thread(call_until_stopped, &t)};
    for (int i = 0; i < 20; i++) CHECK(status_of_child(be_parallel_again, &t) == 0);
    atomic_store(&stop_calling, true);
    join_thread(busy[0]);
    join_thread(busy[1]);
    meet_worker(NULL, NULL);
}

static void exit_now(void *unused) {
    (void)unused;
    exit(CHOSEN_STATUS);
}

static void exit_on_a_worker(void *unused) { meet_worker(exit_now, unused); }

static uint64_t exit_at_last_leaf(unsigned index, void *last) {
    if (index == *(const unsigned *)last) exit_now(NULL);
    return index;
}

static void exit_in_a_parallel_call(void *unused) {
    (void)unused;
    hash_leaves(0, 1000, exit_at_last_leaf, &(unsigned){500});
}

static void exit_in_a_serial_call(void *unused) {
    (void)unused;
    descend(1000, exit_at_last_leaf, &(unsigned){0});
}

static void exit_while_another_thread_calls(void *t) {
    CHECK(pthread_detach(start_thread(call_until_stopped, t)) == 0);
    while (stats_now().promotions < 100) sleep_microseconds(100);
    exit_now(NULL);
}

static void exit_during_a_call_keeps_its_status(void) {
    static void (*const ways[])(void *) = {exit_on_a_worker, exit_in_a_parallel_call,
                                           exit_in_a_serial_call, exit_while_another_thread_calls};
    tree t = make_tree(RANDOM_SPLITS, 30, 1);
    set_schedule(3, 1);
    for (size_t i = 0; i < 5 * sizeof ways / sizeof *ways; i++) {
        const int status = status_of_child(ways[i / 5], &t);
        CHECK(WIFEXITED(status) && WEXITSTATUS(status) == CHOSEN_STATUS);
    }
    free_tree(t);
}

/* Reading the clock is a system call on some machines, and on most it never gets this far. */
static void die_on_any_system_call_but(unsigned allowed) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, allowed, 3, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 2, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_clock_gettime, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0);
    CHECK(prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &filter) == 0);
}

/* Even the first call, given that malloc has some memory in hand. */
static void short_calls_make_no_system_call(void) {
    CHECK(mallopt(M_TOP_PAD, 4 << 20) == 1 && mallopt(M_MMAP_THRESHOLD, 4 << 20) == 1);
    const tree large = make_tree(RANDOM_SPLITS, 30000, 1);
    const tree small = make_tree(BALANCED, 1023, 1);
    hbrt_set_beat_microseconds(1000000000); /* so that no delay makes a call long */
    die_on_any_system_call_but(SYS_exit_group);
    for (int i = 0; i < 100; i++) {
        CHECK(hash_tree(small.root) == small.hash && sum_tree(small.root) == small.sum);
    }
    CHECK(descend(3000, index_leaf, NULL) == plain_descend(3000, index_leaf, NULL));
    CHECK(spy.clock_readings == 0);
    CHECK(hash_tree(large.root) == large.hash);
    CHECK(hash_leaves(0, 1000, index_leaf, NULL) == plain_hash_leaves(0, 1000, index_leaf, NULL));
    _exit(0);
}

#ifndef HBRT_PORTABLE /* which needs a pipe */
static jmp_buf outside;

static uint64_t reenter(unsigned index, void *data) {
    unsigned *levels = data;
    if ((*levels)-- == 0) longjmp(outside, 1);
    return index + descend(3, reenter, levels);
}

static void jump_out_of_calls(unsigned levels) {
    if (setjmp(outside) == 0) descend(3, reenter, &(unsigned){levels});
}

static void finding_abandoned_calls_needs_only_futex(void) {
    CHECK(mallopt(M_TOP_PAD, 4 << 20) == 1 && mallopt(M_TRIM_THRESHOLD, 8 << 20) == 1);
    free_tree(make_tree(BALANCED, 4000, 1));
    hbrt_set_max_stack(64 << 20);
    die_on_any_system_call_but(SYS_futex);
    for (int i = 0; i < 100; i++) jump_out_of_calls(20);
    CHECK(spy.live_blocks < 200);
    _exit(0);
}
#endif

static void short_calls_allocate_nothing_and_start_no_thread(void) {
    const tree t = make_tree(BALANCED, 1023, 1);
    set_schedule(8, 0);
    for (int i = 0; i < 1000; i++) {
        if (i == 10) spy.requests = 0;
        CHECK(hash_tree(t.root) == t.hash);
    }
    CHECK(spy.requests == 0 && spy.threads_started == 0);
    free_tree(t);
}

static void serial_calls_use_no_clock_and_no_thread(void) {
    set_schedule(8, 1);
    CHECK(descend(1000000, index_leaf, NULL) != 0);
    CHECK(spy.clock_readings == 0 && spy.threads_started == 0 && stats_now().beats == 0);
}

static void deep_calls_give_their_memory_back(void) {
    const tree t = make_tree(LEFT_CHAIN, 2000000, 1);
    set_schedule(2, 0);
    const size_t before = resident_bytes();
    uint64_t hash = 0;
    hash_into(t.root, &hash);
    CHECK(hash == t.hash && hash_tree(t.root) == t.hash);
    CHECK(stats_now().peak_frame_bytes > 32 << 20);
    CHECK(resident_bytes() < before + (8 << 20));
}

static void ignore_signal(int number) { (void)number; }

struct race {
    pthread_t caller;
    atomic_bool worker_began;
};

static uint64_t slow_on_workers(unsigned index, void *data) {
    struct race *race = data;
    if (pthread_equal(pthread_self(), race->caller)) {
        while (index > 0 && !atomic_load(&race->worker_began)) sched_yield();
    } else if (!atomic_exchange(&race->worker_began, true)) {
        sleep_microseconds(50000);
    }
    return index;
}

/* Ends in the runtime's wait, and has no cancellation point of its own on this thread. */
static void outwait_a_worker(void) {
    struct race race = {.caller = pthread_self()};
    CHECK(hash_leaves(0, 8, slow_on_workers, &race) == plain_hash_leaves(0, 8, index_leaf, NULL));
}

static void signals_do_not_cut_a_wait_short(void) {
    const struct sigaction action = {.sa_handler = ignore_signal};
    CHECK(sigaction(SIGUSR1, &action, NULL) == 0);
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1};
    const struct itimerspec period = {{0, 1000000}, {0, 1000000}};
    timer_t timer = 0;
    CHECK(timer_create(CLOCK_MONOTONIC, &event, &timer) == 0);
    CHECK(timer_settime(timer, 0, &period, NULL) == 0);
    set_schedule(2, 1);
    outwait_a_worker();
    CHECK(timer_delete(timer) == 0);
    meet_worker(NULL, NULL);
}

static void *call_with_cancellation_pending(void *returned) {
    CHECK(pthread_cancel(pthread_self()) == 0);
    outwait_a_worker();
    *(bool *)returned = true;
    pthread_testcancel();
    return NULL;
}

static void the_runtime_is_no_cancellation_point(void) {
    set_schedule(2, 1);
    bool returned = false;
    void *result = NULL;
    CHECK(pthread_join(start_thread(call_with_cancellation_pending, &returned), &result) == 0);
    CHECK(returned && result != NULL);
}

const scenario host_scenarios[] = {
    SCENARIO(a_forked_child_is_parallel_again, BARE_MACHINE),
    SCENARIO(exit_during_a_call_keeps_its_status, BARE_MACHINE),
    SCENARIO(short_calls_make_no_system_call, BARE_MACHINE),
#ifndef HBRT_PORTABLE
    SCENARIO(finding_abandoned_calls_needs_only_futex, BARE_MACHINE),
#endif
    SCENARIO(short_calls_allocate_nothing_and_start_no_thread, ANYWHERE),
    SCENARIO(serial_calls_use_no_clock_and_no_thread, ANYWHERE),
    SCENARIO(deep_calls_give_their_memory_back, BARE_MACHINE),
    SCENARIO(signals_do_not_cut_a_wait_short, BARE_MACHINE),
    SCENARIO(the_runtime_is_no_cancellation_point, BARE_MACHINE),
    {0},
};
