/* Seeded mixtures of every form of shared effect, against the same statements in plain C. */
#include "../scenarios/spy.h"
#include "turns.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LEAVES = 128, INNER_LEAVES = 8, BINS = 40, TOTALS = 32, FOLDS = HBRT_FOLD_NOTHING + 1 };
enum { WIDTHS = 4, LONG_TEXT = 3000, TOO_LONG_TO_HOLD = 270000, STREAM_BUFFER = 256 };
enum { OUT_OF_MEMORY_STATUS = 43 };

union number {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
};

/* Nothing here is atomic, so that ThreadSanitizer checks the hand-over. */
struct state {
    uint64_t history; /* of appends and reads */
    uint64_t writes;  /* each that reached either stream's device, with its length */
    double sum;
    union number numbers[FOLDS][WIDTHS];
    uint16_t bins[BINS];
};

struct world {
    struct state state;
    bool is_plain;
    uint64_t seed;
    unsigned wait_one_in;
    walk *inner;
    FILE *buffered, *unbuffered;
};

struct deferred {
    void (*run)(void *data, uint64_t number);
    void *data;
    uint64_t number;
};

static hbrt_size run_deferred(const void *operands) {
    struct deferred deferred;
    memcpy(&deferred, operands, sizeof deferred);
    deferred.run(deferred.data, deferred.number);
    return sizeof deferred;
}

bool defer(void (*run)(void *data, uint64_t number), void *data, uint64_t number) {
    const struct deferred deferred = {run, data, number};
    void *room = hbrt_hold(run_deferred, sizeof deferred);
    if (room) {
        memcpy(room, &deferred, sizeof deferred);
    } else {
        run(data, number);
    }
    return room != NULL;
}

/* ---- The forms ---- */

static uint64_t extended(uint64_t value, size_t width, bool is_signed) {
    const unsigned unused = 64 - (CHAR_BIT * (unsigned)width);
    return is_signed ? (uint64_t)((int64_t)(value << unused) >> unused) : value << unused >> unused;
}

static uint64_t folded(enum hbrt_fold fold, uint64_t old, uint64_t term) {
    switch (fold) {
    case HBRT_FOLD_ADD: return old + term;
    case HBRT_FOLD_MULTIPLY: return old * term;
    case HBRT_FOLD_AND: return old & term;
    case HBRT_FOLD_OR: return old | term;
    case HBRT_FOLD_XOR: return old ^ term;
    case HBRT_FOLD_MIN_SIGNED: return (int64_t)term < (int64_t)old ? term : old;
    case HBRT_FOLD_MAX_SIGNED: return (int64_t)term > (int64_t)old ? term : old;
    case HBRT_FOLD_MIN_UNSIGNED: return term < old ? term : old;
    case HBRT_FOLD_MAX_UNSIGNED: return term > old ? term : old;
    default: return term;
    }
}

static void fold_plainly(union number *place, enum hbrt_fold fold, size_t width, uint64_t term) {
    const bool is_signed = fold == HBRT_FOLD_MIN_SIGNED || fold == HBRT_FOLD_MAX_SIGNED;
    if (fold == HBRT_FOLD_NOTHING) return;
    if (width == 1) place->u8 = (uint8_t)folded(fold, extended(place->u8, 1, is_signed), term);
    if (width == 2) place->u16 = (uint16_t)folded(fold, extended(place->u16, 2, is_signed), term);
    if (width == 4) place->u32 = (uint32_t)folded(fold, extended(place->u32, 4, is_signed), term);
    if (width == 8) place->u64 = folded(fold, place->u64, term);
}

