#include "sharing/flow.h"

#include "effects/effects.h"
#include "effects/variables.h"
#include "sharing/bodiless.h"
#include "sharing/declared.h"
#include "sharing/invariants.h"
#include "support/arena.h"

// Past this, a helper's further calls share its first instance.
enum { MAX_INSTANCES = 400 };
// Structs that link to each other in many ways have exponentially many routes.
enum { MAX_TARGETS = 128, MAX_EXTRA_ROUTES = 8192 };

static Routes value_at(Flow *flow, Instance *instance, const Spot *spot);

static Routes only(Route *route) {
    Routes routes = {0};
    PUSH(routes, route);
    return routes;
}

const Body *body_of(const Flow *flow, const Function *function) {
    EACH (body, flow->bodies) {
        if (body->function == function) return body;
    }
    return NULL;
}

static Instance *new_instance(Flow *flow, Function *function, const Instance *caller) {
    Body *body = (Body *)body_of(flow, function);
    if (!body) {
        body = NEW(Body);
        *body = (Body){.function = function, .spots = spots_of(function)};
        PUSH(flow->bodies, body);
    }
    Instance *instance = NEW(Instance);
    *instance =
        (Instance){.body = body, .caller = caller, .visits = NEW_ARRAY(Visit, body->spots.count)};
    PUSH(body->instances, instance);
    PUSH(flow->instances, instance);
    return instance;
}

static Instance *instance_for_call(Flow *flow, Instance *caller, const Spot *call,
                                   Function *function) {
    if (function->cycle == flow->cycle) return body_of(flow, function)->instances.items[0];
    Instances *callees = &caller->visits[call->position].callees;
    EACH (known, *callees) {
        if (known->body->function == function) return known;
    }
    const Body *body = body_of(flow, function);
    Instance *found =
        body && flow->instances.count > MAX_INSTANCES ? body->instances.items[0] : NULL;
    for (const Instance *open = caller; open; open = open->caller) {
        if (open->body == body) found = (Instance *)open;
    }
    if (!found) found = new_instance(flow, function, caller);
    PUSH(*callees, found);
    return found;
}

static Routes variable_place(Flow *flow, Instance *instance, const Symbol *variable) {
    const bool is_local = variable->kind == SYMBOL_LOCAL;
    Routes *known = is_local ? &instance->locals : &flow->globals;
    EACH (route, *known) {
        if (route->root->variable == variable) return only(route);
    }
    PUSH(*known, new_root((Root){.kind = is_local ? ROOT_LOCAL : ROOT_GLOBAL,
                                 .name = format("'%s'", variable->name),
                                 .variable = variable,
                                 .owner = is_local ? instance : NULL,
                                 .is_shared = !is_local && !variable->is_thread_local}));
    return only(LAST(*known));
}

Route *variable_route(Flow *flow, Instance *instance, const Symbol *variable) {
    return variable_place(flow, instance, variable).items[0];
}

void store_pointers(Flow *flow, Routes places, Routes targets) {
    EACH (place, places) {
        flow->has_grown = add_routes(&place->holds, targets) || flow->has_grown;
        EACH (target, targets) add_route(&target->root->keepers, place);
    }
}

bool may_overlap_at(const Instance *instance, const Spot *spot) {
    return instance->may_overlap || (!instance->caller && spot->is_in_hb_for);
}

bool is_local_touch(const Touch *touch) {
    EACH (route, touch->routes) {
        if (route->root->kind != ROOT_LOCAL) return false;
    }
    return true;
}

bool is_of_last_words(const Touch *touch) {
    const CallFacts *call = touch->spot->node->call;
    return call && call->is_last_words && !touch->spot->is_under_mark;
}

void add_touch(const Flow *flow, Instance *instance, const Spot *spot, Routes routes,
               Access access) {
    if (!may_overlap_at(instance, spot)) return;
    Touch touch = {.spot = spot, .instance = instance, .access = access};
    add_routes(&touch.routes, routes);
    if (spot->is_under_mark && !is_local_touch(&touch)) add_route(&touch.routes, flow->marks);
    if (touch.routes.count) PUSH(instance->touches, touch);
}

static void touch_place(const Flow *flow, Instance *instance, const Spot *spot, Routes places,
                        AccessKind kind) {
    spot = inside_parentheses(spot);
    if (is_constant_global(enclosing_variable(spot->node))) return;
    const Access access = {.kind = kind,
                           .path = last_leg(path_of(spot->node, READING_EXACT)),
                           .type = spot->node->type};
    add_touch(flow, instance, spot, places.count ? places : only(flow->elsewhere), access);
}

