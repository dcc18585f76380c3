#include "emit/placement.h"

#include "support/text.h"

// Attributes and macros that expand to nothing may come before a definition's own range.
size_t start_of_definition(const Unit *unit, const Function *function) {
    size_t floor = function->previous_end;
    const Directives between = directives_in(unit, (Range){floor, function->range.start});
    if (between.count) floor = LAST(between).range.end;
    size_t first = token_at(unit->tokens, function->range.start);
    while (first && unit->tokens.items[first - 1].range.start >= floor &&
           !same(unit->tokens.items[first - 1].text, ";"))
        first--;
    return unit->tokens.items[first].range.start;
}

Location location_before(const Unit *unit, const Node *node, size_t offset) {
    Location location = node->location;
    location.line -= count_line_ends(unit->code + offset, node->range.start - offset);
    return location;
}
