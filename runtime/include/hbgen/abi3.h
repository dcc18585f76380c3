/* Version 3 of the interface between generated code and the runtime: version 2, search, the native
 * path, runs and scouts.
 * As there, nothing may change its meaning or layout, and the header is C89 with GNU attributes.
 * A machine that has steps, workspaces or bounds has HBRT_TAKES_TURNS. */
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

HBRT_INLINE void hbrt_describe_workspace(hbrt_workspace *hbrt_w, void *hbrt_start,
                                         hbrt_size hbrt_bytes, hbrt_size hbrt_alignment,
                                         int hbrt_holds_pointers, void *hbrt_holder,
                                         void **(*hbrt_alias)(void)) {
    hbrt_w->hbrt_start = hbrt_start;
    hbrt_w->hbrt_bytes = hbrt_bytes;
    hbrt_w->hbrt_alignment = hbrt_alignment;
    hbrt_w->hbrt_holds_pointers = hbrt_holds_pointers;
    hbrt_w->hbrt_holder = hbrt_holder;
    hbrt_w->hbrt_alias = hbrt_alias;
}

/* The count for a workspace that is part of a string. */
HBRT_INLINE hbrt_size hbrt_with_terminator(const char *hbrt_text, hbrt_size hbrt_count) {
    const hbrt_size hbrt_whole = hbrt_text ? __builtin_strlen(hbrt_text) + 1 : 0;
    return hbrt_whole > hbrt_count ? hbrt_whole : hbrt_count;
}

/* A call with a workspace of this many bytes is never promoted. */
#define HBRT_UNKNOWN_SIZE (~(hbrt_size)0)

/* The count for a workspace that seems to be a string. What lies past the count may be its tail,
 * which a copy would lack, or another object, which must not be copied. */
HBRT_INLINE hbrt_size hbrt_if_terminated(const char *hbrt_text, hbrt_size hbrt_count) {
    hbrt_size hbrt_at = 0;
    if (!hbrt_text || !hbrt_count) return hbrt_count;
    while (hbrt_at < hbrt_count && hbrt_text[hbrt_at]) hbrt_at++;
    return hbrt_text[hbrt_at] ? HBRT_UNKNOWN_SIZE : hbrt_count;
}

#define HBRT_WORKSPACE(entry, pointer, count, holds_pointers, holder, alias)                       \
    hbrt_describe_workspace(                                                                       \
        &(entry), HBRT_UNQUALIFIED(pointer), sizeof *(pointer) * (hbrt_size)(count),               \
        __alignof__(__typeof__(*(pointer))), holds_pointers, HBRT_UNQUALIFIED(holder), alias)

/* A call that is never given them is never promoted. The array lasts as long as the call. */
HBRT_ABI1_API void hbrt_use_workspaces(hbrt_strand *hbrt_s, hbrt_workspace *hbrt_all,
                                       unsigned hbrt_count);

/* A *flag* is a part of a workspace that only a hit changes. A step is not wanted if the calls
 * before it have changed one. They are given before the workspaces, and last as long as the call.
 */
typedef struct hbrt_flag {
    hbrt_address hbrt_place;
    hbrt_size hbrt_bytes;
} hbrt_flag;

#define HBRT_FLAG(entry, pointer, offset, bytes)                                                   \
    ((entry).hbrt_place = (hbrt_address)(pointer) + (offset), (entry).hbrt_bytes = (bytes))

HBRT_ABI1_API void hbrt_use_flags(hbrt_strand *hbrt_s, const hbrt_flag *hbrt_all,
                                  unsigned hbrt_count);

/* One more of enum hbrt_trait. */
enum { HBRT_HAS_WORKSPACES = 16 };

/* Every hbrt_strand starts one of these. */
typedef struct hbrt_marked_strand {
    hbrt_strand hbrt_base;
    hbrt_address hbrt_mark; /* frames under it want a snapshot */
    int hbrt_wants_loop;    /* calls are not to be made natively */
    int hbrt_is_on_chain;   /* nor need their steps be comparable to a scout's */
} hbrt_marked_strand;

