// Turns a function's split statements into its graph. A statement that is not split becomes one
// operation, however much it holds.
#include "ir/builder.h"
#include "support/arena.h"

#include <string.h>

// Labels go by their place, since GNU's local labels may share a name.
static Op *label_of(const Builder *builder, const Node *use) {
    size_t index = 0;
    while (builder->labels.items[index]->offset != (size_t)use->value) index++;
    return builder->labels.items[index];
}

static void lower_declaration(Builder *builder, const Node *node) {
    EACH (declared, node->operands) {
        if (declared->kind == NODE_VARIABLE && declared->symbol->kind == SYMBOL_LOCAL)
            lower_initialisation(builder, declared);
    }
}

// Where only the controlling expression holds a call, the statement itself is kept.
static bool lower_if_whole(Builder *builder, const Node *node) {
    EACH (part, node->operands) {
        if (part_index && part->is_split) return false;
    }
    Node *rest = NEW(Node);
    *rest = *node;
    rest->operands = (Nodes){0};
    EACH (part, node->operands) PUSH(rest->operands, lower_value(builder, part));
    append(builder, new_op(OP_DO, node))->node = rest;
    return true;
}

static void lower_if(Builder *builder, const Node *node) {
    if (!node->is_tested_apart && lower_if_whole(builder, node)) return;
    Op *then = new_op(OP_NOTHING, node);
    Op *otherwise = new_op(OP_NOTHING, node);
    Op *done = new_op(OP_NOTHING, node);
    lower_condition(builder, operand(node, 0), then, otherwise);
    append(builder, then);
    lower_statement(builder, operand(node, 1));
    jump(builder, done);
    append(builder, otherwise);
    if (operand(node, 2)) lower_statement(builder, operand(node, 2));
    append(builder, done);
}

static void lower_switch(Builder *builder, const Node *node) {
    Node *value = lower_value(builder, operand(node, 0));
    if (may_overlap_calls(builder->function->cycle)) {
        // A replay must take the same case without reading memory again.
        Symbol *selector = new_temporary(builder->function, "selector",
                                         operand(node, 0)->converted_type->writable);
        set(builder, selector, value, value);
        value = name_node(selector, value);
    }
    Op *outer_switch = builder->switch_op;
    Op *outer_break = builder->break_target;
    builder->break_target = new_label("endswitch", node);
    builder->switch_op = append(builder, new_op(OP_SWITCH, node));
    builder->switch_op->node = value;
    builder->switch_op->otherwise = builder->break_target;
    lower_statement(builder, operand(node, 1));
    append(builder, builder->break_target);
    if (may_overlap_calls(builder->function->cycle) && !builder->switch_op->cases.count) {
        // Running ahead takes an operation with a single way on to go by `next`.
        builder->switch_op->kind = OP_BRANCH;
        builder->switch_op->next = builder->switch_op->otherwise;
    }
    builder->switch_op = outer_switch;
    builder->break_target = outer_break;
}

static void lower_case(Builder *builder, Node *node) {
    Op *target = append(builder, new_op(OP_NOTHING, node));
    if (node->mentions.count) {
        PUSH(builder->switch_op->cases, (Case){node, target});
    } else {
        builder->switch_op->otherwise = target;
    }
    EACH (statement, node->operands) lower_statement(builder, statement);
}

static void add_return(Builder *builder, Node *value, const Node *at) {
    Op *op = append(builder, new_op(OP_RETURN, at));
    op->node = value;
    op->closes_locals = builder->locals_are_open;
}

// Each arm of a conditional returns for itself, which exposes base cases and tail calls.
static void lower_return(Builder *builder, Node *value, const Node *at) {
    const Node *inner = value ? without_parentheses(value) : NULL;
    if (!inner || builder->function->result->kind == TYPE_VOID) {
        if (value) lower_effect(builder, value);
        add_return(builder, NULL, at);
    } else if (inner->is_split && inner->kind == NODE_CONDITIONAL && inner->operands.count == 3 &&
               same_type(inner->type, builder->function->result)) {
        Op *arms[] = {new_op(OP_NOTHING, at), new_op(OP_NOTHING, at)};
        lower_condition(builder, operand(inner, 0), arms[0], arms[1]);
        for (size_t i = 0; i < COUNT_OF(arms); i++) {
            append(builder, arms[i]);
            lower_return(builder, operand(inner, i + 1), operand(inner, i + 1));
        }
    } else {
        add_return(builder, lower_value(builder, value), at);
    }
}

