#include "sharing/workspaces.h"

#include "effects/summaries.h"
#include "front/read.h"
#include "sharing/bodiless.h"
#include "sharing/copyable.h"
#include "sharing/declared.h"
#include "sharing/ends.h"
#include "sharing/flags.h"
#include "sharing/terminators.h"

#include <string.h>

// What all the instances of one function do at one spot.
typedef struct {
    bool is_touched, is_touched_elsewhere;
    bool points, points_elsewhere;
} Sighting;

static Sighting sighting_at(const Flow *flow, const Body *body, const Spot *spot) {
    Sighting seen = {0};
    EACH (instance, body->instances) {
        const Routes value = instance->visits[spot->position].value;
        const bool is_within = leads_into_workspace(flow, value);
        *(is_within ? &seen.points : &seen.points_elsewhere) = true;
        EACH (touch, instance->touches) {
            if (touch.spot != spot) continue;
            *(leads_into_workspace(flow, touch.routes) ? &seen.is_touched
                                                       : &seen.is_touched_elsewhere) = true;
        }
    }
    return seen;
}

static void mark_body(const Flow *flow, const Body *body) {
    const CycleSet own = flow->cycle->workspace_bit;
    EACH (spot, body->spots) {
        const Sighting seen = sighting_at(flow, body, spot);
        WorkspaceMarks *marks = &spot->node->workspace;
        if (seen.is_touched && !seen.is_touched_elsewhere && !spot->node->call)
            marks->lies_within |= own;
        if (seen.points && !seen.points_elsewhere) marks->points_within |= own;
        bool is_always_move = spot->node->kind == NODE_CALL;
        EACH (instance, body->instances)
            is_always_move = is_always_move && is_move(flow, instance, spot);
        if (is_always_move) marks->is_move |= own;
    }
}

// A call of the cycle's own leaves the workspaces as it found them.
static void mark_uses(const Flow *flow, const Instance *instance) {
    EACH (spot, instance->body->spots) {
        const Touches touches = touches_under(instance, spot);
        EACH (touch, touches) {
            const bool is_own =
                touch.instance == instance ? touch.spot == spot : !!spot->node->call;
            if (!is_own || is_recursive_call(spot->function, spot->node) ||
                !may_lead_into_workspace(flow, touch.routes))
                continue;
            WorkspaceMarks *marks = &spot->node->workspace;
            *(touch.access.kind == ACCESS_READ ? &marks->reads : &marks->writes) = true;
        }
    }
}

static void mark_globals(const Flow *flow, Cycle *cycle) {
    EACH (workspace, cycle->workspaces) {
        const Symbol *global = flow->workspaces.items[workspace_index]->root->variable;
        if (!global) continue;
        const Functions users = users_of(flow, &workspace, global);
        EACH (user, users) {
            if (!contains_symbol(user->copied_globals, global))
                PUSH(user->copied_globals, (Symbol *)global);
            if (flow->calls_outside && user->cycle != cycle && has_unseen_callers(user, cycle))
                cycle->has_outside_users = true;
        }
    }
}

static bool is_zero(const Node *node) { return uncast(node)->is_constant && !uncast(node)->value; }

// As in `while (*p)`, or in the base case `if (!s[at])`.
static bool looks_for_terminator(const Spot *read) {
    const Spot *test = read;
    while (test->parent->node->kind == NODE_PARENTHESES ||
           is_operator(test->parent->node, NODE_UNARY, "!") ||
           (is_operator(test->parent->node, NODE_BINARY, "== !=") &&
            is_zero(operand(test->parent->node, !test->index))))
        test = test->parent;
    for (; is_operator(test->parent->node, NODE_BINARY, "&&") && !test->index;
         test = test->parent) {
        // With a limit of its own, it needs none.
        if (is_operator(without_parentheses(operand(test->parent->node, 1)), NODE_BINARY,
                        "< <= > >="))
            return false;
    }
    const Spot *user = test->parent;
    return !is_dropped(test) &&
           (is_loop(user->node) ||
            (user->node->kind == NODE_IF && user->parent->position == 0 && test->function->cycle));
}

