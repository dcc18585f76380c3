#include "analysis/revisits.h"

#include "effects/summaries.h"
#include "support/text.h"

#include <string.h>

enum { MAX_SUBSTITUTIONS = 4 };
#define ALL_BITS (~0ULL)

// Zeroed, it says nothing.
typedef struct {
    unsigned long long bits, known; // only the known bits are set
    bool is_some; // a count or a computed value: taken to exceed 1, and to equal only its source
    const Node *source;
} Guess;

typedef struct {
    const FunctionFacts *facts;
    const Access *read;
    Guess held;
    int substitutions;
} Visit;

static const Node *store_among(Nodes nodes, const Access *write) {
    EACH (node, nodes) {
        if (node->kind != NODE_ASSIGNMENT && node->kind != NODE_STEP) continue;
        const Node *place = without_parentheses(operand(node, 0));
        if (same_location(place->location, write->clues.location) && write->type &&
            same_type(place->type, write->type) && !named_symbol(place))
            return node;
    }
    return NULL;
}

Store store_of(const FunctionFacts *facts, const Op *op, const Access *write) {
    const Nodes own = op->node ? evaluated_nodes(op->node) : (Nodes){0};
    Store store = {.node = store_among(own, write)};
    store.is_in_helper = !store.node;
    const Functions helpers =
        store.node ? (Functions){0} : functions_reached(facts->graph->function);
    EACH (helper, helpers) {
        if (!store.node) store.node = store_among(helper->nodes, write);
    }
    if (!store.node || !same(store.node->spelling, "=") ||
        has_part(operand(store.node, 1), operand(store.node, 0)))
        return store;
    store.value = uncast(operand(store.node, 1));
    // A setter stores what it is given.
    const Symbol *given = store.is_in_helper ? named_symbol(store.value) : NULL;
    EACH (call, own) {
        const Function *callee = given ? called_function(call) : NULL;
        if (callee && contains_symbol(callee->parameters, given) &&
            operand(call, given->parameter_number))
            store.value = uncast(operand(call, given->parameter_number));
    }
    return store;
}

static Guess exactly(long long number) {
    return (Guess){.bits = (unsigned long long)number, .known = ALL_BITS};
}

static bool is_true(Guess guess) { return guess.is_some || guess.bits; }

static bool is_decided(Guess guess) { return is_true(guess) || guess.known == ALL_BITS; }

static Guess left_by(Store store) {
    if (store.value && store.value->is_constant) return exactly(store.value->value);
    if (store.value || !store.node || store.node->kind == NODE_STEP)
        return (Guess){.is_some = true, .source = store.value};
    const Node *change =
        same(store.node->spelling, "=") ? uncast(operand(store.node, 1)) : store.node;
    if (change->kind != NODE_BINARY && change->kind != NODE_ASSIGNMENT) return (Guess){0};
    const Node *amount = uncast(operand(change, 1));
    const unsigned long long bits = (unsigned long long)amount->value;
    if (!amount->is_constant) return (Guess){.is_some = *change->spelling == '|'};
    if (*change->spelling == '|') return (Guess){.bits = bits, .known = bits};
    if (*change->spelling == '&') return (Guess){.known = ~bits};
    return (Guess){.is_some = bits == 1 && strchr("+-", *change->spelling)};
}

static Guess compared(const char *comparison, Guess left, const Node *right, bool is_swapped) {
    right = uncast(right);
    const long long number = (long long)left.bits;
    int sign = 1;
    if (left.source && same_expression(left.source, right)) {
        sign = 0;
    } else if (left.known == ALL_BITS && right->is_constant) {
        sign = (number > right->value) - (number < right->value);
    } else if (!left.is_some ||
               !(is_one_of(comparison, "== !=") || (right->is_constant && right->value <= 1))) {
        return (Guess){0};
    }
    if (same(comparison, "!=")) return exactly(sign != 0);
    const char outcome = "<=>"[1 + (is_swapped ? -sign : sign)];
    return exactly(strchr(comparison, outcome) != NULL);
}

static Guess masked(Guess guess, const Node *mask) {
    mask = uncast(mask);
    if (guess.is_some || !mask->is_constant) return (Guess){.is_some = guess.is_some};
    const unsigned long long bits = (unsigned long long)mask->value;
    return (Guess){.bits = guess.bits & bits, .known = guess.known | ~bits};
}

static Guess guess_at(Visit visit, const Node *node);

static Guess of_operation(Visit visit, const Node *node) {
    const Guess sides[] = {guess_at(visit, operand(node, 0)), guess_at(visit, operand(node, 1))};
    // A side that the member has no say in is left out.
    const bool is_swapped = !sides[0].known && !sides[0].is_some;
    if (is_one_of(node->spelling, "&& ||")) {
        const bool goes_on = is_true(sides[0]) == same(node->spelling, "&&");
        const Guess last = sides[!is_decided(sides[0]) || (goes_on && is_decided(sides[1]))];
        return is_decided(last) ? exactly(is_true(last)) : (Guess){0};
    }
    const Guess own = sides[is_swapped];
    const Node *other = operand(node, !is_swapped);
    if (!own.known && !own.is_some) return own;
    if (same(node->spelling, "&")) return masked(own, other);
    if (same(node->spelling, ">>") && !is_swapped && other->is_constant && other->value >= 0 &&
        other->value < SET_BITS)
        return (Guess){own.bits >> other->value, ~(~own.known >> other->value), own.is_some, NULL};
    if (!is_one_of(node->spelling, "== != < <= > >=")) return (Guess){0};
    return compared(node->spelling, own, other, is_swapped);
}

