/* What is promised of branches that are ahead. An early leaf blocks, so that there must be some. */
#include "../scenarios/spy.h"
#include "turns.h"

#include <errno.h>
#include <fenv.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { KIB = 1024, MIB = 1024 * KIB, LEAVES = 64, BLOCKING_LEAF = 1, HOLDING_LEAF = 40 };

/* Relaxed, so that the test hides no race from ThreadSanitizer. */
static long read_count(const atomic_long *count) {
    return atomic_load_explicit(count, memory_order_relaxed);
}

static void raise_to(atomic_long *count, long value) {
    long seen = read_count(count);
    while (seen < value && !atomic_compare_exchange_weak_explicit(
                               count, &seen, value, memory_order_relaxed, memory_order_relaxed)) {
    }
}

static void block_until(const atomic_long *count, long least) {
    while (read_count(count) < least) sleep_microseconds(100);
}

/* ---- One leaf that acts ahead of its turn ---- */

struct overtaking {
    void (*ahead)(struct overtaking *overtaking);
    void (*at_the_end)(struct overtaking *overtaking);
    FILE *file;
    atomic_long acted, applied;
};

static uint64_t overtake(unsigned index, void *data) {
    struct overtaking *overtaking = data;
    if (index == BLOCKING_LEAF) block_until(&overtaking->acted, 1);
    if (index == HOLDING_LEAF) {
        overtaking->ahead(overtaking);
        raise_to(&overtaking->acted, 1);
    }
    if (index == LEAVES - 1 && overtaking->at_the_end) overtaking->at_the_end(overtaking);
    return index;
}

static void run_overtaking(struct overtaking *overtaking) {
    set_schedule(2, 1);
    turn_halves(0, LEAVES, overtake, overtaking);
}

static void note_applied(void *overtaking, uint64_t count) {
    raise_to(&((struct overtaking *)overtaking)->applied, (long)count);
}

static void hold_note(struct overtaking *overtaking) { CHECK(defer(note_applied, overtaking, 1)); }

/* It never awaits the turn. Holding more is its only chance to notice that. */
static void block_until_applied(struct overtaking *overtaking) {
    while (!read_count(&overtaking->applied)) {
        defer(note_applied, overtaking, 0);
        sleep_microseconds(1000);
    }
}

static void check_flow(void) {
    run_overtaking(&(struct overtaking){.ahead = hold_note, .at_the_end = block_until_applied});
}

static void print_ahead(struct overtaking *overtaking) {
    errno = 0;
    CHECK(hbrt_fprintf(overtaking->file, "%d\n", 42) == 3 && hbrt_fflush(overtaking->file) == 0);
    CHECK(errno == 0 && !ferror(overtaking->file));
}

static void await_turn(struct overtaking *overtaking) {
    hbrt_await_turn();
    CHECK(ferror(overtaking->file));
}

static void check_write_error(void) {
    for (int i = 0; i < 20; i++) {
        FILE *full = fopen("/dev/full", "w");
        CHECK(full != NULL);
        errno = 0;
        run_overtaking(&(struct overtaking){print_ahead, i % 2 ? await_turn : NULL, full, 0, 0});
        CHECK(errno == ENOSPC && ferror(full));
        (void)fclose(full);
    }
}

static void check_rounding(void *overtaking, uint64_t mode) {
    CHECK(fegetround() == (int)mode && !defer(note_applied, overtaking, 1));
}

static void hold_rounding_check(struct overtaking *overtaking) {
    CHECK(defer(check_rounding, overtaking, FE_UPWARD));
}

static void check_context(void) {
    struct overtaking overtaking = {.ahead = hold_rounding_check};
    CHECK(fesetround(FE_UPWARD) == 0);
    run_overtaking(&overtaking);
    CHECK(read_count(&overtaking.applied) == 1);
}

/* It runs on the pool's thread, since the caller's is blocked. */
static void write_at_once(struct overtaking *overtaking) {
    (void)fputs("nobody reads this", overtaking->file);
}

static void die_of_a_broken_pipe(void) {
    int ends[2];
    CHECK(signal(SIGPIPE, SIG_DFL) != SIG_ERR && pipe(ends) == 0 && close(ends[0]) == 0);
    FILE *file = fdopen(ends[1], "w");
    CHECK(file && setvbuf(file, NULL, _IONBF, 0) == 0);
    run_overtaking(&(struct overtaking){.ahead = write_at_once, .file = file});
}

/* ---- exit as a held effect ---- */

static void count_leaf(void *count, uint64_t index) { CHECK((*(unsigned *)count)++ == index); }

static void exit_with_count(void *count, uint64_t unused) {
    (void)unused;
    hbrt_await_end();
    exit((int)*(const unsigned *)count);
}

static uint64_t hold_exit(unsigned index, void *count) {
    if (index >= HOLDING_LEAF + 3) defer(exit_with_count, count, 0);
    return index;
}

/* Each exit is held in a nested call, and must wait for what the outer call has held. */
static uint64_t count_and_nest(unsigned index, void *count) {
    dawdle(index);
    defer(count_leaf, count, index);
    return turn_sum(index, index + 4, hold_exit, count);
}

static void *check_held_exit(void *unused) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(DEADLINE_SECONDS);
        turn_halves(0, LEAVES, count_and_nest, &(unsigned){0});
        _exit(0);
    }
    CHECK(exit_status_of(child) == HOLDING_LEAF + 1);
    return unused;
}

