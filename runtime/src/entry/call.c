/* Entering and leaving a machine. The common case takes an idle root, runs it and puts it back,
 * with no allocation, no clock and no atomic read-modify-write. */
#include "effects/exits.h"
#include "effects/turns.h"
#include "entry/lifecycle.h"
#include "entry/turn.h"
#include "memory/shortage.h"
#include "observation/profile.h"
#include "platform/settings.h"
#include "strands/forecast.h"
#include "strands/frames.h"
#include "strands/join.h"
#include "strands/roots.h"
#include "strands/serve.h"

#include <errno.h>
#include <string.h>

static HBRT_COLD __attribute__((noinline)) struct roots *add_idle_root(const hbrt_machine *machine,
                                                                       volatile uintptr_t *anchor) {
    *anchor = 0; /* it may still hold the token of an abandoned call */
    bool entered = hbrt_enter_runtime();
    if (!entered) entered = hbrt_enter_runtime(); /* like every essential allocation, tried twice */
    if (!entered || !hbrt_add_idle_root(hbrt_this_roots, anchor)) {
        hbrt_out_of_memory(machine->hbrt_name, sizeof(struct root));
    }
    return hbrt_this_roots;
}

static void wait_if_shared(struct root *root) {
    if (!root->call.caller) return;
    hbrt_carry_on(&root->strand);
    hbrt_await_call(&root->call);
    errno = root->call.error;
}

static __attribute__((noinline)) void finish_untidy_call(struct root *root) {
    wait_if_shared(root);
    hbrt_retire_root(root);
}

static __attribute__((noinline)) void run_paced(struct root *root) {
    struct call *call = &root->call;
    const bool takes_turns = root->traits & HBRT_TAKES_TURNS;
    call->profiled = SETTING(profile);
    call->observed = call->profiled || SETTING(trace);
    if (HBRT_UNLIKELY(has_forecast(root->strand.machine)))
        hbrt_take_forecast(call, root->strand.machine);
    if (call->observed) {
        const struct stopwatch outer = hbrt_suspend_stopwatch();
        hbrt_run_first(&root->strand, outer.span);
        wait_if_shared(root);
        hbrt_resume_stopwatch(outer, call->profiled ? call->span : outer.span);
    } else {
        hbrt_run_first(&root->strand, 0);
        wait_if_shared(root);
    }
    if (HBRT_UNLIKELY(expects_long_steps(call))) hbrt_leave_forecast(call, root->strand.machine);
    hbrt_retire_root(root);
    if (HBRT_UNLIKELY(hbrt_this_exit) && !takes_turns) hbrt_leave_if_abandoned();
}

/* In a branch that may be abandoned, a call that may be shared has to be wound up first. Any other
 * is left as by the user's own longjmp. */
HBRT_INLINE bool needs_pace_at_once(unsigned traits, const struct roots *roots) {
    if (!(traits & HBRT_HEARTBEAT)) return (traits & HBRT_TAKES_TURNS) && *roots->exit;
    return (traits & HBRT_LONG_STEPS) || hbrt_needs_pace() || *roots->exit;
}

HBRT_INLINE void run_call(const hbrt_machine *machine, unsigned traits, hbrt_kind kind,
                          void *arguments) {
    volatile uintptr_t anchor;
    struct roots *roots = hbrt_this_roots;
    if (HBRT_UNLIKELY(!roots || !roots->idle)) roots = add_idle_root(machine, &anchor);
    struct root *root = roots->idle;
    roots->idle = root->next_idle;
    /* A new token tells join.c that the call was made in the branch, if a jump passes over it. */
    if (!(traits & HBRT_HEARTBEAT) && HBRT_UNLIKELY(*roots->exit))
        root->token = ++roots->last_token;
    anchor = root->token;
    root->anchor = &anchor;
    root->traits = traits;
    root->call.arguments = arguments;

    struct strand *strand = &root->strand;
    const size_t fuel = smaller(start_strand(strand, machine), UNTIMED_STEPS);
    memcpy(strand->frames, &kind, sizeof kind);
    if (HBRT_UNLIKELY(needs_pace_at_once(traits, roots))) {
        run_paced(root);
    } else {
        root->pace.due = UNTIMED_STEPS - fuel;
        strand->abi.hbrt_fuel = (long)fuel;
        machine->hbrt_run(&strand->abi);
        if (HBRT_UNLIKELY(strand->untidy)) {
            finish_untidy_call(root);
        } else {
            make_idle(roots, root);
        }
    }
    (void)anchor; /* keeps this frame on the stack until here */
}

/* It starts with the turn, whether or not its caller has that in an enclosing call. */
static __attribute__((noinline)) void call_with_turns(const hbrt_machine *machine, hbrt_kind kind,
                                                      void *arguments) {
    struct place outer = {0};
    if (HBRT_UNLIKELY(hbrt_this_place.stretch || hbrt_here.hbrt_totals)) outer = hbrt_leave_place();
    hbrt_calls_with_turns++;
    run_call(machine, machine->hbrt_traits, kind, arguments);
    hbrt_calls_with_turns--;
    hbrt_close_totals();
    if (HBRT_UNLIKELY(outer.stretch)) hbrt_enter_place(outer);
    if (HBRT_UNLIKELY(hbrt_this_exit)) hbrt_leave_if_abandoned();
}

void hbrt_call(const hbrt_machine *machine, hbrt_kind kind, void *arguments) {
    if (HBRT_UNLIKELY(machine->hbrt_traits & HBRT_TAKES_TURNS)) {
        call_with_turns(machine, kind, arguments);
    } else {
        run_call(machine, machine->hbrt_traits, kind, arguments);
    }
}

void *hbrt_arguments(hbrt_strand *abi) { return strand_of(abi)->call->arguments; }

void hbrt_finish(hbrt_strand *abi) { strand_of(abi)->ended = NULL; }
