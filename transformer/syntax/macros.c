#include "syntax/macros.h"

#include "support/text.h"

void parse_definition(Macro *macro, Tokens tokens) {
    size_t next = 1;
    macro->takes_arguments =
        tokens.count > 1 && same(tokens.items[1].text, "(") && !tokens.items[1].follows_space;
    if (macro->takes_arguments) {
        for (next = 2; next < tokens.count && !same(tokens.items[next].text, ")"); next++) {
            const Token token = tokens.items[next];
            if (token.kind == TOKEN_WORD) PUSH(macro->parameters, token.text);
            if (!same(token.text, "...")) continue;
            macro->is_variadic = true;
            if (tokens.items[next - 1].kind != TOKEN_WORD) PUSH(macro->parameters, "__VA_ARGS__");
        }
        next++;
    }
    for (; next < tokens.count; next++) PUSH(macro->body, tokens.items[next]);
}

const Macro *macro_at(const Unit *unit, const char *name, size_t offset) {
    Macro *macro = map_get(&unit->macros, name);
    while (macro && macro->position > offset) macro = macro->previous;
    if (!macro) return NULL;
    const Directives since = redefinitions_in(unit, name, (Range){macro->position + 1, offset + 1});
    EACH (directive, since) {
        if (same(directive.name, "undef")) return NULL;
    }
    unit->read_macro(macro);
    return macro;
}

const char *definition_line(const Macro *macro, const char *name) {
    Strings parameters = {0};
    EACH (parameter, macro->parameters) PUSH(parameters, parameter);
    if (macro->is_variadic && parameters.count) {
        const char *last = LAST(parameters);
        LAST(parameters) = format("%s...", same(last, "__VA_ARGS__") ? "" : last);
    }
    return format("#define %s%s%s%s\n", name,
                  macro->takes_arguments ? format("(%s)", join(parameters, ", ")) : "",
                  macro->body.count ? " " : "", tokens_text(macro->body));
}

// `#define ALIAS OTHER` takes the arguments that follow it, if OTHER takes any.
static bool ends_in_open_macro(const Unit *unit, const Macro *macro, size_t offset) {
    for (int hops = 0; macro && macro->body.count && hops < 16; hops++) {
        const Macro *last = macro_at(unit, LAST(macro->body).text, offset);
        if (last && last->takes_arguments) return true;
        macro = last;
    }
    return false;
}

static size_t end_of_arguments(const Unit *unit, size_t offset) {
    int depth = 0;
    for (size_t i = token_at(unit->tokens, offset); i < unit->tokens.count; i++) {
        const Token token = unit->tokens.items[i];
        depth += same(token.text, "(") - same(token.text, ")");
        if (!depth) return token.range.end;
    }
    return offset;
}

void add_invocation(Unit *unit, Range range) {
    const size_t first = token_at(unit->tokens, range.start);
    const bool is_in_code =
        first < unit->tokens.count && unit->tokens.items[first].range.start < range.end;
    if (!is_in_code) return;
    if (unit->invocations.count && range.start < LAST(unit->invocations).end) {
        if (range.end > LAST(unit->invocations).end) LAST(unit->invocations).end = range.end;
        return;
    }
    const Macro *macro = macro_at(unit, unit->tokens.items[first].text, range.start);
    if (same(token_from(unit, range.end), "(") && ends_in_open_macro(unit, macro, range.start)) {
        range.end = end_of_arguments(unit, range.end);
    }
    PUSH(unit->invocations, range);
}

typedef struct {
    Strings list;
    Map set; // only once the list is long
} Words;

static bool add_word(Words *words, const char *word) {
    enum { LONGEST_SEARCHED = 16 };
    if (words->set.count ? map_get(&words->set, word) != NULL : contains_string(words->list, word))
        return false;
    PUSH(words->list, word);
    while (words->list.count > LONGEST_SEARCHED && words->set.count < words->list.count)
        set_add(&words->set, words->list.items[words->set.count]);
    return true;
}

static void reach(const Unit *unit, Token token, size_t offset, Words *words) {
    if (token.kind == TOKEN_NUMBER || !add_word(words, token.text)) return;
    const Macro *macro = token.kind == TOKEN_WORD ? macro_at(unit, token.text, offset) : NULL;
    if (!macro) return;
    EACH (inner, macro->body) {
        if (!contains_string(macro->parameters, inner.text)) {
            reach(unit, inner, offset, words);
        } else if (inner_index && is_one_of(macro->body.items[inner_index - 1].text, ". ->")) {
            // A member's name is as much a matter of spelling as a pasted word.
            reach(unit, (Token){.kind = TOKEN_PUNCTUATOR, .text = "##"}, offset, words);
        }
    }
}

Strings words_reached(const Unit *unit, Range invocation) {
    Words words = {0};
    const size_t end = token_at(unit->tokens, invocation.end);
    for (size_t i = token_at(unit->tokens, invocation.start); i < end; i++) {
        reach(unit, unit->tokens.items[i], invocation.start, &words);
    }
    return words.list;
}

bool uses_spelling(const Unit *unit, Range invocation) {
    const Strings words = words_reached(unit, invocation);
    return contains_string(words, "#") || contains_string(words, "##");
}
