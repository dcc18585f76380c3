// What the other passes may ask of libclang. Bodies and macros are read only when they are needed.
#ifndef HBGEN_READ_H
#define HBGEN_READ_H

#include "syntax/unit.h"

// Deeper statements or expressions are refused, so that no pass can overflow hbgen's stack.
enum { MAX_NESTING = 2000 };

// What one parse reads. Each source stands in for the file at its path.
typedef struct {
    const Source *source;
    Sources headers;
    Strings flags; // the compiler's
} Input;

// Null if the source has errors, which are reported.
Unit *read_unit(Input input);
// The same source with some macros expanded. Null, silently, if that does not parse.
Unit *read_expanded_unit(const Unit *unit, Edits expansions);
// The same with shared effects written out, as calls of these functions.
Unit *read_unit_with_effects(const Unit *unit, Edits edits, EffectFunctions functions);
// The same unit with nothing that the passes found.
Unit *read_again(const Unit *unit);
// Frees what libclang holds for all the units so far. None may be used again.
void forget_units(void);

const Unit *unit_of(const Function *function);
void read_body(Function *function);

typedef struct {
    const Symbol *variable;
    Node *value; // null if it is nested too deeply
} Initialiser;
typedef LIST(Initialiser) Initialisers;
// Those of the file-scope variables, where they name an object or a function.
Initialisers initialisers_with_addresses(const Unit *unit);

// The function as the compiler sees it, after preprocessing.
const char *preprocessed_function(const Function *function);
// Whether its definition spells the word, in whichever file that is.
bool has_word_in_file(const Function *function, const char *word);
Input input_of(const Unit *unit);
Strings headers_read(const Unit *unit);

#endif
