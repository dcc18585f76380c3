/* Held effects that take a copy of the workspaces along, in their record. */
#include "effects/exits.h"
#include "effects/turns.h"
#include "strands/wait.h"
#include "strands/workspaces.h"

#include <string.h>

/* A larger one would soon fill the log. */
enum { LARGEST_HELD_COPY = 16 * KIB };

/* The effect's own operands follow this, and the copy follows those. */
struct header {
    hbrt_effect *run;
    const struct call *call;
    const struct copy *copy;
    size_t operand_bytes;
};

static _Thread_local const struct copy *last_held HBRT_FAST_TLS;

/* The aliases must not go on pointing into the log, so a jump stops here on its way. */
static void run_with_stop(hbrt_effect *run, const void *operands) {
    struct exit stop;
    struct exit *const outer = hbrt_this_exit;
    if (sigsetjmp(stop.point, 0) == 0) {
        hbrt_this_exit = &stop;
        run(operands);
    }
    hbrt_this_exit = outer;
}

static hbrt_size run_on_copy(const void *operands) {
    struct header header;
    struct aliases aliases;
    memcpy(&header, operands, sizeof header);
    hbrt_aim_aliases(&aliases, header.call, header.copy);
    if (hbrt_this_exit) {
        run_with_stop(header.run, (const char *)operands + sizeof header);
    } else {
        header.run((const char *)operands + sizeof header);
    }
    hbrt_restore_aliases(&aliases);
    hbrt_leave_if_abandoned();
    return sizeof header + header.operand_bytes + header.call->copy_size;
}

void *hbrt_hold_copy(hbrt_effect *run, hbrt_size bytes) {
    const struct stretch *own = hbrt_this_place.stretch;
    const struct call *call = own->turns->call;
    /* On the caller's own workspaces, a pointer just past one could not be told from its neighbour.
     */
    if (!own->copy || call->copy_size > LARGEST_HELD_COPY ||
        hbrt_has_stray_pointer(call, own->copy)) {
        hbrt_wait_for_turn();
        return NULL;
    }
    char *record = hbrt_hold(run_on_copy, sizeof(struct header) + bytes + call->copy_size);
    if (!record) return NULL;
    struct copy *copy = hbrt_place_copy(call, record + sizeof(struct header) + bytes);
    hbrt_copy_workspaces(call, copy, own->copy);
    memcpy(record, &(struct header){run, call, copy, bytes}, sizeof(struct header));
    last_held = copy;
    return record + sizeof(struct header);
}

hbrt_address hbrt_to_held(hbrt_address pointer) {
    const struct stretch *own = hbrt_this_place.stretch;
    return hbrt_move_pointer(own->turns->call, pointer, false, hbrt_base_of(own->copy), last_held);
}
