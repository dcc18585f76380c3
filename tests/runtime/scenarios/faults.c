/* Memory and threads that are not to be had. */
#include "scenario.h"
#include "spy.h"

#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OUT_OF_MEMORY_STATUS = 43 };

/* Between them these reach every place where the runtime allocates. */
static void run_workload(void *data) {
    const tree *t = data;
    uint64_t hash = 0;
    hash_into(t->root, &hash);
    CHECK(hash == t->hash);
    CHECK(hash_wide(t->root).hash == t->hash);
    hash_fan_into(1, 20, 1, &hash);
    CHECK(hash == plain_hash_fan(1, 20, 1));
}

static void any_one_refusal_changes_no_answer(void) {
    tree t = make_tree(LEFT_COMB, 16, 1);
    for (unsigned workers = 1; workers <= 3; workers += 2) {
        set_schedule(workers, 1);
        long refused = 0;
        do {
            refused++;
            refuse_requests(refused, refused);
            run_workload(&t);
            hbrt_shutdown();
            CHECK(spy.live_blocks == 1); /* the tree */
        } while (spy.requests >= refused);
        CHECK(refused > 30);
    }
    free_tree(t);
}

static void any_one_refusal_spares_a_deep_call(void) {
    const uint64_t expected = descend(400000, index_leaf, NULL);
    long refused = 0;
    do {
        hbrt_shutdown();
        refused++;
        refuse_requests(refused, refused);
        CHECK(descend(400000, index_leaf, NULL) == expected);
    } while (spy.requests >= refused);
    CHECK(refused > 5);
}

static void exit_out_of_memory(const char *function, const char *cause) {
    CHECK(strncmp(function, "hash_", 5) == 0 && strstr(cause, "the system has no more"));
    _exit(OUT_OF_MEMORY_STATUS);
}

static void lasting_refusals_end_rightly_or_in_the_handler(void) {
    tree t = make_tree(LEFT_COMB, 16, 1);
    set_schedule(3, 1);
    CHECK(hbrt_set_out_of_memory_handler(exit_out_of_memory) == NULL);
    int handled = 0;
    for (long first = 1; first < 150; first++) {
        refuse_requests(first, LONG_MAX);
        const int status = status_of_child(run_workload, &t);
        CHECK(WIFEXITED(status));
        CHECK(WEXITSTATUS(status) == 0 || WEXITSTATUS(status) == OUT_OF_MEMORY_STATUS);
        handled += status != 0;
    }
    CHECK(handled > 0);
    free_tree(t);
}

static void a_call_that_can_allocate_no_task_stays_serial(void) {
    const tree t = make_tree(BALANCED, 5000, 1);
    set_schedule(1, 0);
    CHECK(hash_tree(t.root) == t.hash);
    set_schedule(4, 1);
    refuse_requests(1, LONG_MAX);
    CHECK(hash_tree(t.root) == t.hash);
    CHECK(spy.requests > 0 && stats_now().promotions == 0);
    free_tree(t);
}

/* A heap that is really full takes several system calls to say so. */
static void a_full_heap_is_seldom_asked(void) {
    const tree t = make_tree(BALANCED, 100000, 1);
    /* First with no worker for this thread, and then with no room for a task. */
    for (unsigned long steps = 0; steps <= 1; steps++) {
        refuse_requests(0, 0);
        set_schedule(1, steps);
        CHECK(hash_tree(t.root) == t.hash);
        set_schedule(4, 1);
        refuse_requests(1, LONG_MAX);
        CHECK(hash_tree(t.root) == t.hash);
        CHECK(spy.requests > 0 && spy.requests < 1000);
    }
    free_tree(t);
}

static void a_first_call_needs_no_memory(void) {
    const tree t = make_tree(BALANCED, 100000, 1);
    set_schedule(4, 0);
    refuse_requests(1, LONG_MAX);
    CHECK(hash_tree(t.root) == t.hash);
    CHECK(spy.requests > 0 && spy.requests < 100);
    free_tree(t);
}

/* The stack is more than half full and would like to grow, each time that the fuel runs out.
 * Under a counted beat, even a short call runs in the loop. */
