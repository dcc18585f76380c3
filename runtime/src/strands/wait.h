#ifndef HBRT_WAIT_H
#define HBRT_WAIT_H

/* For a branch that is ahead. Returns with the turn, and with its log and totals applied. */
void hbrt_wait_for_turn(void);

/* Awaits the turn in each enclosing call that keeps stretches, from the innermost outwards. */
void hbrt_await_every_turn(void);

#endif
