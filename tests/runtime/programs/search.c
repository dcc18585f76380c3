/* Usage: search MODE
 * A number is one of enum trap. The hit waits until the work past it is well under way, so that on
 * any machine there is something to abandon. */
#include "scenarios/spy.h"
#include "search_kernels.h"
#include "search_route.h"
#include "support.h"

#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))

enum {
    KIB = 1024,
    MIB = KIB * KIB,
    DEADLINE_SECONDS = 120,
    ENDLESS = 90,
    ENOUGH_TRESPASSES = 300,
    NAPS_OF_A_STALL = 20,
    MOST_BYTES_KEPT = 8 * MIB, /* in the spare strands and roots of four threads */
};

static const struct schedule {
    unsigned workers, steps;
    bool is_observed;
} schedules[] = {{1, 1, false},   {2, 1, false}, {2, 0, false}, {4, 1, false},
                 {3, 200, false}, {4, 0, false}, {3, 1, true}};

static void start(struct schedule schedule) {
    set_schedule(schedule.workers, schedule.steps);
    hbrt_set_profile(schedule.is_observed);
    if (schedule.is_observed) CHECK(hbrt_set_trace("/dev/null") == 0);
}

static void stop_and_check_for_leaks(void) {
    hbrt_set_profile(false);
    hbrt_shutdown();
    CHECK(spy.live_blocks == 0 && spy.live_bytes == 0);
}

/* ---- Abandoned work ---- */

static struct {
    enum trap trap;
    unsigned workers;
    long cap, bytes_before;
    long last_progress, naps_in_stall; /* for the hit's branch alone */
    bool has_returned;                 /* not atomic, so that ThreadSanitizer checks the join */
    atomic_long trespasses;
} trial;

/* Relaxed, so as to hide no race. */
static long peek(const atomic_long *counter) {
    return atomic_load_explicit(counter, memory_order_relaxed);
}

unsigned long trespass(unsigned long number) {
    CHECK(!trial.has_returned);
    atomic_fetch_add_explicit(&trial.trespasses, 1, memory_order_relaxed);
    return number;
}

static unsigned long trespass_slowly(unsigned long number) {
    for (int i = 0; i < ENOUGH_TRESPASSES; i++) trespass(number);
    sink(0); /* which leaves its thread a root to use again */
    sleep_microseconds(20000);
    return trespass(number);
}

static bool eats_memory(enum trap trap) {
    return trap == ENDLESS_DEPTH || trap == ENDLESS_LOCALS || trap == ENDLESS_LOG ||
           trap == NESTED_ITERATIVE;
}

bool may_hit(void) {
    if (trial.workers == 1) return true;
    sleep_microseconds(100);
    const long bytes = peek(&spy.live_bytes) - trial.bytes_before;
    const long progress = trial.trap == ENDLESS_LOG ? bytes / (64L * KIB) : peek(&trial.trespasses);
    trial.naps_in_stall = progress == trial.last_progress ? trial.naps_in_stall + 1 : 0;
    trial.last_progress = progress;
    if (!eats_memory(trial.trap) && progress >= ENOUGH_TRESPASSES) return true;
    CHECK(!eats_memory(trial.trap) || bytes < trial.cap * 3 / 4);
    return progress > 0 && trial.naps_in_stall >= NAPS_OF_A_STALL;
}

void report_leaf(const unsigned *leaf) {
    if (*leaf == 0) {
        sleep_microseconds(5000); /* so that the other leaf's report is held */
        return;
    }
    trespass(*leaf);
    if (trial.trap == EXIT_IN_A_HELD_EFFECT) exit_at_depth(1);
    spread(1, ENDLESS);
    fail_check("an abandoned call does not return", __FILE__, __LINE__);
}

