// A function's code moves into the loop, so the attributes that say how to compile it must follow.
// They are read from its text, because clang drops those that only gcc knows.
#include "prepare/cycle.h"

bool changes_code_generation(const char *attribute) {
    return is_one_of(attribute,
                     "target __target__ optimize __optimize__ no_sanitize __no_sanitize__ "
                     "no_sanitize_address no_sanitize_thread no_sanitize_undefined");
}

// Those that start at token `at`, which follows `__attribute__((`. Returns the token after them.
static size_t read_list(const Unit *unit, size_t at, Strings *attributes) {
    for (int depth = 0; depth >= 0; at++) {
        const size_t first = at;
        for (; depth || !is_one_of(unit->tokens.items[at].text, ", )"); at++) {
            depth +=
                same(unit->tokens.items[at].text, "(") - same(unit->tokens.items[at].text, ")");
        }
        const size_t start = unit->tokens.items[first].range.start;
        if (changes_code_generation(unit->tokens.items[first].text)) {
            PUSH(*attributes, format("__attribute__((%s))\n",
                                     copy_bytes(unit->code + start,
                                                unit->tokens.items[at - 1].range.end - start)));
        }
        if (same(unit->tokens.items[at].text, ")")) depth--;
    }
    return at;
}

const char *attributes_of(const Unit *unit, const Function *function) {
    Strings attributes = {0};
    const size_t end = token_at(unit->tokens, function->body->range.start);
    for (size_t at = token_at(unit->tokens, function->previous_end); at + 3 < end; at++) {
        if (same(unit->tokens.items[at].text, "__attribute__") &&
            same(unit->tokens.items[at + 2].text, "("))
            at = read_list(unit, at + 3, &attributes);
    }
    return join(attributes, "");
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
