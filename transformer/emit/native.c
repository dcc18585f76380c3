#include "emit/native.h"

#include "analysis/control.h"
#include "emit/native_base.h"
#include "emit/operations.h"
#include "emit/template.h"
#include "support/arena.h"

#include <string.h>

// Stands for the function that a level calls, so that one text serves them all.
#define NEXT_LEVEL "\004"

// So the smallest inputs make no call at all.
enum { LEVELS_IN_A_CALL_FROM_OUTSIDE = 3 };
// As HBRT_ROUNDS_PER_GUARD has it.
enum { MAX_UNCOUNTED_ROUNDS = 32 };

static bool has_head(const Machine *machine) { return bits_has(machine->plan->native.head, 0); }

// ---- One function ----

static void write_leaving(const Machine *machine, const Copy *copy, Code *last, const char *value) {
    const Part *part = own_part(machine, copy);
    if (spills(machine)) {
        add_exit(last, format("return %s_of(%s);", part->outcome, value ? value : ""));
    } else {
        add_exit(last, value ? format("return %s;", value) : "return;");
    }
}

static const char *spiller_of(const Kind *kind) { return format("%s_SPILL", kind->name); }

static const char *spill_text(const Copy *copy, const Kind *kind) {
    Strings fields = {0};
    EACH (field, kind->layout->fields) PUSH(fields, variable_name(copy->naming, field));
    return call_text(spiller_of(kind), fields, NULL);
}

static void write_spill(const Copy *copy, const Kind *kind, Code *last) {
    add_exit(last, format("return %s;", spill_text(copy, kind)));
}

static void print_spiller(const Machine *machine, const Part *part, const Kind *kind, Text *text) {
    Strings parameters = {0};
    Text saving = {0};
    EACH (field, kind->layout->fields) {
        const char *name = field_name(field);
        PUSH(parameters, declaration(stored_type(field), name));
        text_format(&saving, "    %s\n",
                    assignment(machine->cycle,
                               format("%s->%s.%s", machine->top, kind->layout->member, name),
                               stored_type(field), name));
    }
    Map holes = {0};
    define_hole(&holes, "outcome", part->outcome);
    define_hole(
        &holes, "signature",
        format("%s(%s)", spiller_of(kind), parameters.count ? join(parameters, ", ") : "void"));
    define_hole(&holes, "frame_type", machine->frame_type);
    define_hole(&holes, "top", machine->top);
    define_hole(&holes, "name", quoted(machine->cycle->name));
    define_hole(&holes, "kind", format("%s = %s", machine->kind, kind->name));
    define_hole(&holes, "saving", text_string(&saving));
    text_add(text, fill_template(spills(machine) ? "spill" : "leave", &holes));
}

static void print_outcome(const Machine *machine, const Part *part, Text *text) {
    const char *value = prefixed(machine, "value");
    const char *declared =
        part->result ? declaration(part->function->result->writable, value) : NULL;
    Map holes = {0};
    define_hole(&holes, "outcome", part->outcome);
    define_hole(&holes, "spills", prefixed(machine, "spills"));
    define_hole(&holes, "member", declared ? format("%s; ", declared) : "");
    define_hole(&holes, "parameter", declared ? declared : "void");
    define_hole(&holes, "setting", declared ? format("    hbrt_o.%s = %s;\n", value, value) : "");
    text_add(text, fill_template("outcome", &holes));
}

static const char *callee_of(const Machine *machine, const Op *call, const char **guard) {
    const Part *callee = part_of(machine, call->site->callee);
    *guard = is_native(machine, callee->function) ? guard_name(machine) : NULL;
    if (!*guard) return callee->start;
    return machine->cycle->functions.count == 1 ? NEXT_LEVEL : callee->native;
}

static const char *giving_up(const Part *part) {
    return format("return %s_spilling();", part->outcome);
}

// As `for (way = 0; way < 4; way++)` is, which a compiler may then write out.
static bool is_only_in_short_loop(const Op *op) {
    const Loop *loop = op->loop;
    long long bound = 0;
    return loop && !loop->outer && loop->index && loop->stride > 0 && loop->bound &&
           constant_value(loop->bound, &bound) && bound > 0 && bound <= MAX_UNCOUNTED_ROUNDS;
}

