/* How an abandoned branch leaves whatever it is in: by a jump back to where its strand was run. */
#ifndef HBRT_EXITS_H
#define HBRT_EXITS_H

#include "effects/turns.h"

/* For a branch that is short of memory. It runs no other job meanwhile, which wait.c allows. */
void hbrt_outwait_guess(void);

#endif
