/* Version 2 of the interface between generated code and the runtime: version 1, and turns. As
 * there, nothing may change its meaning, and the header is C89 with GNU attributes.
 */
#ifndef HBRT_ABI2_H
#define HBRT_ABI2_H

#include <hbgen/abi1.h>

/* One more of enum hbrt_trait: the machine, or a function that it calls, may await its turn. */
enum { HBRT_TAKES_TURNS = 8 };

/* Comes before what only the serial program may do, such as exit. Any function may call it, any
 * number of times. It returns at once unless some transformed call that encloses it, on whichever
 * thread, has HBRT_TAKES_TURNS. Then it blocks the thread until, in every enclosing call, each
 * segment before the current one in source order has ended. What those did is visible afterwards.
 *
 * It leaves errno alone, and is no cancellation point. It orders segments only: not the steps
 * within one, and not what a join's replay has still to do. */
HBRT_ABI1_API HBRT_COLD void hbrt_await_turn(void);

#endif