HBRT_ABI1_API HBRT_COLD void hbrt_take_snapshot(hbrt_strand *hbrt_s, const void *hbrt_frame);

/* For each frame that might be promoted, when the workspaces are as its task should find them. */
HBRT_INLINE void hbrt_offer_snapshot(hbrt_strand *hbrt_s, const void *hbrt_frame) {
    if (HBRT_UNLIKELY((hbrt_address)hbrt_frame < ((hbrt_marked_strand *)hbrt_s)->hbrt_mark)) {
        hbrt_take_snapshot(hbrt_s, hbrt_frame);
    }
}

/* Moves a pointer to this strand's copy: one among the call's arguments, in the frame that a task
 * starts with, or just read from a log. Any that is not into a workspace stays as it is. */
enum hbrt_origin { HBRT_FROM_CALLER, HBRT_FROM_PROMOTER, HBRT_FROM_TASK };

/* Just past one of the caller's own workspaces lies some other object, so there `is_end` decides.
 */
HBRT_ABI1_API hbrt_address hbrt_move(const hbrt_strand *hbrt_s, hbrt_address hbrt_pointer,
                                     enum hbrt_origin hbrt_from, int hbrt_is_end_of_it);
/* Whether a value seems to hold a pointer into the caller's workspaces, or this strand's. */
HBRT_ABI1_API int hbrt_holds_workspace(const hbrt_strand *hbrt_s, const void *hbrt_value,
                                       hbrt_size hbrt_bytes);
HBRT_ABI1_API int hbrt_is_end(const hbrt_strand *hbrt_s, hbrt_address hbrt_pointer);

#define HBRT_MOVE(strand, pointer, origin, is_end)                                                 \
    ((pointer) = (__typeof__(pointer))hbrt_move(strand, (hbrt_address)(pointer), origin, is_end))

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

/* ---- The native path ----
 *
 * The user's recursion runs on the C stack, down to a *floor* a small allowance under where it
 * began. Stacks are taken to grow downwards. */

#ifndef HBRT_STACK_ALLOWANCE
#define HBRT_STACK_ALLOWANCE 8192
#endif

/* An unoptimised build leaves it out, so that a debugger finds each of the user's lines once. */
#if HBRT_OPTIMISING
#define HBRT_NATIVE static
#define HBRT_NOT_INLINED __attribute__((__noinline__))
#else
#define HBRT_NATIVE static __inline__
#define HBRT_NOT_INLINED
#endif
/* Before version 12, gcc would forget flags such as -fwrapv there. */
#if HBRT_OPTIMISING && !defined __clang__ && __GNUC__ >= 12
#define HBRT_QUICKLY_COMPILED __attribute__((__optimize__("O0")))
#else
#define HBRT_QUICKLY_COMPILED
#endif

/* Once levels are inlined, gcc sees subscripts on paths that the user's tests rule out. And the
 * copy of the base cases may not use its constant tables. */
#ifdef __clang__
#define HBRT_QUIET_NATIVE
#else
#define HBRT_QUIET_NATIVE                                                                          \
    HBRT_IGNORE("-Wpragmas")                                                                       \
    HBRT_IGNORE("-Warray-bounds")                                                                  \
    HBRT_IGNORE("-Wstringop-overflow") HBRT_IGNORE("-Wunused-const-variable")
#endif

#define HBRT_SPILLER HBRT_NATIVE HBRT_NOT_INLINED __attribute__((__cold__, __unused__))

/* One more of enum hbrt_trait. */
enum { HBRT_GOES_NATIVE = 32 };

HBRT_INLINE hbrt_address hbrt_stack_pointer(void) {
    hbrt_address hbrt_top_of_stack;
#if defined(__x86_64__) && !defined(__ILP32__)
    __asm__("{mov %%rsp, %0|mov %0, rsp}" : "=r"(hbrt_top_of_stack));
#elif defined(__aarch64__) && !defined(__ILP32__)
    __asm__("mov %0, sp" : "=r"(hbrt_top_of_stack));
#else
    hbrt_top_of_stack = (hbrt_address)__builtin_frame_address(0);
#endif
    return hbrt_top_of_stack;
}

