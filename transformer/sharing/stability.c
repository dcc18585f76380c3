#include "sharing/stability.h"

#include "effects/alias.h"
#include "effects/pointers.h"
#include "sharing/bodiless.h"
#include "sharing/declared.h"
#include "sharing/invariants.h"
#include "sharing/state.h"

// Locals and blocks that hold each other are followed this far.
enum { MAX_KEEPERS = 6 };

// What one instance leaves for later.
typedef struct {
    const Flow *flow;
    SharedEffect *effect;
    const Instance *instance;
    Range range;
    LIST(const Spot *) spots; // its own
    Instances helpers;
    Instances reused; // helpers whose instance also stands for a call that is not held
    Touches touches;
} Held;

static bool contains_instance(Instances instances, const Instance *instance) {
    EACH (known, instances) {
        if (known == instance) return true;
    }
    return false;
}

static bool is_helper(const Held *held, const Instance *instance) {
    return contains_instance(held->helpers, instance);
}

static bool is_held(const Held *held, const Instance *instance, const Spot *spot) {
    if (is_helper(held, instance)) return true;
    if (instance->body != held->instance->body) return false;
    EACH (own, held->spots) {
        if (own == spot) return true;
    }
    return false;
}

static void add_reached(Instances *reached, Instance *instance) {
    if (contains_instance(*reached, instance)) return;
    PUSH(*reached, instance);
    for (size_t i = 0; i < instance->body->spots.count; i++) {
        EACH (callee, instance->visits[i].callees) add_reached(reached, callee);
    }
}

// Calls share an instance where a helper recurses, or where there are very many.
static void find_reused(Held *held) {
    if (!held->helpers.count) return;
    EACH (instance, held->flow->instances) {
        EACH (spot, instance->body->spots) {
            EACH (callee, instance->visits[spot_index].callees) {
                if (is_helper(held, callee) && !is_held(held, instance, spot))
                    add_reached(&held->reused, callee);
            }
        }
    }
}

static void add_spots(Held *held, const Spot *spot) {
    EACH (operand, held->effect->deferral.operands) {
        if (operand == spot) return;
    }
    PUSH(held->spots, spot);
    EACH (callee, held->instance->visits[spot->position].callees)
        add_reached(&held->helpers, callee);
    EACH (part, spot->parts) add_spots(held, part);
}

static Held held_by(const Flow *flow, SharedEffect *effect, const Instance *instance) {
    const Spot *first = effect->first;
    Held held = {flow, effect, instance,
                 .range = {text_of(first).start, text_of(effect->last).end}};
    for (size_t i = first->index; i <= effect->last->index; i++)
        add_spots(&held, first->parent->parts.items[i]);
    find_reused(&held);
    EACH (other, flow->instances) {
        if (other != instance && !is_helper(&held, other)) continue;
        EACH (touch, other->touches) {
            if (is_held(&held, other, touch.spot)) PUSH(held.touches, touch);
        }
    }
    return held;
}

// ---- Locals ----

static bool is_captured(const Held *held, const Root *root) {
    EACH (capture, held->effect->deferral.captures) {
        if (capture.variable == root->variable && root->owner == held->instance) return true;
    }
    return false;
}

static bool is_own_local(const Held *held, const Root *root) {
    const Symbol *variable = root->variable;
    return is_helper(held, root->owner) ||
           (root->owner == held->instance &&
            contains_symbol(held->effect->deferral.scratch, variable)) ||
           (root->owner == held->instance && variable && variable->declaration &&
            !variable->parameter_number &&
            range_contains(held->range, variable->declaration->range));
}

static bool leads_to(Routes routes, const Root *root) {
    EACH (route, routes) {
        if (route->root == root) return true;
    }
    return false;
}

// A copy has another address, so no pointer from outside may lead to the variable, and none to the
// copy may be kept.
static bool has_other_way_in(const Held *held, const Root *root) {
    EACH (touch, held->touches) {
        EACH (route, touch.routes) {
            if (route->root->kind == ROOT_LOCAL && is_own_local(held, route->root)) continue;
            Routes place = {0};
            PUSH(place, route);
            if (leads_to(loaded_from(place, false), root)) return true;
        }
    }
    return false;
}

