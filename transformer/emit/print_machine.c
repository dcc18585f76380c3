#include "emit/print_machine.h"

#include "emit/native.h"
#include "emit/native_entries.h"
#include "emit/scout.h"
#include "emit/template.h"
#include "emit/turns.h"

#include <string.h>

static void print_locals_type(const Machine *machine, const Function *function, Text *text) {
    const size_t start = text->length;
    text_format(text, "\n/* The locals of %s that must not move while it waits. */\n%s {\n",
                function->name, function->graph->locals->type->element->identity);
    const size_t header = text->length - start;
    EACH (local, function->locals) {
        if (!lives_in_block(local)) continue;
        if (local->storage == STORAGE_INDIRECT && local->lengths.count) {
            text_format(text, "    hbrt_room %s;\n", field_name(local));
        } else {
            const Type *type = local->lengths.count ? stored_type(local) : local->type->writable;
            text_format(text, "    %s%s;\n", local->alignment ? local->alignment : "",
                        declaration(type, field_name(local)));
        }
    }
    if (text->length - start == header)
        text_format(text, "    char %s;\n", prefixed(machine, "first"));
    text_add(text, "};\n");
}

static void print_call_type(const Machine *machine, const Part *part, Text *text) {
    const Function *function = part->function;
    text_format(text, "\n/* A call of %s from outside the loop. */\nstruct %s {\n", function->name,
                part->call_type);
    EACH (parameter, function->graph->parameters)
        text_format(text, "    %s;\n", declaration(stored_type(parameter), field_name(parameter)));
    EACH (table, part->tables) text_format(text, "    %s *%s;\n", table.type, table.name);
    if (part->result || !function->parameters.count) {
        const Type *result =
            part->result ? function->result : builtin_type(TYPE_INTEGER, "char", 1);
        text_format(text, "    %s;\n", declaration(result, prefixed(machine, "result")));
    }
    text_add(text, "};\n");
}

static const char *print_user_types(Machine *machine) {
    Text text = {0};
    const Naming naming = naming_of(&machine->variables, machine->parts[0].function, 0);
    EACH (statement, machine->cycle->type_declarations)
        text_add(&text, print_type_declarations(naming, statement));
    return text_string(&text);
}

static const char *print_types(const Machine *machine) {
    Text text = {0};
    EACH (function, machine->cycle->functions) {
        if (function->graph->locals) print_locals_type(machine, function, &text);
        print_call_type(machine, &machine->parts[function_index], &text);
    }
    text_add(&text, "\n");
    return text_string(&text);
}

static const char *print_kinds(const Machine *machine) {
    Text text = {0};
    EACH (kind, machine->kinds) {
        text_format(&text, "    %s%s%s /* %s */\n", kind->name,
                    kind_index ? "" : " = HBRT_BARRIER + 1",
                    kind_index + 1 < machine->kinds.count ? "," : "", kind->meaning);
    }
    return text_string(&text);
}

static const char *print_members(const Machine *machine) {
    Text text = {0};
    EACH (layout, machine->layouts) {
        text_format(&text, "    struct { hbrt_kind %s;", machine->kind);
        EACH (field, layout->fields)
            text_format(&text, " %s;", declaration(stored_type(field), field_name(field)));
        text_format(&text, " } %s;\n", layout->member);
    }
    return text_string(&text);
}

static const Function *function_around(const Cycle *cycle, const Node *node) {
    size_t index = 0;
    while (!range_contains(cycle->functions.items[index]->range, node->range)) index++;
    return cycle->functions.items[index];
}

// Statics come before the code, once, however many copies of it there are.
static Code *declare_fixed(Machine *machine, Code *then) {
    Code *start = new_point(NULL, 0);
    Code *last = start;
    EACH (statement, machine->cycle->fixed_declarations) {
        const Naming naming =
            naming_of(&machine->variables, function_around(machine->cycle, statement), 0);
        last = add_statement(last, "%s", print_statement(naming, statement));
        from_user(last, naming, &(Op){.node = statement, .location = statement->location});
    }
    // The loop now makes what may have been a function's only calls.
    EACH (function, machine->cycle->functions) {
        if (machine->cycle->functions.count > 1)
            last = add_statement(last, "(void)%s;", function->name);
    }
    last->next = then;
    return start;
}

