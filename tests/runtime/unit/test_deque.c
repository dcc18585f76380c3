#include "scheduler/deque.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { JOBS = 200000, THIEVES = 3 };

/* The deque never looks inside a job or a call. */
static atomic_uchar times_taken[JOBS];
static const char calls[2];

static struct job *job(size_t number) { return (struct job *)&times_taken[number]; }
static const struct call *call(size_t number) { return (const struct call *)&calls[number]; }

static void push(struct deque *deque, size_t number, size_t call_number) {
    assert_true(hbrt_deque_reserve(deque));
    hbrt_deque_push(deque, job(number), call(call_number));
}

static void the_owner_takes_the_newest_and_a_thief_the_oldest(void **state) {
    (void)state;
    struct deque deque = {0};
    assert_null(hbrt_deque_pop(&deque, NULL));
    assert_null(hbrt_deque_steal(&deque, NULL));
    /* Stealing meanwhile makes each ring wrap around before it is outgrown. */
    for (size_t i = 0; i < 1000; i++) {
        push(&deque, i, 0);
        if (i % 2) assert_ptr_equal(hbrt_deque_steal(&deque, NULL), job(i / 2));
    }
    assert_int_equal(hbrt_deque_length(&deque), 500);
    for (size_t i = 1000; i-- > 500;) assert_ptr_equal(hbrt_deque_pop(&deque, NULL), job(i));
    assert_false(hbrt_deque_offers(&deque, NULL));
    hbrt_deque_destroy(&deque);
}

static void a_job_of_another_call_is_declined(void **state) {
    (void)state;
    struct deque deque = {0};
    push(&deque, 0, 0);
    push(&deque, 1, 1);
    assert_false(hbrt_deque_offers(&deque, call(1)));
    assert_null(hbrt_deque_steal(&deque, call(1)));
    assert_null(hbrt_deque_pop(&deque, call(0)));
    assert_ptr_equal(hbrt_deque_pop(&deque, call(1)), job(1));
    assert_ptr_equal(hbrt_deque_steal(&deque, call(0)), job(0));
    hbrt_deque_destroy(&deque);
}

static void a_kept_job_is_only_the_owners(void **state) {
    (void)state;
    struct deque deque = {0};
    push(&deque, 0, 0);
    for (size_t i = 1; i < 200; i++) {
        assert_true(hbrt_deque_reserve(&deque));
        hbrt_deque_keep(&deque, job(i), call(1));
    }
    assert_ptr_equal(hbrt_deque_steal(&deque, NULL), job(0));
    assert_false(hbrt_deque_offers(&deque, NULL));
    assert_null(hbrt_deque_steal(&deque, call(1)));
    for (size_t i = 200; i-- > 1;) assert_ptr_equal(hbrt_deque_pop(&deque, NULL), job(i));
    push(&deque, 0, 0);
    assert_ptr_equal(hbrt_deque_steal(&deque, NULL), job(0));
    hbrt_deque_destroy(&deque);
}

static atomic_bool all_taken;

static bool take(struct job *taken) {
    if (taken) atomic_fetch_add((atomic_uchar *)taken, 1);
    return taken != NULL;
}

static void *keep_stealing(void *deque) {
    while (!atomic_load(&all_taken)) take(hbrt_deque_steal(deque, NULL));
    return NULL;
}

static void each_job_is_taken_once_in_a_race(void **state) {
    (void)state;
    struct deque deque = {0};
    pthread_t thieves[THIEVES];
    for (int i = 0; i < THIEVES; i++) {
        assert_int_equal(pthread_create(&thieves[i], NULL, keep_stealing, &deque), 0);
    }
    for (size_t i = 0; i < JOBS; i++) {
        push(&deque, i, 0);
        while ((i % 3 == 0 || i == JOBS - 1) && take(hbrt_deque_pop(&deque, NULL))) continue;
    }
    atomic_store(&all_taken, true);
    for (int i = 0; i < THIEVES; i++) assert_int_equal(pthread_join(thieves[i], NULL), 0);
    for (size_t i = 0; i < JOBS; i++) assert_int_equal(times_taken[i], 1);
    hbrt_deque_destroy(&deque);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_owner_takes_the_newest_and_a_thief_the_oldest),
        cmocka_unit_test(a_job_of_another_call_is_declined),
        cmocka_unit_test(a_kept_job_is_only_the_owners),
        cmocka_unit_test(each_job_is_taken_once_in_a_race),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
