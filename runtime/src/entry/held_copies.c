/* Held effects that take a copy of the workspaces along, in their record. */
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

static hbrt_size run_on_copy(const void *operands) {
    struct header header;
    struct aliases aliases;
    memcpy(&header, operands, sizeof header);
    hbrt_aim_aliases(&aliases, header.call, header.copy);
    header.run((const char *)operands + sizeof header);
    hbrt_restore_aliases(&aliases);
    return sizeof header + header.operand_bytes + header.call->copy_size;
}

void *hbrt_hold_copy(hbrt_effect *run, hbrt_size bytes) {
    const struct stretch *own = hbrt_this_place.stretch;
    const struct call *call = own->turns->call;
    if (!call->copy_size || call->copy_size > LARGEST_HELD_COPY ||
        hbrt_points_into_itself(call, own->copy)) {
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
    /* Nothing else lies right after a copy, but something may after the caller's workspaces. */
    return hbrt_move_pointer(own->turns->call, pointer, own->copy != NULL, own->copy, last_held);
}
