// A depth guard compares the stack's position with one that it saved. In a loop that position never
// moves, so the guard never fires. This follows positions through the cycle and all that it visibly
// calls, regardless of order, and refuses where a measure of them decides how the recursion goes
// on.
//
// A position is what a builtin, an asm statement or a register variable says, or the address of a
// marker: a small local that nothing reaches through that address.
#include "front/read.h"
#include "prepare/cycle.h"
#include "support/arena.h"

#include <string.h>

// Cycles whose helpers have more nodes share one search, lest each should cover the whole program.
enum { MAX_NODES_OF_OWN_HELPERS = 2000 };

typedef struct {
    Nodes positions;     // where each that it may hold was taken
    const Node *measure; // a comparison or difference of positions that it depends on
} Value;

// What is known of a variable, a member, a function, or all other memory of one type.
typedef struct {
    Functions readers; // which are evaluated again when it changes
    Value value;       // of a function, its result
    bool is_dereferenced, is_assigned;
    bool is_followed, is_searched, is_waiting, may_stop, has_stack_asm;
    const Node *stops_on; // the measure on which a function may end the program or jump out
} Facts;

typedef struct {
    Functions reached, waiting;
    AddressMap facts;
    Map types;
    Function *function;
    const Node *control; // the measure that decides whether the present code runs
    bool knows_markers, is_first_visit;
} Search;

static Facts *facts_of(Search *search, const void *key) {
    Facts *facts = address_get(&search->facts, key);
    if (!facts) address_put(&search->facts, key, facts = NEW(Facts));
    return facts;
}

static Facts *memory_of(Search *search, const Type *type) {
    if (!map_get(&search->types, type->identity))
        map_put(&search->types, type->identity, NEW(Facts));
    return map_get(&search->types, type->identity);
}

static Facts *variable_facts(Search *search, const Symbol *variable) {
    return variable->is_address_taken ? memory_of(search, variable->type)
                                      : facts_of(search, variable);
}

static Facts *place_facts(Search *search, const Node *place) {
    if (place->kind == NODE_NAME) return variable_facts(search, place->symbol);
    return place->member ? facts_of(search, place->member) : memory_of(search, place->type);
}

static bool is_searched(Search *search, const Function *function) {
    return facts_of(search, function)->is_searched;
}

// Every visit to a function reads the same facts.
static const Facts *read_facts(const Search *search, Facts *facts) {
    if (search->is_first_visit &&
        (!facts->readers.count || LAST(facts->readers) != search->function))
        PUSH(facts->readers, search->function);
    return facts;
}

static void enqueue(Search *search, Functions functions) {
    EACH (function, functions) {
        Facts *facts = facts_of(search, function);
        if (!facts->is_waiting) PUSH(search->waiting, function);
        facts->is_waiting = true;
    }
}

// ---- Positions ----

bool is_stack_register(const char *name) {
    return name && is_one_of(name + (*name == '%'), "rsp esp sp rbp ebp fp x29");
}

static bool reads_stack_register(const char *instruction) {
    const Tokens words = tokenize(instruction, strlen(instruction));
    if (!words.count) return false;
    const char *verb = words.items[0].text;
    const bool may_offset = starts_with(verb, "lea") || starts_with(verb, "add");
    bool names_stack = false;
    bool names_operand = false;
    EACH (word, words) {
        names_stack = names_stack || is_stack_register(word.text);
        const bool follows_mark = word_index > 1 && same(words.items[word_index - 1].text, "%") &&
                                  !same(words.items[word_index - 2].text, "%");
        names_operand = names_operand || follows_mark;
        if (!may_offset && !follows_mark && is_one_of(word.text, "( [")) return false;
    }
    return names_stack && names_operand && (may_offset || *verb == 'm');
}

// The text comes from clang, since the function may be in a header and the template in a macro.
static bool has_stack_asm(const Function *function) {
    const char *printed = preprocessed_function(function);
    const Tokens tokens = tokenize(printed, strlen(printed));
    EACH (token, tokens) {
        for (const char *c = token.text; token.kind == TOKEN_QUOTED && *c;) {
            c += *c == '\\' ? 2 : 1;
            const size_t length = strcspn(c, ";\\\"");
            if (reads_stack_register(copy_bytes(c, length))) return true;
            c += length;
        }
    }
    return false;
}