static const char *why_local_fails(const Held *held, const Touch *touch, const Root *root) {
    if (is_own_local(held, root)) return NULL;
    if (touch->access.kind != ACCESS_READ) return format("it sets %s", root->name);
    return is_captured(held, root) ? NULL
                                   : format("it reads %s, which may be gone by then", root->name);
}

// ---- Other memory ----

static bool has_goto(const Function *function) {
    EACH (node, function->nodes) {
        if (node->kind == NODE_LABEL) return true;
    }
    return false;
}

static bool is_through_first_argument(const Touch *touch) {
    const Spots parts = touch->spot->parts;
    EACH (route, touch->routes) {
        if (parts.count < 2 ||
            !leads_to(touch->instance->visits[parts.items[1]->position].value, route->root))
            return false;
    }
    return true;
}

// The variable that a pointer, or the address of an lvalue, is an offset from.
static const Symbol *base_of(const Node *node, bool is_place) {
    node = uncast(node);
    if (!is_place && node->kind == NODE_NAME) return node->symbol;
    if (!is_place && is_lvalue(node))
        return node->type->kind == TYPE_ARRAY ? base_of(node, true) : NULL;
    if (is_operator(node, NODE_MEMBER, ".") || is_operator(node, NODE_UNARY, "&"))
        return base_of(operand(node, 0), true);
    const bool is_offset = is_place ? is_lvalue(node) : is_operator(node, NODE_BINARY, "+ -");
    return is_offset && node->operands.count ? base_of(operand(node, 0), false) : NULL;
}

// As in `c = malloc(...); c->v = x;`, before any effect can have been given the block.
static bool is_unpublished(const Touch *touch) {
    const Node *node = touch->spot->node;
    const bool is_call = node->kind == NODE_CALL;
    if (is_call && !is_through_first_argument(touch)) return false;
    const Symbol *pointer = base_of(is_call ? operand(node, 1) : node, !is_call);
    if (!pointer || !holds_new_block(pointer) || has_goto(touch->spot->function)) return false;
    const Spots spots = touch->instance->body->spots;
    for (size_t i = touch->spot->position; i--;) {
        const Spot *spot = spots.items[i];
        const bool is_around = lies_in(touch->spot, spot);
        if (spot->node->kind == NODE_VARIABLE && spot->node->symbol == pointer) return true;
        const bool may_publish = spot->holds_state || spot->node->suspends;
        if (may_publish && (!is_around || is_loop(spot->node) || is_expression(spot->node)))
            return false;
    }
    return false;
}

// Whether a pointer to it was stored where other routes may lead too, which state is promised not
// to be.
static bool has_escaped(const Root *root, int depth) {
    EACH (keeper, root->keepers) {
        if (overlaps_state(keeper) || keeper->root == root) continue;
        const bool is_own = keeper->root->kind == ROOT_LOCAL || keeper->root->kind == ROOT_BLOCK;
        if (!is_own || !depth || has_escaped(keeper->root, depth - 1)) return true;
    }
    return false;
}

// Whether it is reached only by routes from its own root.
static bool is_named(const Route *route) {
    const RootKind kind = route->root->kind;
    return kind == ROOT_ORDER ||
           ((kind == ROOT_LOCAL || kind == ROOT_BLOCK) && !has_escaped(route->root, MAX_KEEPERS));
}

static bool is_in_variable(const Route *route) {
    const RootKind kind = route->root->kind;
    return (kind == ROOT_GLOBAL || kind == ROOT_LOCAL) && !follows_pointer(route);
}

// Whether it goes through a restrict parameter, from which the rival does not start.
static bool is_restricted(const Touch *touch, const Route *taken, const Route *rival) {
    const Symbol *pointer = base_of(touch->spot->node, true);
    return pointer && pointer->parameter_number && pointer->type->is_restrict &&
           !touch->instance->caller && rival->root != taken->root &&
           rival->root->kind == ROOT_PARAMETER && !follows_pointer(rival);
}