static void lower_computed_goto(Builder *builder, const Node *node) {
    Node *address = lower_value(builder, operand(node, 0));
    Op *op = append(builder, new_op(OP_JUMP, node));
    op->node = address;
    EACH (label, builder->labels) {
        if (label->is_address_taken) PUSH(op->cases, (Case){.target = label});
    }
}

static void lower_split_statement(Builder *builder, Node *node) {
    switch (node->kind) {
    case NODE_BLOCK: lower_block(builder, node, NULL); break;
    case NODE_IF: lower_if(builder, node); break;
    case NODE_SWITCH: lower_switch(builder, node); break;
    case NODE_CASE: lower_case(builder, node); break;
    case NODE_WHILE:
    case NODE_DO:
    case NODE_FOR: lower_loop(builder, node); break;
    case NODE_GOTO: jump(builder, label_of(builder, node)); break;
    case NODE_COMPUTED_GOTO: lower_computed_goto(builder, node); break;
    case NODE_BREAK: jump(builder, builder->break_target); break;
    case NODE_CONTINUE: jump(builder, builder->continue_target); break;
    case NODE_RETURN: lower_return(builder, operand(node, 0), node); break;
    case NODE_ASM:
        refuse(builder->function, node->range.start,
               "it recurses in an operand of an asm statement",
               "make the call first, in a statement of its own");
        break;
    default:
        if (node->kind == NODE_LABEL) append(builder, label_of(builder, node));
        EACH (statement, node->operands) lower_statement(builder, statement);
    }
}

void lower_statement(Builder *builder, Node *node) {
    if (is_expression(node)) {
        lower_effect(builder, node);
    } else if (node->kind == NODE_DECLARATION) {
        lower_declaration(builder, node);
    } else if (node->is_split) {
        lower_split_statement(builder, node);
    } else if (node->kind != NODE_EMPTY) {
        append(builder, new_op(OP_DO, node))->node = node;
    }
}

// Comments on the line where a statement ends belong to it; the rest, to the next statement.
static size_t end_of_trailing_comments(const Builder *builder, Range gap) {
    const char *code = builder->unit->code;
    size_t end = gap.start;
    while (end <= gap.end && !strchr("\r\n", code[end])) end++;
    const char *line = copy_bytes(code + gap.start, end - gap.start);
    const bool runs_on =
        (strstr(line, "/*") && !strstr(line, "*/")) || (*line && line[strlen(line) - 1] == '\\');
    return runs_on || end > gap.end ? gap.start : end;
}

static size_t gather_comments(Builder *builder, const Node *block, size_t index, size_t from) {
    const Range own = operand(block, index)->range;
    const Node *next = operand(block, index + 1);
    const size_t gap_end = next ? next->range.start : block->range.end;
    if (from > own.start || own.end > gap_end) return own.end;
    const size_t end = end_of_trailing_comments(builder, (Range){own.end, gap_end});
    const Range gaps[] = {{from, own.start}, {own.end, end}};
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        const Strings comments = comments_in(builder->unit->code, gaps[i]);
        EACH (comment, comments) PUSH(builder->comments, comment);
    }
    return end;
}

static bool needs_block(Nodes nodes) {
    EACH (node, nodes) {
        if ((node->symbol && lives_in_block(node->symbol)) || is_alloca(node)) return true;
    }
    return false;
}

static void open_locals(Builder *builder, const Node *at) {
    append(builder, new_op(OP_OPEN_LOCALS, at))->target = builder->graph->locals;
    builder->locals_are_open = true;
    bool may_skip_declarations = false;
    EACH (node, builder->function->nodes) {
        may_skip_declarations =
            may_skip_declarations || node->kind == NODE_LABEL || node->kind == NODE_CASE;
    }
    EACH (local, builder->function->locals) {
        if (may_skip_declarations && local->storage == STORAGE_INDIRECT && !local->lengths.count) {
            append(builder, new_op(OP_PLACE, at))->target = local;
        }
    }
}

