#include "emit/scout.h"

#include "analysis/steering.h"
#include "emit/operations.h"
#include "emit/template.h"
#include "support/arena.h"

Code *write_scouting(Machine *machine, const Part *part, Code *calling) {
    const Scout *scout = &machine->plan->scout;
    if (!scout->node) return calling;
    machine->prefetches = true;
    machine->scout =
        new_global_name(machine->cycle->unit, format("%s_scout", part->function->name));
    const Naming naming = part->serial->naming;
    const char *state = prefixed(machine, "scout");
    const char *lead = prefixed(machine, "lead");
    PUSH(machine->variables.declarations, format("long %s = HBRT_NO_LEAD;", lead));
    PUSH(machine->variables.declarations, format("struct %s %s;", machine->scout, state));
    Strings arguments = {0};
    EACH (parameter, scout->parameters) PUSH(arguments, variable_name(naming, parameter));

    Code *start = new_point(format("%s_scouting", part->function->name), calling->rank);
    Code *scouting = NULL;
    forget_lead(machine,
                add_test(start, format("hbrt_prefetching(%s)", machine->strand), &scouting))
        ->next = calling;
    // A page past a scattered node lies nothing of use.
    scouting = add_statement(scouting, "hbrt_rest_stream(&%s);", stream_name(machine));
    add_statement(scouting, "if (%s && --%s < HBRT_LEAD) %s = %s(&%s, %s, %s);",
                  variable_name(naming, scout->node), lead, lead, machine->scout, state, lead,
                  join(arguments, ", "))
        ->next = point_at(machine, part->serial, part->function->graph->ops.items[0]);
    return start;
}

Code *forget_lead(Machine *machine, Code *last) {
    return machine->scout ? add_statement(last, "%s = HBRT_NO_LEAD;", prefixed(machine, "lead"))
                          : last;
}

// The first operation on every path from the branch that it does not decide about; or null.
static const Op *past_branch(const FunctionFacts *facts, const Op *branch) {
    EACH (op, facts->graph->ops) {
        EACH (next, op->successors) {
            if ((op == branch || controls(facts, branch, op)) && !controls(facts, branch, next))
                return next;
        }
    }
    return NULL;
}

static void write_scout_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Scout *scout = &machine->plan->scout;
    const Naming naming = copy->naming;
    const bool is_needed = bits_has(scout->ops, op->number);
    if (is_needed && op->kind != OP_CALL) {
        copy_op(machine, copy, op, last);
        return;
    }
    if (is_needed) {
        EACH (parameter, scout->parameters) {
            last = from_user(
                add_statement(
                    last, "hbrt_made[hbrt_count].%s = %s;", field_name(parameter),
                    print_operand(naming, operand(op->node, parameter->parameter_number))),
                naming, op);
        }
        last = add_statement(last, "HBRT_SCOUT_CALL(hbrt_made, hbrt_count, %s, hbrt_call);",
                             field_name(scout->node));
    }
    const Op *next = op->successors.count > 1 ? past_branch(naming.facts, op) : op->next;
    last->next = next ? point_at(machine, copy, next) : copy->on_return;
}

const char *print_scout(Machine *machine) {
    const Scout *scout = &machine->plan->scout;
    if (!machine->scout) return "";
    const Function *function = machine->parts[0].function;
    Variables *variables = NEW(Variables);
    *variables = new_variables(machine->plan);
    Copy *copy =
        new_copy(naming_of(variables, function, 0), SECTION_SERIAL, "_scout", write_scout_op);
    copy->on_return = new_point("scouted", SIZE_MAX);
    add_exit(copy->on_return, "return hbrt_count;");
    Code *start = new_point(NULL, 0);
    Code *last = start;
    Text fields = {0};
    Text setting = {0};
    Strings parameters = {0};
    EACH (parameter, scout->parameters) {
        const char *name = variable_name(copy->naming, parameter);
        PUSH(parameters, declaration(stored_type(parameter), name));
        text_format(&fields, "%s; ", LAST(parameters));
        text_format(&setting, "        hbrt_s->hbrt_calls[0].%s = %s;\n", name, name);
        last = add_statement(last, "%s = hbrt_call->%s;", name, name);
    }
    last->next = point_at(machine, copy, function->graph->ops.items[0]);
    write_copies(machine);
    const char *flow = print_flow(machine->cycle, start, (Blocks){0},
                                  upper_case(prefixed(machine, "function_name")));
    machine->variables.uses_function_name |= variables->uses_function_name;
    Text body = {0};
    EACH (line, variables->declarations) text_format(&body, "    %s\n", line);
    text_add(&body, flow);

    Map holes = {0};
    define_hole(&holes, "name", machine->scout);
    define_hole(&holes, "attributes", machine->cycle->attributes);
    define_hole(&holes, "fields", text_string(&fields));
    define_hole(&holes, "parameters", join(parameters, ", "));
    define_hole(&holes, "setting", text_string(&setting));
    define_hole(&holes, "body", text_string(&body));
    return fill_template("scout", &holes);
}