static Routes value_of_parts(Flow *flow, Instance *instance, const Spot *spot) {
    Routes all = {0};
    EACH (part, spot->parts) add_routes(&all, value_at(flow, instance, part));
    return all;
}

static Routes place_at(Flow *flow, Instance *instance, const Spot *spot) {
    const Node *node = spot->node;
    if (node->kind == NODE_PARENTHESES || is_operator(node, NODE_UNARY, "__real __imag") ||
        (node->kind == NODE_CHOICE && spot->parts.count == 1))
        return place_at(flow, instance, spot->parts.items[0]);
    if (node->kind == NODE_NAME && is_variable(node->symbol))
        return variable_place(flow, instance, node->symbol);
    if (node->kind == NODE_MEMBER && is_lvalue(node)) {
        const Routes wholes =
            (same(node->spelling, ".") ? place_at : value_at)(flow, instance, spot->parts.items[0]);
        Routes members = {0};
        EACH (whole, wholes) add_route(&members, route_to_member(whole, node));
        return members;
    }
    if (node->kind == NODE_SUBSCRIPT || is_operator(node, NODE_UNARY, "*")) {
        Routes targets = {0};
        EACH (part, spot->parts) {
            const bool is_vector =
                part->node->type->kind == TYPE_OTHER && !part->node->type->is_atomic;
            const Routes own = (is_vector ? place_at : value_at)(flow, instance, part);
            if (is_vector || pointee_of(part->node)) add_routes(&targets, own);
        }
        return spanning(targets, node->type->size);
    }
    // A literal, or a part of a value, is an unnamed local.
    Visit *visit = &instance->visits[spot->position];
    if (!visit->block)
        visit->block = new_root((Root){.kind = ROOT_LOCAL, .name = "a literal", .owner = instance});
    store_pointers(flow, only(visit->block), value_of_parts(flow, instance, spot));
    return only(visit->block);
}

static Routes follow_assignment(Flow *flow, Instance *instance, const Spot *spot) {
    const Spot *target = spot->parts.items[0];
    const Routes places = place_at(flow, instance, target);
    Routes value = {0};
    if (spot->parts.count > 1) add_routes(&value, value_at(flow, instance, spot->parts.items[1]));
    const bool is_update = !same(spot->node->spelling, "=");
    if (is_update) touch_place(flow, instance, target, places, ACCESS_READ);
    touch_place(flow, instance, target, places, ACCESS_WRITE);
    store_pointers(flow, places, value);
    return is_update ? loaded_from(places, target->node->type->holds_pointers) : value;
}

static void set_flag(Flow *flow, bool *flag, bool is_wanted) {
    flow->has_grown = flow->has_grown || (is_wanted && !*flag);
    *flag = *flag || is_wanted;
}

// `given` has a set for each argument.
static Routes enter(Flow *flow, Instance *caller, const Spot *call, Callee callee,
                    const Routes *given) {
    Instance *instance = instance_for_call(flow, caller, call, callee.function);
    const size_t count = callee.given == GIVEN_VARIABLE ? 1 : arguments_of(call->node).count;
    Routes all = {0};
    for (size_t i = 0; i < count; i++) add_routes(&all, given[i]);
    if (callee.given == GIVEN_ANYTHING) add_route(&all, flow->elsewhere);
    EACH (parameter, callee.function->parameters) {
        const bool is_direct = callee.given == GIVEN_ARGUMENTS && parameter_index < count;
        // Code without a body does not call back with an address in a narrower number.
        if (!is_direct && !parameter->type->holds_pointers &&
            parameter->type->size < sizeof(void *))
            continue;
        store_pointers(flow, variable_place(flow, instance, parameter),
                       is_direct ? given[parameter_index] : all);
    }
    if (callee.function->cycle == flow->cycle) return instance->result;
    set_flag(flow, &instance->may_overlap, may_overlap_at(caller, call));
    set_flag(flow, &instance->may_run_alone,
             !may_overlap_at(caller, call) || caller->may_run_alone);
    if (callee.given != GIVEN_ARGUMENTS) instance->body->is_called_back = true;
    return instance->result;
}

