/* The compiler turns each atomic operation into a call. The program's own threads come here too, so
 * the operations are real ones. They are sequentially consistent, which serves for any order. */
#include "accesses.h"
#include "heap.h"
#include "locks.h"

static void note(const volatile void *place, size_t bytes, uintptr_t instruction, enum use use) {
    if (is_watching()) hbck_touch((uintptr_t)place, bytes, instruction, use, true);
}

/* Any change may publish a new block, and one of a flag may take or release a spin lock. */
static void note_change(const volatile void *place, bool takes, bool releases) {
    if (!is_watching()) return;
    hbck_publish_blocks();
    if (takes) hbck_take_lock(place, BY_ATOMIC);
    if (releases) hbck_release_lock(place);
}

/* Each width has only these two of its own. On failure the second updates `expected`. */
#define PRIMITIVES(bits, type)                                                                     \
    typedef type word##bits;                                                                       \
    static word##bits load##bits(const volatile word##bits *place) {                               \
        return __atomic_load_n(place, __ATOMIC_SEQ_CST);                                           \
    }                                                                                              \
    static bool swap##bits(volatile word##bits *place, word##bits *expected, word##bits value) {   \
        return __atomic_compare_exchange_n(place, expected, value, false, __ATOMIC_SEQ_CST,        \
                                           __ATOMIC_SEQ_CST);                                      \
    }

/* NOLINTBEGIN(readability-non-const-parameter): the builtin writes through both. */
PRIMITIVES(8, uint8_t)
PRIMITIVES(16, uint16_t)
PRIMITIVES(32, uint32_t)
PRIMITIVES(64, uint64_t)
/* NOLINTEND(readability-non-const-parameter) */

#ifdef __SIZEOF_INT128__
/* The builtins would need libatomic, so one lock guards all of these. */
__extension__ typedef unsigned __int128 word128;
static bool is_wide_busy;

static bool swap128(volatile word128 *place, word128 *expected, word128 value) {
    while (__atomic_test_and_set(&is_wide_busy, __ATOMIC_SEQ_CST)) {
    }
    const word128 found = *place;
    const bool is_expected = found == *expected;
    if (is_expected && found != value) *place = value;
    __atomic_clear(&is_wide_busy, __ATOMIC_SEQ_CST);
    *expected = found;
    return is_expected;
}

static word128 load128(const volatile word128 *place) {
    word128 found = 0;
    (void)swap128((volatile word128 *)place, &found, 0);
    return found;
}
#endif

/* ---- What -fsanitize=thread calls. NOLINTBEGIN(bugprone-reserved-identifier) ---- */

#define UPDATE(bits, name, result, may_lock)                                                       \
    ENTRY(word##bits, __tsan_atomic##bits##_##name, volatile word##bits *place, word##bits value,  \
          int order) {                                                                             \
        note(place, sizeof value, CALLER, WRITES);                                                 \
        word##bits old = load##bits(place);                                                        \
        while (!swap##bits(place, &old, (word##bits)(result))) {                                   \
        }                                                                                          \
        const bool is_set = (word##bits)(result) != 0;                                             \
        note_change(place, (may_lock) && order != __ATOMIC_RELAXED && !old && is_set, !is_set);    \
        return old;                                                                                \
    }

#define COMPARE_EXCHANGE(bits, name, type, expected_type, expected_place, result)                  \
    ENTRY(type, __tsan_atomic##bits##_compare_exchange_##name, volatile word##bits *place,         \
          expected_type expected, word##bits value, int order, int failure_order) {                \
        (void)failure_order;                                                                       \
        note(place, sizeof value, CALLER, WRITES);                                                 \
        const bool was_clear = !*(expected_place);                                                 \
        const bool is_done = swap##bits(place, expected_place, value);                             \
        if (is_done) note_change(place, order != __ATOMIC_RELAXED && was_clear && value, !value);  \
        return result;                                                                             \
    }

#define ATOMIC_HOOKS(bits)                                                                         \
    ENTRY(word##bits, __tsan_atomic##bits##_load, const volatile word##bits *place, int order) {   \
        (void)order;                                                                               \
        note(place, sizeof *place, CALLER, READS);                                                 \
        return load##bits(place);                                                                  \
    }                                                                                              \
    ENTRY(void, __tsan_atomic##bits##_store, volatile word##bits *place, word##bits value,         \
          int order) {                                                                             \
        (void)order;                                                                               \
        note(place, sizeof value, CALLER, WRITES);                                                 \
        word##bits old = load##bits(place);                                                        \
        while (!swap##bits(place, &old, value)) {                                                  \
        }                                                                                          \
        note_change(place, false, !value);                                                         \
    }                                                                                              \
    UPDATE(bits, exchange, value, true)                                                            \
    UPDATE(bits, fetch_add, old + value, false)                                                    \
    UPDATE(bits, fetch_sub, old - value, false)                                                    \
    UPDATE(bits, fetch_and, (old) & (value), false)                                                \
    UPDATE(bits, fetch_or, old | value, false)                                                     \
    UPDATE(bits, fetch_xor, old ^ value, false)                                                    \
    UPDATE(bits, fetch_nand, ~(old & value), false)                                                \
    COMPARE_EXCHANGE(bits, strong, int, word##bits *, expected, is_done)                           \
    COMPARE_EXCHANGE(bits, weak, int, word##bits *, expected, is_done)                             \
    COMPARE_EXCHANGE(bits, val, word##bits, word##bits, &expected, expected)

ATOMIC_HOOKS(8)
ATOMIC_HOOKS(16)
ATOMIC_HOOKS(32)
ATOMIC_HOOKS(64)
#ifdef __SIZEOF_INT128__
ATOMIC_HOOKS(128)
#endif

ENTRY(void, __tsan_atomic_thread_fence, int order) {
    (void)order;
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

ENTRY(void, __tsan_atomic_signal_fence, int order) {
    (void)order;
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
}

/* NOLINTEND(bugprone-reserved-identifier) */
