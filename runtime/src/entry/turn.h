#ifndef HBRT_TURN_H
#define HBRT_TURN_H

#include "platform/system.h"

/* How many calls with HBRT_TAKES_TURNS this thread has made and is still in. */
extern _Thread_local unsigned hbrt_calls_with_turns HBRT_FAST_TLS;

#endif
