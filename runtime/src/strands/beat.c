/* Beats, without a timer or a signal. The machine counts fuel down and calls hbrt_beat at zero.
 * Most such calls only make room for frames. Every so many steps one is a *tick*, which reads the
 * clock, and each beat that has elapsed pays for one promotion. That bounds the cost of parallelism
 * to a fixed share of the work, whatever the input.
 *
 * At that rate alone, 64 workers would take seven beats to get going, and a long step would hold
 * back all that lies under it. So a thread also has *savings*: a few promotions to start each call
 * with, and the beats that nobody wanted. It spends those while several workers are idle, and
 * before a long step. */
#include "strands/beat.h"

#include "effects/bounds.h"
#include "effects/exits.h"
#include "observation/observer.h"
#include "platform/settings.h"
#include "scheduler/scheduler.h"
#include "strands/cursor.h"
#include "strands/forecast.h"
#include "strands/frames.h"
#include "strands/snapshots.h"

enum {
    TICKS_PER_BEAT = 4,
    FIRST_INTERVAL = 1024,
    /* Steps can turn slow at any time, and this many pass before that is noticed. */
    LONGEST_INTERVAL = 8192,
    LONGEST_CHARGED_INTERVAL = 2048 * HBRT_LONG_STEP,
    FIRST_RETRY = 16,
    STEPS_PER_FRAME_OF_A_CHAIN = 16,
    MOST_CREDIT = 64,
    FIRST_SAVINGS = 16,
    /* The faster a call spreads, the more it loses if it was about to end. */
    EARLY_PROMOTIONS_PER_BEAT = 4,
    ALERT_POLLS = 32, /* enough to climb from one leaf and go down to the next */
    /* A scan reads the user's data, so it may pass only a fraction of the frames pushed. */
    FREE_SCAN = 64,
    STEPS_PER_SCANNED_FRAME = 8,
    /* Counted beats this short are for testing, so they alternate between a machine's two loops. */
    LONGEST_STRESS_BEAT = 256,
    STRESS_TICKS_PER_LOOP = 7,
};

static bool has_trait(const struct strand *strand, unsigned trait) {
    return (strand->machine->hbrt_traits & trait) != 0;
}

static void grant_fuel(struct strand *strand) {
    struct pace *pace = strand->pace;
    const size_t fuel = hbrt_make_room(strand, strand->passes_on ? 1 : pace->due);
    pace->due -= fuel;
    /* One long step overdraws a small grant, and must not go unnoticed for want of room. */
    if (pace->due < HBRT_LONG_STEP && has_trait(strand, HBRT_LONG_STEPS)) pace->due = 0;
    strand->abi.hbrt_fuel = (long)fuel;
}

/* A chain would spill over and over, and so settles in the loop. Long steps gain nothing natively,
 * and want their frames at hand. The tuner compares the loop's two forms. */
static bool wants_loop(struct strand *strand) {
    const struct pace *pace = strand->pace;
    const size_t depth = depth_of(strand);
    const size_t moved =
        larger(depth, strand->depth_at_tick) - smaller(depth, strand->depth_at_tick);
    strand->depth_at_tick = depth;
    if (moved * STEPS_PER_FRAME_OF_A_CHAIN < pace->interval * strand->machine->hbrt_frame_size)
        strand->is_deep = false;
    if (pace->beat < 0) return strand->is_deep || should_prefetch(&pace->tuner);
    return strand->is_deep || pace->alert || pace->interval <= HBRT_LONG_STEP ||
           (has_trait(strand, HBRT_PREFETCHES) && is_tuning(&pace->tuner));
}

static void plan_tick(struct strand *strand) {
    struct pace *pace = strand->pace;
    pace->planned = pace->interval;
    if (HBRT_UNLIKELY(pace->retry | pace->alert))
        pace->planned = pace->alert ? 1 : smaller(pace->retry, pace->interval);
    pace->due = pace->planned;
    strand->abi.hbrt_prefetch = should_prefetch(&pace->tuner);
    if (!has_trait(strand, HBRT_GOES_NATIVE)) return;
    strand->marked.hbrt_wants_loop = wants_loop(strand);
    strand->marked.hbrt_is_on_chain = strand->is_deep && !is_tuning(&pace->tuner);
}

static void start_pace(struct strand *strand) {
    const struct call *call = strand->call;
    const int64_t beat = SETTING(beat);
    *strand->pace = (struct pace){
        .started = true,
        .call_number = call->number,
        .beat = beat,
        .interval = beat < 0 ? (size_t)-beat : FIRST_INTERVAL,
        .savings = FIRST_SAVINGS,
        /* Relaxed: only a hint. */
        .tuner = hbrt_new_tuner(atomic_load_explicit(&call->prefetches, memory_order_relaxed),
                                has_trait(strand, HBRT_GOES_NATIVE)),
    };
}

static bool is_stress(const struct pace *pace) {
    return pace->beat < 0 && -pace->beat <= LONGEST_STRESS_BEAT;
}

