/* A serial machine may be left by longjmp, which tells nobody. So each call writes a token into its
 * own C frame. While the call lives, on whichever stack, the token stays; once it has been
 * overwritten or unmapped, the root is garbage. Comparing stack addresses instead would mistake a
 * suspended coroutine for a dead call. */
#include "strands/roots.h"

#include "effects/turns.h"
#include "strands/spares.h"

enum { FEWEST_ROOTS_TO_SWEEP = 8, MOST_ROOTS_KEPT = 64, NEAREST_ROOTS = 64 };

_Thread_local struct roots *hbrt_this_roots HBRT_FAST_TLS;

static void discard(struct roots *roots, struct root *root) {
    *root->link = root->next;
    if (root->next) root->next->link = root->link;
    roots->count--;
    roots->count_at_next_sweep = smaller(roots->count_at_next_sweep, 2 * roots->count);
    hbrt_free_stacks(&root->strand);
    hbrt_release(root, sizeof *root);
}

void hbrt_free_roots(struct roots *roots) {
    if (roots->spill.frames) hbrt_release(roots->spill.frames, roots->spill.capacity);
    roots->spill = (struct spill){0};
    for (struct root *root = roots->all; root;) {
        struct root *next = root->next;
        discard(roots, root);
        root = next;
    }
}

static bool is_abandoned(const struct root *root) {
    if (!root->anchor || root->call.caller) return false;
    return root->strand.failed || hbrt_word_is_gone(root->anchor, root->token);
}

static bool is_running_with(const struct root *root, unsigned traits) {
    return root->anchor && (root->traits & traits) == traits && !is_abandoned(root);
}

bool hbrt_is_in_call(unsigned traits) {
    const struct root *root = hbrt_this_roots ? hbrt_this_roots->all : NULL;
    while (root && !is_running_with(root, traits)) root = root->next;
    return root != NULL;
}

bool hbrt_has_nested_calls(void) {
    unsigned running = 0;
    const struct root *root = hbrt_this_roots ? hbrt_this_roots->all : NULL;
    for (; root && running < 2; root = root->next) running += is_running_with(root, 0);
    return running == 2;
}

void hbrt_reclaim_abandoned(enum sweep sweep) {
    struct roots *roots = hbrt_this_roots;
    if (sweep == QUICK && roots->count <= 1) return; /* most likely the call that is asking */
    size_t most = sweep == QUICK ? NEAREST_ROOTS : SIZE_MAX;
    for (struct root *root = roots->all; root && most > 0; most--) {
        struct root *next = root->next;
        if (is_abandoned(root)) discard(roots, root);
        root = next;
    }
}

/* Sweeping only when the list has doubled keeps deep re-entry linear. */
static void reclaim_before_call(struct roots *roots, const volatile uintptr_t *anchor) {
    if (roots->all && roots->all->anchor == anchor) discard(roots, roots->all);
    if (roots->count < larger(roots->count_at_next_sweep, FEWEST_ROOTS_TO_SWEEP)) return;
    hbrt_reclaim_abandoned(THOROUGH);
    roots->count_at_next_sweep = 2 * roots->count;
}

bool hbrt_add_idle_root(struct roots *roots, const volatile uintptr_t *anchor) {
    /* Far from any small number or address that dead stack is likely to be overwritten with. */
    if (!roots->last_token) roots->last_token = (uintptr_t)roots * (uintptr_t)0x9e3779b97f4a7c15U;
    roots->exit = &hbrt_this_exit;
    reclaim_before_call(roots, anchor);

    struct root *root = hbrt_allocate_insistently(sizeof *root);
    if (!root) return false;
    *root = (struct root){
        .strand = {.call = &root->call, .pace = &root->pace},
        .token = ++roots->last_token,
        .next = roots->all,
        .link = &roots->all,
    };
    if (root->next) root->next->link = &root->next;
    roots->all = root;
    roots->idle = root;
    roots->count++;
    return true;
}

void hbrt_retire_root(struct root *root) {
    struct roots *roots = hbrt_this_roots;
    if (roots->count > MOST_ROOTS_KEPT && roots->idle) {
        discard(roots, root);
        return;
    }
    tidy_strand(&root->strand);
    root->strand.pace = &root->pace;
    root->pace.started = false;
    reset_call(&root->call);
    make_idle(roots, root);
}
