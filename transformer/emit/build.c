#include "emit/build.h"

#include "emit/native_base.h"
#include "emit/parallel.h"
#include "emit/promote.h"
#include "emit/serial.h"
#include "emit/worklist.h"
#include "emit/workspaces.h"
#include "optimise/prefetch.h"
#include "support/arena.h"

// A tail call returns to its caller's caller, so results of one type share a variable.
static const char *result_variable(Machine *machine, const Part *part) {
    if (part->function->result->kind == TYPE_VOID) return NULL;
    for (const Part *earlier = machine->parts; earlier < part; earlier++) {
        if (same_type(earlier->function->result, part->function->result)) return earlier->result;
    }
    return new_local_name(machine->cycle, "result");
}

static void name_natives(const Machine *machine, Part *part) {
    Unit *unit = machine->cycle->unit;
    const char *name = part->function->name;
    part->in_loop = new_global_name(unit, format("%s_in_loop", name));
    part->head = part->native = new_global_name(unit, format("%s_native", name));
    if (bits_has(machine->plan->native.head, 0))
        part->head = new_global_name(unit, format("%s_head", name));
    part->base_cases = machine->plan->native.has_twig
                           ? new_global_name(unit, format("%s_base_cases", name))
                           : part->head;
    for (const Part *earlier = machine->parts; earlier < part && !part->outcome; earlier++) {
        if (same_type(earlier->function->result, part->function->result))
            part->outcome = earlier->outcome;
    }
    if (!part->outcome) part->outcome = new_global_name(unit, format("%s_outcome", name));
}

static void add_part(Machine *machine, Part *part) {
    Function *function = part->function;
    Unit *unit = machine->cycle->unit;
    part->start = new_global_name(unit, format("%s_start", function->name));
    part->call_type = new_global_name(unit, format("%s_call", function->name));
    part->tables = tables_of(machine, function);
    part->result = result_variable(machine, part);
    if (is_native(machine, function)) name_natives(machine, part);
    if (machine->beats && !machine->switches->disabled[OPTIMISE_PREFETCH])
        part->node = node_parameter(function);
    part->started = new_kind(machine, format("%s_called", function->name), NULL,
                             "Called from outside.", rank_of(machine, SECTION_SERIAL, function, 0));
    part->done = new_kind(machine, format("%s_done", function->name), NULL,
                          "The final result: return to that caller.",
                          rank_of(machine, SECTION_SERIAL, function, 3 * (size_t)MAX_OPERATIONS));
}

static void write_dispatch(Machine *machine) {
    Code *barrier = new_point(NULL, 0);
    PUSH(barrier->comments, "A barrier: the loop has returned to where try_promote had searched.");
    add_statement(barrier, "hbrt_lower_cursor(%s, %s);", machine->strand, machine->top)->next =
        machine->dispatch;
    if (!machine->beats) add_exit(barrier = new_point(NULL, 0), "__builtin_unreachable();");
    Code *choice =
        add_switch(machine->dispatch, format("%s->%s", machine->top, machine->kind), barrier);
    EACH (kind, machine->kinds)
        PUSH(choice->cases, (CodeCase){format("case %s:", kind->name), kind->resume});
}

static void write_join(Machine *machine) {
    machine->join->stands_apart = true;
    PUSH(machine->join->comments,
         "The last side to arrive goes on; any other returns to the scheduler.");
    write_parking(machine, machine->join,
                  format("hbrt_join(%s, %s)", machine->strand, machine->top));
}

static Code *load_invariants(const Machine *machine, Variables *variables, Code *then) {
    const Part *part = &machine->parts[0];
    Code *start = new_point(NULL, 0);
    Code *last = start;
    Symbols loaded = {0};
    EACH (parameter, part->facts->dataflow->invariants) {
        if (map_get(&variables->names, field_name(parameter))) {
            last = add_statement(last, "%s",
                                 argument_loading(machine, part, parameter,
                                                  naming_of(variables, part->function, 0)));
            PUSH(loaded, parameter);
        }
    }
    move_pointers(machine, last, FROM_CALLER, loaded, naming_of(variables, part->function, 0))
        ->next = then;
    return start;
}

Machine *build_machine(const Plan *plan, const Switches *switches) {
    Cycle *cycle = plan->cycle;
    const char *prefix = cycle->unit->prefix;
    Machine *machine = NEW(Machine);
    *machine =
        (Machine){.plan = plan,
                  .switches = switches,
                  .cycle = cycle,
                  .parts = NEW_ARRAY(Part, cycle->functions.count),
                  .variables = new_variables(plan),
                  .promote_variables = new_variables(plan),
                  .top = format("%stop", prefix),
                  .fuel = format("%sfuel", prefix),
                  .strand = format("%sstrand", prefix),
                  .frame = format("%sframe", prefix),
                  .task = format("%stask", prefix),
                  .kind = format("%skind", prefix),
                  .frame_type = new_global_name(cycle->unit, format("%s_frame", cycle->name)),
                  .promote = new_global_name(cycle->unit, format("%s_promote", cycle->name)),
                  .forks = plan->verdict.is_parallel && switches->stage != STAGE_ITERATIVE,
                  .beats = plan->verdict.is_parallel && switches->stage == STAGE_HEARTBEAT,
                  .is_checked = plan->verdict.is_parallel && switches->checks,
                  .slack = 1,
                  .dispatch = new_point("dispatch", 0)};
    machine->has_workspaces = machine->forks && cycle->workspace_bit;
    EACH (function, cycle->functions)
        machine->parts[function_index] =
            (Part){.function = function, .facts = plan->facts.items[function_index]};
    for (size_t i = 0; i < cycle->functions.count; i++) add_part(machine, &machine->parts[i]);
    machine->join =
        new_point("join", rank_of(machine, SECTION_REPLAY, cycle->functions.items[0], 0));
    machine->dispatch->stands_apart = true;

    if (plan->accumulation.applies && !machine->is_checked) {
        write_worklist(machine);
    } else {
        write_serial(machine);
        if (machine->forks) write_parallel(machine);
        if (machine->forks) write_promotion(machine);
    }
    write_copies(machine);
    write_join(machine);
    write_dispatch(machine);
    machine->dispatch = load_invariants(machine, &machine->variables, machine->dispatch);
    if (machine->promotion)
        machine->promotion =
            load_invariants(machine, &machine->promote_variables, machine->promotion);
    return machine;
}
