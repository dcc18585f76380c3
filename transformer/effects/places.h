// Places in memory, as paths from a variable, and whether two accesses visibly touch the same one.
// Paths that part ways are taken to stay apart, as in a tree: that much the user has promised.
#ifndef HBGEN_PLACES_H
#define HBGEN_PLACES_H

#include "effects/origins.h"

typedef enum { STEP_FIELD, STEP_ELEMENT, STEP_POINTER } StepKind;

typedef struct {
    StepKind kind;
    const Node *node; // the member, or the index; null for index 0
    bool is_any_index;
} PathStep;

typedef struct {
    Symbol *root; // null where the path is not known
    LIST(PathStep) steps;
} Path;

typedef struct {
    Path path;
    bool is_write;
    bool is_deep;      // not at the end of the path, but somewhere that it leads to
    bool is_assumed;   // by a function that hbgen cannot see into
    bool is_indexed;   // in a summary: maybe not at the very address that the parameter holds
    const char *field; // null: any
    const Type *type;  // null: any
    const char *link;  // a field followed on the way, from one node to another of its type
    Origins origins, depends_on;
    Location location;
    const char *through; // the variable that it starts from there, for messages
} Access;
typedef LIST(Access) Accesses;

// What became of the variables in an access's path since it was made.
typedef enum { PATH_UNCHANGED, PATH_ADVANCED, PATH_CHANGED, PATH_STATE_COUNT } PathState;

Path path_of(const Node *lvalue);
Path pointee_path(const Node *pointer);
size_t path_depth(Path path);
bool path_mentions(Path path, const Symbol *variable);
// Whether each index moves with its variables, so that advancing one never revisits a place.
bool is_linear_path(Path path);
Access access_to(const Node *lvalue, bool is_write);

// By field and type alone.
bool may_be_same_kind(const Access *a, const Access *b);
// `descents` are the links that the recursion follows. Any other link may lead back up.
bool may_touch_same(const Access *earlier, PathState state, const Access *later, Strings descents);

#endif
