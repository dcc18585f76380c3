#include "emit/machine.h"

#include "support/arena.h"

#include <stdlib.h>

Part *part_of(const Machine *machine, const Function *function) {
    return &machine->parts[index_in_cycle(function)];
}

size_t rank_of(const Machine *machine, Section section, const Function *function, size_t position) {
    const size_t part = index_in_cycle(function);
    return ((size_t)section * machine->cycle->functions.count + part) * 4 * (MAX_OPERATIONS + 1) +
           position;
}

Copy *new_copy(Naming naming, Section section, const char *word, OpWriter *write) {
    Copy *copy = NEW(Copy);
    *copy = (Copy){.naming = naming,
                   .section = section,
                   .word = word,
                   .write = write,
                   .points = NEW_ARRAY(Code *, naming.function->graph->ops.count)};
    return copy;
}

// Two ranks apart, so that a call's resumption comes between it and the next operation.
static size_t rank_in(const Machine *machine, const Copy *copy, const Op *op) {
    if (copy->rank) return copy->rank;
    if (copy->caller) return rank_in(machine, copy->caller, copy->call);
    return rank_of(machine, copy->section, copy->naming.function, 2 * op->number + 1);
}

Code *point_at(Machine *machine, Copy *copy, const Op *op) {
    Code **point = &copy->points[op->number];
    if (*point) return *point;
    const char *word = op->label ? op->label : format("line_%u", op->location.line);
    *point = new_point(format("%s%s_%s", copy->naming.function->name, copy->word, word),
                       rank_in(machine, copy, op));
    (*point)->has_vague_stem = !op->label;
    if (copy->has_comments) {
        EACH (comment, op->comments) PUSH((*point)->comments, comment);
    }
    if (!copy->unwritten.count) PUSH(machine->unfinished, copy);
    PUSH(copy->unwritten, op);
    return *point;
}

void write_copies(Machine *machine) {
    EACH (copy, machine->unfinished) {
        EACH (op, copy->unwritten) copy->write(machine, copy, op, copy->points[op->number]);
        copy->unwritten.count = 0;
    }
    machine->unfinished.count = 0;
}

static int compare_alignments(const void *a, const void *b) {
    const Symbol *left = *(Symbol *const *)a;
    const Symbol *right = *(Symbol *const *)b;
    const size_t alignments[] = {stored_type(left)->alignment, stored_type(right)->alignment};
    if (alignments[0] != alignments[1]) return alignments[0] < alignments[1] ? -1 : 1;
    return (left->number > right->number) - (left->number < right->number);
}

// Small fields come first, to fill the room after the kind.
Layout *new_layout(Machine *machine, const char *stem, Symbols fields) {
    Layout *layout = NEW(Layout);
    Strings names = {0};
    EACH (field, fields) {
        if (!contains_string(names, field_name(field))) PUSH(layout->fields, field);
        PUSH(names, field_name(field));
    }
    if (!fields.count) return layout;
    layout->member = new_local_name(machine->cycle, format("at_%s", stem));
    qsort((void *)layout->fields.items, layout->fields.count, sizeof(Symbol *), compare_alignments);
    PUSH(machine->layouts, layout);
    return layout;
}

static size_t round_up(size_t size, size_t alignment) {
    return alignment ? (size + alignment - 1) / alignment * alignment : size;
}

size_t layout_size(const Layout *layout) {
    size_t size = sizeof(unsigned);
    size_t alignment = sizeof(unsigned);
    EACH (field, layout->fields) {
        const Type *type = stored_type(field);
        size = round_up(size, type->alignment) + type->size;
        if (type->alignment > alignment) alignment = type->alignment;
    }
    return round_up(size, alignment);
}

size_t frame_size(const Machine *machine) {
    size_t size = sizeof(unsigned);
    size_t alignment = sizeof(unsigned);
    EACH (layout, machine->layouts) {
        if (layout_size(layout) > size) size = layout_size(layout);
        if (stored_type(LAST(layout->fields))->alignment > alignment)
            alignment = stored_type(LAST(layout->fields))->alignment;
    }
    return round_up(size, alignment);
}

Kind *new_kind(Machine *machine, const char *stem, const Layout *layout, const char *meaning,
               size_t rank) {
    Unit *unit = machine->cycle->unit;
    const char *name =
        new_name(&unit->generated_names, &(Map){0}, upper_case(format("%s%s", unit->prefix, stem)));
    Kind *kind = NEW(Kind);
    *kind = (Kind){name, meaning, layout, new_point(stem, rank)};
    kind->resume->stands_apart = true;
    PUSH(kind->resume->comments, meaning);
    PUSH(machine->kinds, kind);
    return kind;
}

static const char *field_text(const char *frame, const Layout *layout, const Symbol *field) {
    return format("%s%s.%s", frame, layout->member, field_name(field));
}

Code *save_fields(Machine *machine, Code *last, const char *frame, const Layout *layout,
                  Symbols fields, Naming naming) {
    EACH (field, fields) {
        last = add_statement(last, "%s",
                             assignment(machine->cycle, field_text(frame, layout, field),
                                        stored_type(field), variable_name(naming, field)));
    }
    return last;
}

Code *load_fields(Machine *machine, Code *last, const char *frame, const Layout *layout,
                  Symbols fields, Naming naming) {
    EACH (field, fields) {
        last = add_statement(last, "%s",
                             assignment(machine->cycle, variable_name(naming, field),
                                        stored_type(field), field_text(frame, layout, field)));
    }
    return last;
}