static Blocks parallel_blocks(const Machine *machine) {
    const Function *first = machine->parts[0].function;
    Blocks blocks = {0};
    if (!machine->forks || machine->worklist) return blocks;
    PUSH(blocks, (Block){rank_of(machine, SECTION_AHEAD, first, 0), "running_ahead",
                         "After a promotion: the later calls run ahead"});
    PUSH(blocks, (Block){rank_of(machine, SECTION_REPLAY, first, 0), "replaying",
                         "The join, and the code that waited for it"});
    return blocks;
}

static const char *print_body(const Machine *machine, const Variables *variables, Code *start,
                              Blocks blocks) {
    Text text = {0};
    EACH (line, variables->declarations) text_format(&text, "    %s\n", line);
    text_add(&text, print_flow(machine->cycle, start, blocks,
                               upper_case(prefixed(machine, "function_name"))));
    return text_string(&text);
}

static const char *print_start(const Machine *machine, const Part *part, Map *holes) {
    const char *call = prefixed(machine, "call");
    Text arguments = {0};
    EACH (parameter, part->function->graph->parameters) {
        text_format(&arguments, "    %s\n",
                    assignment(machine->cycle, format("%s.%s", call, field_name(parameter)),
                               stored_type(parameter),
                               prefixed(machine, format("argument_%zu", parameter_index + 1))));
    }
    EACH (table, part->tables)
        text_format(&arguments, "    %s.%s = %s;\n", call, table.name, table.name);
    const bool is_second = starts_natively(machine, part);
    const char *kind = prefixed(machine, "first_kind");
    const char *signature = start_signature(part, is_second ? part->in_loop : part->start,
                                            part->spilled ? format("hbrt_kind %s", kind) : NULL);
    define_hole(holes, "signature",
                format("%s%s", is_second ? "__attribute__((__noinline__)) " : "", signature));
    define_hole(holes, "call_type", part->call_type);
    define_hole(holes, "call", call);
    define_hole(holes, "start", part->spilled ? kind : part->started->name);
    define_hole(holes, "arguments", text_string(&arguments));
    define_hole(holes, "result",
                part->result ? format("    return %s.%s;\n", call, prefixed(machine, "result"))
                             : "");
    return format("%s%s", fill_template("start", holes),
                  is_second ? print_native_start(machine, part) : "");
}

static const char *print_traits(const Machine *machine) {
    Strings traits = {0};
    if (machine->beats) PUSH(traits, "HBRT_HEARTBEAT");
    if (machine->beats && machine->has_long_steps) PUSH(traits, "HBRT_LONG_STEPS");
    if (machine->beats && machine->prefetches) PUSH(traits, "HBRT_PREFETCHES");
    if (machine->plan->native.functions.count && machine->plan->native.form == NATIVE_SPILLS)
        PUSH(traits, "HBRT_GOES_NATIVE");
    if (takes_turns(machine)) PUSH(traits, "HBRT_TAKES_TURNS");
    if (stands_for_overlap(machine) && machine->cycle->workspace_bit)
        PUSH(traits, "HBRT_HAS_WORKSPACES");
    if (machine->is_checked) PUSH(traits, "HBRT_IS_CHECKED");
    return traits.count ? join(traits, " | ") : "0";
}

static const char *print_title(const Machine *machine) {
    Strings names = {0};
    EACH (function, machine->cycle->functions) PUSH(names, function->name);
    const char *form = machine->forks ? "a loop in which every fork is a task" : "a serial loop";
    return format("%s, as %s", join(names, ", "),
                  machine->beats ? "a loop with a heartbeat" : form);
}

static bool uses_atomics(const Cycle *cycle) {
    EACH (access, cycle->functions.items[0]->summary->accesses) {
        if (access.clues.atomicity) return true;
    }
    return false;
}

