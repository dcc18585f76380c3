/* The signal masks of the pool's threads. An idle one blocks all but faults. But a program that is
 * spawned inherits its thread's mask, and a failed write raises a signal on its own thread. So a
 * thread that runs unknown code borrows its caller's mask, except that it goes on blocking whatever
 * has a handler: the program may count on where those run. */
#ifndef HBRT_SIGNALS_H
#define HBRT_SIGNALS_H

#include "platform/system.h"

#include <stdatomic.h>

/* Bit N - 1 stands for signal N. */
typedef uint64_t signal_bits;

enum loan_terms {
    NOT_LENT,
    LENT,    /* a thread may keep it until it next looks for a job */
    RECALLED /* the caller waits to have it back */
};

struct mask_loan {
    enum loan_terms terms;
    atomic_uint borrowers;
    signal_bits accepted; /* by the caller */
};

/* The new thread has an idle one's mask. */
bool hbrt_start_thread(pthread_t *id, size_t stack_size, void *(*main)(void *), void *argument);

/* For the caller, at the start and the end of the sharing. */
void hbrt_lend_mask(struct mask_loan *loan, enum loan_terms terms);
void hbrt_recall_mask(struct mask_loan *loan);

/* For a thread of the pool, before a job and after its last. Free if nothing changes. */
void hbrt_borrow_mask(struct mask_loan *loan);
void hbrt_return_mask(void);

/* In the child of a fork: a borrower takes its caller's whole mask, for good. */
void hbrt_keep_mask(void);

#endif