static void check_held_exits(void) { on_each_schedule(check_held_exit); }

/* ---- Helping ---- */

/* The other thread takes the second half and waits there, so only a waiter can unblock this one. */
static uint64_t need_help(unsigned index, void *helped) {
    if (index == BLOCKING_LEAF) block_until(helped, 1);
    if (index >= LEAVES / 2) hbrt_await_turn();
    if (index == LEAVES / 4) raise_to(helped, 1);
    return index;
}

static void check_helping(void) {
    set_schedule(2, 1);
    for (int i = 0; i < 20; i++) {
        atomic_long helped = 0;
        turn_halves(0, LEAVES, need_help, &helped);
    }
}

/* Gives a count that must reach `least` the time to go further than it should. */
static void block_until_still(const atomic_long *count, long least) {
    block_until(count, least);
    for (long seen = 0; seen != read_count(count);) {
        seen = read_count(count);
        sleep_microseconds(20000);
    }
}

struct nesting {
    size_t leaf_bytes;
    long least;
    atomic_long deepest;
};

static uint64_t wait_in_a_large_frame(unsigned index, void *data) {
    static __thread long depth;
    struct nesting *nesting = data;
    volatile char filler[nesting->leaf_bytes];
    filler[0] = 1;
    if (index == BLOCKING_LEAF) block_until_still(&nesting->deepest, nesting->least);
    raise_to(&nesting->deepest, ++depth);
    hbrt_await_turn();
    depth--;
    return (uint64_t)filler[0];
}

static long deepest_nesting(size_t leaf_bytes, long least) {
    struct nesting nesting = {.leaf_bytes = leaf_bytes, .least = least};
    set_schedule(2, 1);
    turn_left_comb(0, 1000, wait_in_a_large_frame, &nesting);
    return read_count(&nesting.deepest);
}

static void check_nesting(void) {
    CHECK(deepest_nesting(1, 20) <= 49);
    CHECK(deepest_nesting((size_t)20 * KIB, 3) <= 4);
}

/* ---- The bound on what is held ---- */

enum { TEXT = 8 * KIB, FLOODING_LEAVES = 4096 };

struct flood {
    FILE *file;
    long least;
    atomic_long peak;
    size_t written;
};

static ssize_t count_bytes(void *flood, const char *bytes, size_t size) {
    (void)bytes;
    ((struct flood *)flood)->written += size;
    return (ssize_t)size;
}

static uint64_t write_much(unsigned index, void *data) {
    static const char text[TEXT];
    struct flood *flood = data;
    if (index == BLOCKING_LEAF) block_until_still(&flood->peak, flood->least);
    hbrt_fwrite(text, 1, sizeof text, flood->file);
    raise_to(&flood->peak, read_count(&spy.live_bytes));
    return index;
}

static long peak_of_flood(walk *function, long least) {
    struct flood flood = {.least = least};
    flood.file = fopencookie(&flood, "w", (cookie_io_functions_t){.write = count_bytes});
    set_schedule(2, 1);
    function(0, FLOODING_LEAVES, write_much, &flood);
    CHECK(fclose(flood.file) == 0 && flood.written == (size_t)TEXT * FLOODING_LEAVES);
    return read_count(&flood.peak);
}

static uint64_t write_nothing(unsigned index, void *peak) {
    raise_to(peak, read_count(&spy.live_bytes));
    return index;
}

/* The comb has a join and a task for each leaf at once, which are no part of the bound. */
static long peak_of_comb_alone(void) {
    atomic_long peak = 0;
    set_schedule(1, 1);
    turn_left_comb(0, FLOODING_LEAVES, write_nothing, &peak);
    return read_count(&peak);
}

static void check_bound(void) {
    CHECK(peak_of_flood(turn_halves, 128L * KIB) < 8L * MIB);
    const long comb = peak_of_comb_alone();
    CHECK(peak_of_flood(turn_left_comb, 8L * MIB) < comb + (8L * MIB) + (768L * KIB));
}

/* ---- The profile ---- */

static long thread_microseconds(void) {
    struct timespec time;
    CHECK(clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time) == 0);
    return (time.tv_sec * 1000000) + (time.tv_nsec / 1000);
}

static uint64_t work_and_wait(unsigned index, void *waits_first) {
    if (*(const bool *)waits_first) hbrt_await_turn();
    for (const long start = thread_microseconds(); thread_microseconds() - start < 1000;) continue;
    hbrt_await_turn();
    return index;
}

static void check_span(void) {
    hbrt_set_profile(1);
    for (unsigned i = 0; i < 4; i++) {
        bool waits_first = i % 2;
        set_schedule(i < 2 ? 1 : 3, 1);
        hbrt_reset_stats();
        turn_halves(0, LEAVES, work_and_wait, &waits_first);
        const hbrt_stats stats = stats_now();
        CHECK(stats.work_seconds >= LEAVES * 0.99e-3);
        CHECK(waits_first ? stats.span_seconds >= LEAVES * 0.99e-3
                          : stats.span_seconds < stats.work_seconds / 2);
    }
    hbrt_set_profile(0);
}

const struct mode limit_modes[] = {
    {"flow", check_flow},
    {"write-error", check_write_error},
    {"context", check_context},
    {"broken-pipe", die_of_a_broken_pipe},
    {"held-exits", check_held_exits},
    {"helping", check_helping},
    {"nesting", check_nesting},
    {"bound", check_bound},
    {"span", check_span},
    {0},
};
