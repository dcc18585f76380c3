#include "platform/signals.h"

#include <sched.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum {
    LAST_SIGNAL = NSIG - 1 < 64 ? NSIG - 1 : 64,
    NANOSECONDS_BETWEEN_SURVEYS = 20 * 1000 * 1000,
    YIELDS_BEFORE_A_NAP = 100,
};

#define BIT(number) ((signal_bits)1 << ((number) - 1))

/* These go to the thread that caused them. A fault must reach the program's handler in any case. */
static const signal_bits FAULTS =
    BIT(SIGSEGV) | BIT(SIGBUS) | BIT(SIGFPE) | BIT(SIGILL) | BIT(SIGTRAP) | BIT(SIGSYS);
static const signal_bits FAILED_WRITES = BIT(SIGPIPE) | BIT(SIGXFSZ);

static _Thread_local struct {
    struct mask_loan *loan; /* null if it has none; may be gone unless it is to be recalled */
    signal_bits accepted;
    bool is_recalled;
} borrowed HBRT_FAST_TLS;

static void accept_only(signal_bits accepted, sigset_t *previous) {
    sigset_t blocked;
    sigfillset(&blocked);
    for (; accepted; accepted &= accepted - 1) sigdelset(&blocked, __builtin_ctzll(accepted) + 1);
    pthread_sigmask(SIG_SETMASK, &blocked, previous);
}

bool hbrt_start_thread(pthread_t *id, size_t stack_size, void *(*main)(void *), void *argument) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return false;
    pthread_attr_setstacksize(&attributes, stack_size); /* if refused, the default is larger */

    /* The mask is inherited, which leaves no moment at which the thread could take a signal. */
    sigset_t original;
    accept_only(FAULTS, &original);
    const bool started = pthread_create(id, &attributes, main, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &original, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

static signal_bits accepted_here(void) {
    if (borrowed.loan) return borrowed.accepted;
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    signal_bits accepted = 0;
    for (int number = 1; number <= LAST_SIGNAL; number++) {
        if (sigismember(&blocked, number) == 0) accepted |= BIT(number);
    }
    return accepted;
}

void hbrt_lend_mask(struct mask_loan *loan, enum loan_terms terms) {
    *loan = (struct mask_loan){.terms = terms, .accepted = terms == NOT_LENT ? 0 : accepted_here()};
}

/* After its call, the program may block a signal and count on nobody else taking it. */
void hbrt_recall_mask(struct mask_loan *loan) {
    /* Acquire: pairs with hbrt_return_mask, which has then let go of the loan. */
    for (int i = 0; atomic_load_explicit(&loan->borrowers, memory_order_acquire) > 0; i++) {
        if (i < YIELDS_BEFORE_A_NAP) {
            sched_yield();
            continue;
        }
        const struct host_state host = hbrt_save_host_state();
        nanosleep(&(struct timespec){.tv_nsec = 1000}, NULL);
        hbrt_restore_host_state(host);
    }
}

static bool has_handler(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_DFL &&
           action.sa_handler != SIG_IGN;
}

/* This takes a system call for each signal, too many to repeat in each call. */
static signal_bits handled_signals(void) {
    static _Atomic signal_bits known; /* relaxed: `good_until` publishes it */
    static _Atomic uint64_t good_until;
    const uint64_t now = hbrt_now();
    if (now < atomic_load_explicit(&good_until, memory_order_acquire)) {
        return atomic_load_explicit(&known, memory_order_relaxed);
    }
    signal_bits handled = 0;
    for (int number = 1; number <= LAST_SIGNAL; number++) {
        if (has_handler(number)) handled |= BIT(number);
    }
    atomic_store_explicit(&known, handled, memory_order_relaxed);
    atomic_store_explicit(&good_until, now + NANOSECONDS_BETWEEN_SURVEYS, memory_order_release);
    return handled;
}

/* One that was raised while it was blocked is not for a later call that accepts it. macOS has no
 * sigtimedwait. */
static void drop_failed_writes(signal_bits which) {
#if _POSIX_REALTIME_SIGNALS > 0
    for (; which; which &= which - 1) {
        sigset_t one;
        sigemptyset(&one);
        sigaddset(&one, __builtin_ctzll(which) + 1);
        (void)sigtimedwait(&one, NULL, &(struct timespec){0});
    }
#else
    (void)which;
#endif
}

void hbrt_borrow_mask(struct mask_loan *loan) {
    static _Thread_local signal_bits may_be_pending HBRT_FAST_TLS;
    if (loan == borrowed.loan) return;
    hbrt_return_mask();
    if (loan->terms == NOT_LENT) return;
    borrowed.loan = loan;
    borrowed.accepted = loan->accepted;
    borrowed.is_recalled = loan->terms == RECALLED;
    /* Relaxed: the job that follows ends before the call does, and publishes this. */
    if (borrowed.is_recalled) atomic_fetch_add_explicit(&loan->borrowers, 1, memory_order_relaxed);
    drop_failed_writes(may_be_pending & loan->accepted);
    may_be_pending = FAILED_WRITES & ~loan->accepted;
    accept_only(FAULTS | (loan->accepted & (FAILED_WRITES | ~handled_signals())), NULL);
}

void hbrt_return_mask(void) {
    if (!borrowed.loan) return;
    accept_only(FAULTS, NULL);
    if (borrowed.is_recalled) {
        /* Release: see hbrt_recall_mask. */
        atomic_fetch_sub_explicit(&borrowed.loan->borrowers, 1, memory_order_release);
    }
    borrowed.loan = NULL;
}

void hbrt_keep_mask(void) {
    if (borrowed.loan) accept_only(borrowed.accepted, NULL);
    borrowed.loan = NULL;
}