unsigned long call_outside(enum trap trap) {
    unsigned long state = 0;
    switch (trap) {
    case SLOW_OUTSIDE_CODE: return trespass_slowly(1);
    case NESTED_PARALLEL: return spread(1, ENDLESS);
    case NESTED_ITERATIVE: return sink(1);
    case NESTED_WAITS: return number(&state, ENDLESS);
    case NESTED_SEARCH: return seek(1, ENDLESS);
    case NESTED_TURNS: fold(&state, 1, ENDLESS); return state;
    default: report_leaves(&(unsigned){0}, 0, 2); return 0;
    }
}

static void spring(enum trap trap, unsigned workers) {
    trial.trap = trap;
    trial.workers = workers;
    trial.cap = trap == NESTED_ITERATIVE ? 256 * MIB : 4 * MIB;
    trial.bytes_before = spy.live_bytes;
    trial.last_progress = trial.naps_in_stall = trial.trespasses = 0;
    trial.has_returned = false;
    hbrt_set_max_stack((size_t)trial.cap);
    const bool skips[2] = {false, true};
    CHECK(HIT == (trap == ENDLESS_LOG ? hit_before_endless_log(ROOT, skips)
                                      : hit_before_trap(trap, ROOT, 1)));
    trial.has_returned = true;
    CHECK(lost_effects == 0);
    CHECK(spy.live_bytes < MOST_BYTES_KEPT);
}

static void check_trap(enum trap trap) {
    for (size_t i = 0; i < LENGTH(schedules); i++) {
        start(schedules[i]);
        if (trap == NESTED_ITERATIVE) spring(SLOW_OUTSIDE_CODE, schedules[i].workers);
        spring(trap, schedules[i].workers);
        spring(SLOW_OUTSIDE_CODE, schedules[i].workers); /* on what the first has left behind */
        stop_and_check_for_leaks();
    }
}

/* ---- A workspace, a bound and held effects ---- */

void set_error(int error) { errno = error; }

static void compare_routes(int goal) {
    struct route expected = {0};
    struct route route = {0};
    findings = plain_findings = (struct record){.best = INT_MAX};
    const bool is_found = plain_find_route(&expected, 0, 0, goal);
    const int error = errno;
    errno = 0;
    CHECK(find_route(&route, 0, 0, goal) == is_found && errno == error);
    CHECK(memcmp(&findings, &plain_findings, sizeof findings) == 0);
    CHECK(memcmp(route.is_taken, expected.is_taken, sizeof route.is_taken) == 0);
    CHECK(!is_found || memcmp(route.stops, expected.stops, sizeof route.stops) == 0);
}

static void check_routes(void) {
    for (size_t i = 0; i < LENGTH(schedules); i++) {
        start(schedules[i]);
        for (int goal = 120; goal < 180; goal += 2) compare_routes(goal);
        stop_and_check_for_leaks();
    }
    CHECK(stats_now().promotions > 0);
}

/* Returns the number of requests. A route is found, with work before it and past it. */
static long run_with_refusal(long refused) {
    enum { GOAL = 140 };
    refuse_requests(refused, refused);
    compare_routes(GOAL);
    CHECK(findings.best <= GOAL);
    stop_and_check_for_leaks();
    return spy.requests;
}

static void check_refusals(void) {
    for (unsigned workers = 1; workers <= 3; workers += 2) {
        set_schedule(workers, 1);
        const long requests = run_with_refusal(0);
        CHECK(requests > 30);
        /* More workers make many more, but the new kinds, for the pool, come early. */
        const long last = workers == 1 ? requests : 150;
        for (long refused = 1; refused <= last; refused++) run_with_refusal(refused);
    }
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    alarm(DEADLINE_SECONDS);
    if (strcmp(argv[1], "routes") == 0) {
        check_routes();
    } else if (strcmp(argv[1], "refusals") == 0) {
        check_refusals();
    } else {
        const long trap = strtol(argv[1], NULL, 10);
        CHECK(trap >= 0 && trap < TRAPS);
        check_trap((enum trap)trap);
    }
    return 0;
}