// Within one activation, or one iteration of an HB_FOR.
static bool surely_precedes(const Touch *first, const Touch *second) {
    if (first->instance != second->instance || first->spot->end > second->spot->position ||
        has_goto(first->spot->function))
        return false;
    for (const Spot *spot = first->spot; spot && !spot->node->is_hb_for; spot = spot->parent) {
        if ((is_loop(spot->node) || is_expression(spot->node)) && lies_in(second->spot, spot))
            return false;
    }
    return true;
}

// A store of any type may reuse allocated memory that the effect has yet to use.
static bool may_types_meet(const Touch *held, const Route *own, const Touch *other,
                           const Route *route) {
    const Function *function = held->spot->function;
    const bool is_other_state = overlaps_state(own) && !routes_overlap(own, route);
    if (is_other_state || is_in_variable(own) || is_in_variable(route) ||
        is_restricted(held, own, route) || is_restricted(other, route, own))
        return may_be_same_kind(function, &held->access, &other->access);
    return may_meet_by_type(function, &held->access, &other->access) ||
           (may_take_over(&held->access, &other->access) &&
            (routes_overlap(own, route) || !surely_precedes(other, held)));
}

static bool may_meet(const Touch *held, const Route *own, const Touch *other, const Route *route) {
    // State is promised to have no other route, but a call's own memory is seen to have one.
    if (overlaps_state(own) &&
        (route->root->kind < ROOT_LOCAL || route->root->kind == ROOT_ELSEWHERE || is_named(route)))
        return false;
    if (other->access.clues.evidence == EVIDENCE_ASSUMED && own->root->kind == ROOT_BLOCK)
        return true;
    const bool are_variables = own->root->kind == ROOT_GLOBAL && !follows_pointer(own) &&
                               route->root->kind == ROOT_GLOBAL && !follows_pointer(route);
    const bool are_own = own->root->kind == ROOT_BLOCK &&
                         (route->root->kind == ROOT_BLOCK || route->root->kind == ROOT_LOCAL);
    if (is_named(own) || is_named(route) || are_variables || are_own) {
        const bool is_anything = held->access.clues.evidence == EVIDENCE_ASSUMED;
        return routes_overlap(own, route) || (is_anything && route->root->kind == ROOT_BLOCK);
    }
    return may_types_meet(held, own, other, route);
}

// What stands between two calls, or in an HB_FOR, may be put off while later code runs ahead.
static bool may_be_put_off(const Touch *touch) {
    if (touch->instance->caller) return false;
    bool follows_call = false;
    bool precedes_call = false;
    EACH (spot, touch->instance->body->spots) {
        if (!spot->node->suspends) continue;
        if (is_loop(spot->node) && lies_in(touch->spot, spot)) return true;
        follows_call = follows_call || spot->end <= touch->spot->position;
        precedes_call = precedes_call || spot->position >= touch->spot->end;
    }
    return touch->spot->is_in_hb_for || (follows_call && precedes_call);
}

static void note_own_memory(const Held *held, OwnMemory use) {
    if (use > held->effect->deferral.own_memory) held->effect->deferral.own_memory = use;
}

static const Touch *meeting(const Held *held, const Touch *touch, const Route *own) {
    EACH (instance, held->flow->instances) {
        for (size_t i = 0; i < instance->touches.count; i++) {
            const Touch *other = &instance->touches.items[i];
            if ((touch->access.kind == ACCESS_READ && other->access.kind == ACCESS_READ) ||
                touches_state(other) || is_of_last_words(other) ||
                (is_held(held, instance, other->spot) &&
                 !contains_instance(held->reused, instance)))
                continue;
            EACH (route, other->routes) {
                if (is_in_workspace(held->flow, route) || !may_meet(touch, own, other, route))
                    continue;
                const bool has_block =
                    own->root->kind == ROOT_BLOCK || route->root->kind == ROOT_BLOCK;
                if (!has_block || !is_unpublished(other)) return other;
                // It comes first in the text, and has to be kept there.
                if (may_be_put_off(other))
                    note_own_memory(held, touch->access.kind == ACCESS_READ ? OWN_MEMORY_READ
                                                                            : OWN_MEMORY_CHANGED);
            }
        }
    }
    return NULL;
}

