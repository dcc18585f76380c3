#include "effects/first_use.h"

#include "effects/summary.h"
#include "support/text.h"

// A bit for each member that has been met. All of them stand for the whole.
typedef uint64_t Parts;
#define WHOLE (~(Parts)0)

// A call that is being looked into, and what it is so far believed to set.
typedef struct Pending Pending;
struct Pending {
    const Symbol *parameter;
    Parts sets;
    const Pending *outer;
};

typedef struct {
    const Type *type;
    LIST(const Member *) members;
    bool is_exposed;
    size_t calls_left;
} Object;

typedef struct {
    Object *object;
    const Symbol *variable;
    bool points_to_it; // the variable is a parameter that holds its address
    const Pending *pending;
    Parts at_return, at_case;
} Walk;

enum { MAX_CALLS_FOLLOWED = 64 };

static Parts follow(Walk *walk, const Node *node, Parts set);

static Parts part_of_member(Object *object, const Member *member) {
    size_t index = 0;
    while (index < object->members.count && object->members.items[index] != member) index++;
    if (index == object->members.count) PUSH(object->members, member);
    // The top bit is set only with the whole.
    return index < SET_BITS - 1 ? set_of(index) : 0;
}

static bool is_address(const Walk *walk, const Node *node) {
    node = without_parentheses(node);
    if (walk->points_to_it || walk->object->type->kind == TYPE_ARRAY)
        return named_symbol(node) == walk->variable;
    return is_operator(node, NODE_UNARY, "&") && named_symbol(operand(node, 0)) == walk->variable;
}

// None unless the node is the object, or one of its members.
static Parts parts_at(const Walk *walk, const Node *node) {
    node = without_parentheses(node);
    const bool is_array = walk->object->type->kind == TYPE_ARRAY;
    if (node->kind == NODE_MEMBER && !is_array && !node->member->within) {
        const bool is_own = same(node->spelling, ".") ? parts_at(walk, operand(node, 0)) == WHOLE
                                                      : is_address(walk, operand(node, 0));
        return is_own ? part_of_member(walk->object, node->member) : 0;
    }
    const bool is_whole = walk->points_to_it ? is_operator(node, NODE_UNARY, "*") &&
                                                   is_address(walk, operand(node, 0))
                                             : named_symbol(node) == walk->variable;
    return is_whole ? WHOLE : 0;
}

static Parts follow_callee(const Walk *walk, const Function *callee, const Symbol *parameter,
                           Parts set) {
    for (const Pending *open = walk->pending; open; open = open->outer) {
        if (open->parameter == parameter) return set | open->sets;
    }
    // A recursive call ends, so it may be taken to set what the others are then found to.
    Pending pending = {parameter, WHOLE, walk->pending};
    for (;;) {
        Walk inner = {walk->object, parameter, true, &pending, WHOLE, 0};
        const Parts at_end = follow(&inner, callee->body, set);
        if ((at_end & inner.at_return & pending.sets) == pending.sets) return set | pending.sets;
        pending.sets &= at_end & inner.at_return;
    }
}

// The argument through which the call may be found to set the object; or null.
static const Node *output_argument(const Walk *walk, const Node *call, size_t *index) {
    const Function *callee = called_function(call);
    const Nodes arguments = arguments_of(call);
    EACH (argument, arguments) {
        if (!callee || !is_address(walk, argument)) continue;
        *index = argument_index;
        if (callee->is_system) {
            const Node *size = without_parentheses(LAST(arguments));
            return same(callee->name, "memset") && !argument_index && size->kind == NODE_SIZEOF &&
                           size->is_constant && (size_t)size->value == walk->object->type->size
                       ? argument
                       : NULL;
        }
        const bool is_seen = call->call && call->call->callees.items[0].function == callee;
        const Symbol *parameter = is_seen && argument_index < callee->parameters.count
                                      ? callee->parameters.items[argument_index]
                                      : NULL;
        return parameter && is_fixed_parameter(parameter) && parameter->type->element &&
                       same_type(parameter->type->element, walk->object->type) &&
                       walk->object->calls_left
                   ? argument
                   : NULL;
    }
    return NULL;
}

static Parts follow_call(Walk *walk, const Node *call, Parts set) {
    size_t index = 0;
    const Node *output = output_argument(walk, call, &index);
    const Parts before = set;
    // A builtin need not evaluate its arguments.
    EACH (part, call->operands) {
        if (part != output) follow(walk, part, before);
    }
    if (!output) return set;
    const Function *callee = called_function(call);
    if (callee->is_system) return WHOLE;
    walk->object->calls_left--;
    return follow_callee(walk, callee, callee->parameters.items[index], set);
}

