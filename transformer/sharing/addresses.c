#include "sharing/addresses.h"

#include "support/text.h"

const Node *addressed_object(const Node *pointer) {
    pointer = uncast(pointer);
    if (is_operator(pointer, NODE_BINARY, "+ -") && pointer->type->element)
        return addressed_object(operand(pointer, !operand(pointer, 0)->type->element));
    if (is_operator(pointer, NODE_UNARY, "&")) return without_parentheses(operand(pointer, 0));
    return pointer->type->kind == TYPE_ARRAY && is_lvalue(pointer) ? pointer : NULL;
}

// The tree has only functions, so this goes by the tokens between two of them.
static void add_declarations(const Unit *unit, size_t first, size_t end, InitialAddresses *all) {
    const Token *tokens = unit->tokens.items;
    const char *holder = "";
    bool is_initialiser = false;
    int depth = 0;
    int brackets = 0;
    for (size_t i = first; i < end; i++) {
        const char *word = tokens[i].text;
        depth += is_one_of(word, "( {") - is_one_of(word, ") }");
        brackets += same(word, "[") - same(word, "]");
        if (!depth && is_one_of(word, "= , ;")) is_initialiser = same(word, "=");
        if (brackets || !map_get(&unit->file_scope_names, word) ||
            map_get(&unit->typedef_names, word))
            continue;
        if (!is_initialiser) {
            holder = word;
        } else if (!is_one_of(tokens[i - 1].text, ". sizeof") &&
                   !same(tokens[i - 2].text, "sizeof")) {
            PUSH(*all, (InitialAddress){holder, word});
        }
    }
}

InitialAddresses initial_addresses(const Unit *unit) {
    InitialAddresses all = {0};
    size_t first = 0;
    EACH (function, unit->functions) {
        if (!function->is_in_main_file) continue;
        add_declarations(unit, first, token_at(unit->tokens, function->range.start), &all);
        first = token_at(unit->tokens, function->range.end);
    }
    add_declarations(unit, first, unit->tokens.count, &all);
    return all;
}
