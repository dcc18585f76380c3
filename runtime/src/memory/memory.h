/* Frame memory: frames, locals, and the strands, tasks and logs that stand in for frames once they
 * are promoted. All of it counts towards HB_MAX_STACK. */
#ifndef HBRT_MEMORY_H
#define HBRT_MEMORY_H

#include "platform/system.h"

/* Blocks from this size up come straight from the system, and go straight back. */
enum { MAPPED_SIZE = MIB, HUGE_PAGE = 2 * MIB };

/* What only buys speed may fill half of the cap, so that it cannot starve what a call must have.
 * What will soon be needed may fill it all. Once the system has refused either, both are refused
 * for a while without asking, since asking is slow. */
enum urgency { OPTIONAL, TIMELY, ESSENTIAL };

enum sweep { QUICK, THOROUGH };

/* One thread's dealings. */
struct account {
    ptrdiff_t allocated, in_frames;    /* changes that the shared totals do not include yet */
    unsigned pause, pause_left;        /* in requests that are refused without asking */
    void (*reclaim)(enum sweep sweep); /* releases the blocks that the thread has no more use for */
};

/* Without one, each change goes straight to the totals. */
extern _Thread_local struct account *hbrt_this_account HBRT_FAST_TLS;

bool hbrt_cap_allows(size_t more_bytes);

/* Both return null on failure. Resizing keeps the first `used` bytes. */
void *hbrt_allocate(size_t size, enum urgency urgency);
void *hbrt_resize(void *block, size_t old_size, size_t new_size, size_t used, enum urgency urgency);
void hbrt_release(void *block, size_t size);

/* For the scheduler's own records: optional, zeroed, outside the cap, and released with free. */
void *hbrt_allocate_record(size_t size);

void hbrt_reclaim(enum sweep sweep);

/* If refused, reclaims and tries again. Null if that fails too. */
void *hbrt_allocate_insistently(size_t size);

/* Frames and locals in use, as opposed to allocated, for the statistics. */
void hbrt_count_frame_bytes(ptrdiff_t change);
size_t hbrt_peak_frame_bytes(void);
void hbrt_reset_peak_frame_bytes(void);

void hbrt_settle_account(struct account *account);

/* In the child of a fork: what the vanished threads held no longer counts. */
void hbrt_forget_memory(void);

#endif
