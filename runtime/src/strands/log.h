#ifndef HBRT_LOG_H
#define HBRT_LOG_H

#include "strands/strand.h"

/* Moves the open segment's log pointers and last iteration into the strand, or back out of it. */
void hbrt_load_segment(struct strand *strand);
void hbrt_save_segment(struct strand *strand);

void hbrt_open_segment(struct strand *strand, struct segment *segment, size_t slot);

void hbrt_rewind_logs(struct strand *strand, struct segment *first);

/* Frees what was kept for the activations from this slot inwards. */
void hbrt_free_kept_storage(struct strand *strand, size_t slot);

#endif
