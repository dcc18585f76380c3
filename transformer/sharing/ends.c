#include "sharing/ends.h"

#include "front/read.h"
#include "sharing/addresses.h"
#include "sharing/declared.h"

static bool starts_at(Routes routes, const Root *root) {
    EACH (route, routes) {
        if (route->root == root && !follows_pointer(route)) return true;
    }
    return false;
}

static bool is_dereferenced(const Flow *flow, const Root *root) {
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (starts_at(touch.routes, root)) return true;
        }
    }
    return false;
}

static bool may_be_negative(const Node *index) {
    long long value = 0;
    return constant_value(index, &value) ? value < 0
                                         : index->type->is_signed || uncast(index)->type->is_signed;
}

typedef enum { USED_FORWARDS = 0, USED_AS_END = 1, USED_IN_ANY_WAY = 2 } Use;
typedef unsigned Uses; // of Use

static Use use_of(const Flow *flow, const Instance *instance, const Spot *pointer) {
    const Node *own = pointer->node;
    const Node *user = pointer->parent->node;
    if (instance->visits[pointer->parent->position].calls_outside ||
        (user->kind == NODE_CAST && user->type->kind == TYPE_INTEGER) ||
        is_operator(own, NODE_STEP, "--") || is_operator(own, NODE_ASSIGNMENT, "-=") ||
        (is_operator(own, NODE_ASSIGNMENT, "+=") && may_be_negative(operand(own, 1))))
        return USED_IN_ANY_WAY;
    const bool moves = user->kind == NODE_SUBSCRIPT || is_operator(user, NODE_BINARY, "+");
    if (!moves && !is_operator(user, NODE_BINARY, "== != < <= > >= -")) return USED_FORWARDS;
    const Spot *other = pointer->parent->parts.items[!pointer->index];
    if (moves) return may_be_negative(other->node) ? USED_IN_ANY_WAY : USED_FORWARDS;
    if (!same(user->spelling, "-") && uncast(other->node)->is_constant) return USED_FORWARDS;
    return leads_into_workspace(flow, instance->visits[other->position].value) ? USED_AS_END
                                                                               : USED_IN_ANY_WAY;
}

static Uses uses_of(const Flow *flow, const Root *root) {
    Uses uses = USED_FORWARDS;
    EACH (instance, flow->instances) {
        EACH (spot, instance->body->spots) {
            if (spot->parent && spot->node->type->kind == TYPE_POINTER &&
                starts_at(instance->visits[spot_index].value, root))
                uses |= use_of(flow, instance, spot);
        }
    }
    return uses;
}

static const Node *sole_value(const Function *caller, const Symbol *local) {
    const Node *value = NULL;
    EACH (node, caller->nodes) {
        if (assigned_variable(node) == local || node->kind == NODE_ASM ||
            (is_operator(node, NODE_UNARY, "&") && named_symbol(operand(node, 0)) == local))
            return NULL;
        if (node->kind == NODE_VARIABLE && node->symbol == local && node->operands.count)
            value = operand(node, 0);
    }
    return value && !mentions(value, local) ? value : NULL;
}

// The variable, or part of one, that a pointer is plainly made from; or null.
static const Node *object_behind(const Function *caller, const Node *pointer) {
    const Node *object = addressed_object(pointer);
    if (object) return enclosing_variable(object) ? object : NULL;
    pointer = uncast(pointer);
    if (is_operator(pointer, NODE_BINARY, "+ -")) return object_behind(caller, operand(pointer, 0));
    const Symbol *local = named_symbol(pointer);
    const bool is_copy = local && local->kind == SYMBOL_LOCAL && local->type->kind == TYPE_POINTER;
    const Node *value = is_copy ? sole_value(caller, local) : NULL;
    return value ? object_behind(caller, value) : NULL;
}

static bool are_different_objects(const Node *a, const Node *b) {
    if (!a || !b) return false;
    return enclosing_variable(a) != enclosing_variable(b) ||
           (a->member && b->member && a->member != b->member &&
            a->member->record == b->member->record && !a->member->record->is_union);
}

static bool is_apart_in_call(const Cycle *cycle, const Function *caller, const Node *call,
                             const Symbol *parameter) {
    if (uncast(operand(call, parameter->parameter_number))->is_constant) return true;
    EACH (workspace, cycle->workspaces) {
        const Symbol *named = named_symbol(uncast(workspace.subject));
        const Node *pointer = named && named->parameter_number
                                  ? operand(call, named->parameter_number)
                                  : workspace.subject;
        const Node *object = object_behind(caller, pointer);
        if (!object ||
            (pointer == workspace.subject && enclosing_variable(object)->kind != SYMBOL_GLOBAL) ||
            !are_different_objects(
                object, object_behind(caller, operand(call, parameter->parameter_number))))
            return false;
    }
    return true;
}

