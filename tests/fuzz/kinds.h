// The kinds of fault that programs aim at: which a seed asks for, and which its program contains.
#ifndef FUZZ_KINDS_H
#define FUZZ_KINDS_H

#include <stdbool.h>

typedef enum {
    ANY_KIND,
    TRAVERSAL,
    FOLD,
    // Writes that a summary can miss.
    ERRNO_WRITE,
    ATOMIC_BUILTIN,
    CLEANUP_HANDLER,
    CALLBACK,
    UNION_POINTER,
    INTEGER_POINTER,
    COPIED_POINTER,
    OUTSIDE_POINTER,
    OUTSIDE_CALL,
    BUILTIN_NAME,
    // Two names for one object.
    PARENT_ACCESS,
    RELAYED_READ,
    TWIN_PARAMETERS,
    INNER_POINTER,
    GLOBAL_POINTER,
    DOWNCAST,
    CONTAINER_CAST,
    STALE_PATH,
    SHARED_LEAF,
    CYCLIC_GRAPH,
    ARGUMENT_READS,
    FOR_OUTSIDE,
    FOR_HELPER,
    FOR_NEIGHBOURS,
    FOR_IN_PLACE,
    // Control flow.
    BACKWARD_GOTO,
    SWITCH_ENTRY,
    EXIT_CALL,
    FAILING_ASSERT,
    ABORT_CALL,
    TRAP,
    // Lifetimes and storage.
    TEMPORARY_ARRAY,
    PACKED_MEMBER,
    VECTOR_ELEMENT,
    REGISTER_ASM,
    STACK_GUARD,
    // The preprocessor, and spellings that must survive.
    CHOSEN_MACRO,
    CHOSEN_TYPE,
    CHOSEN_LENGTH,
    CHOSEN_STATEMENT,
    CHOSEN_CALL,
    DOUBLED_BRACKETS,
    EXTENSION_KEYWORD,
    QUIET_MACRO,
    // Promises that are visibly false.
    VISITED_SET,
    MEMO_TABLE,
    SHARED_POINTER,
    OUTPUT_IS_INPUT,
    PARENT_LINK,
    SHARED_ATOMIC,
    CONFLICTING_PAIR,
    // Shared effects. Here and below, the first kind's block mixes the others.
    SHARED_EFFECTS,
    SHARED_TOTAL,
    SHARED_HISTOGRAM,
    SHARED_REAL,
    SHARED_BEST,
    SHARED_APPEND,
    SHARED_OUTPUT,
    ORDERED_CALLBACK,
    SHARED_READ,
    SHARED_EXIT,
    // Workspaces, searches and bounds.
    SEARCH,
    WORKSPACE_ARRAY,
    WORKSPACE_STRUCT,
    WORKSPACE_HEAP,
    WORKSPACE_GLOBAL,
    WORKSPACE_FOR,
    OVERWRITTEN_BOARD,
    OUTSIDE_MOVE,
    BOARD_POINTER,
    FIRST_HIT,
    ERROR_CHECK,
    RUNNING_TOTAL,
    ENDLESS_BRANCH,
    INTEGER_BOUND,
    REAL_BOUND,
    MUTUAL_SEARCH,
    HIT_FLAG,
    // What lies between calls that should still overlap.
    MORE_OVERLAP,
    OUTER_SCRATCH,
    SECOND_ROUND,
    HEAP_BETWEEN,
    SECOND_FUNCTION,
    // Memory that one part of a loop reads, and that another may have overtaken.
    DIVIDED_LOOP,
    OVERWRITTEN_KEYS,
    FREED_SIBLINGS,
    KIND_COUNT
} Kind;

// The first block of seeds mixes the kinds before SHARED_EFFECTS. Block K has only programs of kind
// K.
enum { SEEDS_IN_BLOCK = 1000000 };

const char *kind_name(Kind kind);
// Returns the text of the seed's program. Its first line gives the seed and the kinds.
const char *generate_program(unsigned seed);
bool takes_nodes(unsigned seed);
bool has_shared_effects(unsigned seed);
bool needs_library_headers(unsigned seed);

// Of the program that is being generated.
bool is_wanted(Kind kind);
void label_with(Kind kind);

#endif
