#include "sharing/spots.h"

#include "front/addresses.h"
#include "front/read.h"
#include "prepare/cycle.h"
#include "support/arena.h"
#include "syntax/macros.h"

#include <string.h>

bool lies_in(const Spot *inner, const Spot *outer) {
    return inner->function == outer->function && inner->position >= outer->position &&
           inner->position < outer->end;
}

static bool is_last(const Spot *spot) {
    return spot->index + 1 == spot->parent->node->operands.count;
}

bool is_statement(const Spot *spot) {
    if (!spot->parent) return true;
    switch (spot->parent->node->kind) {
    case NODE_BLOCK:
    case NODE_LABEL:
    case NODE_CASE:
    case NODE_ATTRIBUTED: return true;
    case NODE_IF: return spot->index > 0;
    case NODE_DO: return !spot->index;
    case NODE_WHILE:
    case NODE_FOR:
    case NODE_SWITCH: return is_last(spot);
    default: return false;
    }
}

bool is_dropped(const Spot *spot) {
    const Spot *parent = spot->parent;
    if (!parent) return true;
    const Node *around = parent->node;
    if (around->kind == NODE_BLOCK && parent->parent && is_last(spot))
        return parent->parent->node->kind != NODE_STATEMENT_EXPRESSION;
    if (around->kind == NODE_LABEL) return is_dropped(parent);
    if (around->kind == NODE_FOR && !is_last(spot) && is_expression(spot->node)) {
        return spot->is_cuttable &&
               for_parts(unit_of(spot->function), around).condition != spot->node;
    }
    if (is_operator(around, NODE_BINARY, ",")) return !spot->index || is_dropped(parent);
    if (around->kind == NODE_PARENTHESES) return is_dropped(parent);
    return is_statement(spot) || (around->kind == NODE_CAST && around->type->kind == TYPE_VOID);
}

bool is_needed_as_place(const Spot *spot) {
    const Node *around = spot->parent->node;
    const TypeKind type = spot->node->type->kind;
    if (type == TYPE_ARRAY || type == TYPE_FUNCTION || around->kind == NODE_ASM) return true;
    if (around->kind == NODE_PARENTHESES || around->kind == NODE_CHOICE)
        return is_needed_as_place(spot->parent);
    if (around->kind == NODE_ASSIGNMENT || around->kind == NODE_STEP) return !spot->index;
    return is_operator(around, NODE_MEMBER, ".") ||
           is_operator(around, NODE_UNARY, "& __real __imag") ||
           (around->kind == NODE_SUBSCRIPT && type == TYPE_OTHER);
}

bool may_be_skipped(const Spot *spot) {
    const Node *around = spot->parent->node;
    return spot->index &&
           (around->kind == NODE_IF || around->kind == NODE_SWITCH ||
            around->kind == NODE_CONDITIONAL || is_operator(around, NODE_BINARY, "&& ||"));
}

const Spot *inside_parentheses(const Spot *spot) {
    while (spot->node->kind == NODE_PARENTHESES) spot = spot->parts.items[0];
    return spot;
}

Range text_of(const Spot *spot) {
    const Unit *unit = unit_of(spot->function);
    Range range = spot->node->range;
    if (spot->parent && is_statement(spot) && same(token_from(unit, range.end), ";"))
        range.end = unit->tokens.items[token_at(unit->tokens, range.end)].range.end;
    return range;
}

static bool can_cut_parts(const Unit *unit, const Node *node) {
    switch (node->kind) {
    case NODE_CHOICE:
    case NODE_BUILTIN:
    case NODE_SIZEOF:
    case NODE_ASM: return false;
    case NODE_VARIABLE:
        return node->operands.count &&
               same(token_before(unit, operand(node, 0)->range.start), "=") &&
               is_one_of(token_from(unit, operand(node, 0)->range.end), ", ;");
    default: return !node->is_implicit && has_expected_shape(unit, node);
    }
}

