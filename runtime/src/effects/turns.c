/* The hand-over of the turn.
 *
 * A shared call that takes turns keeps a list of *stretches*, in serial order. Each segment has
 * one, and so has the call itself. When a promotion opens a join, the current stretch becomes what
 * follows the join, and the join's segments go in before it.
 *
 * The first stretch has the turn. Whoever ends that one applies the logs of the ended stretches
 * after it, and passes the turn to the first that has not ended. That one's thread notices at its
 * next beat, full chunk or wait, and applies its own log. A stretch that ends without the turn
 * merges with its ended neighbours, so the list is no longer than twice the unfinished work.
 *
 * A segment ends its stretch before it arrives at its join. So when the call's own stretch resumes
 * it has the turn, every log has been applied, and no other thread is using the list.
 *
 * The lock is never held while an effect runs. tests/runtime/models/turn.pml checks all this. */
#include "effects/turns.h"

#include "memory/memory.h"
#include "observation/profile.h"
#include "scheduler/pool.h"
#include "scheduler/scheduler.h"

#include <errno.h>

/* Helping only buys speed, so it may overlook what is further along the list than this. */
enum { LONGEST_WALK = 256 };

_Thread_local struct place hbrt_this_place HBRT_FAST_TLS;
_Thread_local struct exit *hbrt_this_exit HBRT_FAST_TLS;
_Thread_local const hbrt_view *hbrt_views HBRT_FAST_TLS;

static void lock(struct turns *turns) { pthread_mutex_lock(&turns->lock); }
static void unlock(struct turns *turns) { pthread_mutex_unlock(&turns->lock); }

bool hbrt_has_turn(const struct stretch *stretch) {
    /* Acquire: pairs with give_turn. */
    if (!atomic_load_explicit(&stretch->has_turn, memory_order_acquire)) return false;
    hbrt_note_taking_over(stretch->turns);
    return true;
}

static void give_turn(struct stretch *stretch) {
    hbrt_note_handing_over(stretch->turns);
    /* Release: all that the earlier stretches did. */
    atomic_store_explicit(&stretch->has_turn, true, memory_order_release);
}

/* ---- Places ---- */

struct place hbrt_leave_place(void) {
    const struct place place = hbrt_this_place;
    hbrt_close_totals();
    if (is_ahead()) hbrt_save_held(&place.stretch->legacy.log);
    hbrt_here = (hbrt_branch){0};
    hbrt_this_place = (struct place){.enclosing = place.stretch ? place.stretch : place.enclosing};
    return place;
}

void hbrt_enter_place(struct place place) {
    const struct stretch *stretch = place.stretch;
    hbrt_close_totals();
    hbrt_this_place = place;
    if (!stretch) return;
    hbrt_here.hbrt_flags = stretch->turns->call->profiled ? HBRT_SPAN_LAGS : 0;
    if (hbrt_has_turn(stretch) && !stretch->legacy.log.first) {
        hbrt_this_place.ahead_since = 0;
        return;
    }
    hbrt_here.hbrt_flags |= HBRT_AHEAD;
    hbrt_views = stretch->views;
    hbrt_load_held(&stretch->legacy.log);
    if (!place.ahead_since) hbrt_this_place.ahead_since = hbrt_now();
}

static void enter_stretch(struct stretch *stretch) {
    hbrt_enter_place((struct place){.stretch = stretch,
                                    .enclosing = stretch->turns->enclosing,
                                    .ahead_since = hbrt_this_place.ahead_since});
}

/* Between two stretches a thread is nowhere, but it may be about to run on ahead. */
static void leave_stretch(void) {
    const struct place left = hbrt_leave_place();
    hbrt_this_place = (struct place){.ahead_since = left.ahead_since};
}

/* ---- Applying logs ---- */

static void run_records(const struct held_chunk *chunk) {
    for (const char *record = chunk->records; record < chunk->top;) {
        hbrt_effect *effect = NULL;
        memcpy((void *)&effect, record, sizeof effect);
        record += sizeof effect;
        record += effect(record);
        hbrt_close_totals();
    }
}

static void release_log(struct held_log log) {
    for (struct held_chunk *chunk = log.first; chunk;) {
        struct held_chunk *next = chunk->next;
        hbrt_release_held(chunk);
        chunk = next;
    }
}

