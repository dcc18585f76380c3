// What the lowering of statements and of expressions share.
#ifndef HBGEN_BUILDER_H
#define HBGEN_BUILDER_H

#include "effects/pointers.h"
#include "ir/graph.h"

typedef struct {
    const Node *node;
    Symbol *temporary;
} KeptValue;

typedef struct {
    Function *function;
    const Unit *unit;
    Graph *graph;
    LoopLowering loop_lowering;
    long long copies; // of the present code, by the unrolled loops around it
    Op *last;         // null where the code is unreachable
    Op *break_target, *continue_target, *switch_op;
    Loop *loop;
    Ops labels;
    LIST(KeptValue) kept; // the nodes that were kept apart
    Strings comments;     // for the next operation
    bool locals_are_open;
    unsigned call_count;
} Builder;

Op *new_op(OpKind kind, const Node *at);
Op *new_label(const char *word, const Node *at);
// Adds `op` after the last one.
Op *append(Builder *builder, Op *op);
void jump(Builder *builder, Op *target);
void set(Builder *builder, Symbol *target, Node *value, const Node *at);
// Generated text as an expression.
Node *text_node(const char *text, const Type *type, const Node *at);
// A use of `symbol` that takes the place of `node`.
Node *name_node(Symbol *symbol, const Node *node);

// Emits the calls in `node`, and returns what is left of it.
Node *lower_value(Builder *builder, Node *node);
void lower_effect(Builder *builder, Node *node);
void lower_into(Builder *builder, Symbol *target, Node *value);
void lower_condition(Builder *builder, Node *as_written, Op *if_true, Op *if_false);
void lower_initialisation(Builder *builder, Node *declared);
void lower_statement(Builder *builder, Node *node);
// With a `result`, the last statement is an expression whose value goes there.
void lower_block(Builder *builder, Node *block, Symbol *result);
void lower_loop(Builder *builder, Node *node);

#endif
