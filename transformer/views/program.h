// The user's files as one text with every branch in it: the directives in the order of reading, the
// conditionals that they form, and the declarations by name.
#ifndef HBGEN_PROGRAM_H
#define HBGEN_PROGRAM_H

#include "front/outline.h"
#include "support/text.h"

typedef struct File File;
typedef struct Conditional Conditional;

// One directive. What is active is what this parse read, and the rest it skipped.
typedef struct {
    size_t number;
    const File *file;
    Range range;
    const char *name;
    Tokens words;        // after the name
    Conditional *own;    // that it opens, continues or closes
    Conditional *within; // the innermost one that is open after it
    bool is_active;
} Line;
typedef LIST(const Line *) Lines;

struct Conditional {
    size_t number;
    const Conditional *outer;
    const File *file;
    Range range;
    Lines branches;
    const Line *taken; // null if none was
    bool is_active;
    bool is_private; // it tests __HBGEN__, so the compiler is meant to go another way
};
typedef LIST(const Conditional *) Conditionals;

struct File {
    const Source *source;
    Tokens code, active_code;
    Lines lines;
    Conditional *within;
    const Line *skipped_include; // that names it, if the parse did not read it
    size_t entry;                // where the main file includes it
};

// A declaration, with the attributes and macros around it, and without an initialiser.
typedef struct {
    const Declaration *declaration;
    const File *file;
    Range range;
} Entity;
typedef LIST(const Entity *) Entities;

typedef struct {
    Unit *unit;
    LIST(const File *) files; // the main file is the first
    Lines lines;
    size_t conditional_count;
    Map definitions;    // to the Lines that define or undefine each name
    Map entities;       // to the Entities that declare each name
    Map private_macros; // defined under a private conditional
} Program;

const Program *read_program(Unit *unit);

Lines definitions_of(const Program *program, const char *name);
Entities entities_named(const Program *program, const char *name);
bool has_active_definition(const Program *program, const char *name);
// The innermost, or null.
const Conditional *conditional_at(const File *file, size_t offset);
Lines lines_in(const File *file, Range range);
// Those that have a directive in the range.
Conditionals conditionals_in(const File *file, Range range);
Tokens tokens_in(Tokens tokens, Range range);
// With its line end.
const char *line_text(const Line *line);

#endif
