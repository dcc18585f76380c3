#include "memory/shortage.h"

#include "memory/memory.h"
#include "platform/settings.h"

#include <hbgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static _Atomic(hbrt_out_of_memory_handler *) user_handler;

/* Workers tend to run out together. The first speaks, and the others give it time to abort. */
static void report_once(const char *function, const char *cause) {
    static atomic_flag reported = ATOMIC_FLAG_INIT;
    if (atomic_flag_test_and_set_explicit(&reported, memory_order_relaxed)) sleep(5);
    hbrt_say("%s: %s", function, cause);
}

void hbrt_out_of_memory(const char *function, size_t more_bytes) {
    char cause[160] = "out of frame memory: the system has no more to give";
    if (!hbrt_cap_allows(more_bytes)) {
        (void)snprintf(cause, sizeof cause,
                       "out of frame memory: the recursion is endless, or needs more than "
                       "HB_MAX_STACK (%zu bytes)",
                       hbrt_max_stack());
    }
    /* Sequentially consistent, so that the handler sees what was set up before it was installed. */
    hbrt_out_of_memory_handler *handler = atomic_load(&user_handler);
    if (handler) {
        handler(function, cause);
    } else {
        report_once(function, cause);
    }
    abort();
}

hbrt_out_of_memory_handler *hbrt_set_out_of_memory_handler(hbrt_out_of_memory_handler *handler) {
    return atomic_exchange(&user_handler, handler);
}
