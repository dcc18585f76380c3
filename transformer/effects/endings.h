// The calls with which a function ends the program, and the messages just before them. In a branch
// that runs ahead they wait for their turn, by a macro that is put over each one's name.
#ifndef HBGEN_ENDINGS_H
#define HBGEN_ENDINGS_H

#include "effects/summary.h"

// Whether it holds a return, goto, break or continue.
bool has_jump(Node *code);
// Marks the function's last words. Its callees' have been marked, unless they recurse with it.
void find_endings(Function *function);
// Unchecked code with effects that are not seen may hold a lock that an earlier call is waiting
// for.
static inline bool can_wait_unchecked(Traits traits) {
    return !(traits & (EFFECT_UNSEEN | EFFECT_MOVES));
}
// The functions that its last words call, and that must therefore wait.
Strings awaited_names(const Function *function);

#endif