static void fold_number(struct world *world, uint64_t random) {
    static __thread hbrt_total totals[FOLDS][WIDTHS];
    const enum hbrt_fold fold = (enum hbrt_fold)(random % FOLDS);
    const size_t column = random / FOLDS % WIDTHS;
    const size_t width = (size_t)1 << column;
    const bool is_signed = fold == HBRT_FOLD_MIN_SIGNED || fold == HBRT_FOLD_MAX_SIGNED;
    const uint64_t term =
        extended((random * 0x9e3779b97f4a7c15U) >> 5 | 1 | random << 59, width, is_signed);
    union number *place = &world->state.numbers[fold][column];
    if (world->is_plain) {
        fold_plainly(place, fold, width, term);
        return;
    }
    hbrt_total *total = &totals[fold][column];
    CHECK(total->hbrt_place == place || hbrt_open_total(total, place, fold, width));
    total->hbrt_value = folded(fold, total->hbrt_value, term);
}

/* There are more bins than totals, so some push each other out. */
static void count_in_bin(struct world *world, uint64_t random) {
    static __thread hbrt_total totals[TOTALS];
    uint16_t *place = &world->state.bins[random % BINS];
    if (world->is_plain) {
        ++*place;
        return;
    }
    hbrt_total *total = &totals[(uintptr_t)place / sizeof *place % TOTALS];
    if (total->hbrt_place == place || hbrt_open_total(total, place, HBRT_FOLD_ADD, sizeof *place)) {
        total->hbrt_value++;
    } else {
        ++*place;
    }
}

static void append(void *data, uint64_t number) {
    struct state *state = &((struct world *)data)->state;
    state->history = mix(state->history, number, 0);
    state->sum += 1.0 / (double)(1 + (number % 1000));
}

static void read_totals(void *data, uint64_t random) {
    const struct state *state = &((struct world *)data)->state;
    append(data, state->bins[random % BINS]);
    append(data, state->numbers[random % FOLDS][random / FOLDS % WIDTHS].u64);
}

static void in_order(struct world *world, void (*run)(void *, uint64_t), uint64_t number) {
    if (world->is_plain) {
        run(world, number);
    } else {
        defer(run, world, number);
    }
}

