#include "emit/flow.h"

#include "support/arena.h"

#include <string.h>

enum { MAX_NESTED_BRANCHES = 6, MAX_POINT_CHAIN = 100000 };

static Code *add(Code *last, CodeKind kind, const char *text) {
    Code *code = NEW(Code);
    *code = (Code){.kind = kind, .text = text, .rank = last->rank};
    last->next = code;
    return code;
}

Code *new_point(const char *stem, size_t rank) {
    Code *point = NEW(Code);
    *point = (Code){.kind = CODE_POINT, .stem = stem, .rank = rank};
    return point;
}

Code *add_statement(Code *last, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *text = format_list(pattern, arguments);
    va_end(arguments);
    return add(last, CODE_STATEMENT, text);
}

Code *add_branch(Code *last, const char *condition, Code *if_true, Code *if_false) {
    Code *branch = add(last, CODE_BRANCH, condition);
    branch->next = if_true;
    branch->otherwise = if_false;
    return branch;
}

Code *add_test(Code *last, const char *condition, Code **if_true) {
    *if_true = new_point(NULL, last->rank);
    return add_branch(last, condition, *if_true, new_point(NULL, last->rank))->otherwise;
}

Code *add_switch(Code *last, const char *value, Code *otherwise) {
    Code *choice = add(last, CODE_SWITCH, value);
    choice->otherwise = otherwise;
    return choice;
}

Code *add_exit(Code *last, const char *statement) { return add(last, CODE_EXIT, statement); }

const char *user_line_mark(Location location) {
    static const char *last_path;
    static const char *last_quoted;
    if (!same(location.path, last_path)) {
        last_path = lasting_string(location.path);
        last_quoted = lasting_string(quoted(location.path));
    }
    return format(USER_LINE_MARK "%u %s\n", location.line, last_quoted);
}

const char *commented(const char *text) {
    Text safe = {0};
    for (const char *c = text; *c; c++) {
        const bool is_space = (unsigned char)*c <= ' ';
        if (is_space && (!safe.length || safe.bytes[safe.length - 1] == ' ')) continue;
        text_add_bytes(&safe, is_space ? " " : c, 1);
        const bool starts_mark =
            (*c == '*' && c[1] == '/') || (*c == '/' && c[1] == '*') || (*c == '?' && c[1] == '?');
        if (starts_mark) text_add(&safe, " ");
    }
    if (safe.length && safe.bytes[safe.length - 1] == ' ') safe.bytes[--safe.length] = '\0';
    return text_string(&safe);
}

// ---- Printing ----

typedef struct {
    const char *text;
    unsigned depth;
    const Code *label; // a line that is kept only if something jumps here
} Line;

typedef struct {
    Cycle *cycle;
    const char *name_macro;
    LIST(Line) lines;
    LIST(Code *) waiting;
    const Function *named;
    Blocks blocks;
    size_t blocks_opened;
} Printer;

// A point gives its name, rank and comments to the code that it leads to.
static Code *past_points(Code *code) {
    for (size_t hops = 0; code->kind == CODE_POINT; hops++) {
        Code *next = code->next;
        if (code->label || hops == MAX_POINT_CHAIN) {
            // Its address is taken, or it is a loop that does nothing.
            code->kind = CODE_STATEMENT;
            code->text = ";";
            break;
        }
        const bool names_better =
            !next->stem || code->stands_apart || (next->has_vague_stem && !code->has_vague_stem);
        if (code->stem && names_better && !next->stands_apart) {
            next->stem = code->stem;
            next->has_vague_stem = code->has_vague_stem;
        }
        next->stands_apart = next->stands_apart || code->stands_apart;
        EACH (comment, next->comments) PUSH(code->comments, comment);
        next->comments = code->comments;
        *code = (Code){.kind = CODE_POINT, .next = next};
        code = next;
    }
    return code;
}

static void count_references(Code *start) {
    LIST(Code *) reached = {0};
    PUSH(reached, start);
    start->references++;
    EACH (code, reached) {
        for (size_t i = 0; i < code->cases.count + 2; i++) {
            Code **edge = i ? &code->otherwise : &code->next;
            if (i > 1) edge = &code->cases.items[i - 2].target;
            if (!*edge) continue;
            *edge = past_points(*edge);
            if (!(*edge)->references++) PUSH(reached, *edge);
        }
    }
}

static void add_line(Printer *printer, unsigned depth, const char *text) {
    PUSH(printer->lines, (Line){.text = text, .depth = depth});
}

static void add_generated(Printer *printer, unsigned depth, const char *text) {
    PUSH(printer->lines, (Line){.text = GENERATED_LINE_MARK});
    add_line(printer, depth, text);
}

static void forget_name(Printer *printer) {
    if (!printer->named) return;
    add_line(printer, 0, format("#undef %s", printer->name_macro));
    add_line(printer, 0, format("#undef %s_PRETTY", printer->name_macro));
}

static void add_code(Printer *printer, unsigned depth, const Code *code, const char *text) {
    if (code->named_by && code->named_by != printer->named) {
        const char *name = quoted(code->named_by->name);
        const char *pretty = code->named_by->pretty_name;
        forget_name(printer);
        add_line(printer, 0, format("#define %s %s", printer->name_macro, name));
        add_line(printer, 0,
                 format("#define %s_PRETTY %s", printer->name_macro, pretty ? pretty : name));
        printer->named = code->named_by;
    }
    PUSH(printer->lines, (Line){.text = code->location.line ? user_line_mark(code->location)
                                                            : GENERATED_LINE_MARK});
    add_line(printer, depth, text);
}

