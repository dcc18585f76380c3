// hbgen's own syntax tree. It leaves implicit casts out, and points back at the user's text, which
// is what gets printed.
#ifndef HBGEN_TREE_H
#define HBGEN_TREE_H

#include "support/list.h"
#include "support/source.h"
#include "syntax/signature.h"
#include "syntax/tokens.h"
#include "syntax/type.h"

#include <stdint.h>

typedef struct Node Node;
typedef struct Symbol Symbol;
typedef struct Summary Summary;
typedef struct VariableFacts VariableFacts;
typedef struct CallFacts CallFacts;
typedef struct Activation Activation;
typedef struct Function Function;
typedef LIST(Node *) Nodes;
typedef LIST(Symbol *) Symbols;
typedef LIST(Function *) Functions;

typedef enum {
    SYMBOL_LOCAL,  // automatic: a parameter, a variable, or a temporary of hbgen's
    SYMBOL_GLOBAL, // static or thread storage, at any scope
    SYMBOL_FUNCTION,
    SYMBOL_TYPE, // a tag or a typedef
    SYMBOL_ENUMERATOR
} SymbolKind;

// Where a local lives in the generated code.
typedef enum {
    STORAGE_AS_WRITTEN, // inside a statement that is kept whole
    STORAGE_VALUE,      // a variable of the loop, saved in frames while it is live
    STORAGE_ADDRESSED,  // a variable of the loop whose address is taken, with no call in its scope
    STORAGE_RESIDENT,   // in the activation's block of locals, which never moves
    STORAGE_INDIRECT    // behind a pointer that its declaration sets: VLAs, and a loop's locals
} Storage;

// Whether an enumerator has the same value under every compiler and on every target.
typedef enum { PORTABILITY_UNKNOWN, PORTABLE, UNPORTABLE } Portability;

// What a pointer stands for if it is just past a workspace.
typedef enum { END_UNCLEAR, END_OF_WORKSPACE, END_IS_NEIGHBOUR } EndMeaning;

struct Symbol {
    SymbolKind kind;
    const char *name;
    const Type *type;
    Function *function;         // for SYMBOL_FUNCTION
    Function *cleanup;          // its cleanup handler, if this file defines that
    Node *declaration;          // where that is inside a function's body
    const char *alignment;      // its own alignment specifiers, or null
    const char *attributes;     // of a local typedef
    const char *bound_register; // by `register ... asm`, or null
    unsigned parameter_number;  // from 1; 0 if it is none
    bool is_external;           // other files can name it
    bool is_block_scope, is_extern, is_thread_local, is_system, has_cleanup;
    bool is_defined_in_main_file;
    bool has_other_name; // perhaps: a global with attributes may be an alias of another
    Portability portability;

    // Found by prepare/.
    bool is_address_taken;
    bool is_temporary;
    bool is_hoisted; // declared by the generated code, not where the user declared it
    Range scope;
    Storage storage;
    const char *output_name; // null: as written
    Symbols lengths;         // of a variably modified type, outermost first

    // Set by optimise/scratch.c: each iteration of this loop gives it new storage.
    const Node *renewed_in;
    bool keeps_contents;

    EndMeaning at_end; // found by sharing/ends.c
    bool is_measured;  // likewise: it holds a pointer that is compared with one into a workspace

    VariableFacts *facts; // of a local, found by effects/

    size_t number; // in its function's sets of values: see analysis/dataflow.h
};

typedef enum {
    NODE_NAME,
    NODE_CONSTANT,
    NODE_STRING,
    NODE_FUNCTION_NAME, // __func__ and its kin
    NODE_PARENTHESES,
    NODE_UNARY,
    NODE_STEP, // ++ and --
    NODE_BINARY,
    NODE_ASSIGNMENT,
    NODE_CONDITIONAL, // with two operands: a ?: b
    NODE_CALL,
    NODE_MEMBER,
    NODE_SUBSCRIPT,
    NODE_CAST,
    NODE_COMPOUND_LITERAL,
    NODE_INITIALISERS, // a braced list, or one designated member of it
    NODE_STATEMENT_EXPRESSION,
    NODE_SIZEOF,
    NODE_CHOICE,  // _Generic and __builtin_choose_expr
    NODE_BUILTIN, // atomics, va_arg and whatever else libclang does not expose
    NODE_LABEL_ADDRESS,

    // Statements, from here on.
    NODE_BLOCK,
    NODE_DECLARATION,
    NODE_VARIABLE,
    NODE_DECLARED_NAME, // a type, enumerator or function that the body declares
    NODE_IF,
    NODE_WHILE,
    NODE_DO,
    NODE_FOR,
    NODE_SWITCH,
    NODE_CASE, // default too
    NODE_LABEL,
    NODE_GOTO,
    NODE_COMPUTED_GOTO,
    NODE_BREAK,
    NODE_CONTINUE,
    NODE_RETURN,
    NODE_ASM,
    NODE_ATTRIBUTED,
    NODE_EMPTY
} NodeKind;

typedef uint64_t CycleSet; // a bit for each cycle that has workspaces

// The sets are of the cycles for which that holds whenever they run the node.
typedef struct {
    CycleSet lies_within;   // as an lvalue
    CycleSet points_within; // as a pointer
    CycleSet is_move;       // a call of unknown code, which does no more than use its arguments
    // In a cycle's own functions: what the node itself, or a helper that it calls, may do.
    bool reads, writes;
} WorkspaceMarks;