// A local's start and end are no touches. Returns one that the route may lead to unseen; or null.
static const Root *stray_local(const Flow *flow, const Route *route) {
    if (is_named(route) || route->root->kind == ROOT_BLOCK || overlaps_state(route) ||
        (route->root->kind == ROOT_GLOBAL && !follows_pointer(route)))
        return NULL;
    EACH (instance, flow->instances) {
        for (size_t i = 0; i < instance->body->spots.count; i++) {
            EACH (target, instance->visits[i].value) {
                if (target->root->kind == ROOT_LOCAL && !is_named(target)) return target->root;
            }
        }
    }
    return NULL;
}

static const char *why_touch_fails(const Held *held, const Touch *touch) {
    const Type *type = touch->access.type;
    const bool loads_pointer =
        type && type->plain && type->plain->element && touch->access.kind == ACCESS_READ;
    if ((type && (type->is_volatile || (type->is_atomic && !loads_pointer))) ||
        may_take_lock(touch->spot))
        return "other threads may be waiting to see it";
    EACH (route, touch->routes) {
        if (may_be_in_workspace(held->flow, route) && touch->access.kind != ACCESS_READ)
            return "it changes the workspace";
        if (touch->access.clues.evidence == EVIDENCE_ASSUMED &&
            held->flow->cycle->has_outside_users)
            return "it may use the workspace";
        if ((overlaps_state(route) && !follows_pointer(route)) ||
            is_in_workspace(held->flow, route))
            continue;
        const char *why =
            route->root->kind == ROOT_LOCAL ? why_local_fails(held, touch, route->root) : NULL;
        const Touch *other = route->root->kind == ROOT_LOCAL ? NULL : meeting(held, touch, route);
        if (other) {
            why = format("line %u may use what it %s", other->spot->node->location.line,
                         touch->access.kind == ACCESS_READ ? "reads" : "writes");
        }
        const Root *stray =
            why || route->root->kind == ROOT_LOCAL ? NULL : stray_local(held->flow, route);
        if (stray) why = format("it may use %s, which may be gone by then", stray->name);
        if (why) return why;
    }
    return NULL;
}

// Whether some code may take a pointer to it out of the state, and follow that.
static bool is_used_through_state(const Flow *flow, const Root *root) {
    bool is_loaded = false;
    bool is_followed = false;
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (touch.access.kind == ACCESS_READ && touches_state(&touch))
                is_loaded =
                    is_loaded || leads_to(reachable_from(loaded_from(touch.routes, false)), root);
            if (!leads_to(touch.routes, root)) continue;
            const Symbol *pointer = base_of(touch.spot->node, true);
            is_followed = is_followed || !pointer || !holds_new_block(pointer);
        }
    }
    return flow->calls_unknown_code || (is_loaded && is_followed);
}

// Whether it may leave a pointer to a call's own memory where other code then finds it.
static bool publishes(const Held *held) {
    Routes given = {0};
    EACH (operand, held->effect->deferral.operands)
        add_routes(&given, held->instance->visits[operand->position].value);
    EACH (local, held->instance->locals) {
        if (is_captured(held, local->root))
            add_routes(&given, loaded_from(local->root->routes, false));
    }
    const Routes reached = reachable_from(given);
    EACH (route, reached) {
        const Root *root = route->root;
        if ((root->kind == ROOT_BLOCK || root->kind == ROOT_LOCAL) &&
            is_used_through_state(held->flow, root))
            return true;
    }
    return false;
}

// ---- Workspaces ----

