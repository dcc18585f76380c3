// A cycle is a set of functions that call each other, and becomes one loop. The passes here decide
// how much of each body must be taken apart for that, and where its locals will live.
#ifndef HBGEN_CYCLE_H
#define HBGEN_CYCLE_H

#include "prepare/selection.h"
#include "support/text.h"
#include "syntax/unit.h"

// An HB_WORKSPACE or, without a count, an HB_BOUND.
typedef struct {
    Function *function;
    size_t offset;
    Node *subject, *count;
    const char *subject_text, *count_text;
    Strings flags; // found by sharing/flags.c: designators of members, or "" for all the elements
    bool is_text;  // found by sharing/: the workspace is part of a string, all of which is needed
    bool is_stored_past; // likewise: the element after the count is needed too
} Annotation;
typedef LIST(Annotation) Annotations;

struct Cycle {
    Unit *unit;
    Functions functions; // in source order
    const char *name;    // of the function that was annotated
    Mode mode;
    bool is_optional;       // only --iterative-all asked for it
    const char *attributes; // that change how its code is compiled, and so belong on the loop
    Map names;              // that the loop's variables have taken, each to a list of symbols
    bool hides_ranges;      // a temporary holds a value that is narrower than its type
    LIST(const Type *) variable_types; // of the hoisted locals and the temporaries
    Nodes type_declarations;           // of the bodies, which move to file scope
    Nodes fixed_declarations; // static, extern and the like, which move to the top of the loop

    Annotations workspaces, bounds; // none unless its calls may overlap
    CycleSet workspace_bit;         // set once sharing/ has marked the trees
    bool has_flags;                 // in a workspace
    bool is_pinned;                 // found by sharing/ends.c: no copy can stand for its workspaces
    bool has_outside_users;         // unknown code may call a function that names a workspace
};
typedef LIST(Cycle *) Cycles;

// The functions that earlier rounds have given up, by name.
typedef struct {
    Strings left_alone; // as if they were not defined
    Strings unfollowed; // only their calls through pointers
    Map acyclic;        // known to be in no cycle, so the search need not read them
} Exclusions;

// The cycles that are annotated or named by an option.
Cycles find_cycles(Unit *unit, const Selection *selection, Exclusions exclusions);
// The calls through pointers that may stay in the function's cycle, and where they may then lead.
Nodes followed_calls(const Function *function);
Functions targets_in_cycle(const Function *caller, const Node *call);
bool is_recursive_call(const Function *caller, const Node *node);
bool calls_other_cycle(const Function *caller, const Node *node);
bool may_overlap_calls(const Cycle *cycle);

// For a body that has been read. A second call changes nothing.
void normalise(Function *function);
// A _Generic or __builtin_choose_expr whose choice is known only to the compiler.
bool is_open_choice(const Node *node);

// Only the first reason is kept.
void refuse(Function *function, size_t offset, const char *reason, const char *way_out);
void refuse_unsupported(Function *function);
void read_annotations(Function *function);
// Reports each HB_ORDERED on a declaration that runs no code, in the file or its headers.
void report_stray_marks(const Unit *unit);
void refuse_stack_guards(Cycles cycles);
bool is_stack_register(const char *name);
// Those that say how to compile it, as text, its prototypes' included.
const char *attributes_of(const Unit *unit, const Function *function);
void find_prototypes(const Unit *unit);
void find_attributes(Cycle *cycle);
bool changes_code_generation(const char *attribute);

void mark_splits(Function *function);
// Splits what keeps an operand's object alive, or finds it, where a call comes before its use.
void mark_objects(Function *function);
// Whether the operand stands for an object, and not for its value.
bool is_place_operand(const Node *node, size_t index, bool node_is_place);
// Whether the place is a member, or else all or part of one of its own operands.
bool is_selection(const Node *place);
// Whether it is an argument that becomes a transparent union, which only a call can make it do.
bool is_converted_to_union(const Unit *unit, const Node *argument);
bool has_usable_address(const Node *place);

// Refuses a function that a pragma or a header would change, where the loop stands.
void refuse_changed_meanings(const Cycle *cycle);
void place_locals(Cycle *cycle);
void refuse_lost_constness(Function *function);
// A name for one of the loop's own variables.
const char *new_local_name(Cycle *cycle, const char *stem);
Symbol *new_temporary(Function *function, const char *stem, const Type *type);
// Whether the local has a place in its activation's block of locals.
bool lives_in_block(const Symbol *symbol);
// Whether the output must spell uses of the symbol otherwise than the user did.
bool is_respelled(const Symbol *symbol);
bool can_respell(const Unit *unit, const Node *name);
// The hoisted locals that the node, if it is an asm statement, needs in their own registers.
Symbols bound_operands(const Node *node);

// Whether a compiler can tell from the expression that a narrower type would hold its value.
bool shows_narrow_range(const Node *value, const Type *type);
// The warnings that the rearranged code could draw although the user's did not.
Strings false_warnings(const Cycle *cycle);

// Whether it names any variable of the function.
bool mentions_own_variable(Node *node);
// Whether it names a static, extern or label of the body, which only the loop's function can see.
bool mentions_fixed_declaration(Node *node);

// Whether the node's own tokens and its operands stand in the text as C's grammar has them.
bool has_expected_shape(const Unit *unit, const Node *node);
// Adds the expansion of a macro that defines the function, or opens or closes its body.
void expose_definition(Function *function, Edits *expansions);
// The same for one that hides a part of a followed call.
void expose_followed_calls(Function *function, Edits *expansions);
// Adds an expansion of each macro invocation that hides something which must be rewritten.
void expose_hidden(Function *function, Edits *expansions);

typedef struct {
    Node *start, *condition, *step, *body;
} ForParts;
ForParts for_parts(const Unit *unit, const Node *loop);

#endif
