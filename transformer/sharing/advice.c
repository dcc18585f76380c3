#include "sharing/advice.h"

#include "analysis/control.h"
#include "effects/variables.h"
#include "front/read.h"
#include "sharing/declared.h"
#include "sharing/flags.h"
#include "sharing/restoring.h"

#include <string.h>

// Where a statement of the cycle stands among its calls.
typedef struct {
    bool precedes, follows;
} Order;

static Order order_of(const Spot *spot) {
    const Graph *graph = spot->function->graph;
    Order order = {0};
    EACH (site, graph->sites) {
        const Range call = site->op->node ? site->op->node->range : site->op->loop->node->range;
        EACH (op, graph->ops) {
            if (!op->node || op->site || !range_contains(op->node->range, spot->node->range))
                continue;
            order.precedes = order.precedes || (op->offset < call.end &&
                                                bits_has(reachable_after(op), site->op->number));
            order.follows = order.follows || (op->offset > call.start &&
                                              bits_has(reachable_after(site->op), op->number));
        }
    }
    return order;
}

// As in `board[row] = column;`, where each call goes one row further.
static bool is_overwritten_by_level(const Touch *write) {
    const Node *place = write->spot->node;
    const Node *store = write->spot->parent->node;
    const Symbol *level = place->kind == NODE_SUBSCRIPT ? named_symbol(operand(place, 1)) : NULL;
    if (!level || !level->parameter_number || write->instance->caller ||
        !is_operator(store, NODE_ASSIGNMENT, "="))
        return false;
    const char *direction = NULL;
    EACH (call, write->spot->function->nodes) {
        // An element that is read first may be a mark that is meant to stay.
        if (call->range.end <= place->range.start && same_expression(call, place)) return false;
        if (called_function(call) != write->spot->function) continue;
        const Node *next = uncast(operand(call, level->parameter_number));
        if (!is_operator(next, NODE_BINARY, "+ -") || named_symbol(operand(next, 0)) != level ||
            !operand(next, 1)->is_constant || (direction && !same(direction, next->spelling)))
            return false;
        direction = next->spelling;
    }
    return true;
}

// The start of the array or object that the route lies in.
static Route *container_of(Route *route) {
    while (route->step == ROUTE_MEMBER || route->step == ROUTE_ONWARD) route = route->parent;
    return route;
}

static bool is_among(Routes routes, const Route *route) {
    EACH (other, routes) {
        if (routes_overlap(other, route)) return true;
    }
    return false;
}

static long long constant_stored(const Touch *write) {
    const Node *store = write->spot->parent->node;
    return is_operator(store, NODE_ASSIGNMENT, "=") && operand(store, 1)->is_constant
               ? operand(store, 1)->value
               : 0;
}

// A helper may name the place in any way, but the function itself spells an undo like its move.
static bool may_undo(Touches moves, const Touch *write) {
    // A value that is worked out from other elements is a result.
    const Touches beside = touches_under(write->instance, write->spot->parent);
    EACH (read, beside) {
        if (read.access.kind == ACCESS_READ && read.routes.items[0] == write->routes.items[0] &&
            read.spot->parent->node->kind == NODE_BINARY &&
            !same_expression(read.spot->node, write->spot->node))
            return false;
    }
    EACH (move, moves) {
        if (routes_overlap(move.routes.items[0], write->routes.items[0]) &&
            (move.instance->caller || write->instance->caller ||
             move.spot->node->kind != write->spot->node->kind ||
             same_expression(move.spot->node, write->spot->node)))
            return true;
    }
    return false;
}

// As from grey to black: the second store puts nothing back.
static bool moves_on(Touches moves, const Touch *write) {
    EACH (move, moves) {
        if (move.routes.items[0] == write->routes.items[0] && constant_stored(&move) > 0 &&
            constant_stored(write) == constant_stored(&move) + 1)
            return true;
    }
    return false;
}

// What is changed before a call, and changed back after it or else overwritten.
static Routes find_boards(const Flow *flow, const Function *function) {
    const Instance *instance = body_of(flow, function)->instances.items[0];
    Routes made = {0};
    Routes boards = {0};
    Routes results = {0}; // written only where no call is made
    Touches moves = {0};
    Touches pushes = {0};
    EACH (spot, instance->body->spots) {
        if (!is_statement(spot) && spot->parent->node->kind != NODE_IF) continue;
        const Touches touches =
            is_expression(spot->node) ? touches_under(instance, spot) : (Touches){0};
        EACH (write, touches) {
            Route *route = write.routes.items[0];
            if (write.access.kind != ACCESS_WRITE ||
                write.access.clues.evidence == EVIDENCE_ASSUMED || !route->root->is_shared ||
                route->root->kind > ROOT_PARAMETER || may_be_in_workspace(flow, route))
                continue;
            const Order order = order_of(spot);
            const bool is_undone = order.follows && may_undo(moves, &write);
            if (is_undone && moves_on(pushes, &write)) return (Routes){0};
            if (!order.precedes && !order.follows && route->step == ROUTE_MEMBER)
                add_route(&results, route);
            if (is_undone || (order.precedes && is_overwritten_by_level(&write)))
                add_route(&boards, container_of(route));
            if (order.precedes) add_route(&made, route);
            if (order.precedes) PUSH(moves, write);
            if (order.precedes && write.spot->node->kind == NODE_SUBSCRIPT) PUSH(pushes, write);
        }
    }
    // As in `stack[top++] = x;`, where `top` is put back.
    EACH (push, pushes) {
        const Touches index = touches_under(push.instance, push.spot->parts.items[1]);
        EACH (read, index) {
            if (read.access.kind == ACCESS_WRITE && is_among(boards, read.routes.items[0]))
                add_route(&boards, container_of(push.routes.items[0]));
        }
    }
    EACH (result, results) {
        if (!is_among(made, result) && is_among(boards, container_of(result))) return (Routes){0};
    }
    EACH (board, boards) {
        if (find_lasting_change(flow, board, is_watched_flag).write) return (Routes){0};
    }
    return boards;
}

