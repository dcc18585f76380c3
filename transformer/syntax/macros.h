// What a macro invocation can reach, and its expansion. hbgen expands only the invocations that
// hide something it must rewrite, and within them leaves other macros alone where it can: above all
// the system's, since those differ between compilers.
#ifndef HBGEN_MACROS_H
#define HBGEN_MACROS_H

#include "syntax/unit.h"

// For the front end: the tokens after `#define`, and each invocation in order.
void parse_definition(Macro *macro, Tokens tokens);
void add_invocation(Unit *unit, Range range);

// The definition that holds at `offset`, read; or null.
const Macro *macro_at(const Unit *unit, const char *name, size_t offset);
// The line that defines `name` as the same macro.
const char *definition_line(const Macro *macro, const char *name);
// Every word and operator in the invocation, and in the macros that it may expand to.
Strings words_reached(const Unit *unit, Range invocation);
// Whether the invocation may treat an argument as text: by # or ##, or as a member's name.
bool uses_spelling(const Unit *unit, Range invocation);

// Takes as many lines as the invocation did.
const char *expand_invocation(const Unit *unit, Range invocation);

#endif
