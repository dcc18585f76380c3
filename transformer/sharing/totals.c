#include "sharing/totals.h"

#include "effects/effects.h"
#include "sharing/state.h"

static bool is_plain_integer(const Node *node) {
    const Type *type = node->type;
    return type->kind == TYPE_INTEGER && type->size && type->size <= sizeof(long long) &&
           !type->is_volatile && !type->is_enum;
}

static bool read_operator(const char *spelling, Total *total) {
    static const struct {
        const char *spellings, *assignment;
        TotalKind kind;
    } operators[] = {{"+ += ++", "+=", TOTAL_ADD},   {"- -= --", "-=", TOTAL_ADD},
                     {"* *=", "*=", TOTAL_MULTIPLY}, {"& &=", "&=", TOTAL_AND},
                     {"| |=", "|=", TOTAL_OR},       {"^ ^=", "^=", TOTAL_XOR}};
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        if (!is_one_of(spelling, operators[i].spellings)) continue;
        total->kind = operators[i].kind;
        total->spelling = operators[i].assignment;
        return true;
    }
    return false;
}

bool is_pure(const Spot *spot) {
    const Effects effects = expression_effects(spot->function, spot->node);
    bool assigns = false;
    const Nodes nodes = evaluated_nodes(spot->node);
    EACH (node, nodes) assigns = assigns || assigned_places(node).count;
    return !assigns && !spot->node->suspends && only_reads(&effects);
}

// As in `x++`, `x += e` and `x = x + e`.
static bool read_update(const Spot *spot, Total *total) {
    const Node *node = spot->node;
    if (node->kind != NODE_STEP && node->kind != NODE_ASSIGNMENT) return false;
    *total = (Total){.place = spot->parts.items[0]};
    if (node->kind == NODE_ASSIGNMENT) total->term = spot->parts.items[1];
    if (!same(node->spelling, "=")) return read_operator(node->spelling, total);
    const Spot *sum = total->term ? inside_parentheses(total->term) : NULL;
    if (!sum || sum->node->kind != NODE_BINARY || !is_pure(total->place) ||
        !same_expression(operand(sum->node, 0), total->place->node))
        return false;
    total->term = sum->parts.items[1];
    return read_operator(sum->node->spelling, total);
}

// As in `if (e > x) x = e;`.
static bool read_extreme(const Spot *spot, Total *total) {
    if (spot->node->kind != NODE_IF || spot->parts.count != 2) return false;
    const Spot *test = inside_parentheses(spot->parts.items[0]);
    const Spot *store = spot->parts.items[1];
    if (store->node->kind == NODE_BLOCK && store->parts.count == 1) store = store->parts.items[0];
    if (!is_operator(test->node, NODE_BINARY, "< <= > >=") ||
        !is_operator(store->node, NODE_ASSIGNMENT, "=") || !is_pure(test))
        return false;
    const size_t side = same_expression(operand(test->node, 0), operand(store->node, 0)) ? 0 : 1;
    *total =
        (Total){.kind = (test->node->spelling[0] == '<') == !side ? TOTAL_GREATEST : TOTAL_LEAST,
                .place = test->parts.items[side],
                .term = test->parts.items[1 - side]};
    const Node *place = total->place->node;
    const Node *term = total->term->node;
    return same_expression(place, operand(store->node, 0)) &&
           same_expression(term, operand(store->node, 1)) &&
           same_type(term->converted_type, place->type) && term->type->kind == TYPE_INTEGER;
}

static bool has_many_places(const Node *place) {
    place = without_parentheses(place);
    if (place->kind == NODE_SUBSCRIPT && !without_parentheses(operand(place, 1))->is_constant)
        return true;
    return place->kind == NODE_BINARY ||
           (place->operands.count && has_many_places(operand(place, 0)));
}

// A fold's text may repeat its place, which must then need no edit.
static bool holds_view(const Spot *spot) {
    EACH (part, spot->parts) {
        if (holds_view(part)) return true;
    }
    return spot->is_view;
}

static bool read_total(const Spot *spot, Total *total) {
    if (!is_dropped(spot) || spot->is_under_mark ||
        (!read_update(spot, total) && !read_extreme(spot, total)))
        return false;
    const Spot *place = inside_parentheses(total->place);
    const Spot *term = total->term;
    EACH (part, place->parts) {
        if (part->holds_state || holds_view(part)) return false;
    }
    total->has_many_places = has_many_places(place->node);
    return is_plain_integer(place->node) && has_usable_address(place->node) &&
           (!term || (!uses_state_directly(term) && (term->node->type->kind == TYPE_BOOL ||
                                                     term->node->type->kind == TYPE_INTEGER)));
}

static bool is_same_total(const Touch *touch, const Total *total) {
    for (const Spot *spot = touch->spot->parent; spot; spot = spot->parent) {
        Total other = {0};
        if (!read_total(spot, &other)) continue;
        return other.kind == total->kind &&
               same_type(other.place->node->type, total->place->node->type) &&
               (lies_in(touch->spot, other.place) ||
                same_expression(other.place->node, touch->spot->node));
    }
    return false;
}

static bool is_only_folded(const Flow *flow, const Route *route, const Total *total) {
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            bool meets = false;
            EACH (other, touch.routes) meets = meets || routes_overlap(route, other);
            if (meets && !is_of_last_words(&touch) && !is_same_total(&touch, total)) return false;
        }
    }
    return true;
}

bool find_total(const Flow *flow, const Spot *spot, Total *total) {
    // With the turn, a deferred statement is done at once, so unknown code sees it done.
    if (flow->calls_unknown_code || !read_total(spot, total) || !total->place->is_cuttable ||
        (total->term && !total->term->is_cuttable))
        return false;
    const Spot *place = inside_parentheses(total->place);
    EACH (instance, body_of(flow, spot->function)->instances) {
        if (instance->may_run_alone) return false;
        EACH (touch, instance->touches) {
            if (touch.spot != place) continue;
            EACH (route, touch.routes) {
                EACH (bound, flow->bounds) {
                    if (routes_overlap(bound, route)) return false;
                }
                if (!overlaps_state(route) || !is_only_folded(flow, route, total)) return false;
            }
        }
    }
    return place->uses_state;
}
