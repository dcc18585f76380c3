// Finds the cycles, prepares them and lowers them. Preparing may expand macros in the text, or
// write calls through pointers out, and a function may be refused that the others can do without.
// Each time the file is read again, and another round starts.
#ifndef HBGEN_ROUNDS_H
#define HBGEN_ROUNDS_H

#include "driver/options.h"
#include "prepare/cycle.h"
#include "support/arena.h"

typedef struct {
    Unit *unit; // as it was last read
    Cycles cycles;
    Unit *with_pointers; // with the same cycles, before calls through pointers were written out
} Lowered;

// The unit, with each included file that its cycles need pasted in. Adds their paths to `pasted`.
// A new unit lies in `home`.
Unit *with_cycles_in_main_file(Unit *unit, const Selection *selection, Arena *home,
                               Strings *pasted);
// Reports each refusal. The result means nothing if one of them was an error.
Lowered lower_in_rounds(Unit *unit, const Options *options);

#endif