// What a variable, a getter or a wrapper stands for; or null.
static const Node *meaning_of(const FunctionFacts *facts, const Node *node) {
    const Symbol *variable = named_symbol(node);
    if (variable && is_assigned_once(variable) && variable->facts->definition)
        return variable->facts->definition;
    EACH (op, facts->graph->ops) {
        if (variable && overwritten_by(op) == variable && op->node) return op->node;
    }
    if (node->kind == NODE_STEP || node->kind == NODE_BUILTIN || is_operator(node, NODE_UNARY, "&"))
        return operand(node, 0);
    const Function *callee = called_function(node);
    if (callee && same(callee->name, "__builtin_expect")) return operand(node, 1);
    return callee && !callee->cycle ? callee->body : NULL;
}

// What a getter's statement returns; or null if it seems not to return.
static const Node *returned_by(Visit visit, const Node *statement) {
    if (!statement) return NULL;
    if (statement->kind == NODE_RETURN) return operand(statement, 0);
    if (statement->kind == NODE_IF) {
        const Guess test = guess_at(visit, operand(statement, 0));
        return returned_by(visit, operand(statement, is_true(test) ? 1 : 2));
    }
    EACH (inner, statement->operands) {
        const Node *result = statement->kind == NODE_BLOCK ? returned_by(visit, inner) : NULL;
        if (result) return result;
    }
    return NULL;
}

static bool tests_place(Visit visit, const Node *body) {
    EACH (statement, body->operands) {
        if (statement->kind == NODE_IF && is_decided(guess_at(visit, operand(statement, 0))))
            return true;
    }
    return false;
}

static Guess of_getter(Visit visit, const Node *body) {
    const Node *result = returned_by(visit, body);
    if (!result) return (Guess){0};
    return result->is_constant && tests_place(visit, body) ? exactly(result->value)
                                                           : guess_at(visit, result);
}

static bool is_place(const Access *read, const Node *node) {
    if (!is_lvalue(node) || named_symbol(node)) return false;
    const Member *member = member_at(path_of(node, READING_LIKELY));
    // A helper may be given the member's address.
    return member ? member == member_at(read->clues.path)
                  : same_location(node->location, read->clues.location);
}

static Guess guess_at(Visit visit, const Node *node) {
    node = uncast(node);
    if (is_place(visit.read, node)) return visit.held;
    if (node->kind == NODE_BLOCK) return of_getter(visit, node);
    if (node->kind == NODE_BINARY) return of_operation(visit, node);
    if (node->kind == NODE_ASSIGNMENT)
        return guess_at(visit, operand(node, same(node->spelling, "=")));
    if (is_operator(node, NODE_UNARY, "!")) {
        const Guess inner = guess_at(visit, operand(node, 0));
        return is_decided(inner) ? exactly(!is_true(inner)) : (Guess){0};
    }
    const Node *meaning = visit.substitutions-- ? meaning_of(visit.facts, node) : NULL;
    return meaning ? guess_at(visit, meaning) : (Guess){0};
}

// Null unless the member decides it.
static const Op *way_taken(Visit visit, const Op *op) {
    if (op->kind != OP_BRANCH && op->kind != OP_SWITCH) return NULL;
    const Guess guess = guess_at(visit, op->node);
    if (op->kind == OP_BRANCH && is_decided(guess))
        return is_true(guess) ? op->next : op->otherwise;
    if (guess.known != ALL_BITS) return NULL;
    EACH (choice, op->cases) {
        if (choice.label->mentions.items[0]->value <= (long long)guess.bits &&
            LAST(choice.label->mentions)->value >= (long long)guess.bits)
            return choice.target;
    }
    return op->otherwise;
}

// `ruled` gets the operations that the member decides about.
static Bits reached_by(Visit visit, const Op *start, Bits *ruled) {
    Bits reached = {0};
    LIST(const Op *) open = {0};
    PUSH(open, start);
    bits_add(&reached, start->number);
    EACH (op, open) {
        const Op *taken = way_taken(visit, op);
        if (taken) bits_add_all(ruled, visit.facts->steering->ops[op->number].controlled);
        EACH (next, op->successors) {
            if ((taken && next != taken) || bits_has(reached, next->number)) continue;
            bits_add(&reached, next->number);
            PUSH(open, next);
        }
    }
    return reached;
}

bool is_turned_away(const FunctionFacts *facts, const Op *guard, const Access *read, Store store) {
    const Visit visit = {facts, read, left_by(store), MAX_SUBSTITUTIONS};
    Bits ruled = {0};
    if (!way_taken(visit, guard) ||
        !bits_has(reached_by(visit, facts->graph->ops.items[0], &ruled), guard->number))
        return false;
    const Bits reached = reached_by(visit, guard, &ruled);
    EACH (site, facts->graph->sites) {
        if (site->callee && bits_has(reached, site->op->number) &&
            bits_has(ruled, site->op->number))
            return false;
    }
    return true;
}
