#include "emit/rewrite.h"

#include "emit/cache_lines.h"
#include "emit/placement.h"
#include "emit/print_machine.h"
#include "emit/turns.h"
#include "emit/workspaces.h"

#include <string.h>

static bool has_effect(const Unit *unit, const Directive *own) {
    if (own == &LAST(unit->directives)) return own->precedes_code;
    const Directive *next = own + 1;
    const char *code =
        copy_bytes(unit->source->bytes + own->range.end, next->range.start - own->range.end);
    if (!is_only_fallthrough(tokenize(code, strlen(code)))) return true;
    return is_one_of(next->name, "define undef if ifdef ifndef include error") ||
           (is_one_of(next->name, "pragma line") && has_effect(unit, next));
}

typedef struct {
    bool has_else, took_code;
} OpenConditional;

// hbgen saw one branch of each #if in the body. The compiler is made to check that it sees the
// same.
static const char *body_directives(const Function *function) {
    static const char mismatch[] = "#error \"hbgen saw another branch: " REGENERATE "\"\n";
    const Unit *unit = function->cycle->unit;
    Text text = {0};
    LIST(OpenConditional) open = {0};
    const Directives directives = directives_in(unit, function->body->range);
    EACH (directive, directives) {
        const bool opens = is_one_of(directive.name, "if ifdef ifndef");
        const bool is_branch = opens || is_one_of(directive.name, "elif elifdef elifndef else");
        const bool closes = same(directive.name, "endif");
        const bool defines = is_one_of(directive.name, "define undef") && !directive.is_skipped;
        if (!(is_branch || closes || defines)) continue;
        if (opens) PUSH(open, (OpenConditional){0});
        if (closes && open.count) {
            if (LAST(open).took_code && !LAST(open).has_else)
                text_format(&text, "#else\n%s", mismatch);
            open.count--;
        }
        text_format(&text, "%s%.*s\n", user_line_mark(location_of(unit, directive.range.start)),
                    (int)(directive.range.end - directive.range.start),
                    unit->source->bytes + directive.range.start);
        if (!is_branch || !open.count) continue;
        const bool matters = has_effect(unit, &directives.items[directive_index]);
        LAST(open).has_else = same(directive.name, "else");
        if (directive.opens_skipped && (matters || LAST(open).took_code)) text_add(&text, mismatch);
        if (!directive.opens_skipped && matters) LAST(open).took_code = true;
    }
    return text_string(&text);
}

static const char *new_body(const Part *part) {
    const Function *function = part->function;
    Strings arguments = {0};
    EACH (parameter, function->parameters) {
        const char *name = *parameter->name
                               ? parameter->name
                               : format("(%s){0}", declaration(stored_type(parameter), ""));
        PUSH(arguments, format(parameter->lengths.count ? "HBRT_UNQUALIFIED(%s)" : "%s", name));
    }
    const char *declaring = "";
    const char *filling = "";
    EACH (table, part->tables) {
        PUSH(arguments, table.name);
        declaring = format("%s    %s %s[%u];\n", declaring, table.type, table.name, table.count);
        filling = format("%s%s", filling, table.filling);
    }
    const Turns turns =
        *filling ? turns_of_body(function->cycle->unit, function, (Functions){0}) : (Turns){"", ""};
    const char *call = format("%s(%s);", part->start, join(arguments, ", "));
    if (function->never_returns) call = format("%s __builtin_unreachable();", call);
    return format("{\n" GENERATED_LINE_MARK "%s%s%s%s    %s%s\n%s}\n", declaring, turns.opening,
                  filling, turns.closing, part->result && !function->never_returns ? "return " : "",
                  call, body_directives(function));
}

static bool has_whole_conditionals(const Unit *unit, Range range) {
    int depth = 0;
    const Directives directives = directives_in(unit, range);
    EACH (directive, directives) {
        depth += starts_with(directive.name, "if");
        if (!depth && (starts_with(directive.name, "el") || same(directive.name, "endif")))
            return false;
        depth -= same(directive.name, "endif");
    }
    return !depth;
}

static void insert(Rewrite *rewrite, size_t offset, SpliceKind kind, const char *text) {
    if (*text) PUSH(rewrite->splices, (Splice){{offset, offset}, kind, text});
}

static void insert_guards(Rewrite *rewrite, size_t offset, Guards guards, const Cycle *after) {
    const size_t count = rewrite->splices.count;
    EACH (guard, guards) {
        if (same(guard.after ? guard.after->name : NULL, after ? after->name : NULL))
            insert(rewrite, offset, SPLICE_GUARD, guard.text);
    }
    if (rewrite->splices.count == count) return;
    insert(rewrite, offset, SPLICE_GUARDS_START,
           format("%s" GENERATED_LINE_MARK "%s", after ? "" : "\n\n", guards_start));
    insert(rewrite, offset, SPLICE_GUARDS_END, guards_end);
}

