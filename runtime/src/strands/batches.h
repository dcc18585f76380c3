/* Batches of blocks that are yet to be freed: see "Gathered frees" in abi3.h. */
#ifndef HBRT_BATCHES_H
#define HBRT_BATCHES_H

#include <hbgen/abi3.h>

/* Does nothing unless the machine has the trait, and there is memory for a batch. */
void hbrt_start_gathering(const hbrt_machine *machine);
/* Frees what this thread has gathered. It comes before the thread counts its work as done. */
void hbrt_stop_gathering(void);

#endif
