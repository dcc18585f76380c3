#ifndef HBRT_BEAT_H
#define HBRT_BEAT_H

#include "strands/strand.h"

/* Grants fresh fuel to a strand that is about to start or to resume on this thread. */
void hbrt_resume_pace(struct strand *strand);
/* For native code. Returns its new fuel, or -1 if the loop needs its frames. */
long hbrt_beat_natively(struct strand *strand);

#endif
