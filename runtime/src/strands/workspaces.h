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

uintptr_t hbrt_move_pointer(const struct call *call, uintptr_t address, bool may_be_end,
                            const struct copy *from, const struct copy *to);

void hbrt_copy_workspaces(const struct call *call, struct copy *to, const struct copy *from);

/* Whether it holds a pointer into itself that no copy of it would have right. */
bool hbrt_points_into_itself(const struct call *call, const struct copy *copy);

/* What a thread's aliases pointed to before it took up a strand. */
struct aliases {
    unsigned count;
    void **places[HBRT_MOST_WORKSPACES];
    void *before[HBRT_MOST_WORKSPACES];
};

void hbrt_aim_aliases(struct aliases *saved, const struct call *call, const struct copy *copy);
void hbrt_restore_aliases(const struct aliases *saved);

#endif
