// The part of a program that some functions depend on, found by following names. A name that merely
// looks like another makes the slice larger, never smaller.
#ifndef HBGEN_SLICE_H
#define HBGEN_SLICE_H

#include "views/program.h"

typedef enum {
    AS_READ,     // what this parse made of the functions, without the insides of their types
    EVERY_BRANCH // all of that, whatever decided it, and what another decision would have brought
                 // in
} Reach;

typedef struct {
    Map has_word;
    Strings words;
    Tokens pasted; // those of the words that only ## may spell
    Entities entities;
    AddressMap has_entity;
    bool *has_conditional; // by number; only for EVERY_BRANCH
} Slice;

Slice slice_of(const Program *program, Strings functions, Reach reach);
// The same, as if the program lacked those entities.
Slice slice_without(const Program *program, Strings functions, Reach reach,
                    const AddressMap *left_out);
// Whether the directive is a definition of one of its words, or belongs to one of its conditionals.
bool slice_has_line(const Slice *slice, const Line *line);

#endif
