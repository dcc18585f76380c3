/* Version 3 of the interface between generated code and the runtime: version 2, and search.
 * As there, nothing may change its meaning or layout, and the header is C89 with GNU attributes.
 * A machine that uses any of it has HBRT_TAKES_TURNS. */
#ifndef HBRT_ABI3_H
#define HBRT_ABI3_H

#include <hbgen/abi2.h>

/* ---- Steps ----
 *
 * A *step* is a segment that makes at most one call. Its join is replayed a step at a time, while
 * later steps still run, and the replay decides whether the next one is wanted. Until then that one
 * cannot get the turn. */

/* As hbrt_promote. `guesses` says that the step may turn out not to be wanted. The steps of a frame
 * end in hbrt_join too, and the replay starts as soon as the first has. */
HBRT_ABI1_API int hbrt_promote_step(hbrt_strand *hbrt_s, void *hbrt_frame, hbrt_kind hbrt_joined,
                                    const void *hbrt_task_frame, int hbrt_guesses);

/* The replay has used the last step's log, and has pushed a frame to go on from. If it wants the
 * next step and there is one, it gets that one's log and workspaces. Otherwise all later steps are
 * abandoned, and the replay ends. Returns as hbrt_join does. */
HBRT_ABI1_API int hbrt_next_step(hbrt_strand *hbrt_s, void *hbrt_top_frame, int hbrt_is_wanted);
HBRT_ABI1_API int hbrt_is_replaying(const hbrt_strand *hbrt_s);

/* An abandoned branch leaves by longjmp, from its next beat or wait, or from here. */
HBRT_ABI1_API HBRT_COLD void hbrt_leave_if_abandoned(void);
HBRT_ABI1_API extern unsigned hbrt_joins_abandoning;

/* For a loop that has no poll, and might not end. Relaxed: it is read again and again. */
HBRT_INLINE void hbrt_may_abandon(void) {
    if (HBRT_UNLIKELY(__atomic_load_n(&hbrt_joins_abandoning, __ATOMIC_RELAXED))) {
        hbrt_leave_if_abandoned();
    }
}

/* ---- Workspaces ----
 *
 * A task has its own copy of all of a call's workspaces, as they were when the promoted frame made
 * its call, or began its iteration. Only a frame that has a *snapshot* of that can be promoted. */

enum { HBRT_MOST_WORKSPACES = 16 };

typedef struct hbrt_workspace {
    void *hbrt_start;
    hbrt_size hbrt_bytes, hbrt_alignment;
    int hbrt_holds_pointers;
    void *hbrt_holder;          /* a pointer to it in another workspace, or null */
    void **(*hbrt_alias)(void); /* gives a thread-local that must point to the thread's copy */
    hbrt_size hbrt_offset;      /* the runtime's */
} hbrt_workspace;

HBRT_INLINE void hbrt_describe_workspace(hbrt_workspace *hbrt_w, hbrt_address hbrt_start,
                                         hbrt_size hbrt_bytes, hbrt_size hbrt_alignment,
                                         int hbrt_holds_pointers, hbrt_address hbrt_holder,
                                         void **(*hbrt_alias)(void)) {
    hbrt_w->hbrt_start = (void *)hbrt_start;
    hbrt_w->hbrt_bytes = hbrt_bytes;
    hbrt_w->hbrt_alignment = hbrt_alignment;
    hbrt_w->hbrt_holds_pointers = hbrt_holds_pointers;
    hbrt_w->hbrt_holder = (void *)hbrt_holder;
    hbrt_w->hbrt_alias = hbrt_alias;
}

#define HBRT_WORKSPACE(entry, pointer, count, holds_pointers, holder, alias)                       \
    hbrt_describe_workspace(                                                                       \
        &(entry), (hbrt_address)(pointer), sizeof *(pointer) * (hbrt_size)(count),                 \
        __alignof__(__typeof__(*(pointer))), holds_pointers, (hbrt_address)(holder), alias)

/* A call that is never given them is never promoted. The array lasts as long as the call. */
HBRT_ABI1_API void hbrt_use_workspaces(hbrt_strand *hbrt_s, hbrt_workspace *hbrt_all,
                                       unsigned hbrt_count);

/* One more of enum hbrt_trait. */
enum { HBRT_HAS_WORKSPACES = 16 };

/* Every hbrt_strand starts one of these. */
typedef struct hbrt_marked_strand {
    hbrt_strand hbrt_base;
    hbrt_address hbrt_mark; /* frames under it want a snapshot */
} hbrt_marked_strand;

HBRT_ABI1_API HBRT_COLD void hbrt_take_snapshot(hbrt_strand *hbrt_s, const void *hbrt_frame);

/* For each frame that might be promoted, when the workspaces are as its task should find them. */
HBRT_INLINE void hbrt_offer_snapshot(hbrt_strand *hbrt_s, const void *hbrt_frame) {
    if (HBRT_UNLIKELY((hbrt_address)hbrt_frame < ((hbrt_marked_strand *)hbrt_s)->hbrt_mark)) {
        hbrt_take_snapshot(hbrt_s, hbrt_frame);
    }
}