static void add_machine(Rewrite *rewrite, const Unit *unit, Machine *machine, Functions awaiting,
                        Guards guards) {
    EACH (function, machine->cycle->functions) {
        const Part *part = &machine->parts[function_index];
        const Node *body = function->body;
        const size_t start = start_of_definition(unit, function);
        const size_t before = offset_in_base(unit, start);
        const bool starts_line = !start || strchr("\r\n", unit->code[start - 1]);
        insert(rewrite, before, SPLICE_PROTOTYPE,
               format("%s" GENERATED_LINE_MARK "static %s;\n", starts_line ? "" : "\n",
                      start_signature(part, part->start, NULL)));
        insert(rewrite, before, SPLICE_HEAD_LINE,
               user_line_mark(location_before(unit, body, start)));
        const Range replaced = {offset_in_base(unit, body->range.start),
                                offset_in_base(unit, body->range.end)};
        const SpliceKind kind =
            has_whole_conditionals(unit, body->range) ? SPLICE_BODY : SPLICE_ENTANGLED_BODY;
        PUSH(rewrite->splices, (Splice){replaced, kind, new_body(part)});
        if (function == LAST(machine->cycle->functions)) {
            const Turns turns = turns_of_cycle(machine->cycle, awaiting);
            insert(rewrite, replaced.end, SPLICE_LOOP_START,
                   *turns.opening ? format(GENERATED_LINE_MARK "%s", turns.opening) : "");
            insert(rewrite, replaced.end, SPLICE_LOOP,
                   format(GENERATED_LINE_MARK "%s", print_machine(machine)));
            insert(rewrite, replaced.end, SPLICE_LOOP_END, turns.closing);
            insert_guards(rewrite, replaced.end, guards, machine->cycle);
        }
        insert(rewrite, replaced.end, SPLICE_END_LINE, user_line_mark(function->end));
    }
}

static void insert_turn(Rewrite *rewrite, size_t offset, const char *lines, Location goes_on_at) {
    insert(rewrite, offset, SPLICE_TURN, format("\n" GENERATED_LINE_MARK "%s", lines));
    insert(rewrite, offset, SPLICE_TURN_LINE, user_line_mark(goes_on_at));
}

// A helper's macros go inside its braces.
static void add_helper(Rewrite *rewrite, const Unit *unit, const Function *helper,
                       Functions awaiting) {
    const Range body = helper->body->range;
    const Turns turns = turns_of_body(unit, helper, awaiting);
    insert_turn(rewrite, offset_in_base(unit, body.start + 1), turns.opening,
                helper->body->location);
    insert_turn(rewrite, offset_in_base(unit, body.end - 1), turns.closing, helper->end);
}

// Each stands before the first function that needs it.
static void add_aliases(Rewrite *rewrite, const Unit *unit) {
    Symbols defined = {0};
    EACH (function, unit->functions) {
        Text text = {0};
        EACH (global, function->copied_globals) {
            if (!contains_symbol(defined, global)) text_add(&text, define_alias(unit, global));
            PUSH(defined, global);
        }
        if (!text.length) continue;
        const size_t start = start_of_definition(unit, function);
        insert_turn(rewrite, offset_in_base(unit, start), text_string(&text),
                    location_before(unit, function->body, start));
    }
}

static unsigned abi_for(const Unit *unit, Machines machines) {
    unsigned abi = unit->effect_functions.count ? 2 : 1;
    EACH (function, unit->effect_functions) {
        if (function.is_of_search) return 3;
    }
    EACH (machine, machines) {
        if (has_search(machine) || machine->plan->native.functions.count || machine->scout ||
            machine->walks)
            return 3;
        if (takes_turns(machine)) abi = 2;
    }
    return abi;
}

Rewrite rewrite_of(const Unit *unit, Machines machines, Guards guards) {
    Rewrite rewrite = {.base = output_base(unit)->bytes, .abi = abi_for(unit, machines)};
    rewrite.checks = machines.count && machines.items[0]->switches->checks;
    Functions awaiting = {0};
    EACH (machine, machines) add_awaiting(machine, &awaiting);
    EACH (machine, machines) add_machine(&rewrite, unit, machine, awaiting, guards);
    add_aliases(&rewrite, unit);
    EACH (function, unit->functions) {
        if (!function->cycle &&
            (function->copied_globals.count || contains_function(awaiting, function)))
            add_helper(&rewrite, unit, function, awaiting);
    }
    insert_guards(&rewrite, output_base(unit)->length, guards, NULL);
    const char *own_lines = print_own_lines(machines);
    if (*own_lines)
        insert(&rewrite, output_base(unit)->length, SPLICE_OWN_LINES,
               format("\n\n" GENERATED_LINE_MARK "%s", own_lines));
    return rewrite;
}

Rewrite copy_of_rewrite(Rewrite rewrite) { return with_real_names(rewrite, &(Builds){0}); }

Rewrite with_real_names(Rewrite rewrite, const Builds *builds) {
    Rewrite copy = {
        .base = undisguise(builds, rewrite.base), .abi = rewrite.abi, .checks = rewrite.checks};
    EACH (splice, rewrite.splices)
        PUSH(copy.splices, (Splice){splice.range, splice.kind, undisguise(builds, splice.text)});
    return copy;
}
