/* The events in a host program's life that the runtime has to survive: fork, exit and dlclose. */
#include "entry/lifecycle.h"

#include "effects/turns.h"
#include "entry/stats.h"
#include "entry/thread.h"
#include "entry/variables.h"
#include "memory/memory.h"
#include "observation/trace.h"
#include "platform/settings.h"
#include "platform/signals.h"
#include "scheduler/order.h"
#include "scheduler/pool.h"
#include "scheduler/scheduler.h"
#include "strands/roots.h"

#include <errno.h>
#include <hbgen.h>

/* This order is the only one in which the locks ever nest. */
static void lock_everything(void) {
    hbrt_lock_pool();
    hbrt_lock_variables();
    hbrt_lock_threads();
    hbrt_lock_trace();
}

static void unlock_everything(void) {
    hbrt_unlock_trace();
    hbrt_unlock_threads();
    hbrt_unlock_variables();
    hbrt_unlock_pool();
}

static void restart_in_child(void) {
    hbrt_forget_pool();
    hbrt_forget_idle_workers();
    hbrt_forget_other_threads();
    /* What precedes this thread would never end here. */
    hbrt_this_branch = NULL;
    hbrt_leave_place();
    hbrt_this_place.enclosing = NULL;
    hbrt_forget_held();
    hbrt_forget_memory();
    hbrt_forget_trace();
    unlock_everything();
    hbrt_become_keeper();
    hbrt_reset_stats();
    hbrt_keep_mask();
}

static void watch_for_forks(void) {
    static atomic_flag watching = ATOMIC_FLAG_INIT;
    /* Relaxed: this only picks who registers, and threads seldom exist yet. */
    if (atomic_flag_test_and_set_explicit(&watching, memory_order_relaxed)) return;
    if (pthread_atfork(lock_everything, unlock_everything, restart_in_child) != 0) {
        atomic_flag_clear_explicit(&watching, memory_order_relaxed);
    }
}

/* Priority 101 is the earliest that a program may use, and for a destructor the latest. */
static __attribute__((constructor(101))) void load(void) {
    watch_for_forks();
    hbrt_become_keeper();
}

void hbrt_start_runtime(void) {
    watch_for_forks();
    hbrt_load_variables();
    hbrt_note_variables_read();
}

bool hbrt_enter_runtime(void) {
    if (hbrt_this_roots) return true;
    const int error = errno;
    hbrt_start_runtime();
    const bool enrolled = hbrt_enrol_thread();
    errno = error;
    return enrolled;
}

void hbrt_shutdown(void) {
    if (!hbrt_stop_pool(false)) return;
    hbrt_close_trace();
    hbrt_dismiss_all_threads();
    hbrt_free_workers();
}

/* Runs at dlclose and at exit, and cannot tell which. At exit other threads may be in a call, or
 * about to make one, so what they hold is left alone. */
static __attribute__((destructor(101))) void unload(void) {
    const bool stopped = hbrt_stop_pool(true);
    hbrt_report_at_exit();
    hbrt_close_trace();
    if (!stopped) return;
    /* After exit() from inside a call, stdio may still flush a buffer among that call's locals. */
    if (!hbrt_is_in_call(0)) hbrt_dismiss_thread();
    hbrt_stop_watching_threads();
    hbrt_free_workers();
}