// A warning that the user turned off inside a body stays off, now for the whole loop.
static const char *print_pragmas(const Cycle *cycle) {
    Text text = {0};
    Strings warnings = false_warnings(cycle);
    // gcc finds paths on which a pointer still has the null that the loop starts it with.
    if (uses_atomics(cycle)) PUSH(warnings, "-Wstringop-overflow");
    // Each compiler lacks some of them.
    if (warnings.count) text_add(&text, "HBRT_IGNORE(\"-Wpragmas\")\n");
    EACH (warning, warnings) text_format(&text, "HBRT_IGNORE(%s)\n", quoted(warning));
    EACH (function, cycle->functions) {
        const Directives directives = directives_in(cycle->unit, function->body->range);
        EACH (directive, directives) {
            if (directive.is_skipped || !same(directive.name, "pragma")) continue;
            const char *line = copy_bytes(cycle->unit->source->bytes + directive.range.start,
                                          directive.range.end - directive.range.start);
            if (strstr(line, "diagnostic ignored")) text_format(&text, "%s\n", line);
        }
    }
    return text_string(&text);
}

// A serial loop whose functions are all native runs only the calls that go too deep.
static const char *loop_attributes(const Machine *machine) {
    const Native *native = &machine->plan->native;
    const Cycle *cycle = machine->cycle;
    const bool is_rare =
        native->form == NATIVE_SERIAL && native->functions.count == cycle->functions.count;
    return native->is_huge && is_rare && !*cycle->attributes ? "HBRT_QUICKLY_COMPILED "
                                                             : cycle->attributes;
}

static void define_names(Machine *machine, Map *holes) {
    Unit *unit = machine->cycle->unit;
    const char *name = machine->cycle->name;
    define_hole(holes, "name", quoted(name));
    define_hole(holes, "attributes", loop_attributes(machine));
    define_hole(holes, "pragmas", print_pragmas(machine->cycle));
    define_hole(holes, "run", new_global_name(unit, format("%s_run", name)));
    define_hole(holes, "machine", new_global_name(unit, format("%s_machine", name)));
    define_hole(holes, "try_promote",
                machine->beats ? new_global_name(unit, format("%s_try_promote", name)) : "0");
    define_hole(holes, "promote", machine->promote);
    define_hole(holes, "frame_type", machine->frame_type);
    define_hole(holes, "top", machine->top);
    define_hole(holes, "fuel", machine->fuel);
    define_hole(holes, "strand", machine->strand);
    define_hole(holes, "frame", machine->frame);
    define_hole(holes, "task", machine->task);
    define_hole(holes, "kind", machine->kind);
    define_hole(holes, "macro", upper_case(prefixed(machine, "function_name")));
}

const char *print_machine(Machine *machine) {
    Map holes = {0};
    define_names(machine, &holes);
    define_hole(&holes, "title", print_title(machine));
    define_hole(&holes, "user_types", print_user_types(machine));
    define_hole(&holes, "types", print_types(machine));
    define_hole(&holes, "kinds", print_kinds(machine));
    define_hole(&holes, "members", print_members(machine));
    define_hole(&holes, "loop",
                print_body(machine, &machine->variables, declare_fixed(machine, machine->dispatch),
                           parallel_blocks(machine)));
    define_hole(&holes, "natives", format("%s%s", print_natives(machine), print_scout(machine)));
    define_hole(&holes, "traits", print_traits(machine));
    define_hole(&holes, "slack", format("%u", machine->slack));

    Text promotion = {0};
    if (machine->forks) {
        define_hole(
            &holes, "cases",
            print_body(machine, &machine->promote_variables, machine->promotion, (Blocks){0}));
        text_add(&promotion, fill_template("promote", &holes));
    }
    if (machine->beats) text_add(&promotion, fill_template("try_promote", &holes));
    define_hole(&holes, "promotion", text_string(&promotion));
    define_hole(&holes, "declare_promote",
                machine->forks && !machine->beats
                    ? format("static int %s(hbrt_strand *, %s *);\n\n", machine->promote,
                             machine->frame_type)
                    : "");

    const bool names_function =
        machine->variables.uses_function_name || machine->promote_variables.uses_function_name;
    define_hole(&holes, "function_name",
                names_function ? fill_template("function_name", &holes) : "");
    define_hole(&holes, "end_function_name",
                names_function ? fill_template("end_function_name", &holes) : "");

    Text starts = {0};
    for (size_t i = 0; i < machine->cycle->functions.count; i++)
        text_add(&starts, print_start(machine, &machine->parts[i], &holes));
    define_hole(&holes, "starts", text_string(&starts));
    return fill_template("machine", &holes);
}
