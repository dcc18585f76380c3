// One shared effect, and the form in which a branch that runs ahead does it.
#ifndef HBGEN_SHARED_EFFECT_H
#define HBGEN_SHARED_EFFECT_H

#include "sharing/spots.h"

typedef enum {
    FORM_WAIT,     // until it has the turn
    FORM_OUTPUT,   // the runtime's twin of a stdio function holds the text
    FORM_DEFER,    // it holds the operands, and a copy of the statement runs later
    FORM_FOLD,     // it keeps a private total
    FORM_CATCH_UP, // after an HB_FOR: all that its iterations held back has happened
    FORM_VIEW,     // a read of a bound, which sees an earlier value
    FORM_FILTER,   // before a bound's `if`: the view decides whether that can do anything
    FORM_CHECK     // in a loop: the branch leaves if it has been abandoned
} EffectForm;

typedef enum {
    TOTAL_ADD,
    TOTAL_MULTIPLY,
    TOTAL_AND,
    TOTAL_OR,
    TOTAL_XOR,
    TOTAL_LEAST,
    TOTAL_GREATEST
} TotalKind;

typedef struct {
    TotalKind kind;
    const Spot *place;
    const Spot *term;     // null for ++ and --
    const char *spelling; // of the assignment that adds a term
    bool has_many_places;
} Total;

typedef enum {
    CAPTURE_VALUE,
    CAPTURE_ARRAY,  // its elements are copied when it is held
    CAPTURE_ADDRESS // a static that only the function can name
} CaptureKind;

typedef struct {
    const Symbol *variable;
    CaptureKind kind;
} Capture;

typedef struct {
    LIST(const Spot *) operands; // evaluated at once, where they stand
    LIST(Capture) captures;
    Symbols scratch; // locals declared further up, whose values neither enter nor leave it
    LIST(const Node *) respelled; // the names that now stand for a pointer
    bool needs_workspaces;        // it reads them, so a copy of them is held too
    bool names_function;          // by __func__ or its kin
    bool is_long;                 // it may take any time
    OwnMemory own_memory;         // what the text that replaces it must still show
} Deferral;

typedef struct {
    EffectForm form;
    const Spot *first, *last; // neighbours in a block, or else one spot
    const char *state;        // for messages
    const char *why_it_waits;
    const char *twin;
    Total total; // of a filter too
    unsigned bound;
    Deferral deferral;
    bool is_order_free;
} SharedEffect;
typedef LIST(SharedEffect) SharedEffects;

typedef enum { ANY_WAY, ONLY_DOWN, ONLY_UP } BoundDirection;

// Of one HB_BOUND. Several may name one bound.
typedef struct {
    unsigned number;
    BoundDirection direction;
} BoundUse;
typedef LIST(BoundUse) BoundUses;

// The type in which an operand is held. The converted one keeps a bit-field's promotion.
static inline const Type *operand_type(const Spot *operand) {
    const Node *node = operand->node;
    const bool is_number = is_scalar(node->type) && node->type->kind != TYPE_POINTER &&
                           is_scalar(node->converted_type) &&
                           node->converted_type->kind != TYPE_POINTER;
    return value_type(is_number ? node->converted_type : node->type)->writable;
}

#endif
