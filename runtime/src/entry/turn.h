#ifndef HBRT_TURN_H
#define HBRT_TURN_H

#include "platform/system.h"

/* Awaits the turn in each enclosing call that keeps stretches, from the innermost outwards. */
void hbrt_await_every_turn(void);

/* How many calls with HBRT_TAKES_TURNS this thread has made and is still in. */
extern _Thread_local unsigned hbrt_calls_with_turns HBRT_FAST_TLS;

#endif
