#include "strands/strand.h"

#include "memory/memory.h"
#include "memory/shortage.h"

void hbrt_fail_strand(struct strand *strand, size_t more_bytes) {
    strand->failed = true;
    hbrt_out_of_memory(strand->machine->hbrt_name, more_bytes);
}

void *hbrt_allocate_for(struct strand *strand, size_t size) {
    void *block = hbrt_allocate_insistently(size);
    if (!block) hbrt_fail_strand(strand, size);
    return block;
}
