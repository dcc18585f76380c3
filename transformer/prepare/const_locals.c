// A hoisted local has to be assignable, so it loses its const. This refuses where that would show.
#include "prepare/cycle.h"
#include "syntax/macros.h"

#include <string.h>

// Whether the asm operand's constraint, which stands before its bracket, allows only a number.
static bool is_immediate(const Unit *unit, const Node *part) {
    const char *constraint = unit->tokens.items[token_at(unit->tokens, part->range.start) - 2].text;
    return *constraint == '"' && !constraint[strspn(constraint, "\"inIJKLMNeZ")];
}

// The expressions in the node that the compiler must be able to fold.
static Nodes constants_in(const Unit *unit, const Node *node) {
    if (node->kind == NODE_CASE || node->kind == NODE_INITIALISERS || node->kind == NODE_EMPTY)
        return node->mentions;
    Nodes constants = {0};
    EACH (part, node->operands) {
        if (node->kind == NODE_ASM && is_immediate(unit, part)) PUSH(constants, part);
    }
    if (node->kind != NODE_VARIABLE) return constants;
    const bool is_local = node->symbol->kind == SYMBOL_LOCAL;
    EACH (length, node->mentions) {
        // A hoisted local's length is written as a number, if it is just a name.
        if (same(token_before(unit, length->range.start), "[") &&
            !(is_local && node->symbol->is_hoisted && named_symbol(length)))
            PUSH(constants, length);
    }
    if (!is_local && node->operands.count) PUSH(constants, operand(node, 0));
    return constants;
}

// gcc and clang fold a const local, but in the loop it is an ordinary variable.
static void check_constants(Function *function, const Node *node) {
    const Nodes constants = constants_in(function->cycle->unit, node);
    EACH (constant, constants) {
        const Nodes inside = evaluated_nodes(constant);
        EACH (name, inside) {
            if (name->kind != NODE_NAME || name->symbol->kind != SYMBOL_LOCAL ||
                !name->symbol->is_hoisted)
                continue;
            refuse(function, name->range.start,
                   format("it uses its local '%s' as a constant", name->symbol->name),
                   "make it static, an enumerator or a macro");
        }
    }
}

// The const local that the value's type may be a pointer into, or null.
static const Symbol *const_local_behind(const Node *value) {
    if (value->kind == NODE_CAST || value->kind == NODE_CALL ||
        value_type(value->type)->kind != TYPE_POINTER)
        return NULL;
    const bool is_address = is_operator(value, NODE_UNARY, "&");
    const Symbol *local = is_address || value->type->kind == TYPE_ARRAY
                              ? enclosing_variable(is_address ? operand(value, 0) : value)
                              : NULL;
    if (local && local->is_hoisted && local->kind == SYMBOL_LOCAL &&
        local->type->writable != local->type)
        return local;
    EACH (part, value->operands) {
        local = const_local_behind(part);
        if (local) return local;
    }
    return NULL;
}

static bool compares_types(const Unit *unit, const Node *node) {
    return node->kind == NODE_CONSTANT && node->mentions.count &&
           contains_string(words_reached(unit, node->range), "__builtin_types_compatible_p");
}

static void check_selection(Function *function, const Node *node) {
    if (node->kind != NODE_CHOICE && !compares_types(function->cycle->unit, node)) return;
    EACH (selector, node->mentions) {
        if (selector_index && node->kind == NODE_CHOICE) break;
        const Symbol *local = const_local_behind(selector);
        if (!local) continue;
        refuse(function, node->range.start,
               format("%s selects on a pointer to its const local '%s'",
                      node->kind == NODE_CHOICE ? "_Generic" : "a test of types", local->name),
               "cast the pointer to the type that you mean");
    }
}

void refuse_lost_constness(Function *function) {
    EACH (node, function->nodes) check_constants(function, node);
    const Nodes nodes = all_nodes(function->body);
    EACH (node, nodes) check_selection(function, node);
}
