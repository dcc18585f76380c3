/* Chooses between a machine's plain loop and its prefetching one, by timing both. */
#ifndef HBRT_PREFETCH_H
#define HBRT_PREFETCH_H

#include <stdbool.h>
#include <stdint.h>

/* All zeros is a valid start, with the plain loop. Times are in nanoseconds. */
struct prefetch_tuner {
    bool choice;
    bool rests_natively;  /* it then has to leave the native path for each sample */
    bool on_trial;        /* the other loop is running, to be compared with `chosen_cost` */
    uint64_t chosen_cost; /* time per 1,024 steps */
    uint64_t run_up_left; /* of a trial, before its sample starts */
    uint64_t sample_time, sample_steps;
    uint64_t pause, pause_left; /* between trials */
};

struct prefetch_tuner hbrt_new_tuner(bool choice, bool rests_natively);

/* Whether it is taking a sample, or has chosen to prefetch. */
static inline bool is_tuning(const struct prefetch_tuner *tuner) {
    return tuner->choice || tuner->pause_left == 0;
}

void hbrt_tune_prefetch(struct prefetch_tuner *tuner, uint64_t elapsed, uint64_t steps);

static inline bool should_prefetch(const struct prefetch_tuner *tuner) {
    return tuner->choice != tuner->on_trial;
}

#endif
