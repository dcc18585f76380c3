// Places in memory as paths: a variable, and the members, elements and pointers that lead on.
#ifndef HBGEN_PATHS_H
#define HBGEN_PATHS_H

#include "effects/indexes.h"

typedef enum { STEP_MEMBER, STEP_ELEMENT, STEP_POINTER } StepKind;

typedef struct {
    StepKind kind;
    const Member *member;
    Index index;
    const Type *element; // what the index counts
    const Node *load;    // the place in memory that held the pointer; null if a register did
} Step;

// Without a root, the steps begin at some pointer, or are missing too.
typedef struct {
    Symbol *root;
    LIST(Step) steps;
    const Type *type; // of the place that it ends at; null if that is not known
    bool is_punned;   // a cast on the way gave the place another type than it had
} Path;

// What a pointer, atomic or not, points to, or an array holds; null for any other expression.
const Type *pointee_of(const Node *expression);

Path path_of(const Node *lvalue, Reading reading);
Path pointee_path(const Node *pointer, Reading reading);
// The place `offset` elements on from `place`, taken as an object of `type`.
Path displaced(Path place, const Type *type, Index offset);
// Somewhere in the array that `place` is an element of, or else in the whole object around it.
Path somewhere_around(Path place);
// The same, in any row of the arrays that hold that one; or anywhere in the whole object.
Path in_any_row(Path place);
Path in_any_member(Path place);
// `inner` starts at a pointer, which here points to `place`.
Path joined_paths(Path place, Path inner);
// The steps from the last pointer on, without the root unless there is no pointer.
Path last_leg(Path path);
Path copy_of_path(Path path);

// How many pointers it follows.
size_t path_depth(Path path);
bool path_mentions(Path path, const Symbol *variable);
// The variable that the place is part of, or null.
Symbol *variable_at(Path path);
// The member that the place is, or is an element of; or null.
const Member *member_at(Path path);
// Whether they are written alike, over the same variables. Unknown indexes are alike.
bool same_shape(Path a, Path b);
bool has_unknown_index(Path path);

// With a larger step, or a larger multiple of it, an unsigned index could soon wrap round.
enum { LARGEST_STRIDE = 1 << 12 };

// What became of the variables in an earlier path by the time of a later one.
typedef enum { PATH_UNCHANGED, PATH_ADVANCED, PATH_CHANGED, PATH_STATE_COUNT } PathState;
typedef struct {
    PathState state;
    const Symbol *counter; // advanced: the only one that changed, and it never comes back
} Drift;

typedef enum {
    STEPS_AGREE,
    STEPS_PART,
    STEPS_MAY_MEET,  // they pick the same part, or else parts that do not overlap
    STEPS_UNRELATED, // in a union, or across a cast
} StepRelation;

// Compares the steps at `position`, given that the two paths have led to one place so far.
StepRelation compare_steps(Path earlier, Path later, size_t position, Drift drift);
StepRelation compare_members(const Member *a, const Member *b);

#endif
