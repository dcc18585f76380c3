// The user's own files as one parse read them, and what they declare at file scope.
#ifndef HBGEN_OUTLINE_H
#define HBGEN_OUTLINE_H

#include "front/read.h"

typedef struct {
    Source source;
    Ranges skipped; // the first time that it was included
} UserFile;

// Files are numbered by their place in the outline. The main file is the first.
typedef struct {
    size_t includer, offset; // the start of the main file for -include
    size_t file;
    bool is_forced; // by -include
} Inclusion;

typedef enum { DECLARES_TYPE, DECLARES_VARIABLE, DECLARES_FUNCTION, DEFINES_FUNCTION } Declares;

typedef struct DeclarationHandle DeclarationHandle;
typedef struct {
    Declares kind;
    Strings names; // its own, and those of the tags and enumerators in it
    size_t file;
    Range range;
    size_t name_offset, body_offset;
    const DeclarationHandle *handle;
} Declaration;

typedef struct {
    LIST(UserFile) files;
    LIST(Inclusion) inclusions;
    LIST(Declaration) declarations;
} Outline;

Outline read_outline(const Unit *unit);

// A constant expression that held when hbgen read the file, and the name that it is about.
typedef struct {
    const char *subject, *condition;
} Claim;
typedef LIST(Claim) Claims;

// The type or value that a declaration gives to each of the `used` names, members included.
Claims claims_of(Unit *unit, const Declaration *declaration, const Map *used);

// These two parse the input, and go on after errors.
Strings macros_defined_in_order(Input input);
// As #line directives have them.
Locations places_of_errors(Input input);

#endif