/* A call that is made from a guess may be abandoned in the middle of one of its held effects. That
 * must stop like any other work, but this thread has still to pass the turn on. */
static void run_records_with_exit(const struct held_chunk *chunk) {
    struct exit exit;
    if (sigsetjmp(exit.point, 0) == 0) {
        hbrt_this_exit = &exit;
        run_records(chunk);
    }
    hbrt_this_exit = NULL;
    hbrt_close_totals();
}

/* With the turn, on a thread that has left its stretch. To the effects it is as if the call had
 * never been shared. Returns the errno that they set, if any. */
static int apply_log(struct turns *turns, struct held_log log) {
    if (!log.first) return 0;
    const int error = errno;
    struct exit *exit = hbrt_this_exit;
    hbrt_this_exit = NULL;
    const struct branch *branch = hbrt_this_branch;
    struct float_modes modes;
    get_float_modes(&modes);
    set_float_modes(&turns->call->float_modes);
    hbrt_this_branch = &turns->call->branch;
    hbrt_this_place = (struct place){.enclosing = turns->enclosing};
    errno = 0;
    for (struct held_chunk *chunk = log.first; chunk;) {
        struct held_chunk *next = chunk->next;
        /* In an abandoned call, earlier stretches may have been cut short. */
        if (!hbrt_is_stretch_abandoned(turns->enclosing))
            (turns->enclosing ? run_records_with_exit : run_records)(chunk);
        hbrt_release_held(chunk);
        chunk = next;
    }
    const int held_error = errno;
    errno = error;
    hbrt_this_place = (struct place){0};
    hbrt_this_branch = branch;
    hbrt_this_exit = exit;
    set_float_modes(&modes);
    return held_error;
}

static struct held_log take_log(struct stretch *stretch) {
    const struct held_log log = stretch->legacy.log;
    stretch->legacy.log = (struct held_log){0};
    return log;
}

static void judge_run(struct turns *turns) {
    const uint64_t since = hbrt_this_place.ahead_since;
    if (since) hbrt_judge_run(&turns->patience, since, false);
}

void hbrt_notice_turn(void) {
    struct stretch *own = hbrt_this_place.stretch;
    if (!is_ahead() || !hbrt_has_turn(own)) return;
    judge_run(own->turns);
    leave_stretch();
    const int error = apply_log(own->turns, take_log(own));
    if (error != 0) {
        /* The code that is running may be about to test errno, so this keeps until its end. */
        own->held_error = error;
        own->error_when_applied = errno;
    }
    enter_stretch(own);
}

static void report_held_error(struct stretch *stretch) {
    if (stretch->held_error != 0 && errno == stretch->error_when_applied) {
        errno = stretch->held_error;
    }
    stretch->held_error = 0;
}

/* ---- The list. These need the lock. ---- */

static void link_between(struct stretch *previous, struct stretch *added, struct stretch *next) {
    added->previous = previous;
    added->next = next;
    if (previous) previous->next = added;
    next->previous = added; /* nothing goes after the call's own */
}

/* Relaxed: under the lock, and no thread is running the heir yet. */
static void inherit(struct stretch *heir, const struct stretch *from) {
    const bool is_abandoned = atomic_load_explicit(&from->is_abandoned, memory_order_relaxed);
    atomic_store_explicit(&heir->is_abandoned, is_abandoned, memory_order_relaxed);
    heir->is_guess = heir->is_guess || from->is_guess;
    heir->copy = from->copy;
    if (heir->views != from->views)
        memcpy(heir->views, from->views, HBRT_MOST_BOUNDS * sizeof *heir->views);
}

/* Frees an ended stretch, and leaves what it had to the next. */
static void merge_into_next(struct stretch *ended) {
    struct stretch *next = ended->next;
    next->previous = ended->previous;
    if (ended->previous) ended->previous->next = next;
    if (ended->legacy.span > next->legacy.span) next->legacy.span = ended->legacy.span;
    if (ended->legacy.log.first) {
        hbrt_append_held(&ended->legacy.log, &next->legacy.log);
        next->legacy.log = ended->legacy.log;
    }
    hbrt_discard_stretch(ended);
}

