#include "effects/paths.h"

#include "effects/variables.h"

#include <stdlib.h>

enum { MAX_SUBSTITUTIONS = 8 };

typedef struct {
    Reading reading;
    int substitutions;
} Tracer;

static Path trace_lvalue(Tracer tracer, const Node *lvalue);

const Type *pointee_of(const Node *expression) {
    const Type *type = expression->type;
    return (type->plain ? type->plain : type)->element;
}

Path copy_of_path(Path path) {
    Path copy = {.root = path.root, .type = path.type, .is_punned = path.is_punned};
    EACH (step, path.steps) PUSH(copy.steps, step);
    return copy;
}

static size_t start_of_last_leg(Path path) {
    size_t start = 0;
    EACH (step, path.steps) {
        if (step.kind == STEP_POINTER) start = step_index;
    }
    return start;
}

static Path through_pointer(Path holder, const Type *pointee, const Node *load) {
    PUSH(holder.steps, (Step){.kind = STEP_POINTER, .element = pointee, .load = load});
    holder.type = pointee;
    return holder;
}

// A cast may lead from a member to the struct around it, so all inside the object is forgotten.
static Path anywhere_in_object(Path place, const Type *type) {
    if (path_depth(place)) {
        place.steps.count = start_of_last_leg(place) + 1;
    } else {
        place.steps.count = 0;
        PUSH(place.steps, (Step){.kind = place.root ? STEP_ELEMENT : STEP_POINTER});
    }
    LAST(place.steps).index = UNKNOWN_INDEX;
    LAST(place.steps).element = place.type = type;
    return place;
}

// The three functions that follow change the steps of `place` where they are.
static Path moved_by(Path place, const Type *type, Index offset) {
    const bool is_same_type = type && place.type && same_type(place.type, type);
    if (is_same_type && is_zero_index(offset)) return place;
    if (!is_same_type && place.type && place.type->kind != TYPE_VOID) place.is_punned = true;
    if (!place.steps.count || LAST(place.steps).kind == STEP_MEMBER)
        return anywhere_in_object(place, type);
    Step *last = &LAST(place.steps);
    if (!is_same_type && (last->kind != STEP_POINTER || !is_zero_index(last->index)))
        return anywhere_in_object(place, type);
    last->index = add_indexes(last->index, offset, 1);
    if (last->kind == STEP_ELEMENT && is_constant_index(last->index) && last->index.constant < 0)
        return anywhere_in_object(place, type);
    last->element = place.type = type;
    return place;
}

// Code that is given `&m[0][0]` or `m[1]` may well walk on over the rows.
static Path moved_pointer(Path place, const Type *type, Index offset) {
    place = moved_by(place, type, offset);
    for (size_t i = place.steps.count - 1; i && !is_zero_index(offset); i--) {
        Step *row = &place.steps.items[i - 1];
        if (place.steps.items[i].kind != STEP_ELEMENT || row->kind == STEP_MEMBER ||
            !is_constant_index(row->index))
            break;
        row->index = UNKNOWN_INDEX;
    }
    return place;
}

static Path to_member(Path place, const Member *member) {
    // libclang spells out some of the anonymous members on the way, and not others.
    if (member->within && !(place.steps.count && LAST(place.steps).member == member->within))
        place = to_member(place, member->within);
    PUSH(place.steps, (Step){.kind = STEP_MEMBER, .member = member});
    return place;
}

Path displaced(Path place, const Type *type, Index offset) {
    return moved_pointer(copy_of_path(place), type, offset);
}

Path somewhere_around(Path place) { return displaced(place, place.type, UNKNOWN_INDEX); }

Path in_any_row(Path place) {
    place = copy_of_path(place);
    for (size_t i = place.steps.count; i--;) {
        Step *step = &place.steps.items[i];
        if (step->kind != STEP_MEMBER) step->index = UNKNOWN_INDEX;
        if (step->kind != STEP_ELEMENT) break;
    }
    return place;
}

Path in_any_member(Path place) { return anywhere_in_object(copy_of_path(place), place.type); }

Path joined_paths(Path place, Path inner) {
    const Step first = inner.steps.items[0];
    // Untyped access, as memcpy's is, stays in the array that it is given.
    Path path =
        first.element ? displaced(place, first.element, first.index) : somewhere_around(place);
    for (size_t i = 1; i < inner.steps.count; i++) PUSH(path.steps, inner.steps.items[i]);
    path.type = inner.type;
    path.is_punned = path.is_punned || inner.is_punned;
    return path;
}

