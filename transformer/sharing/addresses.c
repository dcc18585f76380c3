#include "sharing/addresses.h"

const Node *addressed_object(const Node *pointer) {
    pointer = uncast(pointer);
    if (is_operator(pointer, NODE_BINARY, "+ -") && pointer->type->element)
        return addressed_object(operand(pointer, !operand(pointer, 0)->type->element));
    if (is_operator(pointer, NODE_UNARY, "&")) return without_parentheses(operand(pointer, 0));
    return pointer->type->kind == TYPE_ARRAY && is_lvalue(pointer) ? pointer : NULL;
}