/* An ended stretch that has the turn is in the hands of the thread that is applying it. */
static void absorb_previous(const struct stretch *stretch) {
    struct stretch *previous = stretch->previous;
    if (previous && previous->ended && !hbrt_has_turn(previous)) merge_into_next(previous);
}

/* Lets go of the lock while effects run. */
static void pass_turn(struct stretch *first) {
    struct turns *turns = first->turns;
    while (first->ended) {
        if (first->legacy.log.first) {
            const struct held_log log = take_log(first);
            unlock(turns);
            const int error = apply_log(turns, log);
            if (error != 0) errno = error;
            lock(turns);
        }
        struct stretch *next = first->next;
        merge_into_next(first);
        give_turn(next);
        first = next;
    }
    if (first->sleeper) wake(first->sleeper, first);
}

/* ---- Stretches ---- */

struct stretch_with_views {
    struct stretch stretch;
    hbrt_view views[HBRT_MOST_BOUNDS];
};

static size_t stretch_size(const struct turns *turns) {
    return turns->call->bound_count ? sizeof(struct stretch_with_views) : sizeof(struct stretch);
}

struct stretch *hbrt_make_stretch(struct turns *turns) {
    struct stretch *stretch = hbrt_allocate(stretch_size(turns), OPTIONAL);
    if (!stretch) return NULL;
    *stretch = (struct stretch){.turns = turns, .views = turns->last_views};
    if (turns->call->bound_count) stretch->views = ((struct stretch_with_views *)stretch)->views;
    return stretch;
}

void hbrt_discard_stretch(struct stretch *stretch) {
    hbrt_release(stretch, stretch_size(stretch->turns));
}

void hbrt_split_stretch(struct stretch *own, struct stretch *first) {
    lock(own->turns);
    link_between(own->previous, first, own);
    inherit(first, own);
    first->legacy = own->legacy;
    own->legacy = (struct legacy){0};
    /* Relaxed: under the lock, and no other thread is running either of the two. */
    if (atomic_exchange_explicit(&own->has_turn, false, memory_order_relaxed)) give_turn(first);
    unlock(own->turns);
    first->held_error = own->held_error;
    first->error_when_applied = own->error_when_applied;
    own->held_error = 0;
    hbrt_this_place.stretch = first;
    hbrt_views = first->views;
}

void hbrt_add_stretch(struct stretch *own, struct stretch *gate, struct stretch *task,
                      const struct job *job) {
    task->job = job;
    lock(own->turns);
    link_between(own, task, own->next);
    inherit(task, own);
    if (gate) {
        link_between(own, gate, task);
        inherit(gate, own);
    }
    unlock(own->turns);
}

void hbrt_begin_stretch(struct stretch *stretch) {
    lock(stretch->turns);
    stretch->job = NULL;
    absorb_previous(stretch); /* so that a far branch gets no fresh allowance by each promotion */
    unlock(stretch->turns);
    enter_stretch(stretch);
}

void hbrt_end_stretch(struct stretch *stretch) {
    struct turns *turns = stretch->turns;
    const uint64_t span = turns->call->profiled ? hbrt_span_so_far() : 0;
    judge_run(turns);
    leave_stretch();
    report_held_error(stretch);
    lock(turns);
    stretch->ended = true;
    if (span > stretch->legacy.span) stretch->legacy.span = span;
    if (hbrt_has_turn(stretch)) {
        pass_turn(stretch);
    } else {
        absorb_previous(stretch);
        if (stretch->next->ended) merge_into_next(stretch);
    }
    unlock(turns);
}

/* ---- Guesses ---- */

void hbrt_abandon_stretches(struct stretch *gate, const struct stretch *end) {
    leave_stretch();
    lock(gate->turns);
    for (struct stretch *later = gate->next; later != end; later = later->next) {
        /* Relaxed: whoever relies on it takes the lock, or is told by one who has seen it. */
        atomic_store_explicit(&later->is_abandoned, true, memory_order_relaxed);
        if (later->sleeper) wake(later->sleeper, later);
    }
    unlock(gate->turns);
}

void hbrt_drop_stretches(struct stretch *gate, struct stretch *end) {
    lock(gate->turns);
    while (gate->next != end) {
        struct stretch *dropped = gate->next;
        gate->next = dropped->next;
        release_log(dropped->legacy.log);
        hbrt_discard_stretch(dropped);
    }
    end->previous = gate;
    unlock(gate->turns);
}

