/* Usage: turns MODE
 * The modes here are of leaves that call hbrt_await_end by hand. */
#include "turns.h"

#include <errno.h>
#include <hbgen/tasks.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LEAVES = 64, INNER_LEAVES = 8, CALLERS = 3 };

struct walk_call {
    walk *function;
    unsigned low, high;
    leaf_function *leaf;
    void *data;
    hbrt_task *done;
};

static void walk_in_task(void *data) {
    const struct walk_call *call = data;
    call->function(call->low, call->high, call->leaf, call->data);
    hbrt_join_task(call->done);
}

static void fork_walk(void *data, hbrt_task *done) {
    ((struct walk_call *)data)->done = done;
    hbrt_task *task = hbrt_make_task(walk_in_task, data);
    CHECK(task != NULL);
    hbrt_join_task(task);
    sched_yield();
}

static uint64_t by_hand(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    struct walk_call call = {hash_leaves, low, high, leaf, data, NULL};
    CHECK(hbrt_run_tasks(fork_walk, &call) == 0);
    return 0;
}

/* The outer function's leaves call the inner one, if any. hash_leaves lacks the trait. */
static const struct nest {
    walk *outer, *inner;
} nests[] = {
    {turn_halves, NULL},
    {turn_sum, NULL},
    {turn_loop, NULL},
    {turn_flat, NULL},
    {turn_left_comb, NULL},
    {turn_right_comb, NULL},
    {turn_halves, turn_loop},
    {turn_loop, turn_serially},
    {turn_sum, hash_leaves},
    {hash_leaves, turn_halves},
    {hash_leaves, turn_serially},
    {turn_serially, hash_leaves},
    {turn_halves, by_hand},
};

struct trial {
    struct nest nest;
    leaf_function *leaf;
    bool waits[LEAVES];
    bool done[LEAVES]; /* not atomic, so that ThreadSanitizer checks the hand-over */
};

/* With `one_in` 1, every leaf waits, and so does every thread but one. */
static struct trial make_trial(struct nest nest, leaf_function *leaf, unsigned one_in,
                               uint64_t *seed) {
    struct trial trial = {.nest = nest, .leaf = leaf};
    for (unsigned i = 0; i < LEAVES; i++) trial.waits[i] = next_random(seed) % one_in == 0;
    return trial;
}

static uint64_t call_inner(unsigned index, void *data) {
    struct trial *trial = data;
    return trial->nest.inner(index * INNER_LEAVES, (index + 1) * INNER_LEAVES, trial->leaf, trial);
}

static void run_trial(struct trial *trial) {
    if (trial->nest.inner) {
        trial->nest.outer(0, LEAVES / INNER_LEAVES, call_inner, trial);
    } else {
        trial->nest.outer(0, LEAVES, trial->leaf, trial);
    }
}

void dawdle(unsigned index) {
    if (index % 16 == 1) sleep_microseconds(300);
}

static uint64_t check_earlier_leaves(unsigned index, void *data) {
    struct trial *trial = data;
    dawdle(index);
    if (trial->waits[index]) {
        errno = EDOM;
        hbrt_await_end();
        hbrt_await_end();
        CHECK(errno == EDOM);
        for (unsigned i = 0; i < index; i++) CHECK(trial->done[i]);
    }
    trial->done[index] = true;
    return index;
}

static void *check_each_nest(void *seed) {
    for (size_t i = 0; i < 2 * LENGTH(nests); i++) {
        struct trial trial = make_trial(nests[i / 2], check_earlier_leaves, i % 2 ? 1 : 6, seed);
        run_trial(&trial);
        for (unsigned leaf = 0; leaf < LEAVES; leaf++) CHECK(trial.done[leaf]);
        hbrt_await_end();
    }
    return NULL;
}