static void write_native_call(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Naming naming = copy->naming;
    const Part *callee = part_of(machine, op->site->callee);
    const Strings arguments = argument_texts(naming, op);
    const char *guard = NULL;
    const char *function = callee_of(machine, op, &guard);
    const char *call = call_text(function, arguments, guard);
    const char *target = op->target ? variable_name(naming, op->target) : NULL;
    if (!spills(machine)) {
        last =
            add_statement(last, "%s",
                          target ? assignment(machine->cycle, target, stored_type(op->target), call)
                                 : format("(void)%s;", call));
        from_user(last, naming, op)->next = point_at(machine, copy, op->next);
        return;
    }
    // Base cases take no fuel, and a loop over them must still come to a guard.
    if (has_head(machine) && bits_has(reachable_after(op), op->number) && !hb_for_around(op) &&
        !is_only_in_short_loop(op)) {
        const char *rounds = own_variable(naming.variables, prefixed(machine, "rounds"),
                                          builtin_type(TYPE_INTEGER, "unsigned", sizeof(unsigned)));
        call = format("HBRT_NEEDS_GUARD(%s, %s) ? %s : %s", guard, rounds,
                      call_text(callee->native, arguments, guard), call);
    }
    if (is_tail(naming.facts, op->site)) {
        from_user(add_exit(last, format("return %s;", call)), naming, op);
        return;
    }
    const char *outcome = outcome_of(machine, naming.variables, callee);
    Code *spilling = NULL;
    last = from_user(add_statement(last, "%s = %s;", outcome, call), naming, op);
    last = add_test(last, format("HBRT_UNLIKELY(%s)", outcome_field(machine, outcome, "spills")),
                    &spilling);
    if (copy->is_attempt) {
        add_exit(spilling, giving_up(callee));
    } else {
        write_spill(copy, own_part(machine, copy)->sites[op->number].after, spilling);
    }
    take_value(machine, naming, op, outcome, last)->next = point_at(machine, copy, op->next);
}

static void write_native_return(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Part *part = own_part(machine, copy);
    if (part->result && op->node && !op->closes_locals) {
        write_leaving(machine, copy, last, print_operand(copy->naming, op->node));
        from_user(last->next, copy->naming, op);
        return;
    }
    const char *result =
        part->result ? own_variable(copy->naming.variables, part->result, part->function->result)
                     : NULL;
    last = write_result(machine, copy, op, last, result);
    if (op->closes_locals && spills(machine)) {
        last = add_statement(last, "hbrt_pop_locals(%s, %s);", machine->strand,
                             variable_name(copy->naming, copy->naming.function->graph->locals));
    }
    write_leaving(machine, copy, last, result);
}

static void write_native_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const FunctionFacts *facts = copy->naming.facts;
    if (op->kind == OP_CALL) {
        write_native_call(machine, copy, op, last);
    } else if (op->kind == OP_RETURN) {
        write_native_return(machine, copy, op, last);
    } else if (op->kind == OP_OPEN_LOCALS && !spills(machine)) {
        const char *block =
            own_variable(copy->naming.variables, prefixed(machine, "block_of_locals"),
                         op->target->type->element);
        add_statement(last, "%s = &%s;", variable_name(copy->naming, op->target), block)->next =
            point_at(machine, copy, op->next);
    } else if (op->site && spills(machine) && is_promotable(facts, op->site)) {
        Code *spilling = NULL;
        const char *cost = poll_cost(machine, 1, follows_long_step(facts, op));
        add_test(last, format("HBRT_MUST_SPILL(%s, %s)", guard_name(machine), cost), &spilling)
            ->next = point_at(machine, copy, op->next);
        write_spill(copy, own_part(machine, copy)->sites[op->number].after, spilling);
    } else {
        copy_op(machine, copy, op, last);
    }
}

static void write_head_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    if (bits_has(machine->plan->native.head, op->number)) {
        write_native_op(machine, copy, op, last);
    } else {
        last->next = copy->on_leaving;
    }
}

// ---- The set of them ----

typedef struct {
    Variables variables;
    Copy *copy;
    Code *start, *last;
} Draft;

static Draft *new_draft(Machine *machine, const Part *part, OpWriter *write) {
    Draft *draft = NEW(Draft);
    Plan *plan = NEW(Plan);
    *plan = *machine->plan;
    if (!leaves_calls(machine)) plan->accumulation = (Accumulation){0};
    draft->variables = new_variables(plan);
    const Naming naming = naming_of(&draft->variables, part->function, 0);
    parameter_names(naming);
    draft->variables.declarations.count = 0;
    if (spills(machine) && part->function->graph->locals) {
        PUSH(draft->variables.declarations, format("hbrt_strand *const %s = %s->hbrt_owner;",
                                                   machine->strand, guard_name(machine)));
    }
    draft->copy = new_copy(naming, SECTION_SERIAL, "", write);
    draft->start = draft->last = new_point(NULL, 0);
    return draft;
}

