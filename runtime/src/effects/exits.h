/* How an abandoned branch leaves whatever it is in: by a jump back to where its strand was run. */
#ifndef HBRT_EXITS_H
#define HBRT_EXITS_H

#include "platform/system.h"

#include <setjmp.h>

struct exit {
    sigjmp_buf point;
};

/* Null where this thread cannot be abandoned, or must not leave. */
extern _Thread_local struct exit *hbrt_this_exit HBRT_FAST_TLS;
/* For a branch that is short of memory. It runs no other job meanwhile, which wait.c allows. */
void hbrt_outwait_guess(void);

#endif
