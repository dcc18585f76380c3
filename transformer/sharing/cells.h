// The memory of a whole file, for sharing/origins.c: objects, their members, and where the pointers
// in them lead. The elements of an array share one cell.
#ifndef HBGEN_CELLS_H
#define HBGEN_CELLS_H

#include "syntax/tree.h"

enum { MAX_CELL_TARGETS = 64 };

typedef struct Cell Cell;

typedef struct {
    Cell *cell;
    bool is_shifted; // perhaps to another element than the first
} Target;
typedef LIST(Target) Targets;

struct Cell {
    Cell *whole;          // null for an object
    const Record *record; // that it was selected from; null if only an initialiser has named it
    size_t position;      // in that
    LIST(Cell *) members;
    Targets holds;

    // Of an object.
    Function *function;
    bool is_variable;
    bool is_global;      // or a global points to it
    bool is_foreign;     // code that this file does not show has made it
    bool is_open;        // a parameter, or a variable that other files can set
    bool is_lost;        // this file has set the pointer to it, in a way that was not followed
    unsigned remoteness; // how many pointers of unknown value lead to it
};

Targets target_at(Cell *cell);
// Returns whether the set grew. One that is full does not.
bool add_targets(Targets *targets, Targets more);
Targets shifted(Targets targets);

Cell *object_around(Cell *cell);
Cell *cell_at(Cell *whole, size_t position);
Targets members_of(Targets wholes, const Member *member);
bool lies_in_cell(const Cell *inner, const Cell *outer);
// With what was stored in the structs around it, at no known member.
Targets held_by_cell(const Cell *cell);
// With what its members hold.
Targets held_under(const Cell *cell);
// As a struct is assigned. Returns whether `to` gained anything. Casts can give a cell any number
// of members, so only the first ones are copied, and `steps` counts them.
bool copy_cell(Cell *to, const Cell *from, size_t *steps);

#endif