struct Node {
    NodeKind kind;
    int bit_width; // positive if the member is a bit-field
    // An operator, "->" or ".", a label, or a builtin's name.
    const char *spelling;
    const Member *member;
    const Member *fills; // of a struct's initialiser, where it plainly fills one whole member
    const Type *type;
    const Type *converted_type; // after the implicit conversions that its context applies
    Symbol *symbol;
    Nodes operands;     // evaluated, in source order; a variable's is its initialiser
    Nodes lengths;      // of variable-length arrays in the type that it spells out
    Nodes mentions;     // not evaluated: under sizeof and typeof, type names, designators
    Range range;        // whole macro invocations where it starts or ends in one
    size_t name_offset; // where its symbol is spelled; a macro's start if in a macro's body
    Location location;  // as #line directives have it
    long long value;    // for a label and its uses, where the label is
    bool is_constant;   // hbgen's own parse gave it the integer `value`
    bool has_value;     // and so will the compiler's, on any target
    bool is_postfix;

    // Found by prepare/.
    Functions targets;   // of a call through a pointer: those that hbgen would follow it to
    const Node *repeats; // one that is kept apart, and whose value it is sure to have
    bool suspends;       // it holds a call to a function of the cycle, or an HB_FOR
    bool is_split;       // lowering takes it apart; other nodes are kept as the user wrote them
    bool is_kept_apart;  // computed in an operation of its own, so that it can run ahead
    bool is_hb_for, is_hb_sync;
    bool is_tested_apart; // an &&, || or `if` that gets branches, though it holds no call
    bool is_annotation;   // all that is left of an HB_WORKSPACE or HB_BOUND
    bool is_implicit;     // a compound literal with no text of its own, which holds a temporary
    bool replaces_text;   // lowering put it in place of the text in its range

    CallFacts *call;          // found by effects/
    WorkspaceMarks workspace; // found by sharing/
};

// A cycle takes the last of these that any of its functions has.
typedef enum {
    MODE_NONE,
    MODE_LOOPS, // not annotated, but it has an HB_FOR
    MODE_UNCHECKED,
    MODE_PARALLEL,
    MODE_SEARCH,
    MODE_ITERATIVE
} Mode;

typedef struct Cycle Cycle;
typedef struct Graph Graph;
typedef struct FunctionHandle FunctionHandle;

// Why a function cannot be transformed, and what the user can do about it.
typedef struct {
    Location where;
    const char *reason, *way_out;
    bool may_stay; // on the C stack, with only a warning, if it is a helper of an annotated one
} Refusal;

struct Function {
    const char *name;
    const Type *result;
    Location location;
    FunctionHandle *handle;
    Mode mode;
    bool is_defined, is_in_main_file, is_system, is_variadic, is_external, is_inline_definition;
    bool never_returns, is_weak, is_declared_pure, is_declared_const;
    bool is_addressed, is_cast; // see front/addresses.h
    Range range;
    size_t previous_end;      // of the declaration before it
    bool is_declared_earlier; // than its definition
    Ranges prototypes;        // in the main file, found by prepare/

    // Filled in by read_body.
    Symbols parameters;
    Nodes parameter_declarations;
    Node *body;
    Location end; // of its closing brace
    Nodes nodes;  // all that the body evaluates, parents first
    bool is_too_deep, uses_own_name;
    const char *pretty_name; // clang's __PRETTY_FUNCTION__ as a literal, if the body uses that

    Cycle *cycle; // the one that it is transformed in
    size_t place_in_cycle;
    bool is_left_alone; // on the C stack, after a refusal
    Refusal refusal;
    Symbols locals;               // the hoisted ones, parameters first
    Symbols copied_globals;       // the file-scope workspaces that it names
    bool declares_all_workspaces; // of its cycle
    Summary *summary;
    Activation *activation;
    Graph *graph;
    unsigned visit_order, lowest_reached; // for finding cycles
};

// `node` and all that is evaluated under it, parents first; and with what is only mentioned too.
Nodes evaluated_nodes(Node *node);
Nodes all_nodes(Node *node);

bool contains_symbol(Symbols symbols, const Symbol *symbol);
bool contains_function(Functions functions, const Function *function);
bool is_variable(const Symbol *symbol);
// Whether using the variable counts as an access to memory, which a call might also make.
bool is_in_memory(const Symbol *variable);
// Whether a type that the node itself spells may read the symbol, as `sizeof(char[n])` does.
bool uses_for_length(const Node *node, const Symbol *symbol);
bool mentions(const Node *expression, const Symbol *symbol);
bool mentions_any(const Node *expression, Symbols symbols);
bool is_expression(const Node *node);
bool is_loop(const Node *node);
Node *loop_body(const Node *loop);
// Whether it is or holds a label or a case.
bool has_jump_target(const Node *node);
bool is_operator(const Node *node, NodeKind kind, const char *spellings);
Node *operand(const Node *node, size_t index);
const Node *without_parentheses(const Node *node);
// Without casts either.
const Node *uncast(const Node *node);
// The symbol that `node` is the name of, or null.
Symbol *named_symbol(const Node *node);
// The function that a call names, or null.
Function *called_function(const Node *node);
bool is_pointer_call(const Node *node);
Signature signature_of_call(const Node *call);
// The member, variable or function that such a call takes its pointer from.
const char *called_pointer(const Node *call);
bool is_alloca(const Node *node);
// The variable that an lvalue is all or part of, or null if it lies behind a pointer.
Symbol *enclosing_variable(const Node *node);
// The variable that an assignment, ++ or -- changes all or part of, or null.
Symbol *assigned_variable(const Node *node);
// The same, or the one that the node declares.
Symbol *variable_set_by(const Node *node);
bool is_lvalue(const Node *node);
bool constant_value(const Node *node, long long *value);
// Whether both are surely the same computation, over the same symbols and in the same types.
bool same_expression(const Node *a, const Node *b);
bool has_part(const Node *whole, const Node *part);

#endif
