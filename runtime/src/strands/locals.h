#ifndef HBRT_LOCALS_H
#define HBRT_LOCALS_H

#include "strands/strand.h"

/* Both pop everything. The first keeps a chunk of modest size for the strand's next use. */
void hbrt_empty_locals(struct strand *strand);
void hbrt_free_locals(struct strand *strand);

#endif