// The caller may have pointed an argument into a workspace.
static bool may_read_workspace(const Flow *flow, const Touch *touch) {
    bool is_by_argument = false;
    EACH (route, touch->routes) {
        const RootKind kind = route->root->kind;
        is_by_argument = is_by_argument || ((kind == ROOT_PARAMETER || kind == ROOT_ELSEWHERE) &&
                                            !follows_pointer(route) && !overlaps_state(route));
    }
    if (!is_by_argument || touch->access.clues.evidence != EVIDENCE_SEEN) return false;
    EACH (instance, flow->instances) {
        EACH (other, instance->touches) {
            if (other.access.kind != ACCESS_READ && may_lead_into_workspace(flow, other.routes) &&
                may_meet_by_type(touch->spot->function, &touch->access, &other.access))
                return true;
        }
    }
    return false;
}

static bool points_into_workspace(const Held *held, const Instance *instance, const Spot *spot) {
    return may_lead_into_workspace(held->flow, instance->visits[spot->position].value);
}

// Even an address counts, since the name of a file-scope workspace stands for the held copy.
static bool needs_workspaces(const Held *held) {
    EACH (touch, held->touches) {
        if (may_lead_into_workspace(held->flow, touch.routes) ||
            may_read_workspace(held->flow, &touch))
            return true;
    }
    EACH (spot, held->spots) {
        if (points_into_workspace(held, held->instance, spot)) return true;
    }
    EACH (helper, held->helpers) {
        EACH (spot, helper->body->spots) {
            if (points_into_workspace(held, helper, spot)) return true;
        }
    }
    return false;
}

// Only a plain pointer is moved to the held copy.
static bool hides_pointer_to_workspace(const Held *held) {
    EACH (operand, held->effect->deferral.operands) {
        if (operand_type(operand)->kind != TYPE_POINTER &&
            points_into_workspace(held, held->instance, operand))
            return true;
    }
    EACH (local, held->instance->locals) {
        const Root *root = local->root;
        if (is_captured(held, root) && root->variable->type->kind != TYPE_POINTER &&
            may_lead_into_workspace(held->flow, loaded_from(root->routes, false)))
            return true;
    }
    return false;
}

// ---- Endings ----

// The branch goes on past a deferred ending, so its own code must not rely on that. None can where
// the state's own pointer is found null, as after `v->items = realloc(...)`.
static bool is_ended_by_state(const Spot *call) {
    const Spot *spot = call;
    while (spot->parent && !may_be_skipped(spot)) spot = spot->parent;
    if (!spot->parent || spot->parent->node->kind != NODE_IF || spot->parent->parts.count != 2 ||
        !spot->parent->index || spot->parent->parent->node->kind != NODE_BLOCK)
        return false;
    const Node *test = without_parentheses(operand(spot->parent->node, 0));
    const Node *store = spot->parent->parent->parts.items[spot->parent->index - 1]->node;
    if ((!is_operator(test, NODE_UNARY, "!") && !is_operator(test, NODE_BINARY, "==")) ||
        !is_operator(store, NODE_ASSIGNMENT, "=") ||
        !same_expression(operand(test, 0), operand(store, 0)))
        return false;
    const Node *value = operand(store, 1);
    while (value->kind == NODE_CAST) value = operand(value, 0);
    const Function *allocator = called_function(value);
    return allocator && allocator->is_system && is_one_of(allocator->name, "malloc calloc realloc");
}

static bool indexes_by(const Spot *statement, const Node *count) {
    const Nodes nodes = evaluated_nodes(statement->node);
    EACH (node, nodes) {
        const Node *index = node->kind == NODE_SUBSCRIPT ? uncast(operand(node, 1)) : NULL;
        if (index && index->kind == NODE_STEP) index = operand(index, 0);
        if (index && same_expression(index, count)) return true;
    }
    return false;
}

