#include "order.h"

#include "leftovers.h"
#include "modules.h"

PER_THREAD struct order hbck_order = {.now = 1, .latest = 1, .stack_base = UINTPTR_MAX};

enum relation hbck_relation(moment then, uintptr_t address, const char **function) {
    const struct span *span = may_overlap_now(then) ? span_around(then) : NULL;
    if (!span) return APART;
    const struct call *call = span->call;
    const bool is_on_own_stack = address >= STACK_HERE && address < call->stack_base;
    if (is_on_own_stack || then < call->turn->awaited ||
        (call->workspaces && hbck_is_in_workspace(call->workspaces, address)))
        return APART;
    const size_t index = (size_t)(span - hbck_order.spans.items);
    if (then < call->turn->before_effect || (index >= call->late_from && index < call->late_to))
        return APART_HERE;
    *function = call->machine->hbrt_name;
    return hbck_is_thread_local(address) ? APART : OVERLAPS;
}

/* ---- Scopes ---- */

HBRT_INLINE void open_scope(struct call *call, bool overlaps, unsigned loop) {
    struct order *order = &hbck_order;
    struct scope *scope = PUSH_ONTO(order->scopes);
    scope->now = order->now;
    scope->awaited = call->turn->awaited;
    scope->first_span = order->first_span;
    scope->activation_span = order->activation_span;
    scope->last_lock = order->last_lock;
    scope->loop = loop;
    scope->overlaps = overlaps && call->may_overlap;
    order->first_span = order->spans.count;
    if (!loop) order->activation_span = order->spans.count;
    if (!scope->overlaps) return;
    order->now = ++order->latest;
    if (call->workspaces) hbck_borrow_workspaces(call->workspaces);
}

HBRT_INLINE void add_span(const struct call *call, moment start) {
    struct order *order = &hbck_order;
    const size_t count = order->spans.count;
    if (count > order->first_span && order->spans.items[count - 1].end == start) {
        order->spans.items[count - 1].end = order->latest + 1;
        return;
    }
    struct span *span = PUSH_ONTO(order->spans);
    span->start = start;
    span->end = order->latest + 1;
    span->call = call;
}

HBRT_INLINE void close_scope(struct call *call) {
    struct order *order = &hbck_order;
    const struct scope *scope = &order->scopes.items[--order->scopes.count];
    const moment start = order->now;
    order->spans.count = order->first_span;
    order->first_span = scope->first_span;
    order->activation_span = scope->activation_span;
    order->now = scope->now;
    if (!scope->overlaps) return;
    call->turn->awaited = scope->awaited;
    order->last_lock = scope->last_lock;
    add_span(call, start);
    if (call->workspaces) hbck_return_workspaces(call->workspaces);
}

void hbrt_check_enter(int overlaps) { open_scope(current_call(), overlaps, 0); }
void hbrt_check_leave(void) { close_scope(current_call()); }

void hbrt_check_expect_restored(void) {
    const struct call *call = current_call();
    if (call->workspaces) hbck_judge_leftovers(call->workspaces, true);
}

HBRT_INLINE void end_iteration(struct call *call, unsigned loop) {
    if (hbck_order.scopes.items[hbck_order.scopes.count - 1].loop != loop) return;
    close_scope(call);
    if (call->workspaces) hbck_judge_leftovers(call->workspaces, true);
}

void hbrt_check_iterate(unsigned loop) {
    struct call *call = current_call();
    end_iteration(call, loop);
    open_scope(call, true, loop);
}

void hbrt_check_end_loop(unsigned loop) { end_iteration(current_call(), loop); }

/* It bears a moment of the calls before it, since it overlaps just what they do. */
void hbrt_check_late(void) {
    struct order *order = &hbck_order;
    struct call *call = current_call();
    if (call->before_late) return;
    call->before_late = order->now;
    call->late_from = order->activation_span;
    call->late_to = order->spans.count;
    if (order->spans.count > order->first_span)
        order->now = order->spans.items[order->spans.count - 1].start;
    call->awaited_before_late = call->turn->awaited;
}

HBRT_INLINE void end_late(struct call *call) {
    if (!call->before_late) return;
    hbck_order.now = call->before_late;
    call->turn->awaited = call->awaited_before_late;
    call->before_late = 0;
    call->late_to = 0;
}

void hbrt_check_early(void) { end_late(current_call()); }

void hbrt_check_sync(void) {
    struct call *call = current_call();
    const moment awaited = call->turn->awaited;
    end_late(call);
    call->turn->awaited = awaited;
    hbck_order.spans.count = hbck_order.first_span;
    if (call->workspaces) hbck_judge_leftovers(call->workspaces, false);
}

/* ---- Shared effects. A helper may have them outside any call. ---- */

static struct turn *current_turn(void) {
    const struct call *call = current_call();
    return call && call->turn->is_taken ? call->turn : NULL;
}

void hbrt_check_await_turn(void) {
    struct turn *turn = current_turn();
    if (turn) turn->awaited = hbck_order.latest + 1;
}

void hbrt_check_begin_effect(void) {
    struct turn *turn = current_turn();
    if (turn && !turn->effects++) turn->before_effect = hbck_order.latest + 1;
}

void hbrt_check_end_effect(void) {
    struct turn *turn = current_turn();
    if (turn && !--turn->effects) turn->before_effect = 0;
}

/* ---- Calls ---- */

struct call *hbck_open_call(const hbrt_machine *machine) {
    struct call *outer = hbck_order.call;
    struct call **place = outer ? &outer->inner : &hbck_order.outermost;
    if (!*place) *place = hbck_allocate(1, sizeof **place);
    struct call *call = *place;
    const unsigned traits = machine->hbrt_traits;
    const bool takes_turns = traits & HBRT_TAKES_TURNS;
    *call = (struct call){
        .outer = outer,
        .inner = call->inner,
        .machine = machine,
        .scopes = hbck_order.scopes.count,
        .may_overlap = !(traits & HBRT_HAS_WORKSPACES), /* until it is given them */
        .turn = outer && !takes_turns ? outer->turn : &call->own_turn,
        .own_turn = {.is_taken = takes_turns},
        .with_workspaces = outer ? outer->with_workspaces : NULL,
    };
    hbck_order.call = call;
    open_scope(call, false, 0);
    return call;
}

void hbck_close_call(void) {
    struct call *call = hbck_order.call;
    if (call->workspaces) hbck_drop_workspaces(call->workspaces);
    call->workspaces = NULL;
    end_late(call);
    while (hbck_order.scopes.count > call->scopes) close_scope(call);
    hbck_order.call = call->outer;
    hbck_order.stack_base = call->outer ? call->outer->stack_base : UINTPTR_MAX;
    (void)pause_watching();
    if (call->outer) resume_watching(call->outer->frames);
}

OUT_OF_LINE void hbck_unwind_calls(uintptr_t stack) {
    while (stack > hbck_order.stack_base && !hbck_has_ended()) hbck_close_call();
}
