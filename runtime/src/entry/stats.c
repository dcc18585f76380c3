/* Each thread counts for itself; the sums are made here, on request. */
#include "entry/stats.h"

#include "entry/thread.h"
#include "entry/variables.h"
#include "memory/memory.h"
#include "platform/settings.h"

#include <hbgen.h>
#include <inttypes.h>

void hbrt_reset_stats(void) {
    hbrt_zero_counters();
    hbrt_reset_peak_frame_bytes();
}

/* In integers, so that neither the locale nor the floating-point modes matter. */
void hbrt_report_at_exit(void) {
    hbrt_load_variables();
    if (!SETTING(stats) && !SETTING(profile)) return;
    uint64_t sums[COUNTERS];
    hbrt_sum_counters(sums);
    if (SETTING(stats)) {
        hbrt_say("workers=%u beats=%" PRIu64 " promotions=%" PRIu64 " steals=%" PRIu64
                 " peak_frame_bytes=%zu",
                 hbrt_worker_count(), sums[BEATS], sums[PROMOTIONS], sums[STEALS],
                 hbrt_peak_frame_bytes());
    }
    if (SETTING(profile)) {
        const uint64_t work = sums[WORK_NANOSECONDS];
        const uint64_t span = sums[SPAN_NANOSECONDS];
        const uint64_t tenths = span ? ((10 * work) + (span / 2)) / span : 10;
        hbrt_say("work_us=%" PRIu64 " span_us=%" PRIu64 " parallelism=%" PRIu64 ".%" PRIu64,
                 work / 1000, span / 1000, tenths / 10, tenths % 10);
    }
}
