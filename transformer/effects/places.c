#include "effects/places.h"

#include "support/text.h"

enum { MAX_SUBSTITUTIONS = 8 };

static Path trace_lvalue(const Node *lvalue, int substitutions);

static Path extended(Path path, StepKind kind, const Node *node) {
    if (path.root) PUSH(path.steps, (PathStep){.kind = kind, .node = node});
    return path;
}

static bool is_constant_variable(const Symbol *variable) {
    return variable->assignment_count == 1 && !variable->is_address_taken;
}

static bool is_steady(const Node *node, int substitutions);

// Whether a variable has one value throughout the activation.
static bool is_steady_variable(const Symbol *variable, int substitutions) {
    if (variable->kind != SYMBOL_LOCAL) return true;
    return is_constant_variable(variable) &&
           (variable->parameter_number || (variable->assigned_value && substitutions &&
                                           is_steady(variable->assigned_value, substitutions - 1)));
}

static bool is_steady(const Node *node, int substitutions) {
    if (node->kind == NODE_NAME) return is_steady_variable(node->symbol, substitutions);
    EACH (part, node->operands) {
        if (!is_steady(part, substitutions)) return false;
    }
    return node->kind != NODE_CALL && node->kind != NODE_BUILTIN;
}

static Path offset_by(Path path, const Node *index, bool is_exact) {
    if (!path.steps.count) return path;
    PathStep *last = &LAST(path.steps);
    if (last->kind == STEP_FIELD) return path;
    last->is_any_index = last->is_any_index || last->node || !is_exact;
    last->node = index;
    return path;
}

static Path trace_pointer(const Node *pointer, int substitutions) {
    pointer = without_parentheses(pointer);
    if (pointer->type->kind == TYPE_ARRAY)
        return extended(trace_lvalue(pointer, substitutions), STEP_ELEMENT, NULL);
    if (is_operator(pointer, NODE_UNARY, "&"))
        return trace_lvalue(operand(pointer, 0), substitutions);
    if (pointer->kind == NODE_CAST || pointer->kind == NODE_STEP) {
        return offset_by(trace_pointer(operand(pointer, 0), substitutions), NULL, false);
    }
    if (is_operator(pointer, NODE_BINARY, "+ -") && pointer->type->kind == TYPE_POINTER) {
        const size_t base = operand(pointer, 0)->converted_type->kind == TYPE_POINTER ? 0 : 1;
        return offset_by(trace_pointer(operand(pointer, base), substitutions),
                         operand(pointer, 1 - base), same(pointer->spelling, "+"));
    }
    const Symbol *variable = named_symbol(pointer);
    if (variable && variable->kind == SYMBOL_LOCAL && variable->assigned_value && substitutions &&
        is_constant_variable(variable) &&
        (variable->is_temporary || is_steady_variable(variable, substitutions))) {
        const Path through = trace_pointer(variable->assigned_value, substitutions - 1);
        if (through.root) return through;
    }
    return is_lvalue(pointer) ? extended(trace_lvalue(pointer, substitutions), STEP_POINTER, NULL)
                              : (Path){0};
}

static Path trace_lvalue(const Node *lvalue, int substitutions) {
    lvalue = without_parentheses(lvalue);
    if (lvalue->kind == NODE_NAME || lvalue->kind == NODE_COMPOUND_LITERAL)
        return (Path){.root = lvalue->symbol};
    if (is_operator(lvalue, NODE_UNARY, "*"))
        return trace_pointer(operand(lvalue, 0), substitutions);
    if (lvalue->kind == NODE_MEMBER) {
        const Node *base = operand(lvalue, 0);
        return extended(same(lvalue->spelling, "->") ? trace_pointer(base, substitutions)
                                                     : trace_lvalue(base, substitutions),
                        STEP_FIELD, lvalue);
    }
    if (lvalue->kind != NODE_SUBSCRIPT) return (Path){.root = enclosing_variable(lvalue)};
    const size_t base = operand(lvalue, 1)->converted_type->kind == TYPE_POINTER ? 1 : 0;
    return offset_by(trace_pointer(operand(lvalue, base), substitutions), operand(lvalue, 1 - base),
                     true);
}

Path path_of(const Node *lvalue) { return trace_lvalue(lvalue, MAX_SUBSTITUTIONS); }

Path pointee_path(const Node *pointer) { return trace_pointer(pointer, MAX_SUBSTITUTIONS); }

size_t path_depth(Path path) {
    size_t depth = 0;
    EACH (step, path.steps) depth += step.kind == STEP_POINTER;
    return depth;
}

bool path_mentions(Path path, const Symbol *variable) {
    EACH (step, path.steps) {
        if (step.kind != STEP_FIELD && step.node && mentions(step.node, variable)) return true;
    }
    return path.root == variable;
}

static const Type *owner_of(const Node *member) {
    const Type *owner = operand(member, 0)->type;
    return owner->element ? owner->element : owner;
}

static bool is_link(const Node *member) {
    return member->type->kind == TYPE_POINTER && same_type(member->type->element, owner_of(member));
}

Access access_to(const Node *lvalue, bool is_write) {
    const Value address = address_of(lvalue);
    Access access = {.path = path_of(lvalue),
                     .is_write = is_write,
                     .origins = address.points_into,
                     .depends_on = address.depends_on,
                     .location = lvalue->location};
    if (access.path.root) access.through = access.path.root->name;
    bool is_in_union = false;
    EACH (step, access.path.steps) {
        if (step.kind == STEP_POINTER) {
            is_in_union = false;
            access.field = NULL;
        } else if (step.kind == STEP_FIELD) {
            is_in_union = is_in_union || step.node->is_in_union;
            access.field = step.node->field;
            if (!access.link && step_index + 1 < access.path.steps.count && is_link(step.node))
                access.link = access.field;
        }
    }
    const Node *last = without_parentheses(lvalue);
    if (!access.path.root && last->kind == NODE_MEMBER) {
        access.field = last->field;
        is_in_union = last->is_in_union;
    }
    if (is_in_union || !is_scalar(lvalue->type)) {
        access.field = NULL;
    } else {
        access.type = lvalue->type;
    }
    return access;
}