static bool is_indexed(const Function *function, const Symbol *pointer) {
    EACH (node, function->nodes) {
        if ((node->kind == NODE_SUBSCRIPT || is_operator(node, NODE_BINARY, "+")) &&
            named_symbol(operand(node, 0)) == pointer)
            return true;
    }
    return false;
}

// From the arrays that callers pass, if they agree.
static const char *count_passed(const Function *function, const Symbol *parameter) {
    const size_t element = parameter->type->element->size;
    const char *count = NULL;
    EACH (caller, function->cycle->unit->functions) {
        read_body(caller);
        EACH (call, caller->nodes) {
            const Node *argument =
                caller->cycle != function->cycle && called_function(call) == function
                    ? uncast(operand(call, parameter->parameter_number))
                    : NULL;
            if (!argument) continue;
            const char *own = "COUNT";
            if (is_operator(argument, NODE_UNARY, "&") && named_symbol(operand(argument, 0)))
                own = "1";
            if (argument->type->kind == TYPE_POINTER &&
                parameter->type->element->kind == TYPE_RECORD && !is_indexed(function, parameter))
                own = "1";
            if (argument->type->kind == TYPE_ARRAY && argument->type->size && element)
                own = format("%zu", argument->type->size / element);
            count = !count || same(count, own) ? own : "COUNT";
        }
    }
    if (count) return count;
    return parameter->type->element->kind == TYPE_RECORD && !is_indexed(function, parameter)
               ? "1"
               : "COUNT";
}

static const Symbol *parameter_to(Flow *flow, const Function *function, const Route *route) {
    EACH (parameter, function->parameters) {
        const Routes held =
            variable_route(flow, body_of(flow, function)->instances.items[0], parameter)->holds;
        if (held.count == 1 && held.items[0] == route) return parameter;
    }
    return NULL;
}

// Adds the lines for the board, and for what holds it. Returns its pointer's text, or null.
static const char *add_lines(Flow *flow, const Function *function, Route *board, Strings *lines) {
    const Symbol *global = board->root->variable;
    const char *pointer = NULL;
    const char *count = "COUNT";
    if (board->parent && board->parent->member &&
        board->parent->parent == container_of(board->parent)) {
        const char *holder = add_lines(flow, function, board->parent->parent, lines);
        if (!holder) return NULL;
        pointer = holder[0] == '&' ? format("%s.%s", holder + 1, board->parent->member->name)
                                   : format("%s->%s", holder, board->parent->member->name);
    } else if (global && !global->is_block_scope && board->length <= 1) {
        const bool is_array = global->type->kind == TYPE_ARRAY;
        pointer = format(is_array || board->length ? "%s" : "&%s", global->name);
        if (!board->length)
            count = is_array ? format("sizeof %s / sizeof *%s", pointer, pointer) : "1";
    } else if (parameter_to(flow, function, board)) {
        pointer = parameter_to(flow, function, board)->name;
        count = count_passed(function, parameter_to(flow, function, board));
    }
    const char *line = pointer ? format("HB_WORKSPACE(%s, %s);", pointer, count) : NULL;
    if (line && !is_in_workspace(flow, board) && !contains_string(*lines, line)) PUSH(*lines, line);
    return pointer;
}

const char *workspace_advice(const Cycle *cycle) {
    Flow *flow = follow_pointers(cycle);
    if (!flow) return NULL;
    EACH (function, cycle->functions) {
        const Routes boards = find_boards(flow, function);
        Strings lines = {0};
        EACH (board, boards) add_lines(flow, function, board, &lines);
        if (!lines.count) continue;
        const char *text = join(lines, " ");
        return format("if each call leaves what it changes in place as it found it, or what it "
                      "leaves is written again before it is read, add '%s' at the top of '%s'%s",
                      text, function->name,
                      strstr(text, "COUNT") ? ", where COUNT is the number of elements" : "");
    }
    return NULL;
}
