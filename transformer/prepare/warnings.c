// Compilers hold some warnings back because of how code is written: in a macro, after
// __extension__, with a constant in sight. Taking a body apart hides that from them, so a cycle
// turns off the warnings that go with what it has lost, and no others.
#include "prepare/cycle.h"

#include <string.h>

bool shows_narrow_range(const Node *value, const Type *type) {
    value = without_parentheses(value);
    if (!is_scalar(type) || type->kind == TYPE_POINTER) return false;
    if (value->type->size < type->size || (value->member && value->member->is_bit_field) ||
        value->is_constant || value->kind == NODE_CONSTANT || is_operator(value, NODE_UNARY, "!") ||
        is_operator(value, NODE_BINARY, "& % / >> < <= > >= == != && ||")) {
        return true;
    }
    if (value->kind != NODE_CONDITIONAL && !is_operator(value, NODE_BINARY, "| ^ + - * ,"))
        return false;
    return shows_narrow_range(operand(value, value->operands.count - 2), type) &&
           shows_narrow_range(LAST(value->operands), type);
}

// A type that only __extension__ allows may come from a typedef, and be spelled out for a
// temporary.
static bool has_extension(const Function *function) {
    const Tokens tokens = function->cycle->unit->tokens;
    const size_t end = token_at(tokens, function->range.end);
    for (size_t i = token_at(tokens, function->previous_end); i < end; i++) {
        if (same(tokens.items[i].text, "__extension__")) return true;
    }
    EACH (node, function->nodes) {
        if (strstr(node->type->identity, "__int128")) return true;
    }
    return false;
}

static bool is_constant(Node *value) {
    const Nodes nodes = evaluated_nodes(value);
    EACH (node, nodes) {
        const bool is_name = node->kind == NODE_NAME && is_variable(node->symbol);
        if (node->kind == NODE_CALL ||
            (is_name && (node->symbol->parameter_number || node->type->writable == node->type))) {
            return false;
        }
    }
    return true;
}

// A hoisted local is assigned, and so is no longer const.
static bool was_constant(const Symbol *local) {
    return local->type->writable != local->type && local->declaration->operands.count &&
           is_constant(operand(local->declaration, 0));
}

// Without a prototype it is the callee that converts an argument, where no compiler warns.
static bool narrows_argument(const Function *function, const Node *call) {
    if (!is_recursive_call(function, call)) return false;
    EACH (parameter, called_function(call)->parameters) {
        if (operand(call, parameter_index + 1)->converted_type->size > parameter->type->size)
            return true;
    }
    return false;
}

static bool is_text(const Type *type) {
    return type->element && (type->element->size == 1 || is_text(type->element));
}

static void add(Strings *warnings, const char *names) {
    for (const char *name = names; *name; name += strspn(name, " ")) {
        const char *option = format("-W%.*s", (int)strcspn(name, " "), name);
        if (!contains_string(*warnings, option)) PUSH(*warnings, option);
        name += strcspn(name, " ");
    }
}

static const char about_ranges[] = "conversion float-conversion sign-compare";

static void add_for_local(Strings *warnings, const Symbol *local) {
    if (was_constant(local))
        add(warnings, is_text(local->type) ? "format-nonliteral format-security" : about_ranges);
    // What a callee is passed is now in sight of the code that fills the buffer.
    if (local->type->kind == TYPE_ARRAY && is_text(local->type))
        add(warnings, "format-truncation format-overflow stringop-truncation restrict");
    if (local->type->kind == TYPE_RECORD && lives_in_block(local))
        add(warnings, "format-truncation format-overflow restrict");
}

Strings false_warnings(const Cycle *cycle) {
    Strings warnings = {0};
    if (cycle->hides_ranges) add(&warnings, about_ranges);
    EACH (function, cycle->functions) {
        if (holds_replacement(cycle->unit, function->range)) {
            add(&warnings, "tautological-compare address pointer-bool-conversion "
                           "constant-logical-operand int-in-bool-context empty-body comma "
                           "logical-op duplicated-branches nonnull-compare");
        }
        if (has_extension(function)) add(&warnings, "pedantic");
        EACH (node, function->nodes) {
            if (narrows_argument(function, node)) add(&warnings, about_ranges);
        }
        EACH (local, function->locals) add_for_local(&warnings, local);
    }
    return warnings;
}
