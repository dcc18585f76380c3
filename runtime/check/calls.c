/* Runs machines on the real runtime, and keeps that runtime's own memory out of sight. */
#include "leftovers.h"
#include "locks.h"
#include "order.h"
#include "shadow.h"

/* From the first frame to the last that the fuel allows. */
static void watch_frames(struct call *call, uintptr_t top, size_t depth) {
    const hbrt_machine *machine = call->machine;
    const size_t room = hbrt_fuel(call->strand) + machine->hbrt_slack + 2;
    call->frames = (struct range){top - depth, depth + (room * machine->hbrt_frame_size)};
    resume_watching(call->frames);
}

static void run_watched(hbrt_strand *strand) {
    struct call *call = hbck_order.call;
    call->strand = strand;
    call->stack_base = hbck_order.stack_base = STACK_HERE;
    watch_frames(call, (uintptr_t)hbrt_top(strand), 0);
    call->machine->hbrt_run(strand);
    (void)pause_watching();
}

void hbrt_check_call(const hbrt_machine *machine, hbrt_kind first_kind, void *arguments) {
    const bool is_outermost = !current_call();
    if ((is_outermost && !(machine->hbrt_traits & HBRT_IS_CHECKED)) || hbck_has_ended()) {
        hbrt_call(machine, first_kind, arguments);
        return;
    }
    const struct range before = pause_watching();
    if (is_outermost) hbck_drop_locks();
    hbrt_machine serial = *machine;
    serial.hbrt_traits = 0;
    serial.hbrt_run = run_watched;
    const struct call *call = hbck_open_call(machine);
    hbrt_call(&serial, first_kind, arguments);
    while (hbck_order.call && hbck_order.call != call->outer) hbck_close_call();
    resume_watching(before);
}

void *hbrt_check_beat(hbrt_strand *strand, void *top) {
    struct call *call = current_call();
    if (!call || call->strand != strand) return hbrt_beat(strand, top);
    const size_t depth = (uintptr_t)top - call->frames.start;
    (void)pause_watching();
    void *moved = hbrt_beat(strand, top);
    watch_frames(call, (uintptr_t)moved, depth);
    return moved;
}

void hbrt_check_use_workspaces(hbrt_strand *strand, hbrt_workspace *all, unsigned count) {
    struct call *call = current_call();
    if (!all || !call || call->strand != strand) return;
    for (unsigned i = 0; i < count; i++) {
        if (all[i].hbrt_bytes == HBRT_UNKNOWN_SIZE) return;
    }
    call->workspaces = hbck_track_workspaces(all, count, call->machine->hbrt_name);
    call->with_workspaces = call;
    call->may_overlap = true;
}

/* ---- Locals ---- */

void hbrt_check_renew(hbrt_address start, hbrt_size bytes) {
    if (is_watching()) hbck_forget((struct range){start, bytes});
}

void *hbrt_check_push_locals(hbrt_strand *strand, hbrt_size bytes, hbrt_size alignment) {
    const struct range before = pause_watching();
    void *locals = hbrt_push_locals(strand, bytes, alignment);
    resume_watching(before);
    hbrt_check_renew((uintptr_t)locals, bytes);
    return locals;
}

void hbrt_check_pop_locals(hbrt_strand *strand, void *first) {
    const struct range before = pause_watching();
    hbrt_pop_locals(strand, first);
    resume_watching(before);
}

void *hbrt_check_reuse_room(hbrt_strand *strand, hbrt_room *room, hbrt_size bytes,
                            hbrt_size alignment) {
    const struct range before = pause_watching();
    void *storage = hbrt_reuse_room(strand, room, bytes, alignment);
    resume_watching(before);
    hbrt_check_renew((uintptr_t)storage, bytes);
    return storage;
}
