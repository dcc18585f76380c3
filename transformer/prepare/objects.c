// An operand that stands for an object must still stand for it once its expression is cut at a
// call. A struct value whose array is pointed to gets a variable to live in, and a part of an
// object is taken apart down to the pointer and indexes that find it.
#include "prepare/cycle.h"
#include "support/arena.h"
#include "syntax/macros.h"

static bool has_elements(const Type *type) {
    const bool is_vector = type->kind == TYPE_OTHER && !type->is_atomic;
    return type->kind == TYPE_ARRAY || is_vector;
}

// Where `part` keeps the object or value that it is all or part of; null if it has only a pointer.
static Node **whole_of(const Node *part) {
    if (part->kind == NODE_PARENTHESES || is_operator(part, NODE_MEMBER, ".") ||
        is_operator(part, NODE_UNARY, "__real __imag") ||
        (part->kind == NODE_CHOICE && part->operands.count == 1)) {
        return &part->operands.items[0];
    }
    if (part->kind != NODE_SUBSCRIPT && part->kind != NODE_MEMBER &&
        !is_operator(part, NODE_UNARY, "*")) {
        return NULL;
    }
    EACH (side, part->operands) {
        if (has_elements(side->type)) return &part->operands.items[side_index];
    }
    return NULL;
}

static const Node *outermost_whole(const Node *part) {
    while (whole_of(part)) part = *whole_of(part);
    return part;
}

// ---- Temporaries (C11 6.2.4p8) ----

static Node *with_own_variable(Node *value) {
    Node *object = NEW(Node);
    *object = (Node){.kind = NODE_COMPOUND_LITERAL,
                     .type = value->type,
                     .converted_type = value->converted_type,
                     .symbol = NEW(Symbol),
                     .range = value->range,
                     .location = value->location,
                     .is_split = true,
                     .is_implicit = true};
    *object->symbol = (Symbol){.kind = SYMBOL_LOCAL,
                               .name = "temporary",
                               .type = value->type,
                               .declaration = object,
                               .is_address_taken = true};
    PUSH(object->operands, value);
    return object;
}

static void keep_alive(Node *part) {
    const Node *root = outermost_whole(part);
    if (root == part || root->type->kind != TYPE_RECORD || is_lvalue(root)) return;
    for (part->is_split = true; *whole_of(part) != root; part->is_split = true)
        part = *whole_of(part);
    *whole_of(part) = with_own_variable(*whole_of(part));
}

static bool takes_address(const Node *node, const Node *part) {
    const bool decays =
        part->type->kind == TYPE_ARRAY && !(whole_of(node) && *whole_of(node) == part);
    return decays || is_operator(node, NODE_UNARY, "&");
}

// A temporary lives until the end of its full expression, so only a split one can lose it.
static void keep_temporaries(Node *node, bool is_in_split_expression) {
    const bool is_cut = node->is_split || (is_in_split_expression && is_expression(node));
    if (!is_cut) return;
    EACH (length, node->lengths) keep_temporaries(length, false);
    EACH (part, node->operands) {
        keep_temporaries(part, is_expression(node));
        if (is_expression(node) && is_expression(part) && takes_address(node, part))
            keep_alive(part);
        node->is_split = node->is_split || part->is_split;
    }
}

// clang wraps it in a compound literal that the text does not have.
bool is_converted_to_union(const Unit *unit, const Node *argument) {
    return argument->kind == NODE_COMPOUND_LITERAL && argument->type->is_union &&
           !argument->is_implicit && !contains_string(words_reached(unit, argument->range), "{");
}

// ---- Places ----

bool is_place_operand(const Node *node, size_t index, bool node_is_place) {
    const Node *part = operand(node, index);
    if (node->kind == NODE_ASSIGNMENT) return !index;
    if (part->type->kind == TYPE_ARRAY) return true;
    const Node *root = outermost_whole(part);
    return whole_of(node) == &node->operands.items[index] && is_lvalue(root) &&
           (node_is_place || node->kind == NODE_SUBSCRIPT);
}

bool is_selection(const Node *place) { return whole_of(place) || place->kind == NODE_MEMBER; }

static bool may_be_misaligned(const Node *member) {
    const Type *record = operand(member, 0)->type;
    if (record->element) record = record->element;
    return record->alignment < member->type->alignment;
}

bool has_usable_address(const Node *place) {
    for (;; place = *whole_of(place)) {
        if (place->kind == NODE_MEMBER && (place->member->is_bit_field || may_be_misaligned(place)))
            return false;
        if (!whole_of(place)) break;
        const Type *whole = (*whole_of(place))->type;
        if (whole->kind != TYPE_ARRAY && whole->kind != TYPE_RECORD &&
            place->kind != NODE_PARENTHESES) {
            return false;
        }
    }
    return is_lvalue(place) && (!place->symbol || is_in_memory(place->symbol));
}

// Whether no call can change the value.
static bool is_settled(const Node *value) {
    if (value->is_constant) return true;
    if (value->kind == NODE_NAME)
        return value->symbol->kind == SYMBOL_LOCAL && !value->symbol->is_address_taken;
    if (value->kind != NODE_PARENTHESES && value->kind != NODE_CAST && value->kind != NODE_BINARY)
        return false;
    EACH (part, value->operands) {
        if (!is_settled(part)) return false;
    }
    return true;
}

static bool is_settled_place(const Node *place) {
    Node *const *whole = whole_of(place);
    if (!whole && !is_lvalue(place)) return place->kind == NODE_STRING || is_settled(place);
    EACH (part, place->operands) {
        if (!(whole && part == *whole ? is_settled_place(part) : is_settled(part))) return false;
    }
    return true;
}

// What leads to the object must have a type that a temporary can be declared with.
static bool can_keep_base(const Node *place) {
    const Node *root = outermost_whole(place);
    const Type *base = root->kind == NODE_MEMBER ? operand(root, 0)->type : root->type;
    return root->symbol || (base->before && !base->is_variably_modified);
}

// A part may have no address, or one that forgets that it is packed or lies in a union.
static void split_place(Node *place) {
    if (!is_selection(place) || is_settled_place(place) || !can_keep_base(place)) return;
    Node **whole = whole_of(place);
    if (whole) split_place(*whole);
    if (!whole || place->kind != NODE_PARENTHESES || (*whole)->is_split) place->is_split = true;
}

static void split_places_before_calls(Node *node) {
    if (!node->is_split || !is_expression(node) || node->kind == NODE_CONDITIONAL) return;
    bool precedes_cut = false;
    for (size_t i = node->operands.count; i--;) {
        if (precedes_cut && is_place_operand(node, i, false)) split_place(operand(node, i));
        precedes_cut = precedes_cut || operand(node, i)->is_split;
    }
}

void mark_objects(Function *function) {
    keep_temporaries(function->body, false);
    function->nodes = evaluated_nodes(function->body);
    EACH (node, function->nodes) split_places_before_calls(node);
}