static Routes follow_call(Flow *flow, Instance *instance, const Spot *spot) {
    const Node *node = spot->node;
    const size_t first = node->kind == NODE_CALL;
    Routes *given = NEW_ARRAY(Routes, spot->parts.count + 1);
    if (node->kind == NODE_VARIABLE) {
        given[0] = variable_place(flow, instance, node->symbol);
    } else {
        EACH (part, spot->parts) {
            const Routes value = value_at(flow, instance, part);
            if (part_index >= first) given[part_index - first] = value;
        }
    }
    Routes result = {0};
    EACH (callee, node->call->callees) {
        const bool has_body = callee.function != NULL;
        if (has_body) add_routes(&result, enter(flow, instance, spot, callee, given));
        if (has_body && callee.function->is_variadic)
            follow_extra_arguments(flow, instance, spot, callee, given);
        if (!has_body) add_routes(&result, follow_bodiless(flow, instance, spot, callee, given));
    }
    const bool is_own = called_function(node) && called_function(node)->cycle == flow->cycle;
    if (spot->is_under_mark && !is_own)
        add_touch(flow, instance, spot, only(flow->marks), (Access){.kind = ACCESS_READ});
    return result;
}

static Routes follow_lvalue(Flow *flow, Instance *instance, const Spot *spot) {
    const Routes places = place_at(flow, instance, spot);
    const Type *type = spot->node->type;
    if (type->kind == TYPE_ARRAY || type->kind == TYPE_FUNCTION) return places;
    touch_place(flow, instance, spot, places, ACCESS_READ);
    return loaded_from(places, type->holds_pointers);
}

static Routes follow_operator(Flow *flow, Instance *instance, const Spot *spot) {
    const Node *node = spot->node;
    Routes value = {0};
    EACH (part, spot->parts) {
        const Routes own = value_at(flow, instance, part);
        const bool is_test = node->kind == NODE_CONDITIONAL && !part_index && spot->parts.count > 2;
        const bool is_offset =
            node->kind == NODE_BINARY && pointee_of(node) && !pointee_of(part->node);
        if (!is_test && !is_offset) add_routes(&value, own);
    }
    const bool compares = is_operator(node, NODE_BINARY, "== != < <= > >= && ||") ||
                          is_operator(node, NODE_UNARY, "!") ||
                          (is_operator(node, NODE_BINARY, "-") && pointee_of(operand(node, 1)));
    if (node->kind == NODE_CAST && node->type->kind == TYPE_POINTER && spot->parts.count &&
        !pointee_of(operand(node, 0)) && !operand(node, 0)->is_constant)
        add_route(&value, flow->elsewhere);
    return compares ? (Routes){0} : value;
}

// The lengths under a sizeof or in a typedef are no spots, so they are taken to read all that their
// names lead to.
static void follow_hidden_lengths(Flow *flow, Instance *instance, const Spot *spot) {
    const Node *node = spot->node;
    if (node->is_constant || (node->kind != NODE_SIZEOF && node->kind != NODE_DECLARED_NAME))
        return;
    EACH (length, node->mentions) {
        const bool is_computed = length->type && is_scalar(length->type) && !length->is_constant;
        const Nodes inside = is_computed ? evaluated_nodes(length) : (Nodes){0};
        EACH (part, inside) {
            Routes read = {0};
            if (part->kind == NODE_NAME && is_variable(part->symbol))
                read = reachable_from(variable_place(flow, instance, part->symbol));
            if (part->kind == NODE_CALL) {
                read = only(flow->marks);
                flow->calls_unknown_code = true;
            }
            add_touch(flow, instance, spot, read, (Access){.kind = ACCESS_READ});
        }
    }
}

static Routes follow(Flow *flow, Instance *instance, const Spot *spot) {
    const Node *node = spot->node;
    if (node->is_annotation) return (Routes){0};
    follow_hidden_lengths(flow, instance, spot);
    if (node->kind == NODE_VARIABLE) {
        store_pointers(flow, variable_place(flow, instance, node->symbol),
                       value_of_parts(flow, instance, spot));
    }
    if (node->call) return follow_call(flow, instance, spot);
    if (node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP)
        return follow_assignment(flow, instance, spot);
    if (is_operator(node, NODE_UNARY, "&")) return place_at(flow, instance, spot->parts.items[0]);
    if (is_expression(node) && node->kind != NODE_PARENTHESES && is_lvalue(node))
        return follow_lvalue(flow, instance, spot);
    if (node->kind == NODE_VARIABLE) return (Routes){0};
    const Routes value = follow_operator(flow, instance, spot);
    if (node->kind == NODE_RETURN)
        flow->has_grown = add_routes(&instance->result, value) || flow->has_grown;
    if (is_expression(node)) return value;
    // As the body of a statement expression, it has the value of its last statement.
    return spot->parts.count ? instance->visits[LAST(spot->parts)->position].value : value;
}

