#include "syntax/file_scope.h"

#include "support/text.h"
#include "syntax/macros.h"

static const char *stand_in(const Symbol *symbol) {
    if (!is_variable(symbol)) return symbol->output_name;
    if (!symbol->type->before || symbol->type->is_variably_modified) return NULL;
    return format("(*(%s)0)", declaration(pointer_to(symbol->type), ""));
}

const char *text_at_file_scope(const Unit *unit, Node *constant) {
    const Strings words = words_reached(unit, constant->range);
    if (contains_string(words, "__LINE__") || contains_string(words, "__COUNTER__")) return NULL;
    const size_t first = token_at(unit->tokens, constant->range.start);
    Tokens tokens = {0};
    for (size_t i = first; i < token_at(unit->tokens, constant->range.end); i++)
        PUSH(tokens, unit->tokens.items[i]);
    const Nodes nodes = all_nodes(constant);
    EACH (node, nodes) {
        if (node->kind == NODE_FUNCTION_NAME || !is_expression(node)) return NULL;
        if (node->kind != NODE_NAME || !node->symbol->is_block_scope) continue;
        const size_t at = token_at(tokens, node->name_offset);
        const char *text = stand_in(node->symbol);
        if (!text || at >= tokens.count ||
            !same(unit->tokens.items[first + at].text, node->symbol->name))
            return NULL;
        tokens.items[at].text = text;
    }
    return tokens_text(tokens);
}

bool may_be_unportable_length(const Node *mention) {
    const Node *length = without_parentheses(mention);
    return is_expression(length) && length->type->kind == TYPE_INTEGER && !length->has_value &&
           !(length->symbol && length->symbol->kind != SYMBOL_ENUMERATOR);
}
