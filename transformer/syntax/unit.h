// One translation unit: the main file's text and tokens, its macros, and its functions.
#ifndef HBGEN_SYNTAX_UNIT_H
#define HBGEN_SYNTAX_UNIT_H

#include "support/map.h"
#include "syntax/tree.h"

typedef struct {
    Range range;
    const char *name;    // "if", "define", ...
    const char *subject; // the token after the name, or ""
    bool is_skipped;     // by a conditional
    bool opens_skipped;  // what follows it is skipped
    bool precedes_code;  // tokens lie between it and the next directive
} Directive;
typedef LIST(Directive) Directives;

// Ends the directives that hbgen adds to the user's text, so that the output can renumber them or
// leave them out.
#define OWN_DIRECTIVE " /* hbgen */\n"
const char *own_line_directive(Location where);

typedef struct Macro Macro;
typedef struct MacroHandle MacroHandle;
struct Macro {
    const char *name;
    size_t position; // how far the main file had been read when it was defined
    Macro *previous; // an earlier definition of the name
    MacroHandle *handle;

    // Filled in by the unit's read_macro.
    bool is_read, is_system, takes_arguments, is_variadic;
    Strings parameters;
    Tokens body;
};

typedef struct {
    Range range;
    const char *replacement;
} Edit;
typedef LIST(Edit) Edits;

typedef enum { ORDER_KEPT, ORDER_OF_VIEW, ORDER_FREE, ORDER_NONE } EffectOrder;

// What a deferred effect does with memory of a call's own. Each includes those before it.
typedef enum { OWN_MEMORY_UNUSED, OWN_MEMORY_KEPT, OWN_MEMORY_READ, OWN_MEMORY_CHANGED } OwnMemory;

// A function that stands for a shared effect in the text. Only its name and this are read.
typedef struct {
    const char *name;
    const char *arguments; // a letter for each, as in effects/library.c
    EffectOrder order;     // none: it does nothing that the program can see
    bool is_long;
    bool is_of_search; // it needs version 3 of the runtime's interface
    OwnMemory own_memory;
} EffectFunction;
typedef LIST(EffectFunction) EffectFunctions;
#define AWAIT_TURN "hbrt_await_turn"

typedef struct Unit Unit;
typedef struct UnitHandle UnitHandle;
struct Unit {
    const Source *source;
    UnitHandle *handle;
    const char *code; // the source, with directives and skipped lines blanked
    Tokens tokens;    // of `code`
    Directives directives;
    Map redefinitions; // to the Directives that define or undefine each name, and are not skipped
    Ranges lines;
    Ranges own_lines;   // hbgen's #line directives, each with its line end
    Ranges invocations; // of macros, outermost only, in order
    Map macros;         // to the last Macro of each name
    // Set by the front end, so that only the definitions that are needed get read.
    void (*read_macro)(Macro *macro);
    Location (*presumed_location)(const Unit *unit, size_t offset); // as #line directives have it
    Map file_scope_names, typedef_names;
    Functions functions; // the defined ones, in order
    size_t nodes_read;   // of their bodies, so far

    // Where macros were expanded to show what they hid: the unit before, and what was changed.
    const Unit *unexpanded;
    Ranges replaced, replacements; // in that unit, and in this one
    bool is_output_base; // they were whole definitions, which the output must spell out too

    bool has_direct_calls; // the calls through pointers that are followed have been written out

    EffectFunctions effect_functions; // none until shared effects have been written into the text

    bool has_strict_aliasing; // whether the program keeps C's rule of effective types

    const char *prefix; // starts every generated name, and none of the user's
    Map generated_names;
};

// Fills in the tokens, directives and code.
void scan_source(Unit *unit, Ranges skipped);
// Those that lie in the range.
Directives directives_in(const Unit *unit, Range range);
// The #define and #undef lines for the name that lie in the range, and are not skipped.
Directives redefinitions_in(const Unit *unit, const char *name, Range range);
bool is_annotation(const char *word);
void choose_prefix(Unit *unit);
// `stem`, with a number if either set has that. It is added to the first.
const char *new_name(Map *names, const Map *other_names, const char *stem);
// A new file-scope name, with the prefix.
const char *new_global_name(Unit *unit, const char *stem);

// The tokens in the range, on one line.
const char *source_text(const Unit *unit, Range range);
// The text of the token at or after an offset, and of the one before that; "" past either end.
const char *token_from(const Unit *unit, size_t offset);
const char *token_before(const Unit *unit, size_t offset);
// The index of the first invocation that ends after `offset`, and the one that holds it, or null.
size_t invocation_from(const Unit *unit, size_t offset);
const Range *invocation_at(const Unit *unit, size_t offset);

// Records that the unit's source is that of `unexpanded`, with these edits.
void set_unexpanded(Unit *unit, const Unit *unexpanded, Edits expansions);
// A copy of all that is needed of it once it has been expanded in its turn.
const Unit *text_of_expanded(const Unit *unit);
// Whether any of the range comes from such an edit, at any remove.
bool holds_replacement(const Unit *unit, Range range);
// The text that the output is copied from, and the same place in it.
const Source *output_base(const Unit *unit);
size_t offset_in_base(const Unit *unit, size_t offset);
// In the file as the user saved it, which may be one that was pasted in.
Location location_of(const Unit *unit, size_t offset);

// `edits` are in order, and do not overlap.
const char *apply_edits(const char *bytes, Range range, Edits edits);
void sort_edits(Edits *edits);

#endif
