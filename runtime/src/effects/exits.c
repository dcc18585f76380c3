#include "effects/exits.h"

#include "effects/turns.h"

_Thread_local struct exit *hbrt_this_exit HBRT_FAST_TLS;

unsigned hbrt_joins_abandoning;

void hbrt_leave_if_abandoned(void) {
    if (hbrt_this_exit && hbrt_is_abandoned()) siglongjmp(hbrt_this_exit->point, 1);
}