static void a_stack_that_cannot_grow_seldom_asks(void) {
    const tree one = make_tree(LEFT_COMB, 1, 1);
    const tree deep = make_tree(LEFT_COMB, 90, 1);
    set_schedule(1, 1000000);
    CHECK(sum_tree(one.root) == one.sum);
    refuse_requests(1, LONG_MAX);
    for (int i = 0; i < 1000; i++) CHECK(sum_tree(deep.root) == deep.sum);
    CHECK(spy.requests > 0 && spy.requests < 100);
    free_tree(one);
    free_tree(deep);
}

static void a_call_that_can_start_no_thread_goes_on(void) {
    const tree t = make_tree(RANDOM_SPLITS, 5000, 1);
    set_schedule(4, 1);
    spy.refuses_threads = true;
    CHECK(hash_tree(t.root) == t.hash);
    CHECK(stats_now().promotions > 0 && stats_now().steals == 0);
    spy.refuses_threads = false;
    meet_worker(NULL, NULL);
    free_tree(t);
}

/* Promoting every frame would take several times the cap. */
static void promotions_leave_room_for_frames(void) {
    const tree t = make_tree(LEFT_COMB, 100000, 1);
    set_schedule(2, 1);
    hbrt_set_max_stack(4 << 20);
    CHECK(hash_tree(t.root) == t.hash && stats_now().promotions > 1000);
    free_tree(t);
}

static jmp_buf recovery;
static bool expecting_overflow;

static void recover(const char *function, const char *cause) {
    CHECK(strcmp(function, "descend") == 0 && strstr(cause, "HB_MAX_STACK"));
    CHECK(expecting_overflow);
    expecting_overflow = false;
    longjmp(recovery, 1);
}

/* Far down the C stack, where the calls that follow overwrite nothing. */
static __attribute__((noinline)) void overflow_and_recover(void) {
    volatile char filler[64 << 10];
    filler[0] = 0;
    if (setjmp(recovery) != 0) return;
    CHECK(filler[0] == 0);
    descend(UINT_MAX, index_leaf, NULL);
    fail_check("the call returned", __FILE__, __LINE__);
}

static void a_handler_can_leave_a_serial_call(void) {
    hbrt_set_max_stack(4 << 20);
    hbrt_set_out_of_memory_handler(recover);
    for (int i = 0; i < 3; i++) {
        expecting_overflow = true;
        overflow_and_recover();
        CHECK(spy.live_bytes > 3 << 20 && spy.live_bytes < 5 << 20);
        CHECK(descend(300000, index_leaf, NULL) != 0);
    }
    CHECK(hbrt_set_out_of_memory_handler(NULL) == recover);
}

static void just_return(const char *function, const char *cause) { CHECK(function && cause); }

static void overflow(void *unused) { descend(UINT_MAX, index_leaf, unused); }

static void a_handler_that_returns_aborts(void) {
    hbrt_set_max_stack(1 << 20);
    hbrt_set_out_of_memory_handler(just_return);
    const int status = status_of_child(overflow, NULL);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
}

const scenario fault_scenarios[] = {
    SCENARIO(any_one_refusal_changes_no_answer, ANYWHERE),
    SCENARIO(any_one_refusal_spares_a_deep_call, ANYWHERE),
    SCENARIO(lasting_refusals_end_rightly_or_in_the_handler, BARE_MACHINE),
    SCENARIO(a_call_that_can_allocate_no_task_stays_serial, ANYWHERE),
    SCENARIO(a_full_heap_is_seldom_asked, ANYWHERE),
    SCENARIO(a_first_call_needs_no_memory, ANYWHERE),
    SCENARIO(a_stack_that_cannot_grow_seldom_asks, ANYWHERE),
    SCENARIO(a_call_that_can_start_no_thread_goes_on, ANYWHERE),
    SCENARIO(promotions_leave_room_for_frames, ANYWHERE),
    SCENARIO(a_handler_can_leave_a_serial_call, ANYWHERE),
    SCENARIO(a_handler_that_returns_aborts, BARE_MACHINE),
    {0},
};
