/* Version 2 of the interface between generated code and the runtime: version 1, and shared effects.
 * As there, nothing may change its meaning or layout, and the header is C89 with GNU attributes.
 *
 * A *branch* is what one thread is running. It *has the turn* when all that precedes it in serial
 * order, in the innermost enclosing call that has HBRT_TAKES_TURNS, has ended and taken effect. It
 * then does its shared effects as the serial program would. Any other branch waits, holds them
 * back, or folds them into private totals. Outside such a call a thread always has the turn.
 *
 * Helpers use these functions too, so they find their state through the thread. None of them
 * changes errno, except by calling libc with the turn.
 */
#ifndef HBRT_ABI2_H
#define HBRT_ABI2_H

#include <hbgen/abi1.h>

/* One more of enum hbrt_trait: the machine, or a function that it calls, uses this header. Its call
 * returns only when every effect has been applied, and may not be left by longjmp. */
enum { HBRT_TAKES_TURNS = 8 };

/* A private total for the integer at one place. It is closed while the place is null, so all zeros
 * is a valid start. Only one thread may use it. */
typedef struct hbrt_total {
    void *hbrt_place;
    hbrt_index hbrt_value;
    struct hbrt_total *hbrt_next; /* the rest is the runtime's */
    unsigned hbrt_operation, hbrt_width;
} hbrt_total;

enum hbrt_branch_flag {
    HBRT_AHEAD = 1,    /* it lacks the turn, or has not noticed it yet */
    HBRT_SPAN_LAGS = 2 /* a profile has still to count what precedes it */
};

/* The part of a thread's state that the inline functions below use. */
typedef struct hbrt_branch {
    char *hbrt_held_top, *hbrt_held_end; /* room for held effects */
    hbrt_total *hbrt_totals;             /* those that are open */
    unsigned hbrt_flags;                 /* of enum hbrt_branch_flag */
} hbrt_branch;

HBRT_ABI1_API extern __thread hbrt_branch hbrt_here;

/* ---- Wait ---- */

HBRT_ABI1_API HBRT_COLD void hbrt_catch_up(void);

/* Returns with the turn, and with this branch's held effects and totals applied. Meanwhile the
 * thread may run earlier branches. It orders segments only: not the steps within one, and not what
 * a join's replay has still to do. */
HBRT_INLINE void hbrt_await_turn(void) {
    if (HBRT_UNLIKELY(hbrt_here.hbrt_flags || hbrt_here.hbrt_totals)) hbrt_catch_up();
}

/* Comes before exit, abort or a failed assert. If any enclosing call, on whichever thread, has
 * HBRT_TAKES_TURNS, it awaits the turn in every enclosing call. */
HBRT_ABI1_API HBRT_COLD void hbrt_await_end(void);

/* ---- Defer ---- */

/* Runs one held effect, on any thread, as a branch that has the turn. Returns the size of the
 * operands, which are not aligned. */
typedef hbrt_size hbrt_effect(const void *hbrt_operands);

/* Returns nonzero with that much room, or else zero with the turn. */
HBRT_ABI1_API HBRT_COLD int hbrt_grow_held(hbrt_size hbrt_bytes);

/* Null if the branch has the turn, perhaps after a wait: the caller then does the statement itself.
 * Otherwise room for the operands, which the caller fills at once. */
HBRT_INLINE void *hbrt_hold(hbrt_effect *hbrt_run, hbrt_size hbrt_bytes) {
    const hbrt_size hbrt_record = sizeof hbrt_run + hbrt_bytes;
    char *hbrt_start;
    if (!(hbrt_here.hbrt_flags & HBRT_AHEAD)) return 0;
    if (HBRT_UNLIKELY((hbrt_size)(hbrt_here.hbrt_held_end - hbrt_here.hbrt_held_top) <
                      hbrt_record) &&
        !hbrt_grow_held(hbrt_record)) {
        return 0;
    }
    hbrt_start = hbrt_here.hbrt_held_top;
    hbrt_here.hbrt_held_top = hbrt_start + hbrt_record;
    __builtin_memcpy(hbrt_start, &hbrt_run, sizeof hbrt_run);
    return hbrt_start + sizeof hbrt_run;
}

