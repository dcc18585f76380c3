#include "sharing/second_routes.h"

#include "front/read.h"
#include "sharing/state.h"

// A pointer that the cycle is given, and what the code outside is seen to make it from.
typedef struct {
    Flow *flow;
    bool folds;
    Instance *outside; // has the roots of that code's locals
    Route *own;
    Routes targets;
    Symbols followed;
    bool is_offset; // so it may be some other element
} Entry;
typedef LIST(Entry) Entries;

static Routes targets_of(Entry *entry, const Function *function, const Node *pointer);

static Routes places_of(Entry *entry, const Function *function, const Node *lvalue) {
    Routes places = {0};
    lvalue = without_parentheses(lvalue);
    if (lvalue->kind == NODE_NAME && is_variable(lvalue->symbol)) {
        PUSH(places, variable_route(entry->flow, entry->outside, lvalue->symbol));
    } else if (lvalue->kind == NODE_MEMBER) {
        const Routes wholes = (same(lvalue->spelling, ".") ? places_of : targets_of)(
            entry, function, operand(lvalue, 0));
        EACH (whole, wholes) PUSH(places, route_to_member(whole, lvalue));
    } else if (lvalue->kind == NODE_SUBSCRIPT || is_operator(lvalue, NODE_UNARY, "*")) {
        entry->is_offset = entry->is_offset || lvalue->kind == NODE_SUBSCRIPT;
        EACH (part, lvalue->operands) add_routes(&places, targets_of(entry, function, part));
    }
    return places;
}

// The value that the node gives to the variable, which is a global or else `owner`'s; or null.
static const Node *value_given(const Node *node, const Symbol *variable, const Function *owner) {
    if (node->kind == NODE_VARIABLE && node->symbol == variable && node->operands.count)
        return LAST(node->operands);
    if (is_operator(node, NODE_ASSIGNMENT, "=") && named_symbol(operand(node, 0)) == variable)
        return operand(node, 1);
    return variable->parameter_number && called_function(node) == owner
               ? operand(node, variable->parameter_number)
               : NULL;
}

static Routes values_of(Entry *entry, const Function *owner, Symbol *variable) {
    Routes values = {0};
    if (contains_symbol(entry->followed, variable)) return values;
    PUSH(entry->followed, variable);
    EACH (function, entry->flow->cycle->unit->functions) {
        const bool is_out_of_scope =
            variable->kind == SYMBOL_LOCAL && !variable->parameter_number && function != owner;
        if (is_out_of_scope || function->is_system || function->cycle == entry->flow->cycle)
            continue;
        read_body(function);
        EACH (node, function->nodes) {
            const Node *value = value_given(node, variable, owner);
            if (value) add_routes(&values, targets_of(entry, function, value));
        }
    }
    return values;
}

static Routes targets_of(Entry *entry, const Function *function, const Node *pointer) {
    Routes targets = {0};
    pointer = uncast(pointer);
    if (!pointer->type->element) return targets;
    if (is_operator(pointer, NODE_UNARY, "&"))
        return places_of(entry, function, operand(pointer, 0));
    if (pointer->type->kind == TYPE_ARRAY) return places_of(entry, function, pointer);
    if (pointer->kind == NODE_BINARY || pointer->kind == NODE_CONDITIONAL) {
        entry->is_offset = entry->is_offset || pointer->kind == NODE_BINARY;
        EACH (part, pointer->operands) add_routes(&targets, targets_of(entry, function, part));
    }
    const Routes places = places_of(entry, function, pointer);
    EACH (place, places) add_route(&targets, route_through(place));
    if (named_symbol(pointer))
        add_routes(&targets, values_of(entry, function, named_symbol(pointer)));
    return targets;
}

// Two routes that are both state keep their order, unless a thread folds into a total of its own.
static const Touch *unordered_touch(const Entry *entry, Route *state, Route *other) {
    if (state->root == other->root || !overlaps_state(route_onward(state))) return NULL;
    const Route *reached = route_onward(other);
    EACH (instance, entry->flow->instances) {
        EACH (touch, instance->touches) {
            EACH (route, touch.routes) {
                if (routes_overlap(reached, route) && (entry->folds || !touches_state(&touch)))
                    return &instance->touches.items[touch_index];
            }
        }
    }
    return NULL;
}

static const Touch *use_of_twin(const Entry *entry, Route *twin) {
    const Touch *touch = unordered_touch(entry, entry->own, twin);
    return touch ? touch : unordered_touch(entry, twin, entry->own);
}

static bool may_be_one(const Entry *a, const Entry *b) {
    EACH (left, a->targets) {
        EACH (right, b->targets) {
            if (routes_overlap(left, right)) return !a->is_offset && !b->is_offset;
        }
    }
    return false;
}

static const Touch *second_route_among(Entries entries) {
    const Touch *touch = NULL;
    EACH (entry, entries) {
        EACH (target, entry.targets) touch = touch ? touch : use_of_twin(&entry, target);
        EACH (other, entries) {
            if (!touch && may_be_one(&entry, &other)) touch = use_of_twin(&entry, other.own);
        }
    }
    return touch;
}

static void add_arguments(Entries *entries, Entry blank, const Function *caller, const Node *call) {
    Instance *callee = body_of(blank.flow, called_function(call))->instances.items[0];
    EACH (parameter, callee->body->function->parameters) {
        const Node *argument = operand(call, parameter->parameter_number);
        const Routes held = variable_route(blank.flow, callee, parameter)->holds;
        EACH (own, held) {
            if (!argument || own->root->kind != ROOT_PARAMETER || own->parent) continue;
            Entry entry = blank;
            entry.own = own;
            entry.targets = targets_of(&entry, caller, argument);
            PUSH(*entries, entry);
        }
    }
}

static Entries global_pointers(Entry blank) {
    Entries entries = {0};
    const Routes named = blank.flow->globals;
    EACH (place, named) {
        Symbol *variable = (Symbol *)place->root->variable;
        if (variable->type->kind != TYPE_POINTER) continue;
        Entry entry = blank;
        entry.own = route_through(place);
        entry.targets = values_of(&entry, NULL, variable);
        PUSH(entries, entry);
    }
    return entries;
}

static const Touch *second_route(Entry blank) {
    const Flow *flow = blank.flow;
    const Entries globals = global_pointers(blank);
    const Touch *touch = second_route_among(globals);
    EACH (caller, flow->cycle->unit->functions) {
        if (caller->is_system || caller->cycle == flow->cycle) continue;
        read_body(caller);
        EACH (call, caller->nodes) {
            const Function *callee = called_function(call);
            if (touch || !callee || callee->cycle != flow->cycle) continue;
            Entries entries = {0};
            EACH (global, globals) PUSH(entries, global);
            add_arguments(&entries, blank, caller, call);
            touch = second_route_among(entries);
        }
    }
    return touch;
}

Obstacle find_second_route(Flow *flow, SharedEffects effects) {
    Entry blank = {flow, .outside = &(Instance){0}};
    EACH (effect, effects) blank.folds = blank.folds || effect.form == FORM_FOLD;
    const Touch *touch = second_route(blank);
    if (!touch) return (Obstacle){0};
    const Location where = touch->spot->node->location;
    return (Obstacle){
        .reason = format("line %u seems to reach shared state by a second route", where.line),
        .way_out = "use one name or pointer for that state throughout",
        .where = where};
}