bool hbrt_is_stretch_abandoned(const struct stretch *stretch) {
    /* Relaxed: see hbrt_abandon_stretches. */
    while (stretch && !atomic_load_explicit(&stretch->is_abandoned, memory_order_relaxed))
        stretch = stretch->turns->enclosing;
    return stretch != NULL;
}

static const struct stretch *nearest_stretch(void) {
    return hbrt_this_place.stretch ? hbrt_this_place.stretch : hbrt_this_place.enclosing;
}

bool hbrt_is_abandoned(void) { return hbrt_is_stretch_abandoned(nearest_stretch()); }

bool hbrt_is_guessing(void) {
    const struct stretch *stretch = hbrt_this_exit ? nearest_stretch() : NULL;
    while (stretch && (!stretch->is_guess || hbrt_has_turn(stretch)))
        stretch = stretch->turns->enclosing;
    return stretch != NULL;
}

/* ---- Calls ---- */

bool hbrt_open_turns(struct call *call) {
    /* A call that has the trait has left its caller's stretch. One that lacks it goes on there. */
    call->stretch = hbrt_this_place.stretch;
    if (call->stretch) return true;
    struct turns *turns = hbrt_allocate(sizeof *turns, OPTIONAL);
    if (!turns) return false;
    *turns = (struct turns){
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .call = call,
        .enclosing = hbrt_this_place.enclosing,
        .last = {.turns = turns, .has_turn = true, .views = turns->last_views},
    };
    call->stretch = &turns->last;
    enter_stretch(call->stretch);
    return true;
}

void hbrt_finish_turns(struct call *call) {
    leave_stretch();
    report_held_error(call->stretch);
}

void hbrt_close_turns(struct call *call) {
    struct turns *turns = call->stretch->turns;
    if (turns->call != call) {
        enter_stretch(call->stretch);
        return;
    }
    hbrt_this_place = (struct place){.enclosing = turns->enclosing};
    pthread_mutex_destroy(&turns->lock);
    hbrt_release(turns, sizeof *turns);
}

/* ---- Waiters ---- */

static bool precedes(const struct job *job, const struct stretch *earlier,
                     const struct call *only) {
    struct turns *turns = earlier->turns;
    lock(turns);
    for (int i = 0; i < LONGEST_WALK && earlier && earlier->job != job; i++) {
        earlier = earlier->previous;
    }
    /* A job that is on the list has not begun, so it has not been freed. */
    const bool found = earlier && earlier->job == job && (!only || job->call == only);
    unlock(turns);
    return found;
}

bool hbrt_job_precedes(const struct job *job, const void *stretch) {
    return precedes(job, stretch, NULL);
}

bool hbrt_job_precedes_in_call(const struct job *job, const void *stretch) {
    const struct stretch *later = stretch;
    return precedes(job, later, later->job->call);
}

/* The lock settles the race with the turn. The one with a new job is as in scheduler.c: the count
 * of sleepers and the deques are sequentially consistent. */
void hbrt_sleep_in_line(struct stretch *stretch, bool helps) {
    struct turns *turns = stretch->turns;
    struct alarm *alarm = &hbrt_this_worker->alarm;
    lock(turns);
    stretch->sleeper = alarm;
    stretch->sleeper_helps = helps;
    atomic_store(&alarm->sleeps_on, stretch);
    unlock(turns);
    atomic_fetch_add(&turns->sleepers, helps);
    hbrt_sleep_unless(hbrt_has_turn(stretch) || hbrt_is_stretch_abandoned(stretch) ||
                          (helps && hbrt_job_on_offer(hbrt_job_precedes, stretch)),
                      stretch);
    atomic_fetch_sub(&turns->sleepers, helps);
    lock(turns);
    stretch->sleeper = NULL;
    unlock(turns);
}

void hbrt_wake_helper(const struct stretch *own) {
    struct turns *turns = own->turns;
    if (atomic_load(&turns->sleepers) == 0) return;
    lock(turns);
    const struct stretch *later = own;
    for (int i = 0; i < LONGEST_WALK && later; i++, later = later->next) {
        if (later->sleeper && later->sleeper_helps && wake(later->sleeper, later)) break;
    }
    unlock(turns);
}