bool may_be_same_kind(const Access *a, const Access *b) {
    if (a->field && b->field) return same(a->field, b->field);
    if (!a->type || !b->type || a->type->size == 1 || b->type->size == 1) return true;
    if (a->type->kind == TYPE_POINTER && b->type->kind == TYPE_POINTER) {
        return same_type(a->type->element, b->type->element) ||
               a->type->element->kind == TYPE_VOID || b->type->element->kind == TYPE_VOID;
    }
    return a->type->kind == b->type->kind && a->type->size == b->type->size;
}

static bool constant_index(PathStep step, long long *value) {
    *value = 0;
    return !step.is_any_index && (!step.node || constant_value(step.node, value));
}

static bool is_linear(const Node *index) {
    long long constant = 0;
    index = without_parentheses(index);
    if (index->kind == NODE_NAME || constant_value(index, &constant)) return true;
    if (is_operator(index, NODE_BINARY, "*")) {
        const size_t factor = constant_value(operand(index, 0), &constant) ? 0 : 1;
        return constant_value(operand(index, factor), &constant) && constant &&
               is_linear(operand(index, 1 - factor));
    }
    return is_operator(index, NODE_BINARY, "+ -") && is_linear(operand(index, 0)) &&
           is_linear(operand(index, 1));
}

bool is_linear_path(Path path) {
    EACH (step, path.steps) {
        if (step.kind != STEP_FIELD && step.node && !is_linear(step.node)) return false;
    }
    return true;
}

typedef enum {
    STEPS_PART,
    STEPS_AGREE,
    STEPS_MOVE_TOGETHER, // the same index, over a variable that may have advanced
    STEPS_MAY_MEET,
    STEPS_UNRELATED // in a union, or across a cast
} StepRelation;

static StepRelation compare_steps(PathStep a, PathStep b) {
    if (a.kind != b.kind) return STEPS_UNRELATED;
    if (a.kind == STEP_FIELD) {
        if (!same_type(owner_of(a.node), owner_of(b.node))) return STEPS_UNRELATED;
        if (same(a.node->field, b.node->field)) return STEPS_AGREE;
        const bool may_share_bytes =
            a.node->is_in_union && b.node->is_in_union &&
            (!a.node->own_struct || a.node->own_struct != b.node->own_struct);
        return may_share_bytes ? STEPS_UNRELATED : STEPS_PART;
    }
    long long left = 0;
    long long right = 0;
    if (constant_index(a, &left) && constant_index(b, &right))
        return left == right ? STEPS_AGREE : STEPS_PART;
    if (a.is_any_index || b.is_any_index || !a.node || !b.node || !same_expression(a.node, b.node))
        return STEPS_MAY_MEET;
    if (is_steady(a.node, MAX_SUBSTITUTIONS)) return STEPS_AGREE;
    return is_linear(a.node) ? STEPS_MOVE_TOGETHER : STEPS_MAY_MEET;
}

static bool paths_may_meet(const Access *a, PathState state, const Access *b) {
    const bool root_moves = state != PATH_UNCHANGED && path_depth(a->path) &&
                            !is_in_memory(a->path.root) &&
                            !is_steady_variable(a->path.root, MAX_SUBSTITUTIONS);
    bool moves = root_moves;
    bool are_alike = true;
    for (size_t i = 0; i < a->path.steps.count && i < b->path.steps.count; i++) {
        const StepRelation relation = compare_steps(a->path.steps.items[i], b->path.steps.items[i]);
        if (relation == STEPS_UNRELATED) return true;
        if (relation == STEPS_PART) return root_moves;
        moves = moves || relation == STEPS_MOVE_TOGETHER;
        are_alike = are_alike && relation != STEPS_MAY_MEET;
    }
    // The same path from the next index, or the next node of a walk, is another place.
    const bool is_as_long = a->is_deep || b->is_deep || path_depth(a->path) <= path_depth(b->path);
    if (state == PATH_ADVANCED && moves && are_alike && is_as_long) return false;
    if (root_moves) return true;
    const size_t depth_a = path_depth(a->path);
    const size_t depth_b = path_depth(b->path);
    if (a->is_deep && b->is_deep) return true;
    if (a->is_deep || b->is_deep) return a->is_deep ? depth_b > depth_a : depth_a > depth_b;
    return depth_a == depth_b;
}

static bool climbs(const Access *access, Strings descents) {
    return access->link && !contains_string(descents, access->link);
}

bool may_touch_same(const Access *earlier, PathState state, const Access *later, Strings descents) {
    const Origins shared = earlier->origins & later->origins;
    if (!(shared & ORIGIN_OBJECTS) || !may_be_same_kind(earlier, later)) return false;
    if (climbs(earlier, descents) || climbs(later, descents)) return true;
    const Symbol *root = earlier->path.root;
    if (root && root == later->path.root) return paths_may_meet(earlier, state, later);
    const bool are_variables = root && later->path.root && !path_depth(earlier->path) &&
                               !earlier->is_deep && !path_depth(later->path) && !later->is_deep;
    if (are_variables) return false;
    if (shared & (ORIGIN_LOCALS | ORIGIN_GLOBAL | ORIGIN_FRESH)) return true;
    return (shared & (ORIGIN_NEAR | ORIGIN_FAR)) != 0;
}