static void enqueue(Printer *printer, Code *code) {
    if (!code->is_queued) PUSH(printer->waiting, code);
    code->is_queued = true;
}

static const char *jump_to(Printer *printer, Code *code) {
    if (!code->label)
        code->label = new_local_name(printer->cycle, code->stem ? code->stem : "join");
    code->is_jumped_to = true;
    enqueue(printer, code);
    return format("goto %s;", code->label);
}

static bool is_shared(const Code *code) {
    return code->references > 1 || code->stands_apart || code->label;
}

static Code *print_run(Printer *printer, Code *code, unsigned depth);

// Prints the code that only `code` leads to, and then a jump, unless it can fall into `follower`.
static void print_nested(Printer *printer, Code *code, unsigned depth, const Code *follower) {
    Code *rest =
        is_shared(code) || depth > MAX_NESTED_BRANCHES ? code : print_run(printer, code, depth);
    if (rest && rest != follower) add_generated(printer, depth, jump_to(printer, rest));
}

static void print_branch(Printer *printer, const Code *code, unsigned depth) {
    Code *arm = code->next;
    if (is_shared(arm) || depth >= MAX_NESTED_BRANCHES) {
        add_code(printer, depth, code, format("if (%s) %s", code->text, jump_to(printer, arm)));
        return;
    }
    if (arm->kind == CODE_EXIT && !arm->location.line) {
        add_code(printer, depth, code, format("if (%s) %s", code->text, arm->text));
        return;
    }
    add_code(printer, depth, code, format("if (%s) {", code->text));
    print_nested(printer, arm, depth + 1, code->otherwise);
    add_line(printer, depth, "}");
}

static void print_case(Printer *printer, CodeCase choice, unsigned depth) {
    if (is_shared(choice.target)) {
        add_generated(printer, depth,
                      format("%s %s", choice.label, jump_to(printer, choice.target)));
        return;
    }
    add_generated(printer, depth, choice.label);
    print_nested(printer, choice.target, depth + 1, NULL);
}

static void print_switch(Printer *printer, const Code *code, unsigned depth) {
    add_code(printer, depth, code, format("switch (%s) {", code->text));
    EACH (choice, code->cases) print_case(printer, choice, depth);
    print_case(printer, (CodeCase){"default:", code->otherwise}, depth);
    add_line(printer, depth, "}");
}

// Returns the shared code that control goes on to, if any.
static Code *print_run(Printer *printer, Code *code, unsigned depth) {
    do {
        EACH (comment, code->comments)
            add_line(printer, depth, format("/* %s */", commented(comment)));
        if (code->kind == CODE_SWITCH) {
            print_switch(printer, code, depth);
            return NULL;
        }
        if (code->kind == CODE_BRANCH) {
            print_branch(printer, code, depth);
        } else {
            add_code(printer, depth, code, code->text);
        }
        EACH (choice, code->cases) jump_to(printer, choice.target);
        code = code->kind == CODE_BRANCH ? code->otherwise : code->next;
    } while (code && !is_shared(code));
    return code;
}

static Code *take_first_waiting(Printer *printer) {
    size_t first = 0;
    EACH (code, printer->waiting) {
        if (code->rank < printer->waiting.items[first]->rank) first = code_index;
    }
    Code *code = printer->waiting.items[first];
    memmove((void *)&printer->waiting.items[first], (void *)&printer->waiting.items[first + 1],
            (--printer->waiting.count - first) * sizeof(Code *));
    return code;
}

static void enter_block(Printer *printer, size_t rank) {
    size_t reached = printer->blocks_opened;
    while (reached < printer->blocks.count && printer->blocks.items[reached].rank <= rank)
        reached++;
    if (reached == printer->blocks_opened) return;
    if (printer->blocks_opened) add_line(printer, 1, "}");
    const Block block = printer->blocks.items[reached - 1];
    add_line(printer, 0, "");
    add_generated(printer, 1, format("/* ---- %s ---- */", block.heading));
    add_line(printer, 1, format("{ HBRT_SCOPE(%s);", new_local_name(printer->cycle, block.stem)));
    printer->blocks_opened = reached;
}

const char *print_flow(Cycle *cycle, Code *start, Blocks blocks, const char *name_macro) {
    Printer printer = {.cycle = cycle, .name_macro = name_macro, .blocks = blocks};
    start = past_points(start);
    count_references(start);
    enqueue(&printer, start);
    Code *rest = NULL;
    while (printer.waiting.count) {
        Code *code = take_first_waiting(&printer);
        const bool stands_apart = code->stands_apart;
        if (rest && rest != code) add_generated(&printer, 1, jump_to(&printer, rest));
        enter_block(&printer, code->rank);
        if (rest != code || stands_apart) add_line(&printer, 0, "");
        PUSH(printer.lines, (Line){.label = code});
        rest = print_run(&printer, code, 1);
        if (rest) enqueue(&printer, rest);
    }
    if (rest) add_generated(&printer, 1, jump_to(&printer, rest));
    if (printer.blocks_opened) add_line(&printer, 1, "}");
    forget_name(&printer);

    Text text = {0};
    EACH (line, printer.lines) {
        for (unsigned i = 0; i < line.depth; i++) text_add(&text, "    ");
        if (line.text) text_add(&text, line.text);
        if (line.text && !ends_with(line.text, "\n")) text_add(&text, "\n");
        if (line.label && line.label->is_jumped_to) text_format(&text, "%s:\n", line.label->label);
    }
    text_add(&text, GENERATED_LINE_MARK);
    return text_string(&text);
}