/* Each copies one operand, and moves the `char` pointer past it. */
#define HBRT_PUT(next, value)                                                                      \
    (__builtin_memcpy(next, &(value), sizeof(value)), (next) += sizeof(value))
#define HBRT_TAKE(next, value)                                                                     \
    (__builtin_memcpy(&(value), next, sizeof(value)), (next) += sizeof(value))

/* ---- Fold ---- */

enum hbrt_fold {
    HBRT_FOLD_ADD, /* these five wrap */
    HBRT_FOLD_MULTIPLY,
    HBRT_FOLD_AND,
    HBRT_FOLD_OR,
    HBRT_FOLD_XOR,
    HBRT_FOLD_MIN_SIGNED, /* the value is sign-extended */
    HBRT_FOLD_MAX_SIGNED,
    HBRT_FOLD_MIN_UNSIGNED, /* the value is zero-extended */
    HBRT_FOLD_MAX_UNSIGNED,
    HBRT_FOLD_NOTHING /* starts at 0, and is never applied */
};

/* Closes the total if it is open, and opens it for the integer of 1, 2, 4 or 8 bytes at `place`,
 * with the fold's identity at that width as its value. It may wait. Outside any call that takes
 * turns, and perhaps in a held effect, it returns zero and opens nothing, and the caller updates
 * the place itself.
 *
 * Closing applies the value to the place, at once or as a held effect. The runtime closes all of a
 * thread's totals when that changes its place in the serial order, waits, or notices the turn. So
 * any poll and any function here may close them, but only the awaits and hbrt_close_totals must. */
HBRT_ABI1_API int hbrt_open_total(hbrt_total *hbrt_t, void *hbrt_place, enum hbrt_fold hbrt_f,
                                  hbrt_size hbrt_bytes);

HBRT_ABI1_API void hbrt_close_open_totals(void);

/* It never waits. */
HBRT_INLINE void hbrt_close_totals(void) {
    if (HBRT_UNLIKELY(hbrt_here.hbrt_totals)) hbrt_close_open_totals();
}

/* ---- Output ---- */

/* As libc's, with a FILE * for each `file`. Without the turn they format at once, hold the text,
 * and report success. */
#define HBRT_FORMAT(format, first) __attribute__((__format__(__printf__, format, first)))

HBRT_ABI1_API int hbrt_printf(const char *hbrt_format, ...) HBRT_FORMAT(1, 2);
HBRT_ABI1_API int hbrt_fprintf(void *hbrt_file, const char *hbrt_format, ...) HBRT_FORMAT(2, 3);
HBRT_ABI1_API int hbrt_vprintf(const char *hbrt_format, __builtin_va_list hbrt_values)
    HBRT_FORMAT(1, 0);
HBRT_ABI1_API int hbrt_vfprintf(void *hbrt_file, const char *hbrt_format,
                                __builtin_va_list hbrt_values) HBRT_FORMAT(2, 0);
HBRT_ABI1_API int hbrt_puts(const char *hbrt_text);
HBRT_ABI1_API int hbrt_fputs(const char *hbrt_text, void *hbrt_file);
HBRT_ABI1_API int hbrt_putchar(int hbrt_character);
HBRT_ABI1_API int hbrt_fputc(int hbrt_character, void *hbrt_file);
HBRT_ABI1_API hbrt_size hbrt_fwrite(const void *hbrt_items, hbrt_size hbrt_bytes,
                                    hbrt_size hbrt_count, void *hbrt_file);
HBRT_ABI1_API int hbrt_fflush(void *hbrt_file);
HBRT_ABI1_API void hbrt_perror(const char *hbrt_prefix);

#endif
