/* A trail has each byte as it was before a borrower first wrote it. So a return costs what the call
 * changed, whatever the size of the workspaces. */
#include "leftovers.h"

#include "report.h"

enum state { SOUND, UNJUDGED, LEFT_OVER };

struct byte {
    uintptr_t writer;
    unsigned depth; /* of the borrower that has it on the trail */
    enum state state;
};

struct change {
    struct byte *byte;
    const unsigned char *place;
    struct byte before;
    unsigned char value;
};

struct workspaces {
    const char *function;
    STACK_OF(struct change) trail;
    STACK_OF(size_t) borrowers; /* where each one's trail starts */
    STACK_OF(struct byte *) unjudged;
    unsigned count;
    struct {
        struct range range;
        const unsigned char *start;
        struct byte *bytes;
    } all[];
};

struct workspaces *hbck_track_workspaces(const hbrt_workspace *all, unsigned count,
                                         const char *function) {
    struct workspaces *own = hbck_allocate(1, sizeof *own + (count * sizeof *own->all));
    own->function = function;
    own->count = count;
    for (unsigned i = 0; i < count; i++) {
        const size_t bytes = all[i].hbrt_start ? all[i].hbrt_bytes : 0;
        own->all[i].range.start = (uintptr_t)all[i].hbrt_start;
        own->all[i].range.bytes = bytes;
        own->all[i].start = all[i].hbrt_start;
        own->all[i].bytes = hbck_allocate(bytes, sizeof(struct byte));
    }
    return own;
}

void hbck_drop_workspaces(struct workspaces *workspaces) {
    for (unsigned i = 0; i < workspaces->count; i++) hbck_release(workspaces->all[i].bytes);
    hbck_release(workspaces->trail.items);
    hbck_release(workspaces->borrowers.items);
    hbck_release((void *)workspaces->unjudged.items);
    hbck_release(workspaces);
}

bool hbck_is_in_workspace(const struct workspaces *workspaces, uintptr_t address) {
    for (unsigned i = 0; i < workspaces->count; i++) {
        if (holds(workspaces->all[i].range, address)) return true;
    }
    return false;
}

static void write_byte(struct workspaces *workspaces, struct byte *byte, const unsigned char *place,
                       uintptr_t writer) {
    const unsigned depth = (unsigned)workspaces->borrowers.count;
    if (byte->depth != depth)
        *PUSH_ONTO(workspaces->trail) = (struct change){byte, place, *byte, *place};
    *byte = (struct byte){writer, depth, SOUND};
}

bool hbck_touch_workspaces(struct workspaces *workspaces, const struct access *access) {
    const uintptr_t start = access->range.start, end = start + access->range.bytes;
    for (unsigned i = 0; i < workspaces->count; i++) {
        const struct range range = workspaces->all[i].range;
        if (end <= range.start || start >= range.start + range.bytes) continue;
        const size_t first = start > range.start ? start - range.start : 0;
        const size_t last = end - range.start < range.bytes ? end - range.start : range.bytes;
        for (size_t at = first; at < last; at++) {
            struct byte *byte = &workspaces->all[i].bytes[at];
            if (access->use == WRITES) {
                write_byte(workspaces, byte, workspaces->all[i].start + at, access->instruction);
            } else if (byte->state == LEFT_OVER) {
                hbck_report_leftover(workspaces->function, byte->writer, access->instruction);
            }
        }
        if (last - first == access->range.bytes) return true;
    }
    return false;
}

void hbck_borrow_workspaces(struct workspaces *workspaces) {
    *PUSH_ONTO(workspaces->borrowers) = workspaces->trail.count;
}

void hbck_return_workspaces(struct workspaces *workspaces) {
    const struct range before = pause_watching();
    const size_t first = workspaces->borrowers.items[--workspaces->borrowers.count];
    const unsigned depth = (unsigned)workspaces->borrowers.count;
    size_t kept = first;
    for (size_t i = first; i < workspaces->trail.count; i++) {
        const struct change change = workspaces->trail.items[i];
        struct byte *byte = change.byte;
        const bool is_changed = *change.place != change.value;
        if (!is_changed && byte->state == SOUND) {
            *byte = change.before; /* a leftover that is put back is still one */
            continue;
        }
        if (byte->state == SOUND) {
            byte->state = UNJUDGED;
            *PUSH_ONTO(workspaces->unjudged) = byte;
        }
        byte->depth = depth;
        if (change.before.depth != depth) workspaces->trail.items[kept++] = change;
    }
    workspaces->trail.count = kept;
    resume_watching(before);
}

void hbck_judge_leftovers(struct workspaces *workspaces, bool are_left_over) {
    while (workspaces->unjudged.count) {
        struct byte *byte = workspaces->unjudged.items[--workspaces->unjudged.count];
        if (byte->state == UNJUDGED) byte->state = are_left_over ? LEFT_OVER : SOUND;
    }
}
