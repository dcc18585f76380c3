#ifndef HBRT_TURN_H
#define HBRT_TURN_H

/* Awaits the turn in each enclosing call that keeps stretches, from the innermost outwards. */
void hbrt_await_every_turn(void);

#endif
