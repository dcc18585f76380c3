// Each reading of a file by the preprocessor, as a tree under the main file.
#ifndef HBGEN_INCLUSIONS_H
#define HBGEN_INCLUSIONS_H

#include "front/reader.h"

typedef struct Reading Reading;
typedef LIST(Reading *) Readings;

// One #include. Both are null if a conditional always skipped it.
typedef struct {
    Directive directive;
    Reading *reading; // that it started
    Reading *known;   // or else an earlier one of its file, which a guard kept from being repeated
} Include;

struct Reading {
    CXFile file;
    Reading *includer; // null for the main file, and for -include
    size_t offset;     // of the directive there
    bool is_guarded;   // by a macro, or by #pragma once
    // Whether its text would mean the same in the main file. If not, the rest may be empty.
    bool is_movable;
    Unit text; // scanned with every branch in it, and named as the compiler names it
    LIST(Include) includes;

    bool is_pasted, is_in_body; // set by front/paste.c
};

// In the order of reading, so the main file is the first.
Readings readings_of(const Unit *unit);
// Those after the directive's name.
Tokens operand_tokens(const Reading *reading, const Directive *directive);
// The tokens' texts, and all that any definition of a macro among them may lead to.
Strings words_behind(const Unit *unit, Readings all, Tokens tokens);
// What stands between the quotes of the directive's operand; null if it has none.
const char *quoted_operand(const Directive *directive);

#endif
