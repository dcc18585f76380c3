#include "scheduler/order.h"

_Thread_local const struct branch *hbrt_this_branch HBRT_FAST_TLS;

/* Only a running branch adds one, and only after itself, so no elder appears behind this walk. */
static bool elders_have_ended(const struct branch *branch) {
    for (const struct branch *elder = branch->first; elder != branch; elder = elder->next) {
        /* Acquire: pairs with end_branch. */
        if (!atomic_load_explicit(&elder->ended, memory_order_acquire)) return false;
        hbrt_note_taking_over(elder);
    }
    return true;
}

bool hbrt_is_leftmost(const struct branch *branch) {
    while (branch && elders_have_ended(branch)) branch = branch->parent;
    return branch == NULL;
}
