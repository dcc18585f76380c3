#include "effects/effects.h"

#include "support/text.h"

typedef enum { USE_ADDRESS = 0, USE_READ = 1, USE_WRITE = 2, USE_UPDATE = 3 } Use;

static void add_symbol(Symbols *symbols, Symbol *symbol) {
    if (!contains_symbol(*symbols, symbol)) PUSH(*symbols, symbol);
}

static void note_hazard(Effects *effects, Hazard hazard) {
    if (!effects->hazard.what) effects->hazard = hazard;
}

static void add_variable(Effects *effects, const Node *name) {
    Symbol *symbol = name->symbol;
    if (symbol->kind == SYMBOL_LOCAL && symbol->is_hoisted) add_symbol(&effects->uses, symbol);
    if (symbol->is_thread_local && !symbol->is_system) {
        note_hazard(effects, (Hazard){name->location,
                                      format("it uses the thread-local '%s'", symbol->name)});
    }
}

// As in `counts[key % 16]++`: however the key varies, siblings update the same few places.
static bool is_bucket(const Node *lvalue) {
    const Node *index =
        lvalue->kind == NODE_SUBSCRIPT ? without_parentheses(operand(lvalue, 1)) : NULL;
    return index && is_operator(index, NODE_BINARY, "% &") &&
           without_parentheses(operand(index, 1))->has_value;
}

static void add_access(Effects *effects, const Node *lvalue, Use use) {
    Symbol *variable = enclosing_variable(lvalue);
    if (variable && !is_in_memory(variable)) {
        if (use & USE_WRITE && variable->is_hoisted) add_symbol(&effects->changes, variable);
        return;
    }
    if (lvalue->type->is_atomic || lvalue->type->is_volatile) effects->traits |= EFFECT_UNSEEN;
    if (lvalue->type->is_atomic) return;
    if (use & USE_READ) PUSH(effects->accesses, access_to(lvalue, false));
    if (use & USE_WRITE) PUSH(effects->accesses, access_to(lvalue, true));
    if (use == USE_UPDATE && is_bucket(lvalue))
        LAST(effects->accesses).depends_on = value_of(operand(lvalue, 0)).depends_on;
}

static void add_lvalue(Effects *effects, const Node *lvalue, Use use) {
    lvalue = without_parentheses(lvalue);
    if (!is_lvalue(lvalue)) {
        add_effects(effects, lvalue);
        return;
    }
    if (lvalue->kind == NODE_NAME) add_variable(effects, lvalue);
    const bool is_part =
        is_operator(lvalue, NODE_MEMBER, ".") || is_operator(lvalue, NODE_UNARY, "__real __imag");
    EACH (length, lvalue->lengths) add_effects(effects, length);
    EACH (part, lvalue->operands) add_lvalue(effects, part, is_part ? USE_ADDRESS : USE_READ);
    if (use && lvalue->type->kind != TYPE_ARRAY && lvalue->type->kind != TYPE_FUNCTION)
        add_access(effects, lvalue, use);
}

static void add_callee_access(Effects *effects, Access access, const Node *call, size_t index,
                              Origins level) {
    const Node *argument = operand(call, index);
    const Value value = value_of(argument);
    access.origins = level == ORIGIN_NEAR ? value.points_into : value.reaches;
    if (!access.origins) return;
    access.is_deep = level == ORIGIN_FAR;
    access.path =
        value_type(argument->type)->kind == TYPE_POINTER ? pointee_path(argument) : (Path){0};
    if (access.is_indexed && access.path.steps.count) LAST(access.path.steps).is_any_index = true;
    access.is_indexed = access.is_indexed && value.points_into & ORIGIN_NEAR;
    if (!access.link && is_lvalue(argument)) {
        Node pointee = {.kind = NODE_UNARY, .spelling = "*", .type = argument->type};
        PUSH(pointee.operands, operand(call, index));
        access.link = access_to(&pointee, false).link;
    }
    if (!access.location.line) {
        access.location = call->location;
        access.through = access.path.root ? access.path.root->name : NULL;
    }
    PUSH(effects->accesses, access);
}

