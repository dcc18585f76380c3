/* Copies of a call's workspaces. A copy holds them all, and null stands for the caller's own. */
#ifndef HBRT_WORKSPACES_H
#define HBRT_WORKSPACES_H

#include "scheduler/job.h"

struct copy;

/* The first use lays the copies out, so that must come before the call is shared. */
size_t hbrt_copy_size(struct call *call);

/* Null if memory is short. */
struct copy *hbrt_make_copy(struct call *call);
void hbrt_free_copy(struct copy *copy);

/* One in hbrt_copy_size bytes of the caller's, which need not be aligned. */
struct copy *hbrt_place_copy(const struct call *call, char *room);

/* Where a copy lies or lay: all that is needed of it to move a pointer elsewhere. */
struct copy_base {
    uintptr_t address;
};

struct copy_base hbrt_base_of(const struct copy *copy);

/* Some other object may lie just past the caller's own workspaces, so there `is_end` decides. */
uintptr_t hbrt_move_pointer(const struct call *call, uintptr_t address, bool is_end,
                            struct copy_base from, const struct copy *to);

/* Or just past it. */
bool hbrt_points_into(const struct call *call, const struct copy *copy, uintptr_t address);

/* Whether it is just past one of the caller's own, and within none. */
bool hbrt_ends_original(const struct call *call, uintptr_t address);

void hbrt_copy_workspaces(const struct call *call, struct copy *to, const struct copy *from);

/* The same for a copy that a step has run on, and may have stored pointers into itself in. */
void hbrt_take_over_workspaces(const struct call *call, struct copy *to, const struct copy *from);

/* Whether it holds a pointer that no copy of it would have right: one into itself, or one that
 * held a workspace and has left them all. */
bool hbrt_has_stray_pointer(const struct call *call, const struct copy *copy);

/* Before a step runs on it. */
void hbrt_note_flags(const struct call *call, struct copy *copy);
/* Whether a copy's flags are those that the step started from. The step may be running. */
bool hbrt_has_flags_of(const struct call *call, const struct copy *copy, const struct copy *step);

/* What a thread's aliases pointed to before it took up a strand. */
struct aliases {
    unsigned count;
    void **places[HBRT_MOST_WORKSPACES];
    void *before[HBRT_MOST_WORKSPACES];
};

void hbrt_aim_aliases(struct aliases *saved, const struct call *call, const struct copy *copy);
void hbrt_restore_aliases(const struct aliases *saved);

#endif
