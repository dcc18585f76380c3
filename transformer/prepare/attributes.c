// A function's code moves into the loop, so the attributes that say how to compile it must follow.
// They are read from its text, because clang drops those that only gcc knows.
#include "prepare/cycle.h"
#include "support/arena.h"
#include "syntax/macros.h"

#include <string.h>

bool changes_code_generation(const char *attribute) {
    return is_one_of(attribute,
                     "target __target__ optimize __optimize__ no_sanitize __no_sanitize__ "
                     "no_sanitize_address no_sanitize_thread no_sanitize_undefined");
}

// Those among the tokens, each with its operands, whether in GNU's brackets or C23's.
static void add_attributes(Tokens all, Strings *attributes) {
    const Token *tokens = all.items;
    const size_t end = all.count;
    int depth = 0; // of the brackets of an attribute list
    for (size_t at = 0; at + 1 < end; at++) {
        const bool opens = is_one_of(tokens[at].text, "( [") &&
                           same(tokens[at].text, tokens[at + 1].text) &&
                           (*tokens[at].text == '[' ||
                            (at && is_one_of(tokens[at - 1].text, "__attribute__ __attribute")));
        if (!depth && !opens) continue;
        depth += is_one_of(tokens[at].text, "( [") - is_one_of(tokens[at].text, ") ]");
        if (depth != 2 || !changes_code_generation(tokens[at].text)) continue;
        size_t last = at;
        if (same(tokens[at + 1].text, "(")) {
            int inner = 0;
            do {
                last++;
                inner += same(tokens[last].text, "(") - same(tokens[last].text, ")");
            } while (inner && last + 1 < end);
        }
        const char *text =
            format("__attribute__((%s))\n",
                   tokens_text((Tokens){.items = all.items + at, .count = last + 1 - at}));
        if (!contains_string(*attributes, text)) PUSH(*attributes, text);
    }
}

static Tokens tokens_in(const Unit *unit, Range range) {
    const size_t first = token_at(unit->tokens, range.start);
    const size_t end = token_at(unit->tokens, range.end);
    return (Tokens){.items = unit->tokens.items + first, .count = end > first ? end - first : 0};
}

// With those that its macros give.
static void add_attributes_in(const Unit *unit, Range range, Strings *attributes) {
    add_attributes(tokens_in(unit, range), attributes);
    for (size_t i = invocation_from(unit, range.start);
         i < unit->invocations.count && unit->invocations.items[i].start < range.end; i++) {
        const Strings words = words_reached(unit, unit->invocations.items[i]);
        EACH (word, words) {
            if (!changes_code_generation(word)) continue;
            const char *text = expand_invocation(unit, unit->invocations.items[i]);
            add_attributes(tokenize(text, strlen(text)), attributes);
        }
    }
}

const char *attributes_of(const Unit *unit, const Function *function) {
    Strings attributes = {0};
    add_attributes_in(unit, (Range){function->previous_end, function->body->range.start},
                      &attributes);
    EACH (prototype, function->prototypes) add_attributes_in(unit, prototype, &attributes);
    return join(attributes, "");
}

static void note_prototype(const Unit *unit, const Map *defined, size_t first, size_t last) {
    const Token *tokens = unit->tokens.items;
    for (size_t at = first; at < last; at++) {
        Function *function = map_get(defined, tokens[at].text);
        if (function && same(tokens[at + 1].text, "("))
            PUSH(function->prototypes, {tokens[first].range.start, tokens[last].range.end});
    }
}

void find_prototypes(const Unit *unit) {
    Map defined = {0};
    EACH (function, unit->functions) {
        function->prototypes = (Ranges){0};
        map_put(&defined, function->name, function);
    }
    size_t first = 0;
    int depth = 0;
    EACH (token, unit->tokens) {
        if (token.kind != TOKEN_PUNCTUATOR || !strchr("{};", *token.text)) continue;
        if (!depth && *token.text == ';') note_prototype(unit, &defined, first, token_index);
        depth += (*token.text == '{') - (*token.text == '}');
        first = token_index + 1;
    }
}

void find_attributes(Cycle *cycle) {
    cycle->attributes = attributes_of(cycle->unit, cycle->functions.items[0]);
    EACH (function, cycle->functions) {
        if (same(attributes_of(cycle->unit, function), cycle->attributes)) continue;
        refuse(function, 0,
               "its target, optimize or no_sanitize attributes differ from the rest of its cycle's",
               "give all the functions that call each other the same ones");
    }
}
