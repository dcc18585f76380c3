#include "sharing/declared.h"

#include "effects/variables.h"

Route *declared_place(Flow *flow, const Annotation *annotation, const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    if (lvalue->kind == NODE_NAME) {
        const Symbol *variable = lvalue->symbol;
        return variable->kind == SYMBOL_GLOBAL && !variable->is_thread_local
                   ? variable_route(flow, NULL, variable)
                   : NULL;
    }
    if (lvalue->kind == NODE_SUBSCRIPT || is_operator(lvalue, NODE_UNARY, "*"))
        return declared_target(flow, annotation, operand(lvalue, 0));
    if (lvalue->kind != NODE_MEMBER) return NULL;
    Route *whole = (same(lvalue->spelling, ".") ? declared_place : declared_target)(
        flow, annotation, operand(lvalue, 0));
    return whole ? route_to_member(whole, lvalue) : NULL;
}

Route *declared_target(Flow *flow, const Annotation *annotation, const Node *pointer) {
    pointer = uncast(pointer);
    if (is_operator(pointer, NODE_UNARY, "&"))
        return declared_place(flow, annotation, operand(pointer, 0));
    const Symbol *parameter = named_symbol(pointer);
    if (parameter && parameter->parameter_number) {
        Instance *instance = body_of(flow, annotation->function)->instances.items[0];
        const Routes held = variable_route(flow, instance, parameter)->holds;
        const bool is_fixed = is_assigned_once(parameter) && held.count == 1 &&
                              held.items[0]->root->kind == ROOT_PARAMETER;
        return is_fixed ? held.items[0] : NULL;
    }
    Route *place = declared_place(flow, annotation, pointer);
    return place && pointer->type->kind == TYPE_POINTER ? route_through(place) : place;
}

Flow *follow_for_annotations(const Cycle *cycle) {
    Flow *flow = follow_pointers(cycle);
    if (!flow) {
        refuse(cycle->functions.items[0], 0,
               "it has a workspace or a bound, and its pointers lead to too many places to follow",
               "move the helpers that use neither to another file");
    }
    return flow;
}

void find_declared(Flow *flow) {
    EACH (workspace, flow->cycle->workspaces)
        PUSH(flow->workspaces, declared_target(flow, &workspace, workspace.subject));
    EACH (bound, flow->cycle->bounds)
        PUSH(flow->bounds, declared_place(flow, &bound, bound.subject));
}

bool may_be_in_workspace(const Flow *flow, const Route *route) {
    EACH (workspace, flow->workspaces) {
        if (workspace && routes_overlap(workspace, route)) return true;
    }
    return false;
}

bool is_in_workspace(const Flow *flow, const Route *route) {
    EACH (workspace, flow->workspaces) {
        if (route && is_part_of(route, workspace)) return true;
    }
    return false;
}

bool may_lead_into_workspace(const Flow *flow, Routes routes) {
    EACH (route, routes) {
        if (may_be_in_workspace(flow, route)) return true;
    }
    return false;
}

bool leads_into_workspace(const Flow *flow, Routes routes) {
    EACH (route, routes) {
        if (!is_in_workspace(flow, route)) return false;
    }
    return routes.count > 0;
}