#define HBRT_IS_UNDER(floor) HBRT_UNLIKELY(hbrt_stack_pointer() < (floor))

HBRT_INLINE hbrt_address hbrt_floor(void) { return hbrt_stack_pointer() - HBRT_STACK_ALLOWANCE; }

/* Code that may be entered again from what it calls gets an allowance only within a window of its
 * thread's stack, so that allowances cannot add up. The second function may move the window. */
enum { HBRT_WINDOW = 32768 };
HBRT_ABI1_API extern __thread hbrt_address hbrt_window;
HBRT_ABI1_API HBRT_COLD int hbrt_find_window(hbrt_address hbrt_top_of_stack);

HBRT_INLINE hbrt_address hbrt_floor_if_room(void) {
    const hbrt_address hbrt_now_at = hbrt_stack_pointer();
    return HBRT_LIKELY(hbrt_window - hbrt_now_at < HBRT_WINDOW) || hbrt_find_window(hbrt_now_at)
               ? hbrt_now_at - HBRT_STACK_ALLOWANCE
               : ~(hbrt_address)0;
}

/* What the native functions of a machine with a heartbeat share. */
typedef struct hbrt_native {
    long hbrt_fuel;
    hbrt_address hbrt_floor;
    hbrt_strand *hbrt_owner; /* null in a call from outside that has not met the runtime */
} hbrt_native;

/* Nonzero where even a short call must meet the runtime, as under a counted beat or a profile. */
HBRT_ABI1_API extern unsigned hbrt_reasons_for_pace;

/* Relaxed: a setting only has to reach the calls that follow it. */
HBRT_INLINE int hbrt_needs_pace(void) {
    return __atomic_load_n(&hbrt_reasons_for_pace, __ATOMIC_RELAXED) != 0;
}

enum { HBRT_FIRST_FUEL = 4096 };

HBRT_INLINE void hbrt_start_native(hbrt_native *hbrt_n, hbrt_address hbrt_lowest) {
    hbrt_n->hbrt_fuel = HBRT_FIRST_FUEL;
    hbrt_n->hbrt_floor = hbrt_lowest;
    hbrt_n->hbrt_owner = 0;
}

HBRT_INLINE int hbrt_stays_in_loop(const hbrt_strand *hbrt_s, const void *hbrt_top_frame) {
    const hbrt_marked_strand *hbrt_m = (const hbrt_marked_strand *)hbrt_s;
    return hbrt_m->hbrt_wants_loop || (hbrt_address)hbrt_top_frame < hbrt_m->hbrt_mark;
}

#define HBRT_IS_ON_CHAIN(strand)                                                                   \
    (HBRT_OPTIMISING && ((hbrt_marked_strand *)(strand))->hbrt_is_on_chain)

HBRT_INLINE void hbrt_go_native(hbrt_native *hbrt_n, hbrt_strand *hbrt_s, void *hbrt_top_frame,
                                hbrt_size hbrt_fuel_left, hbrt_address hbrt_lowest) {
    hbrt_s->hbrt_top = hbrt_top_frame;
    hbrt_n->hbrt_fuel = (long)hbrt_fuel_left;
    hbrt_n->hbrt_floor = hbrt_lowest;
    hbrt_n->hbrt_owner = hbrt_s;
}

/* Native code needs no room for frames, so it may have been given more fuel than the loop may have.
 */
#define HBRT_BACK_IN_LOOP(native, strand, top, fuel)                                               \
    ((top) = hbrt_top(strand),                                                                     \
     (fuel) = (hbrt_size)(native).hbrt_fuel < (fuel) ? (hbrt_size)(native).hbrt_fuel : (fuel))

/* Beats, which may move the strand's frames. Returns zero if the activations must spill. */
HBRT_ABI1_API HBRT_COLD int hbrt_refuel(hbrt_native *hbrt_n);

#define HBRT_MUST_SPILL(native, steps)                                                             \
    (HBRT_UNLIKELY(((native)->hbrt_fuel -= (steps)) < 0 ||                                         \
                   hbrt_stack_pointer() < (native)->hbrt_floor) &&                                 \
     !hbrt_refuel(native))

