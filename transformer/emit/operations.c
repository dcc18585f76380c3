#include "emit/operations.h"

#include "analysis/memory.h"

static const char *room_of(Naming naming, const Symbol *array) {
    return format("&%s->%s", variable_name(naming, naming.function->graph->locals),
                  field_name(array));
}

static Code *open_locals(const Machine *machine, Naming naming, const Symbol *locals, Code *last) {
    const char *name = variable_name(naming, locals);
    last = add_statement(last, "%s = hbrt_push_locals(%s, sizeof *%s, __alignof__(*%s));", name,
                         machine->strand, name, name);
    EACH (local, naming.function->locals) {
        if (local->storage == STORAGE_INDIRECT && local->lengths.count)
            last = add_statement(last, "hbrt_clear_room(%s);", room_of(naming, local));
    }
    return last;
}

// Running ahead, a local gets storage from the segment, which reuses it unless the replay reads it.
static unsigned segment_slot(const Machine *machine, const FunctionFacts *facts, const Op *place) {
    unsigned slot = 0;
    EACH (op, facts->graph->ops) {
        slot += op->kind == OP_PLACE && op->number <= place->number;
        EACH (access, effects_of(facts, op)->accesses) {
            if (role_of(facts, op) == ROLE_LATE &&
                objects_reached(setting_at(facts, op), &access) & object_of(place->target))
                return 0;
        }
    }
    return bits_empty(logged_at(facts, place)) || reduced_loop_around(machine->plan->reduced, place)
               ? slot
               : 0;
}

static Code *place_local(const Machine *machine, const Copy *copy, const Op *op, Code *last) {
    const Symbol *local = op->target;
    const Naming naming = copy->naming;
    const char *pointer = variable_name(naming, local);
    const char *size = format("sizeof(%s)", type_name(naming, local->type, local));
    const Type *element = local->type;
    while (element->kind == TYPE_ARRAY) element = element->element;
    const char *alignment = format(
        "__alignof__(%s)", element->is_variably_modified ? "void *" : declaration(element, ""));
    if (local->alignment) {
        alignment = format("__alignof__(struct { %s%s; })", local->alignment,
                           declaration(element, machine->kind));
    }
    if (copy->section == SECTION_AHEAD) {
        const char *storage = format("hbrt_segment_locals(%s, %u, %s, %s)", machine->strand,
                                     segment_slot(machine, naming.facts, op), size, alignment);
        if (op->copies_target)
            storage = format("__builtin_memmove(%s, %s, %s)", storage, pointer, size);
        return add_statement(last, "%s = %s;", pointer, storage);
    }
    // Outside a segment it has never left its room.
    if (op->copies_target) return last;
    if (!local->lengths.count)
        return add_statement(last, "%s = %s;", pointer, room_of(naming, local));
    return add_statement(last, "%s = hbrt_reuse_room(%s, %s, %s, %s);", pointer, machine->strand,
                         room_of(naming, local), size, alignment);
}

static void write_choice(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Naming naming = copy->naming;
    const char *value = print_node(naming, op->node);
    Code *code = NULL;
    if (op->kind == OP_BRANCH) {
        code = add_branch(last, value, point_at(machine, copy, op->next),
                          point_at(machine, copy, op->otherwise));
    } else if (op->kind == OP_SWITCH) {
        code = add_switch(last, value, point_at(machine, copy, op->otherwise));
    } else {
        code = add_exit(last, format("goto *%s;", value));
    }
    EACH (choice, op->cases) {
        PUSH(code->cases, (CodeCase){choice.label ? print_case_label(naming, choice.label) : NULL,
                                     point_at(machine, copy, choice.target)});
    }
    from_user(code, naming, op);
}

Code *write_plain_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Naming naming = copy->naming;
    switch (op->kind) {
    case OP_DO:
        return from_user(add_statement(last, "%s", print_statement(naming, op->node)), naming, op);
    case OP_SET:
        if (!op->node) return last;
        return from_user(
            add_statement(last, "%s", print_initialisation(naming, op->target, op->node)), naming,
            op);
    case OP_BRANCH:
    case OP_SWITCH:
    case OP_JUMP: write_choice(machine, copy, op, last); return NULL;
    case OP_OPEN_LOCALS: return open_locals(machine, naming, op->target, last);
    case OP_PLACE: return place_local(machine, copy, op, last);
    case OP_ALLOCA:
        if (copy->section == SECTION_AHEAD) {
            return from_user(
                add_statement(last, "%s = hbrt_segment_locals(%s, 0, %s, __BIGGEST_ALIGNMENT__);",
                              variable_name(naming, op->target), machine->strand,
                              print_operand(naming, op->node)),
                naming, op);
        }
        return from_user(add_statement(last,
                                       "%s = hbrt_push_locals(%s, %s, __BIGGEST_ALIGNMENT__);",
                                       variable_name(naming, op->target), machine->strand,
                                       print_operand(naming, op->node)),
                         naming, op);
    default: return last;
    }
}

void copy_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    last = write_plain_op(machine, copy, op, last);
    if (last) last->next = point_at(machine, copy, op->next);
}

static bool uses_variable(Naming naming, const Node *expression, const char *name) {
    const Effects effects = expression_effects(naming.function, expression);
    EACH (local, effects.uses) {
        if (local->storage != STORAGE_RESIDENT && same(variable_name(naming, local), name))
            return true;
    }
    return false;
}

// Whether setting the parameters in turn would change an argument that is yet to be read.
static bool needs_staging(Naming naming, const Op *call, Naming inside) {
    EACH (parameter, call->site->callee->graph->parameters) {
        const char *name = variable_name(inside, parameter);
        if (same(print_node(naming, operand(call->node, parameter_index + 1)), name)) continue;
        for (size_t later = parameter_index + 2; later < call->node->operands.count; later++) {
            if (uses_variable(naming, operand(call->node, later), name)) return true;
        }
    }
    return false;
}

Code *write_arguments(Machine *machine, Code *last, Naming naming, const Op *call, unsigned level) {
    const Symbols parameters = call->site->callee->graph->parameters;
    const Naming inside = naming_of(naming.variables, call->site->callee, level);
    Naming first = inside;
    if (level == naming.level && needs_staging(naming, call, inside)) first.level++;
    EACH (parameter, parameters) {
        if (is_invariant(inside.facts, parameter)) continue;
        const Node *argument = operand(call->node, parameter_index + 1);
        const char *value = print_operand(naming, argument);
        const char *name = variable_name(first, parameter);
        if (same(value, name)) continue;
        if (parameter->lengths.count) value = format("HBRT_UNQUALIFIED(%s)", value);
        last = from_user(
            add_statement(last, "%s",
                          assignment(machine->cycle, name, stored_type(parameter), value)),
            naming, call);
        last->location = argument->location;
    }
    EACH (parameter, parameters) {
        if (first.level == level || is_invariant(inside.facts, parameter)) continue;
        last = add_statement(last, "%s",
                             assignment(machine->cycle, variable_name(inside, parameter),
                                        stored_type(parameter), variable_name(first, parameter)));
    }
    return last;
}

Code *write_result(const Machine *machine, const Copy *copy, const Op *op, Code *last,
                   const char *place) {
    if (!op->node) return last;
    const char *value = print_operand(copy->naming, op->node);
    const char *statement =
        place ? assignment(machine->cycle, place, copy->naming.function->result, value)
              : format("(void)(%s);", value);
    return from_user(add_statement(last, "%s", statement), copy->naming, op);
}