void hbrt_resume_pace(struct strand *strand) {
    struct pace *pace = strand->pace;
    if (!has_trait(strand, HBRT_HEARTBEAT)) {
        strand->abi.hbrt_fuel = (long)hbrt_make_room(strand, SIZE_MAX);
        return;
    }
    if (!pace->started || pace->call_number != strand->call->number) start_pace(strand);
    if (!is_stress(pace)) pace->clock = hbrt_now();
    if (pace->beat > 0 && has_trait(strand, HBRT_LONG_STEPS)) {
        pace->interval = HBRT_LONG_STEP;
        if (expects_long_steps(strand->call) && !pace->alert) pace->alert = ALERT_POLLS;
    }
    plan_tick(strand);
    grant_fuel(strand);
}

/* Returns the time since the last tick. */
static uint64_t read_clock(struct strand *strand) {
    struct pace *pace = strand->pace;
    const uint64_t now = hbrt_now();
    /* A wait is no step, and the jobs that ran in it have had its beats. */
    const struct stretch *stretch = strand->call->stretch ? hbrt_this_place.stretch : NULL;
    if (stretch && stretch->waited_until > pace->clock) pace->clock = stretch->waited_until;
    const uint64_t elapsed = now - pace->clock;
    pace->clock = now;
    if (has_trait(strand, HBRT_PREFETCHES)) {
        const bool before = pace->tuner.choice;
        hbrt_tune_prefetch(&pace->tuner, elapsed, pace->planned);
        if (pace->tuner.choice != before) { /* relaxed: only a hint, for threads that join later */
            atomic_store_explicit(&strand->call->prefetches, !before, memory_order_relaxed);
        }
    }
    return elapsed;
}

/* Shortens the interval at once, but lengthens it only while steps keep proving short. */
static void adapt_interval(struct strand *strand, uint64_t elapsed) {
    struct pace *pace = strand->pace;
    const uint64_t target = (uint64_t)pace->beat / TICKS_PER_BEAT;
    pace->recent = elapsed > pace->recent / 2 ? elapsed : pace->recent / 2;
    if (elapsed > target) {
        pace->interval = larger((size_t)(pace->planned * target / elapsed), HBRT_LONG_STEP);
    } else if (pace->planned == pace->interval && 2 * pace->recent < target) {
        const bool proven = pace->interval > HBRT_LONG_STEP && 32 * pace->recent < target;
        const size_t longest =
            has_trait(strand, HBRT_LONG_STEPS) ? LONGEST_CHARGED_INTERVAL : LONGEST_INTERVAL;
        pace->interval = smaller(pace->interval * (proven ? 8 : 2), longest);
    }
}

enum demand { NO_DEMAND, STEADY, URGENT };

static enum demand find_demand(const struct strand *strand) {
    /* A profile shows what any number of workers could do, so it ignores how many there are. */
    if (strand->call->profiled) return STEADY;
    if (hbrt_worker_count() == 1) return NO_DEMAND;
    size_t takers = hbrt_idle_workers(strand->machine);
    if (strand->call->stretch) {
        const struct turns *turns = strand->call->stretch->turns;
        if (is_pausing(&turns->patience, strand->pace->clock)) return NO_DEMAND;
        takers += atomic_load_explicit(&turns->helpers, memory_order_relaxed); /* a hint */
    }
    const size_t queued = hbrt_jobs_queued();
    if (strand->pace->alert || queued + 1 < takers) return URGENT;
    return queued <= takers ? STEADY : NO_DEMAND;
}

static uint64_t run_up_needed(const struct pace *pace) {
    return pace->alert ? 0 : (uint64_t)pace->beat / EARLY_PROMOTIONS_PER_BEAT;
}

static bool wants_promotion(const struct strand *strand) {
    const struct pace *pace = strand->pace;
    if (pace->credit > 0) return find_demand(strand) != NO_DEMAND;
    return pace->savings > 0 && pace->run_up >= run_up_needed(pace) &&
           find_demand(strand) == URGENT;
}

static void pay_for_promotion(struct pace *pace) {
    if (pace->credit > 0) {
        pace->credit--;
    } else {
        pace->savings--;
        if (pace->run_up > (uint64_t)pace->beat) pace->run_up = (uint64_t)pace->beat;
        pace->run_up -= run_up_needed(pace);
    }
}

/* Where the very next step may be long, the first retry comes before it. A tick that took more than
 * a beat has paid for starting the series again. */
static void back_off(struct strand *strand, size_t new_beats) {
    struct pace *pace = strand->pace;
    if (pace->retry == 0 || new_beats > 1) {
        pace->retry = has_trait(strand, HBRT_LONG_STEPS) ? 1 : FIRST_RETRY;
    } else {
        pace->retry = smaller(4 * pace->retry, LONGEST_CHARGED_INTERVAL);
    }
}

