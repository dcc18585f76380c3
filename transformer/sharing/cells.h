// The memory of a whole file, for sharing/origins.c: objects, their members, and where the pointers
// in them lead. The elements of an array share one cell.
//
// What cannot be followed is given up in one of two ways. An object is *exposed* once its address
// has gone out of sight, and any *foreign* pointer may then lead to it. It is *blurred* once it is
// used as two types, and the pointers that it holds are then out of sight.
#ifndef HBGEN_CELLS_H
#define HBGEN_CELLS_H

#include "syntax/tree.h"

typedef struct Cell Cell;

typedef struct {
    Cell *cell;
    bool is_shifted; // perhaps to another element than the first
    bool was_stored; // in a struct or an array, and not only in variables
} Target;
typedef LIST(Target) Targets;

typedef enum {
    CONTENTS_SEEN,
    CONTENTS_OPEN, // unseen code may also read and set them
    CONTENTS_BLURRED
} Contents;

struct Cell {
    Cell *whole;          // null for an object
    const Member *member; // of that
    LIST(Cell *) members;
    const char *use; // the kind of thing that it has been used as, if any
    Targets holds;
    Cell *beyond; // what a pointer that unseen code left here leads to

    // Of an object.
    Function *function;
    Contents contents;
    unsigned part_count; // its members, at any depth
    bool is_local;       // it ends with its function
    bool is_restricted;  // another file handed it in through a `restrict` parameter
    bool is_exposed;
    bool is_foreign;     // it stands for some exposed object
    unsigned remoteness; // how many foreign pointers lead to it
};

typedef struct {
    Cell *anything; // stands for many exposed objects, or for one that the search lost track of
    size_t steps;
    bool has_grown;
} Cells;

Cells new_cells(void);
Targets target_at(Cell *cell);
Cell *object_around(Cell *cell);
bool lies_in_cell(const Cell *inner, const Cell *outer);

// Returns whether the set grew. A full one takes `anything` in place of the rest.
bool add_targets(Cells *cells, Targets *targets, Targets more);
void expose(Cells *cells, Targets targets);
void open_contents(Cells *cells, Targets targets, Contents contents);
// Whether it has been used, and only for numbers.
bool holds_only_numbers(const Cell *cell);

// Every access, selection and offset must be told, with the type that it goes by.
void use_as(Cells *cells, Targets places, const Type *type);
Targets members_of(Cells *cells, Targets wholes, const Member *member);
Targets shifted(Cells *cells, Targets targets);

Targets load_pointer(Cells *cells, Targets places, const Type *type);
void store_pointer(Cells *cells, Targets places, Targets value);
// As a struct is assigned.
void copy_cells(Cells *cells, Targets places, Targets sources);
// These, and what the pointers that were seen to be stored in them lead to.
Targets cells_reached(Targets starts);

#endif
