/* Prefetching triples the speed on scattered nodes and halves it on ordered ones. A trial runs the
 * other loop for one sample. Each lost trial lengthens the pause before the next, until trials take
 * under a hundredth of the time. No floating point: it would raise the user's exception flags. */
#include "strands/prefetch.h"

enum {
    SAMPLE_TIME = 40 * 1000,
    SHORTEST_PAUSE = 8 * SAMPLE_TIME,
    LONGEST_PAUSE = 256 * SAMPLE_TIME,
    COST_STEPS = 1024,
    CACHE_MISS_COST = 15 * COST_STEPS, /* faster steps than this are not waiting for memory */
    STEPS_PER_SCOUTED_NODE = 4,
    /* A scout starts in one small subtree, and takes this long to show what it is worth. */
    SCOUTS_RUN_UP = 3 * SAMPLE_TIME,
};

struct prefetch_tuner hbrt_new_tuner(bool choice, bool rests_natively) {
    return (struct prefetch_tuner){.choice = choice,
                                   .rests_natively = rests_natively,
                                   .pause_left = rests_natively ? SHORTEST_PAUSE / 2 : 0};
}

static void pause_longer(struct prefetch_tuner *tuner) {
    const uint64_t longer = tuner->pause ? 4 * tuner->pause : SHORTEST_PAUSE;
    tuner->pause_left = tuner->pause = longer < LONGEST_PAUSE ? longer : LONGEST_PAUSE;
}

static void judge_trial(struct prefetch_tuner *tuner, uint64_t cost) {
    /* Prefetching has to win by a margin, so that noise settles on the plain loop. */
    const uint64_t plain = tuner->choice ? cost : tuner->chosen_cost;
    const uint64_t prefetching = tuner->choice ? tuner->chosen_cost : cost;
    const bool winner = prefetching + (prefetching / 8) < plain;
    /* A change is checked again soon, in case an interrupt spoilt the sample that it beat. */
    if (winner != tuner->choice) tuner->pause = 0;
    pause_longer(tuner);
    tuner->choice = winner;
    tuner->on_trial = false;
}

void hbrt_tune_prefetch(struct prefetch_tuner *tuner, uint64_t elapsed, uint64_t steps) {
    if (tuner->pause_left > 0) {
        tuner->pause_left -= elapsed < tuner->pause_left ? elapsed : tuner->pause_left;
        return;
    }
    if (tuner->run_up_left > 0) {
        tuner->run_up_left -= elapsed < tuner->run_up_left ? elapsed : tuner->run_up_left;
        return;
    }
    tuner->sample_time += elapsed;
    tuner->sample_steps += steps;
    if (tuner->sample_time < SAMPLE_TIME) return;
    const uint64_t cost = tuner->sample_time * COST_STEPS / tuner->sample_steps;
    tuner->sample_time = 0;
    tuner->sample_steps = 0;

    if (tuner->on_trial) {
        judge_trial(tuner, cost);
    } else if (tuner->choice ||
               cost * (tuner->rests_natively ? STEPS_PER_SCOUTED_NODE : 1) > CACHE_MISS_COST) {
        tuner->chosen_cost = cost;
        tuner->on_trial = true;
        if (tuner->rests_natively)
            tuner->run_up_left = tuner->choice ? SAMPLE_TIME / 2 : SCOUTS_RUN_UP;
    } else if (tuner->rests_natively) {
        pause_longer(tuner);
    }
}
