#include "sharing/ends.h"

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
    index = uncast(index);
    return index->is_constant ? index->value < 0 : is_operator(index, NODE_UNARY, "- ~");
}

// Whether the pointer is compared, or what lies before it is looked at.
static bool is_used_as_end(const Instance *instance, const Spot *pointer) {
    const Node *user = pointer->parent->node;
    if (is_operator(user, NODE_BINARY, "== !="))
        return !uncast(operand(user, !pointer->index))->is_constant;
    if (user->kind == NODE_SUBSCRIPT || is_operator(user, NODE_BINARY, "+"))
        return may_be_negative(operand(user, !pointer->index));
    return is_operator(user, NODE_BINARY, "< <= > >= -") ||
           instance->visits[pointer->parent->position].calls_outside;
}

static bool may_be_used_as_end(const Flow *flow, const Root *root) {
    EACH (instance, flow->instances) {
        EACH (spot, instance->body->spots) {
            const bool steps_back = is_operator(spot->node, NODE_STEP, "--") ||
                                    is_operator(spot->node, NODE_ASSIGNMENT, "-=");
            if (spot->parent && spot->node->type->kind == TYPE_POINTER &&
                starts_at(instance->visits[spot_index].value, root) &&
                (steps_back || is_used_as_end(instance, spot)))
                return true;
        }
    }
    return false;
}

static EndMeaning meaning_of(const Flow *flow, const Route *target) {
    if (is_in_workspace(flow, target)) return END_OF_WORKSPACE;
    const Root *root = target->root;
    if (follows_pointer(target)) return END_UNCLEAR;
    if (root->kind != ROOT_PARAMETER && root->kind != ROOT_ELSEWHERE) return END_IS_NEIGHBOUR;
    const bool is_end = may_be_used_as_end(flow, root);
    if (is_end == is_dereferenced(flow, root)) return END_UNCLEAR;
    return is_end ? END_OF_WORKSPACE : END_IS_NEIGHBOUR;
}

void mark_ends(const Flow *flow, const Instance *instance) {
    EACH (local, instance->body->function->locals) {
        EACH (place, instance->locals) {
            if (place->root->variable != local) continue;
            EACH (target, place->holds) {
                const EndMeaning meaning = meaning_of(flow, target);
                local->at_end = !target_index || meaning == local->at_end ? meaning : END_UNCLEAR;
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
        is_first = false;
    }
}

void keep_ends(const Cycle *as_written, const Cycle *edited) {
    EACH (function, edited->functions) {
        EACH (local, function->locals)
            keep_end(as_written->functions.items[function_index]->locals, local);
    }
}