/* As a floor, it has the guard turn every call away. */
#define HBRT_NO_ROOM (~(hbrt_address)0)

/* For a loop over calls, which counts its rounds in a register. */
enum { HBRT_ROUNDS_PER_GUARD = 32 };
#define HBRT_NEEDS_GUARD(native, rounds)                                                           \
    (HBRT_UNLIKELY(++(rounds) % HBRT_ROUNDS_PER_GUARD == 0) &&                                     \
     ((native)->hbrt_fuel -= HBRT_ROUNDS_PER_GUARD, 1))

/* Room for one frame. The innermost comes first, and nothing else may run on the thread until
 * hbrt_unspill has pushed them all. That returns the top frame, and grants fuel. */
HBRT_ABI1_API HBRT_COLD void *hbrt_spill(const char *hbrt_name, hbrt_size hbrt_frame_size);
HBRT_ABI1_API void *hbrt_unspill(hbrt_strand *hbrt_s);

/* ---- Runs ----
 *
 * A loop without a count is cut where try_promote has walked its header to. In a segment that ends
 * in such a loop, hbrt_last_index counts down the iterations that follow the current one. */

/* As hbrt_promote. The old segment keeps `kept` iterations after its current one, and the task
 * starts with the next. */
HBRT_ABI1_API int hbrt_promote_run(hbrt_strand *hbrt_s, void *hbrt_frame, hbrt_kind hbrt_joined,
                                   const void *hbrt_task_frame, int hbrt_loop,
                                   hbrt_index hbrt_kept);

/* For a frame whose segment ends in the loop `last`; the largest number if only a walk can tell. */
HBRT_INLINE hbrt_index hbrt_left_in_run(const hbrt_strand *hbrt_s, int hbrt_last, int hbrt_loop) {
    if (hbrt_last == hbrt_loop) return hbrt_s->hbrt_last_index;
    return hbrt_last < hbrt_loop ? ~(hbrt_index)0 : 0;
}

/* At the end of each iteration. */
HBRT_INLINE int hbrt_run_ends(hbrt_strand *hbrt_s, int hbrt_loop) {
    if (hbrt_s->hbrt_last_loop != hbrt_loop) return 0;
    if (hbrt_s->hbrt_last_index == 0) return 1;
    hbrt_s->hbrt_last_index--;
    return 0;
}

enum { HBRT_SHORTEST_WALK = 2, HBRT_STEPS_PER_LOOK = 128 };

HBRT_ABI1_API int hbrt_has_time_to_walk(hbrt_strand *hbrt_s, hbrt_index hbrt_steps);

/* After each step. It asks at powers of two, and then at even distances. */
HBRT_INLINE int hbrt_may_walk(hbrt_strand *hbrt_s, hbrt_index hbrt_steps) {
    return hbrt_steps < HBRT_SHORTEST_WALK ||
           (hbrt_steps & (hbrt_steps - 1) && hbrt_steps % HBRT_STEPS_PER_LOOK) ||
           hbrt_has_time_to_walk(hbrt_s, hbrt_steps);
}

/* ---- Scouts ---- */

/* In calls: how far ahead it keeps, how many it looks into in a round, and what it has room for. */
enum { HBRT_LEAD = 112, HBRT_ROUND = 12 };
enum { HBRT_NO_LEAD = -1, HBRT_SCOUTED_AT_ONCE = 128, HBRT_SCOUTED_CALLS = 384 };

HBRT_INLINE void hbrt_rest_stream(hbrt_stream *hbrt_s) { hbrt_s->hbrt_distance = 0; }

/* Keeps the last call if it has a node. It does not branch on that, since it could not be
 * predicted, and it does not prefetch a null pointer, which is slow. */
#define HBRT_SCOUT_CALL(calls, count, node, parent)                                                \
    do {                                                                                           \
        const __typeof__(*(calls)[count].node) *hbrt_node =                                        \
            (calls)[count].node ? (calls)[count].node : (parent)->node;                            \
        HBRT_PREFETCH(hbrt_node);                                                                  \
        (count) += ((calls)[count].node != 0) & ((count) < HBRT_SCOUTED_AT_ONCE);                  \
    } while (0)

#endif