static bool is_position_builtin(const Node *call) {
    const Function *callee = called_function(call);
    return callee && is_one_of(callee->name, "__builtin_frame_address __builtin_stack_address "
                                             "__builtin_dwarf_cfa __builtin_sponentry");
}

// The local whose address `node` is, or null.
static const Symbol *addressed_local(const Node *node) {
    const bool is_address = is_operator(node, NODE_UNARY, "&");
    if (!is_address && node->type->kind != TYPE_ARRAY) return NULL;
    const Symbol *variable = enclosing_variable(is_address ? operand(node, 0) : node);
    return variable && variable->kind == SYMBOL_LOCAL ? variable : NULL;
}

static bool is_marker_address(const Node *node) {
    long long size = 0;
    if (is_alloca(node)) return constant_value(operand(node, 1), &size) && size <= 1;
    const Symbol *local = addressed_local(node);
    return local && (is_scalar(local->type) || local->type->size == 1);
}

static Facts *target_of(Search *search, const Node *position) {
    const Symbol *local = is_expression(position) ? addressed_local(position) : NULL;
    return local ? facts_of(search, local) : facts_of(search, position);
}

static bool is_position(Search *search, const Node *position) {
    return !is_expression(position) || !is_marker_address(position) ||
           !target_of(search, position)->is_dereferenced;
}

static bool holds_position(Search *search, Value value) {
    EACH (position, value.positions) {
        if (is_position(search, position)) return true;
    }
    return false;
}

static bool contains_node(Nodes nodes, const Node *node) {
    EACH (candidate, nodes) {
        if (candidate == node) return true;
    }
    return false;
}

// Returns whether `to` grew.
static bool merge(Search *search, Value *to, Value from) {
    const Value before = *to;
    if (!to->measure) to->measure = from.measure;
    EACH (position, from.positions) {
        if (is_position(search, position) && !contains_node(to->positions, position))
            PUSH(to->positions, position);
    }
    return to->measure != before.measure || to->positions.count != before.positions.count;
}

static void store(Search *search, Facts *place, Value value) {
    if (!value.measure) value.measure = search->control;
    if (merge(search, &place->value, value)) enqueue(search, place->readers);
}

static void dereference(Search *search, Value pointer) {
    EACH (position, pointer.positions) target_of(search, position)->is_dereferenced = true;
}

// ---- Measures ----

// Through casts, constant offsets, and locals that keep their first value.
static const Node *plain_source(Search *search, const Node *node) {
    for (int hops = 0; hops < MAX_NESTING; hops++) {
        const Symbol *local = node->kind == NODE_NAME ? node->symbol : NULL;
        if (node->kind == NODE_PARENTHESES || node->kind == NODE_CAST ||
            (is_operator(node, NODE_BINARY, "+ -") &&
             without_parentheses(operand(node, 1))->is_constant)) {
            node = operand(node, 0);
        } else if (local && local->kind == SYMBOL_LOCAL && is_scalar(local->type) &&
                   !local->is_address_taken && !facts_of(search, local)->is_assigned &&
                   local->declaration && local->declaration->operands.count) {
            node = operand(local->declaration, 0);
        } else {
            break;
        }
    }
    return node;
}

// A variable that was set before the activation began cannot point into its locals.
static bool predates_locals(Search *search, const Node *node) {
    const Symbol *variable = named_symbol(node);
    return variable && (variable->kind == SYMBOL_GLOBAL || variable->parameter_number) &&
           !variable->is_extern && !variable->is_address_taken && is_scalar(variable->type) &&
           variable->type->size == sizeof(void *) && !facts_of(search, variable)->is_assigned;
}

static bool is_offset(const Node *node) {
    return same(node->spelling, "-") && node->type->kind == TYPE_POINTER;
}

static bool is_measure(Search *search, const Node *node, Value sides) {
    if (!search->knows_markers || !is_operator(node, NODE_BINARY, "< <= > >= -") || is_offset(node))
        return false;
    const Node *left = plain_source(search, operand(node, 0));
    const Node *right = plain_source(search, operand(node, 1));
    if (left->is_constant || right->is_constant) return false;
    if (addressed_local(left) && addressed_local(right)) return false;
    return holds_position(search, sides) ||
           (addressed_local(left) && predates_locals(search, right)) ||
           (addressed_local(right) && predates_locals(search, left));
}