// Whether it may be a call's own number, which its own code could then rely on.
static bool may_vary(const Flow *flow, const Spot *limit) {
    EACH (instance, body_of(flow, limit->function)->instances) {
        const Touches touches = touches_under(instance, limit);
        EACH (touch, touches) {
            const Root *root = touch.routes.items[0]->root;
            const Symbol *local = root->kind == ROOT_LOCAL ? root->variable : NULL;
            if (root->is_shared || (local && local->type->kind == TYPE_POINTER)) continue;
            if (!local || !local->parameter_number ||
                (!root->owner->caller && !is_invariant_parameter(flow->cycle, local)))
                return true;
        }
    }
    return false;
}

// Nor can it where the test is there for the next effect, as in `assert(n < MAX); out[n++] = x;`.
static bool is_check_of_capacity(const Flow *flow, const Spot *call) {
    const Spot *arm = call;
    while (arm->parent && !may_be_skipped(arm)) arm = arm->parent;
    const Spot *test = arm->parent ? inside_parentheses(arm->parent->parts.items[0]) : NULL;
    if (!test || !is_operator(test->node, NODE_BINARY, "< <= > >= == !=")) return false;
    const Spot *check = arm->parent;
    while (check->parent && !(check->is_cuttable && check->parent->node->kind == NODE_BLOCK))
        check = check->parent;
    if (!check->parent || check->index + 1 == check->parent->parts.count) return false;
    const Spot *next = check->parent->parts.items[check->index + 1];
    EACH (side, test->parts) {
        const Spot *limit = test->parts.items[1 - side_index];
        if (side->holds_state && indexes_by(next, side->node) && !may_vary(flow, limit))
            return true;
    }
    return false;
}

// GNU's `error` exits unless its status is zero.
static bool exits_by_status(const Node *call) {
    const Function *callee = called_function(call);
    long long status = 1;
    return callee && callee->is_system && is_one_of(callee->name, "error error_at_line") &&
           !(constant_value(operand(call, 1), &status) && !status);
}

static const char *why_call_fails(const Flow *flow, const Spot *spot) {
    const Node *node = spot->node;
    if (node->kind == NODE_NAME && node->symbol->is_thread_local)
        return format("it uses the thread-local '%s'", node->symbol->name);
    if (flow->changes_rounding && is_expression(node) && node->type->kind == TYPE_FLOATING)
        return "the calls change the rounding mode";
    if (!node->call) return NULL;
    const Summary *summary = node->call->callees.items[0].summary;
    if (summary->traits & EFFECT_JUMPS || summary->hazard.kind == HAZARD_ERRNO)
        return "it belongs to its own thread";
    const bool ends =
        (node->call->is_last_words && !node->call->is_exhaustion) || exits_by_status(node);
    return ends && !is_ended_by_state(spot) && !is_check_of_capacity(flow, spot)
               ? "it may end the program"
               : NULL;
}

static const char *why_held_fails(const Held *held) {
    // Its own activation could not be told from those that it starts.
    if (is_helper(held, held->instance)) return "it makes a recursive call";
    const char *why = hides_pointer_to_workspace(held)
                          ? "one of its values holds a pointer into the workspace"
                          : NULL;
    EACH (spot, held->spots) why = why ? why : why_call_fails(held->flow, spot);
    EACH (helper, held->helpers) {
        EACH (spot, helper->body->spots) why = why ? why : why_call_fails(held->flow, spot);
    }
    EACH (touch, held->touches) why = why ? why : why_touch_fails(held, &touch);
    EACH (local, held->instance->locals) {
        if (!why && is_captured(held, local->root) && has_other_way_in(held, local->root))
            why = format("it needs the address of %s", local->root->name);
    }
    return why;
}

const char *why_unstable(const Flow *flow, SharedEffect *effect) {
    EACH (instance, body_of(flow, effect->first->function)->instances) {
        const Held held = held_by(flow, effect, instance);
        const char *why = why_held_fails(&held);
        if (flow->workspaces.count && needs_workspaces(&held))
            effect->deferral.needs_workspaces = true;
        if (why) return why;
        if (publishes(&held)) note_own_memory(&held, OWN_MEMORY_KEPT);
    }
    return NULL;
}
