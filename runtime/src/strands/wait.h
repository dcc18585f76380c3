#ifndef HBRT_WAIT_H
#define HBRT_WAIT_H

/* For a branch that is ahead. Returns with the turn, and with its log and totals applied. */
void hbrt_wait_for_turn(void);

#endif
