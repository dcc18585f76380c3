#include "emit/assemble.h"

#include "emit/print_machine.h"
#include "emit/template.h"
#include "emit/turns.h"

#include <stdlib.h>
#include <string.h>

// The name that generated lines go by. The output's own would make its bytes depend on -o.
static const char generated_file[] = "\"<hbgen>\"";

typedef struct {
    Text text;
    bool has_line_directives;
    unsigned lines;
    // What the compiler takes the next line to be; no file while it is a generated one.
    const char *file;
    unsigned line;
} Output;

static void put(Output *output, const char *bytes, size_t length) {
    const unsigned lines = count_line_ends(bytes, length);
    text_add_bytes(&output->text, bytes, length);
    output->lines += lines;
    output->line += lines;
}

static void put_line_directive(Output *output, unsigned line, const char *file) {
    const bool is_current = file ? same(file, output->file) && line == output->line : !output->file;
    if (is_current || !output->has_line_directives) return;
    const char *directive =
        format("#line %u %s\n", file ? line : output->lines + 2, file ? file : generated_file);
    put(output, directive, strlen(directive));
    output->file = file;
    output->line = line;
}

// Turns the marks in generated text into the #line directives that are needed.
static void put_generated(Output *output, const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        length += text[length] == '\n';
        if (*text == *USER_LINE_MARK) {
            char *file = NULL;
            const unsigned line = (unsigned)strtoul(text + 1, &file, 10);
            put_line_directive(output, line,
                               copy_bytes(file + 1, (size_t)(text + length - file) - 2));
        } else if (*text == *GENERATED_LINE_MARK) {
            if (text[length] != *USER_LINE_MARK) put_line_directive(output, 0, NULL);
        } else {
            put(output, text, length);
        }
        text += length;
    }
}

static bool is_fallthrough(const Unit *unit, Range range) {
    const Tokens tokens = tokenize(unit->source->bytes + range.start, range.end - range.start);
    EACH (token, tokens) {
        if (!is_one_of(token.text, "__attribute__ fallthrough __fallthrough__ gnu ( ) [ ] : ;"))
            return false;
    }
    return true;
}

static bool has_effect(const Unit *unit, size_t directive) {
    const Directive *own = &unit->directives.items[directive];
    if (directive + 1 == unit->directives.count) return own->precedes_code;
    const Directive *next = own + 1;
    if (own->precedes_code && !is_fallthrough(unit, (Range){own->range.end, next->range.start}))
        return true;
    return is_one_of(next->name, "define undef if ifdef ifndef include error") ||
           (same(next->name, "pragma") && has_effect(unit, directive + 1));
}

typedef struct {
    bool has_else, took_code;
} Conditional;

// hbgen saw one branch of each #if in the body. The compiler is made to check that it sees the
// same.
static const char *body_directives(const Function *function) {
    static const char mismatch[] = "#error \"hbgen saw another branch: give it the compiler's "
                                   "flags, or move a test of the compiler out of the function\"\n";
    const Unit *unit = function->cycle->unit;
    Text text = {0};
    LIST(Conditional) open = {0};
    EACH (directive, unit->directives) {
        const bool opens = is_one_of(directive.name, "if ifdef ifndef");
        const bool is_branch = opens || is_one_of(directive.name, "elif elifdef elifndef else");
        const bool closes = same(directive.name, "endif");
        const bool defines = is_one_of(directive.name, "define undef") && !directive.is_skipped;
        if (!range_contains(function->body->range, directive.range) ||
            !(is_branch || closes || defines))
            continue;
        if (opens) PUSH(open, (Conditional){0});
        if (closes && open.count) {
            if (LAST(open).took_code && !LAST(open).has_else)
                text_format(&text, "#else\n%s", mismatch);
            open.count--;
        }
        text_format(&text, "%s%.*s\n", user_line_mark(location_of(unit, directive.range.start)),
                    (int)(directive.range.end - directive.range.start),
                    unit->source->bytes + directive.range.start);
        if (!is_branch || !open.count) continue;
        const bool matters = has_effect(unit, directive_index);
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
    const char *call = format("%s(%s);", part->start, join(arguments, ", "));
    if (function->never_returns) call = format("%s __builtin_unreachable();", call);
    return format("{\n" GENERATED_LINE_MARK "    %s%s\n%s}\n",
                  part->result && !function->never_returns ? "return " : "", call,
                  body_directives(function));
}

// Attributes and macros that expand to nothing may come before a definition's own range.
static size_t start_of_definition(const Unit *unit, const Function *function) {
    size_t floor = function->previous_end;
    EACH (directive, unit->directives) {
        if (directive.range.end <= function->range.start && directive.range.end > floor)
            floor = directive.range.end;
    }
    size_t first = token_at(unit->tokens, function->range.start);
    while (first && unit->tokens.items[first - 1].range.start >= floor &&
           !same(unit->tokens.items[first - 1].text, ";"))
        first--;
    return unit->tokens.items[first].range.start;
}

// Where the compiler takes `offset` to be, by the node that follows it.
static Location location_before(const Unit *unit, const Node *node, size_t offset) {
    Location location = node->location;
    location.line -= count_line_ends(unit->code + offset, node->range.start - offset);
    return location;
}

static void add_edits(const Unit *unit, Machine *machine, Functions awaiting, Edits *edits) {
    EACH (function, machine->cycle->functions) {
        const Part *part = &machine->parts[function_index];
        const Node *body = function->body;
        const size_t start = start_of_definition(unit, function);
        const size_t before = offset_in_base(unit, start);
        const bool starts_line = !start || strchr("\r\n", unit->code[start - 1]);
        PUSH(*edits, (Edit){{before, before},
                            format("%s" GENERATED_LINE_MARK "static %s;\n%s",
                                   starts_line ? "" : "\n", start_signature(part),
                                   user_line_mark(location_before(unit, body, start)))});
        const char *loop =
            function == LAST(machine->cycle->functions)
                ? format(GENERATED_LINE_MARK "%s",
                         with_turns(machine->cycle, awaiting, print_machine(machine)))
                : "";
        const Range replaced = {offset_in_base(unit, body->range.start),
                                offset_in_base(unit, body->range.end)};
        PUSH(*edits, (Edit){replaced,
                            format("%s%s%s", new_body(part), loop, user_line_mark(function->end))});
    }
}

Text assemble_output(const Unit *unit, Machines machines, bool has_line_directives) {
    const Source *source = output_base(unit);
    Output output = {.has_line_directives = has_line_directives};
    Edits edits = {0};
    Functions awaiting = {0};
    bool needs_turns = false;
    EACH (machine, machines) {
        add_awaiting(machine, &awaiting);
        needs_turns = needs_turns || takes_turns(machine);
    }
    EACH (machine, machines) add_edits(unit, machine, awaiting, &edits);
    add_turn_edits(unit, awaiting, &edits);
    sort_edits(&edits);

    size_t copied = starts_with(source->bytes, "\xEF\xBB\xBF") ? 3 : 0;
    put(&output, source->bytes, copied);
    Map holes = {0};
    define_hole(&holes, "source", commented(quoted(source->path)));
    define_hole(&holes, "abi", needs_turns ? "2" : "1");
    if (machines.count) put_generated(&output, fill_template("preamble", &holes));
    put_generated(&output, user_line_mark((Location){.path = source->path, .line = 1}));
    EACH (edit, edits) {
        put(&output, source->bytes + copied, edit.range.start - copied);
        put_generated(&output, edit.replacement);
        copied = edit.range.end;
    }
    put(&output, source->bytes + copied, source->length - copied);
    return output.text;
}
