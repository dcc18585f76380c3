#include "platform/settings.h"

#include "platform/quota.h"
#include "platform/system.h"

struct settings hbrt_settings = {.beat = DEFAULT_BEAT};

unsigned hbrt_worker_count(void) {
    unsigned count = SETTING(workers);
    if (count) return count;
    const unsigned cpus = (unsigned)smaller(hbrt_usable_cpus(), MOST_WORKERS);
    /* An exchange, so that a setter which came in between wins. */
    return atomic_compare_exchange_strong(&hbrt_settings.workers, &count, cpus) ? cpus : count;
}

size_t hbrt_max_stack(void) {
    size_t bytes = SETTING(max_stack);
    if (bytes) return bytes;
    const size_t half = hbrt_usable_memory() / 2;
    return atomic_compare_exchange_strong(&hbrt_settings.max_stack, &bytes, half) ? half : bytes;
}
