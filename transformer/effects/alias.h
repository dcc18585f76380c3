// May two accesses touch the same memory? The answer is yes unless C's own rules say otherwise.
// Only this licenses a change of order; effects/resemblance.h has the guesses.
#ifndef HBGEN_ALIAS_H
#define HBGEN_ALIAS_H

#include "effects/effects.h"

// What is known of one activation while two of its accesses are made.
typedef struct {
    const Function *function;
    ObjectSet escaped; // by the time of the later one
    // All that it and its calls write. A pointer that none of them may touch is the same whenever
    // it is loaded. Null: no pointer is known to be.
    const Accesses *writes;
} Setting;

Setting setting_of(const Function *function);
bool may_touch(Setting setting, const Access *earlier, Drift drift, const Access *later);
// The same, and one of the two is no read, and they do not both wait for their turn.
bool may_conflict(Setting setting, const Access *earlier, Drift drift, const Access *later);
// Whether the later one may give allocated memory, which the earlier one used, any new type.
bool may_reuse(Setting setting, const Access *earlier, const Access *later);
// Those of the activation's own objects that it may touch.
ObjectSet objects_reached(Setting setting, const Access *access);
// By members and types alone, so that the two may come from any activations.
bool may_be_same_kind(const Function *function, const Access *a, const Access *b);
// The same, or the later one may convert an array in place. may_be_same_kind is enough only
// where both keep their order, since a read must have the type of the last store.
bool may_meet_by_type(const Function *function, const Access *earlier, const Access *later);
// As may_reuse, wherever the two may point.
bool may_take_over(const Access *earlier, const Access *later);
// Whether `whole` is sure to be the place `part`, or to hold it, if no variable has changed.
bool surely_holds(Setting setting, Path whole, Path part);

#endif