void on_each_schedule(seeded_check *check) {
    static const struct {
        unsigned workers;
        unsigned long steps;
    } schedules[] = {{1, 1}, {2, 1}, {2, 0}, {3, 70}, {4, 200}, {8, 1}};
    uint64_t seed = 1;
    for (size_t i = 0; i < LENGTH(schedules); i++) {
        set_schedule(schedules[i].workers, schedules[i].steps);
        check(&seed);
    }
}

void from_several_threads(seeded_check *check, uint64_t *seed) {
    pthread_t threads[CALLERS];
    uint64_t seeds[CALLERS];
    for (int i = 0; i < CALLERS; i++) {
        seeds[i] = next_random(seed);
        CHECK(pthread_create(&threads[i], NULL, check, &seeds[i]) == 0);
    }
    for (int i = 0; i < CALLERS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

static void *check_from_several_threads(void *seed) {
    from_several_threads(check_each_nest, seed);
    return NULL;
}

static uint64_t exit_with_index(unsigned index, void *data) {
    dawdle(index);
    if (!((const struct trial *)data)->waits[index]) return index;
    hbrt_await_end();
    exit((int)index);
}

int exit_status_of(pid_t child) {
    int status = 0;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status);
}

static void *check_leftmost_exit_wins(void *seed) {
    for (size_t i = 0; i < LENGTH(nests); i++) {
        struct trial trial = make_trial(nests[i], exit_with_index, 2, seed);
        const unsigned first = 2 + next_random(seed) % (LEAVES / 2);
        for (unsigned leaf = 0; leaf <= first; leaf++) trial.waits[leaf] = leaf == first;
        const pid_t child = fork();
        if (child == 0) {
            alarm(DEADLINE_SECONDS);
            run_trial(&trial);
            _exit(LEAVES);
        }
        CHECK(exit_status_of(child) == (int)first);
    }
    return NULL;
}

struct overtaking {
    void (*action)(void);
    atomic_bool acted;
};

/* Leaf 1 ends only once leaf 3 has, so the action must not wait for it. */
static uint64_t overtake(unsigned index, void *data) {
    struct overtaking *overtaking = data;
    while (index == 1 && !atomic_load(&overtaking->acted)) sleep_microseconds(100);
    if (index == 3) {
        overtaking->action();
        atomic_store(&overtaking->acted, true);
    }
    return index;
}

static void await_turn_in_a_forked_child(void) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(DEADLINE_SECONDS);
        hbrt_await_end();
        _exit(0);
    }
    CHECK(exit_status_of(child) == 0);
}

static void check_exemptions(void) {
    hbrt_await_end();
    set_schedule(2, 1);
    turn_halves(0, LEAVES, index_leaf, NULL); /* must leave no trait behind */
    hash_leaves(0, 4, overtake, &(struct overtaking){.action = hbrt_await_end});
    turn_halves(0, 4, overtake, &(struct overtaking){.action = await_turn_in_a_forked_child});
    CHECK(stats_now().steals > 0);
}

static void check_order(void) {
    on_each_schedule(check_each_nest);
    CHECK(stats_now().steals > 0);
}

static void check_callers(void) {
    on_each_schedule(check_from_several_threads);
    CHECK(stats_now().steals > 0);
}

static void check_exits(void) { on_each_schedule(check_leftmost_exit_wins); }

static const struct mode order_modes[] = {
    {"order", check_order},
    {"callers", check_callers},
    {"exits", check_exits},
    {"exemptions", check_exemptions},
    {0},
};

int main(int argc, char **argv) {
    CHECK(argc == 2);
    alarm(DEADLINE_SECONDS);
    const struct mode *const lists[] = {order_modes, effect_modes, limit_modes};
    for (size_t i = 0; i < LENGTH(lists); i++) {
        for (const struct mode *mode = lists[i]; mode->name; mode++) {
            if (strcmp(argv[1], mode->name) != 0) continue;
            mode->run();
            return 0;
        }
    }
    fail_check("a known mode", __FILE__, __LINE__);
}