#define STDIO(world, function, ...)                                                                \
    ((world)->is_plain ? (void)function(__VA_ARGS__) : (void)hbrt_##function(__VA_ARGS__))

static void print(struct world *world, uint64_t random) {
    FILE *file = random % 4 ? world->buffered : world->unbuffered;
    const unsigned number = (unsigned)(random >> 8);
    switch (random / 4 % 7) {
    case 0: STDIO(world, fprintf, file, "%u %.3f%c|", number, number / 7.0, 0); break;
    case 1: STDIO(world, fputs, number % 2 ? "some text\n" : "", file); break;
    case 2: STDIO(world, fputc, (int)number, file); break;
    case 3: STDIO(world, fwrite, &random, 2, number % 5, file); break;
    case 4: STDIO(world, fflush, file); break;
    case 5: STDIO(world, fprintf, world->buffered, "%*u", (int)(number % 100), number); break;
    default: STDIO(world, fprintf, file, "%s", "line\n"); break;
    }
}

static uint64_t append_index(unsigned index, void *world) {
    in_order(world, append, index);
    return index;
}

/* As a held effect, this uses the interface again, and makes calls. */
static void do_several(void *data, uint64_t random) {
    struct world *world = data;
    count_in_bin(world, random);
    print(world, random);
    if (world->is_plain) {
        for (unsigned i = 0; i < 4; i++) append_index(i, world);
    } else {
        (random % 2 ? turn_halves : hash_leaves)(0, 4, append_index, world);
    }
}

/* A call with the trait has turns of its own, for state of its own. */
static void call_privately(struct world *world) {
    struct world own = {.is_plain = world->is_plain};
    if (own.is_plain) {
        for (unsigned i = 0; i < INNER_LEAVES; i++) append_index(i, &own);
    } else {
        turn_sum(0, INNER_LEAVES, append_index, &own);
    }
    in_order(world, append, own.state.history);
}

static void act(struct world *world, uint32_t choice, uint64_t random) {
    if (choice < 20) {
        fold_number(world, random);
    } else if (choice < 35) {
        count_in_bin(world, random);
    } else if (choice < 45) {
        in_order(world, append, random);
    } else if (choice < 60) {
        print(world, random);
    } else if (choice < 62) {
        hbrt_close_totals();
        in_order(world, read_totals, random);
    } else if (choice < 63) {
        in_order(world, do_several, random);
    } else {
        call_privately(world);
    }
}

static uint64_t act_at_random(unsigned index, void *data) {
    struct world *world = data;
    uint64_t seed = mix(world->seed, index, 0);
    if (!world->is_plain) dawdle(index);
    for (unsigned left = next_random(&seed) % 12; left > 0; left--) {
        const uint32_t choice = next_random(&seed) % 64;
        act(world, choice, next_random(&seed));
    }
    if (next_random(&seed) % world->wait_one_in == 0) {
        hbrt_await_turn();
        read_totals(world, next_random(&seed));
    }
    return index;
}

/* ---- Trials ---- */

static ssize_t record_write(void *data, const char *bytes, size_t size) {
    struct state *state = data;
    state->writes = mix(state->writes, size, 0);
    for (size_t i = 0; i < size; i++) state->writes = mix(state->writes, (uint8_t)bytes[i], 0);
    return (ssize_t)size;
}

static uint64_t call_inner(unsigned index, void *data) {
    const struct world *world = data;
    return world->inner(index * INNER_LEAVES, (index + 1) * INNER_LEAVES, act_at_random, data);
}

static uint64_t plainly(unsigned low, unsigned high, leaf_function *leaf, void *data) {
    for (unsigned i = low; i < high; i++) leaf(i, data);
    return 0;
}

static void run_world(struct world *world, walk *outer, unsigned leaves) {
    char buffer[STREAM_BUFFER];
    uint64_t seed = world->seed;
    for (size_t i = 0; i < (size_t)FOLDS * WIDTHS; i++) {
        world->state.numbers[i / WIDTHS][i % WIDTHS].u64 = mix(next_random(&seed), seed, 0);
    }
    const cookie_io_functions_t device = {.write = record_write};
    world->buffered = fopencookie(&world->state, "w", device);
    world->unbuffered = fopencookie(&world->state, "w", device);
    CHECK(world->buffered && setvbuf(world->buffered, buffer, _IOFBF, sizeof buffer) == 0);
    CHECK(world->unbuffered && setvbuf(world->unbuffered, NULL, _IONBF, 0) == 0);
    if (world->inner) {
        outer(0, leaves / INNER_LEAVES, call_inner, world);
    } else {
        outer(0, leaves, act_at_random, world);
    }
    CHECK(fclose(world->buffered) == 0 && fclose(world->unbuffered) == 0);
}

static void check_world(walk *outer, struct world world, unsigned leaves) {
    struct world plain = {.is_plain = true, .seed = world.seed, .wait_one_in = world.wait_one_in};
    run_world(&plain, plainly, leaves);
    run_world(&world, outer, leaves);
    CHECK(world.state.history == plain.state.history && world.state.sum == plain.state.sum);
    CHECK(world.state.writes == plain.state.writes);
    for (size_t i = 0; i < (size_t)FOLDS * WIDTHS; i++) {
        CHECK(world.state.numbers[i / WIDTHS][i % WIDTHS].u64 ==
              plain.state.numbers[i / WIDTHS][i % WIDTHS].u64);
    }
    CHECK(memcmp(world.state.bins, plain.state.bins, sizeof plain.state.bins) == 0);
}

static void *check_each_walk(void *seed) {
    /* hash_leaves lacks the trait, so it takes the turns of the call around it. */
    static walk *const walks[][2] = {
        {turn_halves},
        {turn_sum},
        {turn_loop},
        {turn_flat},
        {turn_left_comb},
        {turn_right_comb},
        {turn_loop, hash_leaves},
        {turn_serially, hash_leaves},
    };
    static const unsigned waits[] = {2, 30, UINT_MAX};
    for (size_t i = 0; i < LENGTH(walks) * LENGTH(waits); i++) {
        walk *const *nest = walks[i / LENGTH(waits)];
        const struct world world = {
            .seed = next_random(seed), .wait_one_in = waits[i % LENGTH(waits)], .inner = nest[1]};
        check_world(nest[0], world, LEAVES);
    }
    return NULL;
}

static void check_effects(void) {
    on_each_schedule(check_each_walk);
    CHECK(stats_now().steals > 0);
}

static void check_callers(void) {
    set_schedule(3, 1);
    from_several_threads(check_each_walk, &(uint64_t){7});
}

static void check_refusals(void) {
    for (unsigned workers = 1; workers <= 3; workers += 2) {
        set_schedule(workers, 1);
        long refused = 0;
        do {
            refused++;
            refuse_requests(refused, refused);
            check_world(turn_halves, (struct world){.seed = 5, .wait_one_in = 12}, 24);
            hbrt_shutdown();
            CHECK(spy.live_blocks == 0);
        } while (spy.requests >= refused);
        CHECK(refused > 30);
    }
}

static void exit_out_of_memory(const char *function, const char *cause) {
    CHECK(function && cause);
    _exit(OUT_OF_MEMORY_STATUS);
}

/* Only frames are essential. Above all, no waiter may hang for want of memory. */
static void check_lasting_refusals(void) {
    hbrt_set_out_of_memory_handler(exit_out_of_memory);
    set_schedule(3, 1);
    int completed = 0;
    for (long first = 1; first < 150; first++) {
        const pid_t child = fork();
        if (child == 0) {
            alarm(DEADLINE_SECONDS);
            refuse_requests(first, LONG_MAX);
            check_world(turn_halves, (struct world){.seed = 5, .wait_one_in = 3}, 24);
            _exit(0);
        }
        const int status = exit_status_of(child);
        CHECK(status == 0 || status == OUT_OF_MEMORY_STATUS);
        completed += status == 0;
    }
    CHECK(completed > 0);
}

/* ---- The standard streams ---- */

static __attribute__((format(printf, 2, 3))) void print_list(const struct world *world,
                                                             const char *format, ...) {
    va_list values;
    va_start(values, format);
    STDIO(world, vprintf, format, values);
    va_end(values);
    va_start(values, format);
    STDIO(world, vfprintf, stderr, format, values);
    va_end(values);
}

static uint64_t print_to_standard_streams(unsigned index, void *data) {
    const struct world *world = data;
    dawdle(index);
    STDIO(world, printf, "leaf %u\n", index);
    STDIO(world, puts, index % 2 ? "puts" : "");
    STDIO(world, putchar, 'a' + (int)(index % 26));
    if (index % 3 == 0) print_list(world, "list %u\n", index);
    if (index % 20 == 3) STDIO(world, printf, "%*u", LONG_TEXT, index);
    if (index == LEAVES - 9) STDIO(world, printf, "%*u", TOO_LONG_TO_HOLD, index);
    if (index % 31 == 0) STDIO(world, fflush, NULL);
    errno = index % 2 ? ENOENT : EDOM;
    if (index % 5 == 0) STDIO(world, perror, index % 4 ? "perror" : NULL);
    return index;
}

static void *print_in_parallel(void *unused) {
    turn_halves(0, LEAVES, print_to_standard_streams, &(struct world){0});
    return unused;
}

static void *print_in_a_loop(void *unused) {
    plainly(0, LEAVES, print_to_standard_streams, &(struct world){.is_plain = true});
    return unused;
}

static void print_with_turns(void) { on_each_schedule(print_in_parallel); }
static void print_plainly(void) { on_each_schedule(print_in_a_loop); }

const struct mode effect_modes[] = {
    {"effects", check_effects},
    {"effect-callers", check_callers},
    {"refusals", check_refusals},
    {"lasting-refusals", check_lasting_refusals},
    {"print", print_with_turns},
    {"print-plainly", print_plainly},
    {0},
};