static void steer(Search *search, const Node *node, const Node *measure) {
    if (!measure) return;
    Facts *own = facts_of(search, search->function);
    if (!own->stops_on) {
        own->stops_on = measure;
        enqueue(search, own->readers);
    }
    if (!own->is_searched) return;
    refuse(search->function, node->range.start,
           format("it depends on the stack's position, measured at %s:%u, which a loop never moves",
                  measure->location.path, measure->location.line),
           "remove the guard, since depth now costs only heap, or count the depth in a parameter");
}

// ---- The walk ----

static Value evaluate(Search *search, Node *node);

static Value evaluate_all(Search *search, Nodes nodes) {
    Value all = {0};
    EACH (node, nodes) merge(search, &all, evaluate(search, node));
    return all;
}

static void follow(Search *search, Function *function) {
    if (!function || !function->is_defined || function->is_system ||
        facts_of(search, function)->is_followed)
        return;
    facts_of(search, function)->is_followed = true;
    read_body(function);
    PUSH(search->reached, function);
}

static Value evaluate_outside_call(Search *search, Node *call) {
    const Value arguments = evaluate_all(search, call->operands);
    dereference(search, arguments);
    const Function *callee = called_function(call);
    const bool may_measure = search->knows_markers && !(callee && callee->is_system) &&
                             holds_position(search, arguments);
    return (Value){.measure = may_measure ? call : arguments.measure};
}

static Value evaluate_call(Search *search, Node *call) {
    const Function *callee = called_function(call);
    const Facts *facts = callee ? read_facts(search, facts_of(search, callee)) : NULL;
    Facts *own = facts_of(search, search->function);
    const bool recurses = callee && facts->is_searched &&
                          (!own->is_searched || callee->cycle == search->function->cycle);
    if (!callee || callee->never_returns || facts->may_stop || recurses) {
        if (!own->may_stop) enqueue(search, own->readers);
        own->may_stop = true;
        steer(search, call, search->control);
    }
    if (!callee || !facts->is_followed) return evaluate_outside_call(search, call);
    if (!recurses) steer(search, call, facts->stops_on);
    for (size_t i = 1; i < call->operands.count; i++) {
        const Value argument = evaluate(search, operand(call, i));
        if (i > callee->parameters.count) {
            dereference(search, argument);
            continue;
        }
        Facts *parameter = variable_facts(search, callee->parameters.items[i - 1]);
        if (merge(search, &parameter->value, argument)) enqueue(search, parameter->readers);
    }
    return facts->value;
}

// Evaluates what finds the place, and returns the value that its address is computed from.
static Value locate(Search *search, Node *place) {
    while (place->kind == NODE_PARENTHESES) place = operand(place, 0);
    return is_operator(place, NODE_MEMBER, ".") ? locate(search, operand(place, 0))
                                                : evaluate_all(search, place->operands);
}

static Facts *access(Search *search, Node *place) {
    const Value address = locate(search, place);
    if (!enclosing_variable(place)) dereference(search, address);
    return place_facts(search, without_parentheses(place));
}

static Value position_at(Node *node) {
    Value value = {0};
    PUSH(value.positions, node);
    return value;
}

static Value evaluate_asm(Search *search, Node *node) {
    const bool reads_stack = facts_of(search, search->function)->has_stack_asm;
    EACH (part, node->operands) {
        const Value value = evaluate(search, part);
        if (!reads_stack) dereference(search, value);
        if (reads_stack && is_lvalue(part)) store(search, access(search, part), position_at(node));
    }
    return (Value){0};
}

static bool is_jump(const Node *node) {
    return node->kind == NODE_RETURN || node->kind == NODE_GOTO || node->kind == NODE_BREAK ||
           node->kind == NODE_CONTINUE || node->kind == NODE_COMPUTED_GOTO;
}

static bool is_branch(const Node *node) {
    return node->kind == NODE_IF || node->kind == NODE_SWITCH || node->kind == NODE_CONDITIONAL ||
           is_loop(node) || is_operator(node, NODE_BINARY, "&& ||");
}

// Once a measure has decided a jump, it decides all the rest of the function.
static Value evaluate_branch(Search *search, Node *node) {
    const Node *outer = search->control;
    Value all = {0};
    EACH (part, node->operands) {
        const Value value = evaluate(search, part);
        const bool decides =
            is_loop(node) ? node->kind == NODE_DO || part != LAST(node->operands) : part_index == 0;
        if (decides && !search->control) search->control = value.measure;
        merge(search, &all,
              node->kind == NODE_CONDITIONAL ? value : (Value){.measure = value.measure});
    }
    const Nodes inside = search->control == outer ? (Nodes){0} : evaluated_nodes(node);
    bool jumps = false;
    EACH (inner, inside) jumps = jumps || is_jump(inner);
    if (jumps && is_searched(search, search->function)) steer(search, node, search->control);
    if (!jumps) search->control = outer;
    return is_expression(node) ? all : (Value){0};
}

