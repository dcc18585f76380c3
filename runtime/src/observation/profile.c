#include "observation/profile.h"

void hbrt_start_stopwatch(uint64_t span) {
    hbrt_this_observer->stopwatch =
        (struct stopwatch){.running = true, .start = hbrt_thread_time(), .span = span};
}

uint64_t hbrt_span_so_far(void) {
    const struct stopwatch *watch = &hbrt_this_observer->stopwatch;
    return watch->running ? watch->span + (hbrt_thread_time() - watch->start) : 0;
}

void hbrt_raise_span(uint64_t span) {
    const uint64_t own = hbrt_span_so_far();
    if (span > own) hbrt_this_observer->stopwatch.span += span - own;
}

struct stopwatch hbrt_suspend_stopwatch(void) {
    struct stopwatch *watch = &hbrt_this_observer->stopwatch;
    const struct stopwatch stopped = {.running = watch->running, .span = hbrt_span_so_far()};
    if (watch->running) count(WORK_NANOSECONDS, stopped.span - watch->span);
    watch->running = false;
    return stopped;
}

void hbrt_resume_stopwatch(struct stopwatch outer, uint64_t span) {
    if (outer.running) {
        hbrt_start_stopwatch(span);
    } else {
        count(SPAN_NANOSECONDS, span);
    }
}
