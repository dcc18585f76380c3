/* What a call leaves changed in a workspace. A branch that ran ahead would not see that, so it must
 * be written again before it is read. */
#ifndef HBRT_CHECK_LEFTOVERS_H
#define HBRT_CHECK_LEFTOVERS_H

#include "accesses.h"

struct workspaces;

struct workspaces *hbck_track_workspaces(const hbrt_workspace *all, unsigned count,
                                         const char *function);
void hbck_drop_workspaces(struct workspaces *workspaces);
bool hbck_is_in_workspace(const struct workspaces *workspaces, uintptr_t address);

/* Returns whether all of the access lies in one. */
bool hbck_touch_workspaces(struct workspaces *workspaces, const struct access *access);

/* Around a call or an iteration that overlaps. */
void hbck_borrow_workspaces(struct workspaces *workspaces);
void hbck_return_workspaces(struct workspaces *workspaces);

/* What the last one changed is either left over, or else the solution that ends a search. */
void hbck_judge_leftovers(struct workspaces *workspaces, bool are_left_over);

#endif