// Whether every caller is seen to make the parameter from some other object than a workspace.
static bool is_apart_in_callers(const Flow *flow, const Instance *instance, const Root *root) {
    const Function *function = instance->body->function;
    const Symbol *parameter = NULL;
    EACH (place, instance->locals) {
        const Symbol *variable = place->root->variable;
        if (!variable || !variable->parameter_number || !starts_at(place->holds, root)) continue;
        if (parameter) return false;
        parameter = variable;
    }
    if (!parameter || root->kind != ROOT_PARAMETER || flow->cycle->functions.count > 1 ||
        is_open_to_unseen_callers(function))
        return false;
    EACH (caller, flow->cycle->unit->functions) {
        read_body(caller);
        EACH (call, caller->nodes) {
            if (caller != function && called_function(call) == function &&
                !is_apart_in_call(flow->cycle, caller, call, parameter))
                return false;
        }
    }
    return true;
}

static EndMeaning meaning_of(const Flow *flow, const Instance *instance, const Route *target) {
    if (is_in_workspace(flow, target)) return END_OF_WORKSPACE;
    const Root *root = target->root;
    if (follows_pointer(target)) return END_UNCLEAR;
    if (root->kind != ROOT_PARAMETER && root->kind != ROOT_ELSEWHERE) return END_IS_NEIGHBOUR;
    const Uses uses = uses_of(flow, root);
    // The next member of a struct can serve as an end too.
    if (is_apart_in_callers(flow, instance, root))
        return uses & USED_AS_END ? END_UNCLEAR : END_IS_NEIGHBOUR;
    if (is_dereferenced(flow, root)) return uses == USED_FORWARDS ? END_IS_NEIGHBOUR : END_UNCLEAR;
    return uses == USED_AS_END ? END_OF_WORKSPACE : END_UNCLEAR;
}

// The two then lie in one array, and keep their distance only if both are moved to a copy.
static bool is_measured(const Flow *flow, const Instance *instance, const Route *target) {
    const Root *root = target->root;
    return !is_in_workspace(flow, target) && !follows_pointer(target) &&
           (root->kind == ROOT_PARAMETER || root->kind == ROOT_ELSEWHERE) &&
           uses_of(flow, root) & USED_AS_END && !is_apart_in_callers(flow, instance, root);
}

static bool is_stored_elsewhere(const Flow *flow, Routes value) {
    EACH (route, value) {
        if (!follows_pointer(route) || may_be_in_workspace(flow, route)) return false;
    }
    return value.count > 0;
}

bool is_measured_from_memory(const Flow *flow) {
    EACH (function, flow->cycle->functions) {
        EACH (local, function->locals) {
            if (local->is_measured && local->type->kind != TYPE_POINTER) return true;
        }
    }
    EACH (instance, flow->instances) {
        EACH (spot, instance->body->spots) {
            if (!is_operator(spot->node, NODE_BINARY, "< <= > >= -")) continue;
            EACH (side, spot->parts) {
                const Spot *other = spot->parts.items[!side_index];
                if (side->node->converted_type->kind == TYPE_POINTER &&
                    other->node->converted_type->kind == TYPE_POINTER &&
                    leads_into_workspace(flow, instance->visits[side->position].value) &&
                    is_stored_elsewhere(flow, instance->visits[other->position].value))
                    return true;
            }
        }
    }
    return false;
}

void mark_ends(const Flow *flow, const Instance *instance) {
    EACH (local, instance->body->function->locals) {
        EACH (place, instance->locals) {
            if (place->root->variable != local) continue;
            EACH (target, place->holds) {
                const EndMeaning meaning = meaning_of(flow, instance, target);
                local->at_end = !target_index || meaning == local->at_end ? meaning : END_UNCLEAR;
                local->is_measured = local->is_measured || is_measured(flow, instance, target);
            }
        }
    }
}

static void keep_end(Symbols originals, Symbol *local) {
    bool is_first = true;
    EACH (original, originals) {
        if (local->is_temporary || !same(local->name, original->name)) continue;
        local->at_end =
            is_first || local->at_end == original->at_end ? original->at_end : END_UNCLEAR;
        local->is_measured = local->is_measured || original->is_measured;
        is_first = false;
    }
}

void keep_ends(const Cycle *as_written, Cycle *edited) {
    edited->is_pinned = edited->is_pinned || as_written->is_pinned;
    EACH (function, edited->functions) {
        EACH (local, function->locals)
            keep_end(as_written->functions.items[function_index]->locals, local);
    }
}
