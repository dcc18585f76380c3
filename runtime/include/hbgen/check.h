/* What the output of `hbgen --check` calls in libhbrt_check. Such output is compiled at once and
 * never kept, so this interface has no versions. It is C89 with GNU attributes.
 *
 * Every machine is a serial loop. One that stands for a parallel machine says, as it goes, which of
 * its work might have overlapped. */
#ifndef HBRT_CHECK_H
#define HBRT_CHECK_H

#include <hbgen/abi3.h>

#define HBRT_CHECK_API __attribute__((__visibility__("default")))

/* One more of enum hbrt_trait: the machine stands for a parallel one. */
enum { HBRT_IS_CHECKED = 1024 };

/* ---- Calls and iterations ---- */

/* Around a recursive call. One that overlaps may still be running until the next sync. */
HBRT_CHECK_API void hbrt_check_enter(int hbrt_overlaps);
HBRT_CHECK_API void hbrt_check_leave(void);
HBRT_CHECK_API void hbrt_check_sync(void);

/* The first ends the loop's iteration, if one has begun, and begins another. The second only ends
 * it. Iterations overlap as calls do. */
HBRT_CHECK_API void hbrt_check_iterate(unsigned hbrt_loop);
HBRT_CHECK_API void hbrt_check_end_loop(unsigned hbrt_loop);

/* Late code follows the activation's earlier calls, but its later calls do not wait for it. */
HBRT_CHECK_API void hbrt_check_late(void);
HBRT_CHECK_API void hbrt_check_early(void);

/* ---- Shared effects and memory ---- */

/* Around what is deferred, folded or viewed: it follows all that comes before it. */
HBRT_CHECK_API void hbrt_check_begin_effect(void);
HBRT_CHECK_API void hbrt_check_end_effect(void);

/* The last call did not end a search, so nothing may read what it left in the workspaces. */
HBRT_CHECK_API void hbrt_check_expect_restored(void);

/* A branch that ran ahead would have new storage for this. */
HBRT_CHECK_API void hbrt_check_renew(hbrt_address hbrt_start, hbrt_size hbrt_bytes);

/* ---- In place of the runtime's functions ---- */

HBRT_CHECK_API void hbrt_check_call(const hbrt_machine *hbrt_m, hbrt_kind hbrt_first_kind,
                                    void *hbrt_arguments);
HBRT_CHECK_API void *hbrt_check_beat(hbrt_strand *hbrt_s, void *hbrt_top_frame);
HBRT_CHECK_API void *hbrt_check_push_locals(hbrt_strand *hbrt_s, hbrt_size hbrt_bytes,
                                            hbrt_size hbrt_alignment);
HBRT_CHECK_API void hbrt_check_pop_locals(hbrt_strand *hbrt_s, void *hbrt_first);
HBRT_CHECK_API void *hbrt_check_reuse_room(hbrt_strand *hbrt_s, hbrt_room *hbrt_r,
                                           hbrt_size hbrt_bytes, hbrt_size hbrt_alignment);
HBRT_CHECK_API void hbrt_check_await_turn(void);
HBRT_CHECK_API void hbrt_check_use_workspaces(hbrt_strand *hbrt_s, hbrt_workspace *hbrt_all,
                                              unsigned hbrt_count);

/* hbgen reads its own shared effects again, and knows these by name. */
#if !defined(__HBGEN__) && !defined(HBRT_CHECK_LIBRARY)
#define hbrt_call hbrt_check_call
#define hbrt_beat hbrt_check_beat
#define hbrt_push_locals hbrt_check_push_locals
#define hbrt_pop_locals hbrt_check_pop_locals
#define hbrt_reuse_room hbrt_check_reuse_room
#define hbrt_await_turn hbrt_check_await_turn
#define hbrt_use_workspaces hbrt_check_use_workspaces
/* A bound is read in place, and no search is abandoned. */
#define hbrt_use_bounds(strand, all, count) ((void)0)
#define hbrt_use_flags(strand, all, count) ((void)0)
#define hbrt_may_abandon() ((void)0)
#endif

#endif
