// One read or write of memory.
#ifndef HBGEN_ACCESS_H
#define HBGEN_ACCESS_H

#include "effects/paths.h"
#include "effects/regions.h"

typedef enum {
    ACCESS_READ,
    ACCESS_WRITE,
    ACCESS_RELEASE // `free`, after which a valid program does not touch the object
} AccessKind;

// Atomic writes of one kind, from ATOMIC_ADD on, leave the same value in any order.
typedef enum {
    NOT_ATOMIC,
    ATOMIC_LOAD,
    ATOMIC_FETCH,   // a write whose old or new value is used
    ATOMIC_REPLACE, // any other write whose order shows
    ATOMIC_ADD,
    ATOMIC_AND,
    ATOMIC_OR,
    ATOMIC_XOR,
    ATOMIC_CLEAR,
    ATOMIC_SET
} Atomicity;

// How sure it is that the access happens at all.
typedef enum {
    EVIDENCE_SEEN,
    EVIDENCE_HANDED, // unknown code is given a pointer through which it can write
    EVIDENCE_ASSUMED // unknown code could do it
} Evidence;

// How far an access without a type may run on from where it starts.
typedef enum {
    OVERRUN_NONE,   // it stays in that array
    OVERRUN_ROWS,   // into further rows, if the array is one
    OVERRUN_MEMBERS // into further members too
} Overrun;

// What suspicion goes by. No proof may use any of it.
typedef struct {
    Path path;
    bool is_deep; // not at the end of that path, but somewhere that it leads to
    Evidence evidence;
    Atomicity atomicity;
    bool is_update;     // the write of ++, += and the like
    bool is_rework;     // that, or of `x = f(x)`
    bool is_descriptor; // of a file's position
    bool is_deferred;   // it stands for what a deferred effect does
    const Node *holder; // the member that held the pointer which it follows last
    bool is_moved;      // see Value
    Dependence depends_on;
    LinkSet links;
    Location location;
    const char *through; // the variable that it starts from there, for messages
} Clues;

typedef struct {
    AccessKind kind;
    Regions regions;
    Path path;
    const Type *type; // null: any
    Overrun overrun;
    bool may_be_locked; // the helper or library function that makes it has effects that are unseen
    bool is_text;       // a string's characters, which are not the bytes of a pointer or a float
    bool is_ordered;    // it is made only with the turn, so after all that precedes it
    CycleSet in_workspace; // for these cycles it lies in a workspace, which no sibling shares
    Clues clues;
} Access;
typedef LIST(Access) Accesses;

#endif
