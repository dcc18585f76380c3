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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_steps_are_never_put_on_trial),
        cmocka_unit_test(scattered_nodes_get_the_prefetching_loop_at_once),
        cmocka_unit_test(wrong_trials_cost_under_a_hundredth),
        cmocka_unit_test(the_choice_follows_a_change_of_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