void add_callee_effects(Effects *effects, const Node *call) {
    const Summary *summary = call->summary;
    effects->traits |= summary->traits | EFFECT_CALLS;
    note_hazard(effects, summary->hazard);
    EACH (access, summary->accesses) {
        const Origins origins = access.origins;
        access.depends_on = dependences_at_call(access.depends_on, call);
        for (size_t i = 1; i < call->operands.count; i++) {
            if (!(origins & parameter_origin(i - 1))) continue;
            if (origins & ORIGIN_NEAR) add_callee_access(effects, access, call, i, ORIGIN_NEAR);
            if (origins & ORIGIN_FAR) add_callee_access(effects, access, call, i, ORIGIN_FAR);
        }
        access.origins &= ORIGIN_GLOBAL;
        if (access.origins) PUSH(effects->accesses, access);
    }
}

static bool ends_program(const Node *statement) {
    const Function *callee = called_function(without_parentheses(statement));
    return callee && callee->never_returns &&
           !(without_parentheses(statement)->summary->traits & EFFECT_JUMPS);
}

static void add_block(Effects *effects, const Node *block) {
    const Hazard before = effects->hazard;
    EACH (statement, block->operands) add_effects(effects, statement);
    // A last message before exit or abort races with nothing that matters.
    if (block->operands.count && ends_program(LAST(block->operands)) && block->operands.count <= 4)
        effects->hazard = before;
}

static void add_unknown(Effects *effects, const Node *node) {
    effects->traits |= EFFECT_UNSEEN;
    EACH (part, node->operands) {
        // An asm statement's operands and a va_list may be written.
        const bool may_change =
            node->kind == NODE_ASM || part->type->kind == TYPE_RECORD || node->operands.count == 1;
        add_lvalue(effects, part, may_change && enclosing_variable(part) ? USE_UPDATE : USE_READ);
    }
}

static void add_mentions(Effects *effects, const Node *node) {
    EACH (mention, node->mentions) {
        const Nodes inside = all_nodes(mention);
        EACH (name, inside) {
            // The size of a variable-length array is computed, so sizeof does use its operand.
            if (name->kind == NODE_NAME && name->symbol->kind == SYMBOL_LOCAL &&
                (name->symbol->lengths.count || mention->type->is_variably_modified ||
                 (node->kind == NODE_SIZEOF && !node->has_value))) {
                add_variable(effects, name);
            }
        }
    }
}

static bool runs_once(const Node *loop) {
    long long condition = 1;
    return loop->kind == NODE_DO && constant_value(operand(loop, 1), &condition) && !condition;
}

void add_effects(Effects *effects, const Node *node) {
    if (is_expression(node) && is_lvalue(node)) {
        add_lvalue(effects, node, USE_READ);
        return;
    }
    add_mentions(effects, node);
    EACH (length, node->lengths) add_effects(effects, length);
    if (node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP) {
        if (node->kind == NODE_ASSIGNMENT) add_effects(effects, operand(node, 1));
        add_lvalue(effects, operand(node, 0), same(node->spelling, "=") ? USE_WRITE : USE_UPDATE);
    } else if (is_operator(node, NODE_UNARY, "&")) {
        add_lvalue(effects, operand(node, 0), USE_ADDRESS);
    } else if (node->kind == NODE_BUILTIN || node->kind == NODE_ASM) {
        add_unknown(effects, node);
    } else if (node->kind == NODE_BLOCK) {
        add_block(effects, node);
    } else {
        EACH (part, node->operands) add_effects(effects, part);
    }
    if (node->kind == NODE_CALL) add_callee_effects(effects, node);
    if ((is_loop(node) && !runs_once(node) && !node->suspends) || node->kind == NODE_GOTO)
        effects->traits |= EFFECT_LONG;
}

bool writes_memory(Accesses accesses) {
    EACH (access, accesses) {
        if (access.is_write) return true;
    }
    return false;
}