static bool is_marked(const Spot *spot) {
    const Unit *unit = unit_of(spot->function);
    const Range range = spot->node->range;
    // A header's tokens are not kept, so there HB_ORDERED counts for the whole function.
    if (!spot->function->is_in_main_file)
        return !spot->parent && has_word_in_file(spot->function, "HB_ORDERED");
    if (!is_statement(spot) && !is_expression(spot->node)) return false;
    if (same(token_before(unit, range.start), "HB_ORDERED")) return true;
    const Range *invocation = invocation_at(unit, range.start);
    // What starts where its parent does has been asked about.
    const bool is_new = !spot->parent || spot->parent->node->range.start != range.start;
    return (is_new || is_statement(spot)) && invocation &&
           contains_string(words_reached(unit, *invocation), "HB_ORDERED");
}

static Spot *add_spot(Spots *all, Spot made) {
    Spot *spot = NEW(Spot);
    *spot = made;
    spot->position = all->count;
    PUSH(*all, spot);
    const Node *node = spot->node;
    spot->is_marked = !spot->is_under_mark && is_marked(spot);
    spot->is_under_mark = spot->is_under_mark || spot->is_marked;
    spot->is_in_hb_for = spot->is_in_hb_for || node->is_hb_for;
    Spot part = {.function = spot->function,
                 .parent = spot,
                 .is_cuttable = spot->is_cuttable && can_cut_parts(unit_of(spot->function), node),
                 .is_under_mark = spot->is_under_mark,
                 .is_in_hb_for = spot->is_in_hb_for};
    const Nodes lists[] = {node->operands, node->lengths};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (child, lists[i]) {
            part.node = child;
            part.index = spot->parts.count;
            Spot *added = add_spot(all, part);
            PUSH(spot->parts, added);
        }
        part.is_cuttable = false;
    }
    spot->end = all->count;
    return spot;
}

Spots spots_of(Function *function) {
    const Unit *unit = unit_of(function);
    const Range body = function->body->range;
    Spots all = {0};
    add_spot(&all,
             (Spot){.node = function->body,
                    .function = function,
                    .is_cuttable = function->is_in_main_file && !invocation_at(unit, body.start) &&
                                   !invocation_at(unit, body.end - 1)});
    return all;
}

bool is_open_to_unseen_callers(const Function *function) {
    const Unit *unit = unit_of(function);
    // As in `alias("name")`.
    const char *in_quotes = quoted(function->name);
    EACH (token, unit->tokens) {
        if (same(token.text, in_quotes) && token_index > 1 &&
            strstr(unit->tokens.items[token_index - 2].text, "alias"))
            return true;
        if (same(token.text, function->name) && token_index + 1 < unit->tokens.count &&
            !same(unit->tokens.items[token_index + 1].text, "("))
            return true;
    }
    return contains_function(addressed_functions(unit), function) ||
           (function->is_external && !same(function->name, "main"));
}

// The functions that call each one. One that was too deep to read may call any, and is in `unread`.
static AddressMap find_callers(const Unit *unit, const Cycle *apart_from, Functions *unread) {
    AddressMap callers = {0};
    EACH (caller, unit->functions) {
        if (caller->is_system || caller->cycle == apart_from) continue;
        read_body(caller);
        if (caller->is_too_deep) PUSH(*unread, caller);
        EACH (node, caller->nodes) {
            const Function *callee = called_function(node);
            if (!callee) continue;
            if (!address_get(&callers, callee)) address_put(&callers, callee, NEW(Functions));
            Functions *known = address_get(&callers, callee);
            if (!known->count || LAST(*known) != caller) PUSH(*known, caller);
        }
    }
    return callers;
}

Functions all_callers(const Function *function, const Cycle *apart_from) {
    Functions leading = {0};
    PUSH(leading, (Function *)function);
    const AddressMap callers = find_callers(unit_of(function), apart_from, &leading);
    AddressMap seen = {0};
    EACH (known, leading) address_add(&seen, known);
    EACH (callee, leading) {
        const Functions *own = address_get(&callers, callee);
        for (size_t i = 0; own && i < own->count; i++) {
            if (address_add(&seen, own->items[i])) PUSH(leading, own->items[i]);
        }
    }
    return leading;
}

bool has_unseen_callers(const Function *function, const Cycle *apart_from) {
    if (is_open_to_unseen_callers(function)) return true;
    const Functions callers = all_callers(function, apart_from);
    EACH (caller, callers) {
        if (caller_index && is_open_to_unseen_callers(caller)) return true;
    }
    return false;
}
