#include "effects/totals.h"

#include <limits.h>
#include <string.h>

static uint64_t sign_bit(size_t width) { return (uint64_t)1 << ((CHAR_BIT * width) - 1); }
static uint64_t all_bits(size_t width) { return (2 * sign_bit(width)) - 1; }

static uint64_t identity(enum hbrt_fold fold, size_t width) {
    switch (fold) {
    case HBRT_FOLD_MULTIPLY: return 1;
    case HBRT_FOLD_AND: return UINT64_MAX;
    case HBRT_FOLD_MIN_SIGNED: return sign_bit(width) - 1;
    case HBRT_FOLD_MAX_SIGNED: return -sign_bit(width);
    case HBRT_FOLD_MIN_UNSIGNED: return all_bits(width);
    default: return 0;
    }
}

/* Both numbers are zero-extended. With their sign bits flipped, they compare as signed ones. */
static uint64_t combine(enum hbrt_fold fold, uint64_t old, uint64_t value, uint64_t sign) {
    switch (fold) {
    case HBRT_FOLD_ADD: return old + value;
    case HBRT_FOLD_MULTIPLY: return old * value;
    case HBRT_FOLD_AND: return old & value;
    case HBRT_FOLD_OR: return old | value;
    case HBRT_FOLD_XOR: return old ^ value;
    case HBRT_FOLD_MIN_SIGNED: return (value ^ sign) < (old ^ sign) ? value : old;
    case HBRT_FOLD_MAX_SIGNED: return (value ^ sign) > (old ^ sign) ? value : old;
    case HBRT_FOLD_MIN_UNSIGNED: return value < old ? value : old;
    case HBRT_FOLD_MAX_UNSIGNED: return value > old ? value : old;
    case HBRT_FOLD_NOTHING: break;
    }
    return old;
}

/* The place may be a member of a packed struct. */
#define APPLY_AS(type, total)                                                                      \
    do {                                                                                           \
        type number;                                                                               \
        memcpy(&number, (total)->place, sizeof number);                                            \
        number = (type)combine((enum hbrt_fold)(total)->fold, number, (type)(total)->value,        \
                               sign_bit(sizeof number));                                           \
        memcpy((total)->place, &number, sizeof number);                                            \
    } while (0)

static hbrt_size apply(const void *operands) {
    struct total_operands total;
    memcpy(&total, operands, sizeof total);
    switch (total.width) {
    case sizeof(uint8_t): APPLY_AS(uint8_t, &total); break;
    case sizeof(uint16_t): APPLY_AS(uint16_t, &total); break;
    case sizeof(uint32_t): APPLY_AS(uint32_t, &total); break;
    default: APPLY_AS(uint64_t, &total); break;
    }
    return sizeof total;
}

/* Needs the turn, or room for one record. */
static void give_up(const hbrt_total *total) {
    static hbrt_effect *const effect = apply;
    if (total->hbrt_operation == HBRT_FOLD_NOTHING) return;
    const struct total_operands operands = {total->hbrt_place, total->hbrt_value,
                                            total->hbrt_operation, total->hbrt_width};
    if (!is_ahead()) {
        apply(&operands);
        return;
    }
    memcpy(hbrt_here.hbrt_held_top, (const void *)&effect, sizeof effect);
    memcpy(hbrt_here.hbrt_held_top + sizeof effect, &operands, sizeof operands);
    hbrt_here.hbrt_held_top += TOTAL_RECORD;
}

void hbrt_start_total(hbrt_total *total, void *place, enum hbrt_fold fold, size_t width) {
    if (total->hbrt_place) {
        give_up(total);
    } else {
        if (is_ahead()) hbrt_here.hbrt_held_end -= TOTAL_RECORD;
        total->hbrt_next = hbrt_here.hbrt_totals;
        hbrt_here.hbrt_totals = total;
    }
    total->hbrt_place = place;
    total->hbrt_value = identity(fold, width);
    total->hbrt_operation = fold;
    total->hbrt_width = (unsigned)width;
}

void hbrt_close_open_totals(void) {
    for (hbrt_total *total = hbrt_here.hbrt_totals; total; total = total->hbrt_next) {
        if (is_ahead()) hbrt_here.hbrt_held_end += TOTAL_RECORD;
        give_up(total);
        total->hbrt_place = NULL;
    }
    hbrt_here.hbrt_totals = NULL;
}