static bool loads_pointer(Path path) {
    EACH (step, path.steps) {
        if (step.load) return true;
    }
    return false;
}

static Path trace_pointer(Tracer tracer, const Node *pointer);

static Path trace_definition(Tracer tracer, const Symbol *variable) {
    if (!variable || !is_register(variable) || !variable->facts || !tracer.substitutions--)
        return (Path){0};
    const bool is_exact = tracer.reading == READING_EXACT;
    const Node *definition = is_exact ? lasting_definition(variable) : variable->facts->definition;
    if (!definition) return (Path){0};
    const Path path = trace_pointer(tracer, definition);
    if (!path.root || (is_exact && loads_pointer(path))) return (Path){0};
    return variable->facts->is_stepped ? somewhere_around(path) : path;
}

static Path trace_offset(Tracer tracer, const Node *node, long long sign) {
    const size_t base = pointee_of(operand(node, 0)) ? 0 : 1;
    const Node *pointer = operand(node, base);
    const Index offset =
        add_indexes((Index){0}, index_of(operand(node, 1 - base), tracer.reading), sign);
    const Path place = trace_pointer(tracer, pointer);
    return node->kind == NODE_SUBSCRIPT && pointer->type->kind == TYPE_ARRAY
               ? moved_by(place, pointee_of(pointer), offset)
               : moved_pointer(place, pointee_of(pointer), offset);
}

static Path trace_pointer(Tracer tracer, const Node *pointer) {
    pointer = without_parentheses(pointer);
    const Type *pointee = pointee_of(pointer);
    if (pointer->type->kind == TYPE_ARRAY && is_lvalue(pointer)) {
        Path array = trace_lvalue(tracer, pointer);
        PUSH(array.steps, (Step){.kind = STEP_ELEMENT, .element = pointee});
        array.type = pointee;
        return array;
    }
    if (pointer->type->kind != TYPE_POINTER) return through_pointer((Path){0}, pointee, NULL);
    if (is_operator(pointer, NODE_UNARY, "&")) return trace_lvalue(tracer, operand(pointer, 0));
    if (pointer->kind == NODE_CAST) return trace_pointer(tracer, operand(pointer, 0));
    if (pointer->kind == NODE_STEP)
        return moved_pointer(trace_pointer(tracer, operand(pointer, 0)), pointee, UNKNOWN_INDEX);
    if (is_operator(pointer, NODE_BINARY, "+ -"))
        return trace_offset(tracer, pointer, *pointer->spelling == '+' ? 1 : -1);
    if (!is_lvalue(pointer)) return through_pointer((Path){0}, pointee, NULL);
    const Path defined = trace_definition(tracer, named_symbol(pointer));
    if (defined.root) return defined;
    const Symbol *holder = enclosing_variable(pointer);
    return through_pointer(trace_lvalue(tracer, pointer), pointee,
                           holder && is_register(holder) ? NULL : pointer);
}

static Path trace_pointee(Tracer tracer, const Node *pointer) {
    return moved_by(trace_pointer(tracer, pointer), pointee_of(pointer), (Index){0});
}

static Path trace_lvalue(Tracer tracer, const Node *lvalue) {
    lvalue = without_parentheses(lvalue);
    if (!is_lvalue(lvalue)) return through_pointer((Path){0}, lvalue->type, NULL);
    if (lvalue->kind == NODE_NAME || lvalue->kind == NODE_COMPOUND_LITERAL)
        return (Path){.root = lvalue->symbol, .type = lvalue->type};
    const Node *base = operand(lvalue, 0);
    if (is_operator(lvalue, NODE_UNARY, "*")) return trace_pointee(tracer, base);
    if (lvalue->kind == NODE_MEMBER) {
        Path path = is_operator(lvalue, NODE_MEMBER, "->") ? trace_pointee(tracer, base)
                                                           : trace_lvalue(tracer, base);
        path = to_member(path, lvalue->member);
        path.type = lvalue->type;
        if (innermost_element(base->type)->may_alias) path.is_punned = true;
        if (!lvalue->member->is_payload) return path;
        path.is_punned = true;
        return anywhere_in_object(path, lvalue->type);
    }
    if (lvalue->kind == NODE_SUBSCRIPT && (pointee_of(base) || pointee_of(operand(lvalue, 1))))
        return trace_offset(tracer, lvalue, 1);
    // Part of a vector or a complex number may touch all of it, and is sure of none.
    Path whole = trace_lvalue(tracer, base);
    whole.is_punned = true;
    return whole;
}

