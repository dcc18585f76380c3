/* The setters of <hbgen.h>, and its getters. Each starts the runtime first, so that the environment
 * cannot override a setting later. */
#include "entry/lifecycle.h"
#include "entry/thread.h"
#include "memory/memory.h"
#include "observation/trace.h"
#include "platform/settings.h"

#include <hbgen.h>

void hbrt_set_workers(unsigned count) {
    hbrt_start_runtime();
    hbrt_set_worker_count(count);
}

static int64_t beat_length(uint64_t count, uint64_t scale) {
    return (int64_t)(count < LONGEST_BEAT / scale ? count * scale : LONGEST_BEAT);
}

void hbrt_set_beat_microseconds(unsigned long microseconds) {
    hbrt_start_runtime();
    hbrt_change_beat(microseconds ? beat_length(microseconds, 1000) : DEFAULT_BEAT);
}

void hbrt_set_beat_steps(unsigned long steps) {
    hbrt_start_runtime();
    hbrt_change_beat(steps ? -beat_length(steps, 1) : DEFAULT_BEAT);
}

void hbrt_set_max_stack(unsigned long bytes) {
    hbrt_start_runtime();
    CHANGE_SETTING(max_stack, bytes);
}

void hbrt_set_stats(int print_at_exit) {
    hbrt_start_runtime();
    CHANGE_SETTING(stats, print_at_exit != 0);
}

void hbrt_set_profile(int measure) {
    hbrt_start_runtime();
    hbrt_change_profile(measure != 0);
}

int hbrt_set_trace(const char *path) {
    hbrt_start_runtime();
    hbrt_close_trace();
    return !path || hbrt_open_trace(path) ? 0 : -1;
}

void hbrt_get_stats(hbrt_stats *stats) {
    uint64_t sums[COUNTERS];
    hbrt_start_runtime();
    hbrt_sum_counters(sums);
    *stats = (hbrt_stats){
        .workers = hbrt_worker_count(),
        .beats = (unsigned long)sums[BEATS],
        .promotions = (unsigned long)sums[PROMOTIONS],
        .steals = (unsigned long)sums[STEALS],
        .peak_frame_bytes = hbrt_peak_frame_bytes(),
        .work_seconds = (double)sums[WORK_NANOSECONDS] / 1e9,
        .span_seconds = (double)sums[SPAN_NANOSECONDS] / 1e9,
    };
}

unsigned long hbrt_get_failed_steals(void) {
    uint64_t sums[COUNTERS];
    hbrt_start_runtime();
    hbrt_sum_counters(sums);
    return (unsigned long)sums[FAILED_STEALS];
}