Code *push_frame(Machine *machine, Code *last, const Kind *kind, Symbols fields, Naming naming) {
    last = add_statement(last, "(++%s)->%s = %s;", machine->top, machine->kind, kind->name);
    return save_fields(machine, last, format("%s->", machine->top), kind->layout, fields, naming);
}

Code *pop_frame(Machine *machine, Code *last, const Kind *kind, Symbols fields, Naming naming) {
    last = load_fields(machine, last, format("%s->", machine->top), kind->layout, fields, naming);
    return add_statement(last, "%s--;", machine->top);
}

void write_parking(const Machine *machine, Code *last, const char *call) {
    Code *parked = NULL;
    last = add_test(last, format("!%s", call), &parked);
    add_exit(parked, "return;");
    last = add_statement(last, "%s = hbrt_top(%s);", machine->top, machine->strand);
    add_statement(last, "%s = hbrt_fuel(%s);", machine->fuel, machine->strand)->next =
        machine->dispatch;
}

const char *poll_cost(Machine *machine, unsigned pushed, bool is_long) {
    if (pushed > machine->slack) machine->slack = pushed;
    if (!is_long || !machine->beats) return format("%u", pushed ? pushed : 1);
    machine->has_long_steps = true;
    return "HBRT_LONG_STEP";
}

Code *add_poll(const Machine *machine, Code *last, const char *cost) {
    return add_statement(last, "HBRT_POLL(%s, %s, %s, %s);", machine->strand, machine->top,
                         machine->fuel, cost);
}

Code *add_beat(const Machine *machine, Code *last) {
    return add_statement(last, "HBRT_BEAT(%s, %s, %s);", machine->strand, machine->top,
                         machine->fuel);
}

const char *runs_out(const Machine *machine, const char *cost) {
    return format("HBRT_RUNS_OUT(%s, %s)", machine->fuel, cost);
}

const char *prefixed(const Machine *machine, const char *stem) {
    return format("%s%s", machine->cycle->unit->prefix, stem);
}

const char *stream_name(Machine *machine) {
    machine->streams = true;
    return own_variable(&machine->variables, format("%sstream", machine->cycle->unit->prefix),
                        builtin_type(TYPE_RECORD, "hbrt_stream", 2 * sizeof(size_t)));
}

const char *argument_text(const Machine *machine, const Part *part, const char *field) {
    return format("((struct %s *)hbrt_arguments(%s))->%s", part->call_type, machine->strand, field);
}

const char *argument_loading(const Machine *machine, const Part *part, const Symbol *parameter,
                             Naming naming) {
    return assignment(machine->cycle, variable_name(naming, parameter), stored_type(parameter),
                      argument_text(machine, part, field_name(parameter)));
}

Code *load_arguments(Machine *machine, Code *last, const Part *part, Naming naming) {
    last = add_statement(last, "%s->%s = %s;", machine->top, machine->kind, part->done->name);
    EACH (table, part->tables) {
        last = add_statement(last, "%s(%s, %s, %u);", table.user, machine->strand,
                             argument_text(machine, part, table.name), table.count);
    }
    EACH (parameter, part->function->graph->parameters) {
        if (!is_invariant(naming.facts, parameter))
            last = add_statement(last, "%s", argument_loading(machine, part, parameter, naming));
    }
    return last;
}

void finish_call(Machine *machine, const Part *part, const char *result) {
    Code *last = part->done->resume;
    if (result) {
        const char *place =
            argument_text(machine, part, format("%sresult", machine->cycle->unit->prefix));
        last = add_statement(last, "%s",
                             assignment(machine->cycle, place, part->function->result, result));
    }
    add_exit(add_statement(last, "hbrt_finish(%s);", machine->strand), "return;");
}

Symbols fields_ahead(const Machine *machine, const Site *site) {
    const FunctionFacts *facts = part_of(machine, site->caller)->facts;
    if (reduced_loop_around(machine->plan->reduced, site->op)) return saved_at(facts, site);
    const Bits live = live_ahead(facts, site->op->next);
    Symbols fields = {0};
    EACH (field, saved_at(facts, site)) {
        if (bits_has(live, field->number)) PUSH(fields, field);
    }
    return fields;
}

const char *describe_site(const Site *site) {
    const Op *op = site->op;
    if (!site->callee) return format("an iteration of the HB_FOR on line %u", op->location.line);
    const Range range = op->node->range;
    const char *text = commented(
        copy_bytes(site->caller->cycle->unit->code + range.start, range.end - range.start));
    return format("%s on line %u",
                  range.end - range.start > 48 ? format("%s(...)", site->callee->name) : text,
                  op->location.line);
}

Strings start_arguments(const Part *part) {
    Strings names = {0};
    for (size_t i = 0; i < part->function->graph->parameters.count; i++)
        PUSH(names, format("%sargument_%zu", part->function->cycle->unit->prefix, i + 1));
    return names;
}

const char *start_signature(const Part *part, const char *name, const char *last) {
    const Strings names = start_arguments(part);
    Strings parameters = {0};
    EACH (parameter, part->function->graph->parameters)
        PUSH(parameters, declaration(stored_type(parameter), names.items[parameter_index]));
    EACH (table, part->tables) PUSH(parameters, format("%s *%s", table.type, table.name));
    if (last) PUSH(parameters, last);
    return declaration(part->function->result,
                       format("%s(%s)", name, parameters.count ? join(parameters, ", ") : "void"));
}