static void spend_credit(struct strand *strand, size_t new_beats) {
    struct pace *pace = strand->pace;
    for (; wants_promotion(strand); pay_for_promotion(pace)) {
        if (pace->unscanned > 0) {
            pace->scan_budget = FREE_SCAN + (pace->unscanned / STEPS_PER_SCANNED_FRAME);
            pace->unscanned = 0;
        }
        if (!hbrt_promote_outermost(strand)) {
            back_off(strand, new_beats);
            if (new_beats > 0 && strand->call->workspaces) hbrt_want_snapshots(strand);
            return;
        }
        pace->retry = 0;
    }
    /* One beat is kept, so that a worker which falls idle is served at the next tick. */
    if (pace->credit > 1) {
        pace->savings = smaller(pace->savings + pace->credit - 1, MOST_CREDIT);
        pace->credit = 1;
    }
    pace->retry = 0;
}

static void watch_for_long_steps(struct strand *strand, size_t new_beats) {
    struct pace *pace = strand->pace;
    const size_t steps = larger(pace->planned / HBRT_LONG_STEP, 1);
    if (new_beats >= steps * BEATS_IN_A_LONG_STEP && hbrt_worker_count() > 1) {
        pace->alert = ALERT_POLLS;
        hbrt_expect_long_steps(strand->call, true);
    } else if (pace->alert) {
        pace->alert--;
        if (!pace->alert) hbrt_expect_long_steps(strand->call, false);
    }
}

static void timed_tick(struct strand *strand) {
    struct pace *pace = strand->pace;
    const uint64_t elapsed = read_clock(strand);
    adapt_interval(strand, elapsed);
    if (strand->call->workspaces) hbrt_earn_snapshots(strand, elapsed);
    pace->unscanned += pace->planned;
    pace->phase += elapsed;
    pace->run_up += elapsed;
    size_t beats = 0;
    if (pace->phase >= (uint64_t)pace->beat) {
        beats = (size_t)(pace->phase / (uint64_t)pace->beat);
        pace->phase %= (uint64_t)pace->beat;
        pace->credit = smaller(pace->credit + beats, MOST_CREDIT);
        count(BEATS, beats);
    }
    /* Until its first beat, a call that expects no long step has nothing to do with the pool. */
    if (!pace->credit && !pace->alert && !strand->call->caller) return;
    if (has_trait(strand, HBRT_LONG_STEPS)) watch_for_long_steps(strand, beats);
    spend_credit(strand, beats);
}

static void counted_tick(struct strand *strand) {
    struct pace *pace = strand->pace;
    if (!is_stress(pace)) {
        read_clock(strand);
    } else if (has_trait(strand, HBRT_PREFETCHES) && ++pace->ticks % STRESS_TICKS_PER_LOOP == 0) {
        pace->tuner.choice = !pace->tuner.choice;
    }
    count(BEATS, 1);
    pace->scan_budget = SIZE_MAX;
    hbrt_promote_outermost(strand);
    if (strand->call->workspaces) hbrt_want_snapshots(strand);
}

static void tick(struct strand *strand) {
    struct pace *pace = strand->pace;
    if (!pace->started) {
        start_pace(strand);
        pace->clock = hbrt_now();
    } else if (pace->beat > 0) {
        timed_tick(strand);
    } else {
        counted_tick(strand);
    }
    pace->call_number = strand->call->number; /* a call gets its number at its first promotion */
    plan_tick(strand);
}

/* A step has just made its call, so its own frame is the only one. */
static void pass_on(struct strand *strand) {
    strand->pace->scan_budget = 0;
    hbrt_promote_outermost(strand);
    strand->passes_on = false;
}

void *hbrt_beat(hbrt_strand *abi, void *top) {
    struct strand *strand = strand_of(abi);
    abi->hbrt_top = top;
    if (strand->call->stretch) hbrt_notice_turn();
    if (hbrt_this_exit) hbrt_leave_if_abandoned();
    if (strand->call->bound_count && strand->call->stretch && !is_ahead())
        hbrt_publish_bounds(hbrt_this_place.stretch);
    if (strand->passes_on) pass_on(strand);
    if (has_trait(strand, HBRT_HEARTBEAT)) {
        if (strand->pace->due == 0) tick(strand);
        grant_fuel(strand);
    } else {
        abi->hbrt_fuel = (long)hbrt_make_room(strand, SIZE_MAX);
    }
    return abi->hbrt_top;
}

long hbrt_beat_natively(struct strand *strand) {
    struct pace *pace = strand->pace;
    hbrt_beat(&strand->abi, strand->abi.hbrt_top);
    if (pace->retry || (pace->started && pace->beat < 0) ||
        hbrt_stays_in_loop(&strand->abi, strand->abi.hbrt_top)) {
        pace->due += (size_t)strand->abi.hbrt_fuel - 1;
        return -1;
    }
    const long fuel = strand->abi.hbrt_fuel + (long)pace->due;
    pace->due = 0;
    return fuel;
}