static Routes value_at(Flow *flow, Instance *instance, const Spot *spot) {
    if (flow->is_tangled) return (Routes){0};
    const Routes value = follow(flow, instance, spot);
    flow->is_tangled = flow->is_tangled || value.count > MAX_TARGETS;
    return instance->visits[spot->position].value = value;
}

static void start_parameters(Flow *flow) {
    const Invariants invariants = find_invariants(flow->cycle);
    EACH (invariant, invariants) {
        Route *route =
            new_root((Root){.kind = ROOT_PARAMETER,
                            .name = format("what '%s' leads to", invariant.items[0]->name),
                            .is_shared = true});
        EACH (instance, flow->instances) {
            EACH (parameter, instance->body->function->parameters) {
                if (contains_symbol(invariant, parameter) && parameter->type->holds_pointers)
                    store_pointers(flow, variable_place(flow, instance, parameter), only(route));
            }
        }
    }
    EACH (instance, flow->instances) {
        EACH (parameter, instance->body->function->parameters) {
            const Routes place = variable_place(flow, instance, parameter);
            if (parameter->type->holds_pointers && !place.items[0]->holds.count)
                store_pointers(flow, place, only(flow->elsewhere));
        }
    }
}

static Route *new_order(const char *name) {
    return new_root((Root){.kind = ROOT_ORDER, .name = name, .is_shared = true});
}

void index_touches(const Instance *instance) {
    for (size_t i = 0; i < instance->body->spots.count; i++) instance->visits[i].touches_end = 0;
    EACH (touch, instance->touches) {
        Visit *visit = &instance->visits[touch.spot->position];
        if (!visit->touches_end) visit->first_touch = touch_index;
        visit->touches_end = touch_index + 1;
    }
}

// Beyond the one that each touch has.
static size_t extra_routes(const Flow *flow) {
    size_t count = 0;
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) count += touch.routes.count - 1;
    }
    return count;
}

Flow *follow_pointers(const Cycle *cycle) {
    Flow *flow = NEW(Flow);
    *flow = (Flow){.cycle = cycle,
                   .elsewhere = new_root((Root){.kind = ROOT_ELSEWHERE, .name = "memory"}),
                   .streams = new_order("a stream"),
                   .generators = new_order("the C library's state"),
                   .marks = new_order("what HB_ORDERED marks")};
    EACH (function, cycle->functions) {
        EACH (node, function->nodes)
            flow->recurses = flow->recurses || is_recursive_call(function, node);
    }
    EACH (function, cycle->functions)
        new_instance(flow, function, NULL)->may_overlap = flow->recurses;
    start_parameters(flow);
    do {
        flow->has_grown = false;
        EACH (instance, flow->instances) {
            instance->touches = (Touches){0};
            value_at(flow, instance, instance->body->spots.items[0]);
        }
        flow->is_tangled = flow->is_tangled || extra_routes(flow) > MAX_EXTRA_ROUTES;
    } while (flow->has_grown && !flow->is_tangled);
    if (flow->is_tangled) return NULL;
    find_declared(flow);
    EACH (instance, flow->instances) settle_outside_calls(flow, instance);
    EACH (instance, flow->instances) index_touches(instance);
    return flow;
}

static void add_touches(const Instance *instance, const Spot *spot, Instances *seen,
                        Touches *touches) {
    size_t first = SIZE_MAX;
    size_t end = 0;
    for (size_t position = spot->position; position < spot->end; position++) {
        const Visit *visit = &instance->visits[position];
        if (visit->touches_end && visit->first_touch < first) first = visit->first_touch;
        if (visit->touches_end > end) end = visit->touches_end;
    }
    for (size_t i = first; i < end; i++) {
        const Touch *touch = &instance->touches.items[i];
        if (lies_in(touch->spot, spot)) PUSH(*touches, *touch);
    }
    for (size_t position = spot->position; position < spot->end; position++) {
        EACH (callee, instance->visits[position].callees) {
            bool is_seen = false;
            EACH (known, *seen) is_seen = is_seen || known == callee;
            if (is_seen) continue;
            PUSH(*seen, callee);
            add_touches(callee, callee->body->spots.items[0], seen, touches);
        }
    }
}

Touches touches_under(const Instance *instance, const Spot *spot) {
    Touches touches = {0};
    add_touches(instance, spot, &(Instances){0}, &touches);
    return touches;
}
