/* errno, which must follow the computation from thread to thread. */
#include "scenario.h"
#include "spy.h"

#include <errno.h>
#include <sched.h>

enum { LEAVES = 64, ROUNDS = 12 };

static uint64_t expect_errno(unsigned index, void *unused) {
    CHECK(errno == EDOM);
    return index_leaf(index, unused);
}

static void the_runtime_leaves_errno_alone(void) {
    const tree t = make_tree(RANDOM_SPLITS, 3000, 1);
    refuse_requests(5, 5);
    errno = EDOM;
    CHECK(descend(1000000, expect_errno, NULL) != 0 && errno == EDOM);
    set_schedule(0, 1); /* the default count opens files, some of which are missing */
    CHECK(hash_tree(t.root) == t.hash && errno == EDOM);
    free_tree(t);
}

/* `errors` has what each leaf sets errno to, or 0 if it leaves it alone. */
static uint64_t set_errno(unsigned index, void *errors) {
    const int error = ((const int *)errors)[index];
    if (index % 8 == 0) sched_yield();
    if (error != 0) errno = error;
    return index;
}

static uint64_t set_errno_in_inner_call(unsigned index, void *errors) {
    return hash_leaves(8 * index, 8 * index + 8, set_errno, errors);
}

static void check_against_serial(int before, int errors[LEAVES]) {
    errno = before;
    plain_hash_leaves(0, LEAVES, set_errno, errors);
    const int expected = errno;
    errno = before;
    hash_leaves(0, LEAVES, set_errno, errors);
    CHECK(errno == expected);
    errno = before;
    hash_leaves(0, LEAVES / 8, set_errno_in_inner_call, errors);
    CHECK(errno == expected);
}

/* No leaf sets it, or one, or several. The workers keep the values of earlier rounds. */
static void errno_ends_as_in_the_serial_program(void) {
    static const unsigned long beats[] = {1, 3, 70, 300};
    uint64_t seed = 1;
    for (unsigned workers = 1; workers <= 4; workers++) {
        for (size_t i = 0; i < ROUNDS * sizeof beats / sizeof *beats; i++) {
            set_schedule(workers, beats[i / ROUNDS]);
            int errors[LEAVES] = {0};
            for (size_t set = 0; set < i % 4; set++) {
                errors[next_random(&seed) % LEAVES] = 1 + (int)(next_random(&seed) % 100);
            }
            check_against_serial(i % 3 ? 0 : EDOM, errors);
        }
    }
    CHECK(stats_now().promotions > 0);
}

static void set_range_error(void *unused) {
    (void)unused;
    errno = ERANGE;
}

static void expect_no_error(void *unused) { CHECK(errno == 0 && !unused); }

static void errno_comes_back_from_a_worker(void) {
    set_schedule(2, 0);
    for (int profiled = 0; profiled <= 1; profiled++) {
        hbrt_set_profile(profiled);
        errno = 0;
        meet_worker(set_range_error, NULL);
        CHECK(errno == ERANGE);
        errno = EDOM;
        meet_worker(expect_no_error, NULL);
        CHECK(errno == EDOM);
    }
    hbrt_set_profile(0);
}

const scenario error_scenarios[] = {
    SCENARIO(the_runtime_leaves_errno_alone, ANYWHERE),
    SCENARIO(errno_ends_as_in_the_serial_program, ANYWHERE),
    SCENARIO(errno_comes_back_from_a_worker, ANYWHERE),
    {0},
};
