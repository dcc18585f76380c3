// Writes shared effects into the user's text: each becomes a call of a small function, which goes
// before the function that holds it. The passes then run again on the result.
#ifndef HBGEN_SHARED_EFFECTS_H
#define HBGEN_SHARED_EFFECTS_H

#include "sharing/effect.h"

#define GENERATED_LINE "#line 1" OWN_DIRECTIVE

// The edits are in order. The functions that they call are added to `functions`.
Edits write_effects_out(Unit *unit, SharedEffects effects, bool checks, EffectFunctions *functions);

#endif