// Base cases that come first in the body return without ever opening the block.
static bool must_open_before(const Builder *builder, Node *statement) {
    if (!builder->graph->locals || builder->locals_are_open) return false;
    const Nodes nodes = evaluated_nodes(statement);
    EACH (node, nodes) {
        if (node->kind == NODE_LABEL || node->kind == NODE_GOTO || node->kind == NODE_COMPUTED_GOTO)
            return true;
    }
    return statement->suspends || needs_block(nodes);
}

static void lower_last_value(Builder *builder, Node *node, Symbol *result) {
    for (; node->kind == NODE_LABEL; node = operand(node, 0))
        append(builder, label_of(builder, node));
    lower_into(builder, result, node);
}

void lower_block(Builder *builder, Node *block, Symbol *result) {
    size_t commented = block->range.start;
    EACH (statement, block->operands) {
        if (block == builder->function->body && must_open_before(builder, statement))
            open_locals(builder, statement);
        commented = gather_comments(builder, block, statement_index, commented);
        if (result && statement == LAST(block->operands)) {
            lower_last_value(builder, statement, result);
        } else {
            lower_statement(builder, statement);
        }
    }
}

static void take_address(const Builder *builder, const Node *use) {
    Map *names = &builder->function->cycle->names;
    const char *key = format("&&%s", use->spelling);
    Op *label = label_of(builder, use);
    const Op *namesake = map_get(names, key);
    if (namesake && namesake->offset != label->offset) {
        refuse(builder->function, use->range.start,
               format("its cycle takes the addresses of two labels named '%s'", use->spelling),
               "rename one of the labels");
    }
    map_put(names, key, label);
    label->is_address_taken = true;
}

static void declare_labels(Builder *builder) {
    EACH (node, builder->function->nodes) {
        if (node->kind != NODE_LABEL) continue;
        PUSH(builder->labels, new_label(node->spelling, node));
        LAST(builder->labels)->is_user_label = true;
    }
    EACH (node, builder->function->nodes) {
        if (node->kind == NODE_LABEL_ADDRESS) take_address(builder, node);
    }
}

static void receive_parameters(Builder *builder) {
    Function *function = builder->function;
    if (needs_block(function->parameter_declarations)) open_locals(builder, function->body);
    EACH (declared, function->parameter_declarations) {
        Symbol *parameter = declared->symbol;
        Symbol *arriving = parameter;
        EACH (length, parameter->lengths)
            lower_into(builder, length, declared->lengths.items[length_index]);
        if (parameter->storage != STORAGE_VALUE) {
            arriving = new_temporary(function, format("%s_argument", parameter->name),
                                     parameter->type->writable);
            arriving->lengths = parameter->lengths;
            set(builder, parameter, name_node(arriving, declared), declared);
        }
        PUSH(builder->graph->parameters, arriving);
    }
}

void lower_function(Function *function, LoopLowering loops) {
    Graph *graph = NEW(Graph);
    graph->function = function;
    function->graph = graph;
    Builder builder = {.function = function,
                       .unit = function->cycle->unit,
                       .graph = graph,
                       .loop_lowering = loops,
                       .copies = 1};
    if (needs_block(function->nodes) || needs_block(function->parameter_declarations)) {
        const char *tag =
            new_global_name(function->cycle->unit, format("%s_locals", function->name));
        graph->locals = new_temporary(
            function, "locals", pointer_to(builtin_type(TYPE_RECORD, format("struct %s", tag), 0)));
    }
    declare_labels(&builder);
    append(&builder, new_label("entry", function->body));
    receive_parameters(&builder);
    lower_block(&builder, function->body, NULL);

    Node end = *function->body;
    end.range.start = end.range.end - 1;
    end.location = function->end;
    const bool returns_zero =
        same(function->name, "main") && function->result->kind == TYPE_INTEGER;
    add_return(&builder, returns_zero ? text_node("0", function->result, &end) : NULL, &end);
    if (graph->ops.count > MAX_OPERATIONS) {
        refuse(function, 0,
               format("it has more than the limit of %d statements and branches", MAX_OPERATIONS),
               "split it into smaller functions");
    }
    complete_graph(graph);
}