// A body may not run, or be left early, so only the parts before it count afterwards.
static Parts follow_loop(Walk *walk, const Node *loop, Parts set) {
    const bool has_start = loop->kind == NODE_FOR && loop->operands.count == 4;
    if (has_start || loop->kind == NODE_WHILE) set = follow(walk, operand(loop, 0), set);
    if (has_start) set = follow(walk, operand(loop, 1), set);
    EACH (part, loop->operands) follow(walk, part, set);
    return set;
}

static Parts follow_statement(Walk *walk, const Node *node, Parts set) {
    const Parts outer_case = walk->at_case;
    if (is_loop(node)) return follow_loop(walk, node, set);
    if (node->kind == NODE_SWITCH) {
        walk->at_case = set = follow(walk, operand(node, 0), set);
        follow(walk, operand(node, 1), set);
        walk->at_case = outer_case;
        return set;
    }
    if (node->kind == NODE_CASE) set &= walk->at_case;
    if (node->kind == NODE_LABEL) set = 0;
    EACH (part, node->operands) set = follow(walk, part, set);
    if (node->kind == NODE_RETURN) walk->at_return &= set;
    const bool leaves = node->kind == NODE_RETURN || node->kind == NODE_BREAK ||
                        node->kind == NODE_CONTINUE || node->kind == NODE_GOTO;
    return leaves ? WHOLE : set;
}

// The address of a part can be turned into that of the object around it.
static bool leads_to_whole(const Walk *walk, const Node *node) {
    if (is_operator(node, NODE_UNARY, "&")) {
        node = operand(node, 0);
    } else if (!is_expression(node) || node->type->kind != TYPE_ARRAY) {
        return false;
    }
    while (!parts_at(walk, node) && node->operands.count && is_lvalue(node))
        node = operand(node, 0);
    return parts_at(walk, node) != 0;
}

static Parts follow(Walk *walk, const Node *node, Parts set) {
    EACH (length, node->lengths) follow(walk, length, set);
    EACH (mention, node->mentions) {
        if (!node->is_constant) follow(walk, mention, set);
    }
    Parts used = is_expression(node) ? parts_at(walk, node) : 0;
    if (!used && node->kind == NODE_NAME && node->symbol == walk->variable) used = WHOLE;
    if (leads_to_whole(walk, node))
        walk->object->is_exposed = walk->object->is_exposed || set != WHOLE;
    if (used) {
        walk->object->is_exposed = walk->object->is_exposed || (set & used) != used;
        return set;
    }
    if (is_operator(node, NODE_ASSIGNMENT, "=") && parts_at(walk, operand(node, 0)))
        return follow(walk, operand(node, 1), set) | parts_at(walk, operand(node, 0));
    if (node->kind == NODE_CALL) return follow_call(walk, node, set);
    if (node->kind == NODE_IF || node->kind == NODE_CONDITIONAL ||
        is_operator(node, NODE_BINARY, "&& ||")) {
        set = follow(walk, operand(node, 0), set);
        const Parts taken = follow(walk, operand(node, 1), set);
        return taken & (operand(node, 2) ? follow(walk, operand(node, 2), set) : set);
    }
    // A jump into a loop skips what came before it.
    if (is_loop(node) && has_jump_target(node)) set = 0;
    if (!is_expression(node) && node->kind != NODE_ASM) return follow_statement(walk, node, set);
    const bool is_sequence = node->kind == NODE_PARENTHESES || node->kind == NODE_CAST ||
                             is_operator(node, NODE_BINARY, ",");
    Parts after = set;
    EACH (part, node->operands) after |= follow(walk, part, is_sequence ? after : set);
    return is_sequence || node->kind == NODE_BINARY || node->kind == NODE_UNARY ||
                   node->kind == NODE_ASSIGNMENT
               ? after
               : set;
}

FirstUse first_use(const Node *code, const Symbol *local) {
    Object object = {.type = local->type, .calls_left = MAX_CALLS_FOLLOWED};
    Walk walk = {.object = &object, .variable = local, .at_return = WHOLE};
    const Parts set = follow(&walk, code, 0);
    return (FirstUse){object.is_exposed || local->type->is_volatile, set == WHOLE};
}
