#include "sharing/scope.h"

#include "front/read.h"
#include "support/text.h"

#include <string.h>

// As `pair` is in `struct pair { long a, b; } f(void)`, and the enumerators of such an enum.
static bool is_declared_in_result(const Function *function, const char *name) {
    const Tokens tokens = unit_of(function)->tokens;
    const size_t body = token_at(tokens, function->body->range.start);
    int depth = 0;
    bool is_in_enum = false;
    for (size_t i = token_at(tokens, function->range.start); i + 1 < body; i++) {
        const char *word = tokens.items[i].text;
        depth += same(word, "{") - same(word, "}");
        is_in_enum = same(word, "enum") || (is_in_enum && !same(word, "}"));
        const bool is_enumerator =
            depth && is_in_enum && is_one_of(tokens.items[i - 1].text, "{ ,");
        if (same(word, name) && (is_enumerator || same(tokens.items[i + 1].text, "{"))) return true;
    }
    return false;
}

bool is_known_before(const Function *function, const Symbol *symbol) {
    if (symbol->function == function) return function->is_declared_earlier;
    // A tag's name may come with its keyword.
    const char *space = strrchr(symbol->name, ' ');
    return !is_declared_in_result(function, space ? space + 1 : symbol->name);
}

static Tokens spelling_of(const Type *type) {
    const char *spelled = type->before ? declaration(type, "") : "";
    return tokenize(spelled, strlen(spelled));
}

// The body's own types are spelled with the names that they will have at file scope.
bool is_type_known_before(const Function *function, const Type *type) {
    if (!type->before || type->is_variably_modified) return false;
    const Tokens words = spelling_of(type);
    EACH (word, words) {
        if (word.kind != TOKEN_WORD) continue;
        if (is_declared_in_result(function, word.text)) return false;
        EACH (node, function->nodes) {
            const Symbol *own = node->kind == NODE_DECLARED_NAME ? node->symbol : NULL;
            if (own && own->kind == SYMBOL_TYPE &&
                (starts_with(word.text, unit_of(function)->prefix) || same(word.text, own->name)))
                return false;
        }
    }
    return true;
}

bool spells_name(const Type *type, const char *name) {
    const Tokens words = spelling_of(type);
    EACH (word, words) {
        if (same(word.text, name) &&
            !(word_index && is_one_of(words.items[word_index - 1].text, "struct union enum")))
            return true;
    }
    return false;
}