/* A pointer passes between strands as one into the caller's workspaces. These turn it into that and
 * back, and leave any other as it is. `may_be_end` takes in one just past a workspace. */
HBRT_ABI1_API hbrt_address hbrt_to_original(const hbrt_strand *hbrt_s, hbrt_address hbrt_pointer);
HBRT_ABI1_API hbrt_address hbrt_to_copy(const hbrt_strand *hbrt_s, hbrt_address hbrt_pointer,
                                        int hbrt_may_be_end);

#define HBRT_TO_ORIGINAL(strand, pointer)                                                          \
    ((pointer) = (__typeof__(pointer))hbrt_to_original(strand, (hbrt_address)(pointer)))
#define HBRT_TO_COPY(strand, pointer, may_be_end)                                                  \
    ((pointer) = (__typeof__(pointer))hbrt_to_copy(strand, (hbrt_address)(pointer), may_be_end))

/* As hbrt_hold, for an effect that reads the workspaces. It will run on a copy of them as they are
 * now, to which the caller moves each pointer among the operands. */
HBRT_ABI1_API void *hbrt_hold_copy(hbrt_effect *hbrt_run, hbrt_size hbrt_bytes);
HBRT_ABI1_API hbrt_address hbrt_to_held(hbrt_address hbrt_pointer);

HBRT_INLINE void *hbrt_hold_with_workspaces(hbrt_effect *hbrt_run, hbrt_size hbrt_bytes) {
    return hbrt_here.hbrt_flags & HBRT_AHEAD ? hbrt_hold_copy(hbrt_run, hbrt_bytes) : 0;
}

#define HBRT_TO_HELD(pointer)                                                                      \
    ((pointer) = (__typeof__(pointer))hbrt_to_held((hbrt_address)(pointer)))

/* ---- Bounds ----
 *
 * A branch without the turn has a *view* of each bound: a value that it had earlier in the serial
 * order, or one that lies between that and the true one. */

enum { HBRT_MOST_BOUNDS = 4 };

/* A view holds an integer sign- or zero-extended, and a float or double as the bits of a double. */
enum hbrt_number { HBRT_SIGNED, HBRT_UNSIGNED, HBRT_FLOATING };
enum hbrt_direction { HBRT_ANY_WAY, HBRT_ONLY_DOWN, HBRT_ONLY_UP };

typedef struct hbrt_bound {
    const void *hbrt_place;
    hbrt_size hbrt_bytes;
    enum hbrt_number hbrt_number;
    enum hbrt_direction hbrt_direction;
} hbrt_bound;

#define HBRT_BOUND(entry, lvalue, number, direction)                                               \
    ((entry).hbrt_place = &(lvalue), (entry).hbrt_bytes = sizeof(lvalue),                          \
     (entry).hbrt_number = (number), (entry).hbrt_direction = (direction))

/* Without them, a read waits for the turn. The array lasts as long as the call. */
HBRT_ABI1_API void hbrt_use_bounds(hbrt_strand *hbrt_s, const hbrt_bound *hbrt_all,
                                   unsigned hbrt_count);

typedef struct hbrt_view {
    const void *hbrt_place;
    hbrt_index hbrt_value __attribute__((__aligned__(8))); /* other threads store to it */
} hbrt_view;

HBRT_ABI1_API extern __thread const hbrt_view *hbrt_views; /* valid while HBRT_AHEAD */

/* Returns zero if the branch has the turn, perhaps after a wait: it then reads the place itself. */
HBRT_INLINE int hbrt_read_view(unsigned hbrt_i, const void *hbrt_place, hbrt_index *hbrt_value) {
    if (!(hbrt_here.hbrt_flags & HBRT_AHEAD)) return 0;
    if (HBRT_UNLIKELY(hbrt_views[hbrt_i].hbrt_place != hbrt_place)) {
        hbrt_catch_up();
        return 0;
    }
    /* Relaxed: any value that was stored there will do. */
    *hbrt_value = __atomic_load_n(&hbrt_views[hbrt_i].hbrt_value, __ATOMIC_RELAXED);
    return 1;
}

/* After hbrt_read_view has returned nonzero: the bound will be at least this good from here on. */
HBRT_ABI1_API void hbrt_improve_view(unsigned hbrt_i, hbrt_index hbrt_value);

HBRT_INLINE double hbrt_bits_to_double(hbrt_index hbrt_bits) {
    double hbrt_value;
    __builtin_memcpy(&hbrt_value, &hbrt_bits, sizeof hbrt_value);
    return hbrt_value;
}

HBRT_INLINE hbrt_index hbrt_double_to_bits(double hbrt_value) {
    hbrt_index hbrt_bits;
    __builtin_memcpy(&hbrt_bits, &hbrt_value, sizeof hbrt_bits);
    return hbrt_bits;
}

#endif