static const char *signature(const Machine *machine, const Part *part, const char *name) {
    Strings parameters = {0};
    EACH (parameter, part->function->graph->parameters)
        PUSH(parameters, declaration(stored_type(parameter), field_name(parameter)));
    const char *head = call_text(
        name, parameters,
        format(has_fuel(machine) ? "hbrt_native *%s" : "hbrt_address %s", guard_name(machine)));
    return spills(machine) ? format("%s %s", part->outcome, head)
                           : declaration(part->function->result, head);
}

static const char *finish(Machine *machine, Draft *draft) {
    write_copies(machine);
    const char *flow = print_flow(machine->cycle, draft->start, (Blocks){0},
                                  upper_case(prefixed(machine, "function_name")));
    machine->variables.uses_function_name |= draft->variables.uses_function_name;
    Text text = {0};
    EACH (line, draft->variables.declarations) text_format(&text, "    %s\n", line);
    text_add(&text, flow);
    return text_string(&text);
}

static void add_body(Machine *machine, const Part *part, Draft *draft) {
    EACH (statement, machine->cycle->fixed_declarations) {
        if (!range_contains(part->function->range, statement->range)) continue;
        draft->last =
            add_statement(draft->last, "%s", print_statement(draft->copy->naming, statement));
    }
    draft->last->next = point_at(machine, draft->copy, part->function->graph->ops.items[0]);
}

static void add_return_of(const Machine *machine, const Part *part, Code *last, const char *call) {
    if (part->result || spills(machine)) {
        add_exit(last, format("return %s;", call));
    } else {
        add_exit(add_statement(last, "%s;", call), "return;");
    }
}

// All later calls are left too, so that the frames lie in the serial order.
static void leave_call(const Machine *machine, const Part *part, const Copy *copy, Code *last) {
    last = add_statement(last, "%s;", spill_text(copy, part->refused));
    last = add_statement(last, "%s->hbrt_floor = HBRT_NO_ROOM;", guard_name(machine));
    write_leaving(machine, copy, last, part->result ? identity_of(machine, part) : NULL);
}

static void add_guard(Machine *machine, const Part *part, Draft *draft) {
    const Strings names = parameter_names(draft->copy->naming);
    Code *tripped = NULL;
    if (has_fuel(machine)) {
        const char *cost = has_long_step(part) ? poll_cost(machine, 1, true)
                                               : format("%u", machine->plan->native.levels);
        draft->last = add_test(
            draft->last, format("HBRT_MUST_SPILL(%s, %s)", guard_name(machine), cost), &tripped);
        if (spills(machine)) write_spill(draft->copy, part->refused, tripped);
        if (leaves_calls(machine)) leave_call(machine, part, draft->copy, tripped);
    } else {
        draft->last =
            add_test(draft->last, format("HBRT_IS_UNDER(%s)", guard_name(machine)), &tripped);
        add_return_of(machine, part, tripped, call_text(part->in_loop, names, NULL));
    }
}

static const char *with_callee(const char *body, const char *callee) {
    Text text = {0};
    for (const char *mark = strstr(body, NEXT_LEVEL); mark; mark = strstr(body, NEXT_LEVEL)) {
        text_format(&text, "%.*s%s", (int)(mark - body), body, callee);
        body = mark + 1;
    }
    text_add(&text, body);
    return text_string(&text);
}

static const char *name_after(const Machine *machine, const Part *part, const char *suffix) {
    return new_global_name(machine->cycle->unit, format("%s_%s", part->function->name, suffix));
}

static void print_twig(Machine *machine, const Part *part, Text *text) {
    Draft *draft = new_draft(machine, part, write_native_op);
    draft->copy->is_attempt = true;
    const char *twig = name_after(machine, part, "twig");
    const Strings names = parameter_names(draft->copy->naming);
    add_body(machine, part, draft);
    Map holes = {0};
    define_hole(&holes, "twig", signature(machine, part, twig));
    define_hole(&holes, "body", with_callee(finish(machine, draft), part->base_cases));
    define_hole(&holes, "head", signature(machine, part, part->head));
    define_hole(&holes, "outcome_type", part->outcome);
    define_hole(&holes, "outcome", prefixed(machine, "outcome"));
    define_hole(&holes, "spills", prefixed(machine, "spills"));
    define_hole(&holes, "attempt", call_text(twig, names, guard_name(machine)));
    define_hole(&holes, "call", call_text(part->native, names, guard_name(machine)));
    text_add(text, fill_template("twig", &holes));
}

