/* The choice of loop, against a simulated machine whose steps take a set time in each. */
#include "strands/prefetch.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { TICK = 25000, SECOND = 40000 /* ticks */ };

/* Returns the steps done, in thousandths of what the better loop alone would have done. */
static uint64_t simulate(struct prefetch_tuner *tuner, uint64_t plain_nanoseconds,
                         uint64_t prefetching_nanoseconds, uint64_t ticks) {
    const uint64_t plain = TICK / plain_nanoseconds;
    const uint64_t prefetching = TICK / prefetching_nanoseconds;
    uint64_t done = 0;
    for (uint64_t i = 0; i < ticks; i++) {
        const uint64_t steps = should_prefetch(tuner) ? prefetching : plain;
        hbrt_tune_prefetch(tuner, TICK, steps);
        done += steps;
    }
    return 1000 * done / (ticks * (plain > prefetching ? plain : prefetching));
}

static void fast_steps_are_never_put_on_trial(void **state) {
    (void)state;
    assert_int_equal(simulate(&(struct prefetch_tuner){0}, 5, 10, SECOND), 1000);
}

static void scattered_nodes_get_the_prefetching_loop_at_once(void **state) {
    (void)state;
    assert_in_range(simulate(&(struct prefetch_tuner){0}, 120, 40, 100), 900, 999);
    assert_in_range(simulate(&(struct prefetch_tuner){0}, 120, 40, SECOND), 990, 999);
}

static void wrong_trials_cost_under_a_hundredth(void **state) {
    (void)state;
    assert_in_range(simulate(&(struct prefetch_tuner){0}, 30, 60, SECOND), 990, 999);
}

static void the_choice_follows_a_change_of_input(void **state) {
    (void)state;
    struct prefetch_tuner tuner = {0};
    simulate(&tuner, 120, 40, SECOND);
    assert_true(tuner.choice);
    assert_in_range(simulate(&tuner, 5, 10, SECOND), 990, 1000);
    assert_false(tuner.choice);
    assert_in_range(simulate(&tuner, 120, 40, SECOND), 980, 1000);
}

static uint64_t ticks_off_the_native_path(struct prefetch_tuner *tuner, uint64_t step_nanoseconds) {
    uint64_t ticks = 0;
    for (uint64_t i = 0; i < SECOND; i++) {
        ticks += is_tuning(tuner);
        hbrt_tune_prefetch(tuner, TICK, TICK / step_nanoseconds);
    }
    return ticks;
}

static void native_code_is_seldom_left_for_a_sample(void **state) {
    (void)state;
    struct prefetch_tuner fast = hbrt_new_tuner(false, true);
    assert_false(is_tuning(&fast));
    assert_in_range(ticks_off_the_native_path(&fast, 1), 1, SECOND / 100);
    struct prefetch_tuner slow = hbrt_new_tuner(false, true);
    assert_in_range(ticks_off_the_native_path(&slow, 30), 1, SECOND / 40);
}

static void scattered_nodes_get_their_scout(void **state) {
    (void)state;
    struct prefetch_tuner tuner = hbrt_new_tuner(false, true);
    assert_in_range(simulate(&tuner, 15, 6, SECOND), 990, 999);
    assert_true(tuner.choice);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_steps_are_never_put_on_trial),
        cmocka_unit_test(scattered_nodes_get_the_prefetching_loop_at_once),
        cmocka_unit_test(wrong_trials_cost_under_a_hundredth),
        cmocka_unit_test(the_choice_follows_a_change_of_input),
        cmocka_unit_test(native_code_is_seldom_left_for_a_sample),
        cmocka_unit_test(scattered_nodes_get_their_scout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