static Value evaluate_operator(Search *search, Node *node) {
    const Value sides = evaluate_all(search, node->operands);
    if (is_measure(search, node, sides)) return (Value){.measure = node};
    const bool is_difference = is_operator(node, NODE_BINARY, "-") && !is_offset(node) &&
                               !without_parentheses(operand(node, 1))->is_constant;
    const bool keeps_position = node->type->size == sizeof(void *) && !is_difference &&
                                !is_operator(node, NODE_BINARY, "% & * ^");
    return keeps_position ? sides : (Value){.measure = sides.measure};
}

static Value evaluate(Search *search, Node *node) {
    if (is_branch(node)) return evaluate_branch(search, node);
    if (is_position_builtin(node) || (is_expression(node) && is_marker_address(node)) ||
        (node->kind == NODE_NAME && is_stack_register(node->symbol->bound_register))) {
        return position_at(node);
    }
    if (is_operator(node, NODE_UNARY, "&")) return locate(search, operand(node, 0));
    if (is_expression(node) && is_lvalue(node))
        return read_facts(search, access(search, node))->value;
    Value value = {0};
    switch (node->kind) {
    case NODE_CALL: return evaluate_call(search, node);
    case NODE_ASM: return evaluate_asm(search, node);
    case NODE_ASSIGNMENT:
        value = evaluate(search, operand(node, 1));
        store(search, access(search, operand(node, 0)), value);
        return value;
    case NODE_STEP:
        store(search, access(search, operand(node, 0)), value);
        return read_facts(search, access(search, operand(node, 0)))->value;
    case NODE_VARIABLE:
        if (node->operands.count)
            store(search, variable_facts(search, node->symbol), evaluate(search, operand(node, 0)));
        return value;
    case NODE_RETURN:
        store(search, facts_of(search, search->function), evaluate_all(search, node->operands));
        return value;
    case NODE_INITIALISERS:
    case NODE_BUILTIN:
        value = evaluate_all(search, node->operands);
        dereference(search, value);
        return value;
    case NODE_BINARY:
    case NODE_UNARY:
    case NODE_CAST: return evaluate_operator(search, node);
    default:
        EACH (part, node->operands) value = evaluate(search, part);
        return value;
    }
}

static void survey(Search *search, Function *function) {
    bool has_asm = false;
    EACH (node, function->nodes) {
        if (node->kind == NODE_NAME) follow(search, node->symbol->function);
        if (assigned_variable(node)) facts_of(search, assigned_variable(node))->is_assigned = true;
        has_asm = has_asm || node->kind == NODE_ASM;
    }
    facts_of(search, function)->has_stack_asm = has_asm && has_stack_asm(function);
}

static void propagate(Search *search) {
    enqueue(search, search->reached);
    EACH (function, search->waiting) {
        facts_of(search, function)->is_waiting = false;
        search->function = function;
        search->control = NULL;
        search->is_first_visit = !search->knows_markers && function_index < search->reached.count;
        if (function->nodes.count) evaluate(search, function->body);
    }
    search->waiting.count = 0;
}

// Returns false, having found nothing, if their helpers have more nodes than that.
static bool search_cycles(Cycles cycles, size_t max_nodes) {
    Search search = {0};
    EACH (cycle, cycles) {
        EACH (function, cycle->functions) {
            follow(&search, function);
            facts_of(&search, function)->is_searched = true;
        }
    }
    size_t nodes = 0;
    EACH (function, search.reached) {
        if (!is_searched(&search, function)) nodes += function->nodes.count;
        if (nodes > max_nodes) return false;
        survey(&search, function);
    }
    propagate(&search);
    search.knows_markers = true;
    propagate(&search);
    return true;
}

void refuse_stack_guards(Cycles cycles) {
    Cycles far_reaching = {0};
    EACH (cycle, cycles) {
        if (!search_cycles((Cycles){.items = &cycle, .count = 1}, MAX_NODES_OF_OWN_HELPERS))
            PUSH(far_reaching, cycle);
    }
    search_cycles(far_reaching, SIZE_MAX);
}