static void print_head(Machine *machine, const Part *part, Text *text) {
    const bool has_twig = machine->plan->native.has_twig;
    Draft *draft = new_draft(machine, part, write_head_op);
    Code *leaving = draft->copy->on_leaving = new_point("no_base_case", SIZE_MAX);
    if (has_twig) {
        add_exit(leaving, giving_up(part));
    } else {
        add_return_of(
            machine, part, leaving,
            call_text(part->native, parameter_names(draft->copy->naming), guard_name(machine)));
    }
    add_body(machine, part, draft);
    text_format(text, "\n/* Its base cases, which need no guard. */\nHBRT_INLINE %s {\n%s}\n",
                signature(machine, part, part->base_cases), finish(machine, draft));
    if (has_twig) print_twig(machine, part, text);
}

static void print_native(Machine *machine, Part *part, Text *text) {
    const unsigned levels = machine->plan->native.levels;
    const char *callee = part->opening = part->head;
    if (has_head(machine)) print_head(machine, part, text);
    Draft *draft = new_draft(machine, part, write_native_op);
    if (levels > 1) {
        add_body(machine, part, draft);
        const char *body = finish(machine, draft);
        text_format(text, "\n/* %u levels of it share one guard. */", levels);
        for (unsigned level = levels; level; level--) {
            const char *name = name_after(machine, part, format("level_%u", level));
            text_format(text, "\nHBRT_INLINE %s {\n%s}\n", signature(machine, part, name),
                        with_callee(body, callee));
            callee = name;
            // Such a function has no twig, so its leaves gain most by needing no guard.
            if (leaves_calls(machine) ||
                levels - level <
                    LEVELS_IN_A_CALL_FROM_OUTSIDE - (unsigned)machine->plan->native.has_twig)
                part->opening = name;
        }
        draft = new_draft(machine, part, write_native_op);
    }
    draft->copy->has_comments = true;
    add_guard(machine, part, draft);
    if (levels > 1) {
        add_return_of(machine, part, draft->last,
                      call_text(callee, parameter_names(draft->copy->naming), guard_name(machine)));
    } else {
        add_body(machine, part, draft);
    }
    text_format(text, "\n%sHBRT_NATIVE %s {\n%s}\n", machine->cycle->attributes,
                signature(machine, part, part->native),
                with_callee(finish(machine, draft), callee));
}

const char *print_natives(Machine *machine) {
    const Native *native = &machine->plan->native;
    if (!native->functions.count) return "";
    Text text = {0};
    text_add(&text, "HBRT_QUIET_NATIVE\n");
    static const char *const guards[] = {
        [NATIVE_SERIAL] = "A call that would go too deep runs in\n * the loop.",
        [NATIVE_SPILLS] = "When the guard trips, each activation\n * spills into its frame on the "
                          "way out, and the loop goes on from those.",
        [NATIVE_LEAVES_CALLS] = "Once the guard has tripped, each call\n * is left to the loop, "
                                "which adds its part of the total."};
    text_format(&text, "/* The recursion as it was written, on the C stack. %s */\n",
                guards[native->form]);
    EACH (function, native->functions) {
        const Part *part = part_of(machine, function);
        if (!has_fuel(machine)) {
            text_format(&text, "static HBRT_COLD %s;\n",
                        start_signature(part, part->in_loop, NULL));
        } else if (spills(machine) && first_with_outcome(machine, part) == part) {
            print_outcome(machine, part, &text);
        }
        if (has_fuel(machine)) print_spiller(machine, part, part->refused, &text);
        EACH (site, function->graph->sites) {
            const Kind *after = spills(machine) ? part->sites[site->op->number].after : NULL;
            if (after) print_spiller(machine, part, after, &text);
        }
        text_format(&text, "%sHBRT_NATIVE %s%s;\n", machine->cycle->attributes,
                    format("%s%s", native->levels > 1 || native->is_huge ? "HBRT_NOT_INLINED " : "",
                           native->inlines_helpers ? "__attribute__((__flatten__)) " : ""),
                    signature(machine, part, part->native));
    }
    EACH (function, native->functions) print_native(machine, part_of(machine, function), &text);
    text_add(&text, "\n");
    return text_string(&text);
}
