#include "ir/builder.h"

#include "support/arena.h"

Op *new_op(OpKind kind, const Node *at) {
    Op *op = NEW(Op);
    *op = (Op){.kind = kind, .offset = at->range.start, .location = at->location};
    return op;
}

Op *new_label(const char *word, const Node *at) {
    Op *op = new_op(OP_NOTHING, at);
    op->label = word;
    return op;
}

Op *append(Builder *builder, Op *op) {
    jump(builder, op);
    op->loop = builder->loop;
    if (op->kind != OP_NOTHING) {
        op->comments = builder->comments;
        builder->comments = (Strings){0};
    }
    PUSH(builder->graph->ops, op);
    const bool falls_through = op->kind != OP_BRANCH && op->kind != OP_SWITCH &&
                               op->kind != OP_JUMP && op->kind != OP_RETURN;
    builder->last = falls_through ? op : NULL;
    return op;
}

void jump(Builder *builder, Op *target) {
    if (builder->last) builder->last->next = target;
    builder->last = NULL;
}

void set(Builder *builder, Symbol *target, Node *value, const Node *at) {
    Op *op = append(builder, new_op(OP_SET, at));
    op->target = target;
    op->node = value;
    if (value) learn_assignment(builder->function, target, value);
}

static Node *in_place_of(const Node *node, NodeKind kind, const Type *type) {
    Node *made = NEW(Node);
    *made = (Node){.kind = kind,
                   .type = type,
                   .converted_type = node->converted_type,
                   .range = node->range,
                   .location = node->location,
                   .replaces_text = true};
    return made;
}

Node *text_node(const char *text, const Type *type, const Node *at) {
    Node *node = in_place_of(at, NODE_CONSTANT, type);
    node->spelling = text;
    return node;
}

Node *name_node(Symbol *symbol, const Node *node) {
    Node *name = in_place_of(node, NODE_NAME, symbol->type);
    name->symbol = symbol;
    return name;
}
