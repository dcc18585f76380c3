#include "effects/exits.h"

#include <time.h>

enum { NAP_NANOSECONDS = 200 * 1000 };

unsigned hbrt_joins_abandoning;

void hbrt_leave_if_abandoned(void) {
    if (hbrt_this_exit && hbrt_is_abandoned()) siglongjmp(hbrt_this_exit->point, 1);
}

/* It polls, since any number of threads may be waiting on one enclosing stretch. */
void hbrt_outwait_guess(void) {
    const struct host_state host = hbrt_save_host_state();
    while (hbrt_is_guessing() && !hbrt_is_abandoned()) {
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    }
    hbrt_restore_host_state(host);
    hbrt_leave_if_abandoned();
}
