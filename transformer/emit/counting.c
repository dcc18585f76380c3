#include "emit/counting.h"

#include "emit/operations.h"

#include <stdlib.h>

const char *position_text(Naming naming, const Loop *loop, const char *value) {
    if (!is_counted(naming.facts, loop)) return "0";
    if (!value) value = variable_name(naming, loop->index);
    if (loop->index->type->kind == TYPE_POINTER)
        return format("(hbrt_index)(hbrt_address)(%s)", value);
    return format("(hbrt_index)(%s)(%s)", declaration(loop->bound->converted_type, ""), value);
}

const char *iterations_left(const Machine *machine, Naming naming, const Loop *loop,
                            const char *last_loop) {
    if (!is_counted(naming.facts, loop)) return format("%s < %u", last_loop, loop->number);
    const char *index = variable_name(naming, loop->index);
    const char *bound = print_node(naming, loop->bound);
    const char *here = position_text(naming, loop, NULL);
    const char *last = format("hbrt_last_index(%s)", machine->strand);
    const char *end = position_text(naming, loop, bound);
    const bool counts_up = loop->stride > 0;
    const char *unit = format("%lld", llabs(loop->stride));
    if (loop->index->type->kind == TYPE_POINTER) unit = format("(%s * sizeof *%s)", unit, index);
    const char *per_unit = same(unit, "1") ? "" : format(" / %s", unit);
    const char *to_end = format("%s %c (%s) ? (%s - %s%s)%s : 0", index, counts_up ? '<' : '>',
                                bound, counts_up ? end : here, counts_up ? here : end,
                                is_one_of(loop->comparison, "<= >=") ? "" : " - 1", per_unit);
    if (!last_loop) return to_end;
    return format("%s == %u ? (%s - %s)%s\n            : %s < %u && %s", last_loop, loop->number,
                  counts_up ? last : here, counts_up ? here : last, per_unit, last_loop,
                  loop->number, to_end);
}

// An HB_FOR without calls takes the fuel for a strip of iterations at once. The compiler then sees
// a plain inner loop, with no poll in it.
bool runs_in_strips(const Machine *machine, const FunctionFacts *facts, const Loop *loop) {
    if (!loop || !machine->beats || machine->switches->disabled[OPTIMISE_UNROLL] ||
        !loop->is_hb_for || !has_range(facts, loop) || !is_counted(facts, loop) ||
        follows_long_step(facts, loop->latch)) {
        return false;
    }
    EACH (site, facts->graph->sites) {
        if (is_inside(site->op, loop) && site->op != loop->poll) return false;
    }
    return true;
}

Code *write_strip(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Loop *loop = op->loop;
    if (!runs_in_strips(machine, copy->naming.facts, loop) ||
        (op != loop->latch && op != loop->poll->next))
        return last;
    const char *strip =
        own_variable(&machine->variables, format("%sstrip", machine->cycle->unit->prefix),
                     builtin_type(TYPE_INTEGER, "hbrt_index", sizeof(long long)));
    if (op == loop->latch) {
        Code *again = NULL;
        last = add_test(last, format("HBRT_LIKELY(%s)", strip), &again);
        again = write_plain_op(machine, copy, loop->step, add_statement(again, "%s--;", strip));
        again->next = point_at(machine, copy, loop->poll->next->next);
        return last;
    }
    const char *last_loop =
        copy->section == SECTION_AHEAD ? format("hbrt_last_loop(%s)", machine->strand) : NULL;
    last = add_statement(last, "%s = %s;", strip,
                         iterations_left(machine, copy->naming, loop, last_loop));
    last = add_statement(last, "if (%s > %s) %s = %s;", strip, machine->fuel, strip, machine->fuel);
    return add_statement(last, "%s -= (hbrt_size)%s;", machine->fuel, strip);
}