Path path_of(const Node *lvalue, Reading reading) {
    return trace_lvalue((Tracer){reading, MAX_SUBSTITUTIONS}, lvalue);
}

Path pointee_path(const Node *pointer, Reading reading) {
    return trace_pointer((Tracer){reading, MAX_SUBSTITUTIONS}, pointer);
}

Path last_leg(Path path) {
    if (!path_depth(path)) return copy_of_path(path);
    Path leg = {.type = path.type, .is_punned = path.is_punned};
    const size_t start = start_of_last_leg(path);
    PUSH(leg.steps, (Step){.kind = STEP_POINTER,
                           .index = UNKNOWN_INDEX,
                           .element = path.steps.items[start].element});
    for (size_t i = start + 1; i < path.steps.count; i++) PUSH(leg.steps, path.steps.items[i]);
    return leg;
}

size_t path_depth(Path path) {
    size_t depth = 0;
    EACH (step, path.steps) depth += step.kind == STEP_POINTER;
    return depth;
}

bool path_mentions(Path path, const Symbol *variable) {
    EACH (step, path.steps) {
        if (index_mentions(step.index, variable)) return true;
    }
    return path.root == variable;
}

Symbol *variable_at(Path path) { return path_depth(path) ? NULL : path.root; }

const Member *member_at(Path path) {
    size_t end = path.steps.count;
    while (end && path.steps.items[end - 1].kind == STEP_ELEMENT) end--;
    return end ? path.steps.items[end - 1].member : NULL;
}

static bool same_element(const Type *a, const Type *b) {
    // Two types of one spelling may still differ, if they are local or variably modified.
    return a == b || (a && b && same_type(a, b) && a->size == b->size);
}

bool same_shape(Path a, Path b) {
    if (a.root != b.root || a.steps.count != b.steps.count || a.is_punned != b.is_punned)
        return false;
    EACH (step, a.steps) {
        const Step other = b.steps.items[step_index];
        const bool is_same_index = step.index.is_unknown
                                       ? other.index.is_unknown
                                       : have_same_terms(step.index, other.index) &&
                                             step.index.constant == other.index.constant;
        if (step.kind != other.kind || step.member != other.member || !is_same_index ||
            !same_element(step.element, other.element))
            return false;
    }
    return true;
}

bool has_unknown_index(Path path) {
    EACH (step, path.steps) {
        if (step.index.is_unknown) return true;
    }
    return false;
}

StepRelation compare_members(const Member *a, const Member *b) {
    if (a == b) return STEPS_AGREE;
    // Neighbouring bit-fields are written together.
    return a->record != b->record || a->record->is_union || (a->is_bit_field && b->is_bit_field)
               ? STEPS_UNRELATED
               : STEPS_PART;
}

StepRelation compare_steps(Path earlier, Path later, size_t position, Drift drift) {
    const Step a = earlier.steps.items[position];
    const Step b = later.steps.items[position];
    if (a.kind != b.kind) return STEPS_UNRELATED;
    if (a.kind == STEP_MEMBER) return compare_members(a.member, b.member);
    if (!a.element || !same_element(a.element, b.element)) return STEPS_UNRELATED;
    if (!have_same_terms(a.index, b.index)) return STEPS_MAY_MEET;
    const long long distance = a.index.constant - b.index.constant;
    const bool advanced = drift.state == PATH_ADVANCED;
    if (advanced && !position && drift.counter == earlier.root) {
        const bool counts_these = same_element(a.element, earlier.root->type->element) &&
                                  !index_mentions(a.index, drift.counter);
        if (!counts_these) return STEPS_UNRELATED;
        return distance ? STEPS_MAY_MEET : STEPS_PART;
    }
    if (drift.state == PATH_CHANGED && a.index.terms.count) return STEPS_MAY_MEET;
    if (!advanced || !index_mentions(a.index, drift.counter))
        return distance ? STEPS_PART : STEPS_AGREE;
    const long long multiple = multiple_of(a.index, drift.counter);
    if (llabs(multiple) > LARGEST_STRIDE) return STEPS_MAY_MEET;
    return multiple && (!distance || distance % multiple) ? STEPS_PART : STEPS_MAY_MEET;
}