// As in "%.*s".
static bool limits_a_string(const char *text) {
    for (const char *at = strchr(text, '.'); at; at = strchr(at + 1, '.')) {
        if (at[1 + strspn(at + 1, "*0123456789")] == 's') return true;
    }
    return false;
}

// The C library has no other way to know where to stop, unless it is given a size.
static bool reads_to_terminator(const Spot *call) {
    const bool has_format = strstr(called_function(call->node)->name, "printf") != NULL;
    const Nodes arguments = arguments_of(call->node);
    EACH (argument, arguments) {
        if (has_format ? argument->kind == NODE_STRING && call->function->is_in_main_file &&
                             limits_a_string(source_text(unit_of(call->function), argument->range))
                       : argument->converted_type->kind == TYPE_INTEGER)
            return false;
    }
    return true;
}

static bool may_store_terminator(const Flow *flow, const Touch *write) {
    const Spot *spot = write->spot;
    const Function *callee = called_function(spot->node);
    if (callee && callee->is_system && is_one_of(callee->name, "memmove memcpy")) {
        return !leads_into_workspace(flow,
                                     write->instance->visits[spot->parts.items[2]->position].value);
    }
    const Node *user = spot->parent->node;
    return callee || (is_operator(user, NODE_ASSIGNMENT, "=") && is_zero(operand(user, 1)));
}

// The count may cover only the part of a string that changes. Its terminator must be there from the
// start if the calls store none.
static bool is_terminated_text(const Flow *flow, const Annotation *declared, const Route *route) {
    bool is_text = false;
    bool is_scanned = false;
    bool holds_numbers = false;
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (touch.routes.items[0] != route) continue;
            const Function *callee = called_function(touch.spot->node);
            const bool writes = touch.access.kind != ACCESS_READ;
            if (writes && may_store_terminator(flow, &touch)) return false;
            is_text = is_text ||
                      (callee && callee->is_system && !writes && reads_to_terminator(touch.spot));
            if (touch.spot->node->call) continue;
            is_scanned = is_scanned || (!writes && looks_for_terminator(touch.spot));
            holds_numbers = holds_numbers || (writes && !is_operator(touch.spot->parent->node,
                                                                     NODE_ASSIGNMENT, "="));
        }
    }
    return (is_text || (is_scanned && !holds_numbers)) &&
           same(declared->subject->type->element->identity, "char");
}

// A call from outside can be promoted only if its function declares all that any other does.
static bool declares_all(const Flow *flow, const Function *function) {
    EACH (wanted, flow->workspaces) {
        bool is_declared = false;
        EACH (workspace, flow->cycle->workspaces) {
            is_declared = is_declared || (workspace.function == function &&
                                          flow->workspaces.items[workspace_index] == wanted);
        }
        if (!is_declared) return false;
    }
    return true;
}

void mark_workspaces(Cycle *cycle, size_t number) {
    if (number >= SET_BITS) {
        refuse(cycle->functions.items[0], 0,
               format("its file has more than the limit of %d functions with workspaces", SET_BITS),
               "split the file");
        return;
    }
    Flow *flow = follow_for_annotations(cycle);
    if (!flow || !check_copyable(flow)) return;
    cycle->workspace_bit = set_of(number);
    EACH (body, flow->bodies) mark_body(flow, body);
    EACH (function, cycle->functions) {
        const Instance *instance = body_of(flow, function)->instances.items[0];
        mark_uses(flow, instance);
        mark_ends(flow, instance);
        function->declares_all_workspaces = declares_all(flow, function);
    }
    mark_globals(flow, cycle);
    cycle->is_pinned = is_measured_from_memory(flow);
    EACH (declared, cycle->workspaces) {
        Annotation *found = &cycle->workspaces.items[declared_index];
        const Route *route = flow->workspaces.items[declared_index];
        found->is_text = is_terminated_text(flow, &declared, route);
        found->is_stored_past = stores_at_count(flow, &declared, route);
        found->flags = find_flags(flow, &declared, route);
        cycle->has_flags = cycle->has_flags || found->flags.count;
    }
    summarise_again(cycle->functions.items[0]);
}
