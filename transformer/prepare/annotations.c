// Reads HB_WORKSPACE and HB_BOUND, and takes their arguments out of the tree: the function's new
// body evaluates those once, for the outermost call. Also finds an HB_ORDERED that marks nothing.
#include "prepare/cycle.h"

#include "front/read.h"
#include "support/diagnostics.h"
#include "support/files.h"
#include "support/text.h"

#include <string.h>

static const char *annotation_at(const Unit *unit, const Node *node) {
    const Range *invocation =
        node->kind == NODE_PARENTHESES ? invocation_at(unit, node->range.start) : NULL;
    const char *word = invocation ? token_from(unit, invocation->start) : "";
    return is_one_of(word, "HB_WORKSPACE HB_BOUND") ? word : NULL;
}

static Strings argument_texts(const Unit *unit, Range invocation) {
    Strings texts = {0};
    size_t first = token_at(unit->tokens, invocation.start) + 2;
    int depth = 0;
    for (size_t at = first; depth >= 0; at++) {
        const char *token = unit->tokens.items[at].text;
        depth += same(token, "(") - same(token, ")");
        if (depth >= 0 && (depth || !same(token, ","))) continue;
        PUSH(texts,
             tokens_text((Tokens){.items = unit->tokens.items + first, .count = at - first}));
        first = at + 1;
    }
    return texts;
}

// The arguments stand in casts to void, in the arm of a conditional that is never taken.
static Annotation read_annotation(Function *function, const Node *statement) {
    const Unit *unit = function->cycle->unit;
    const Strings texts = argument_texts(unit, *invocation_at(unit, statement->range.start));
    const Node *arm = without_parentheses(operand(uncast(statement), 1));
    Annotation annotation = {function, statement->range.start, .subject_text = texts.items[0]};
    annotation.subject = operand(texts.count > 1 ? operand(arm, 0) : arm, 0);
    if (texts.count > 1) {
        annotation.count = operand(operand(arm, 1), 0);
        annotation.count_text = texts.items[1];
    }
    return annotation;
}

static void check_argument(Annotation annotation, Node *argument, const char *word) {
    const Nodes nodes = argument ? all_nodes(argument) : (Nodes){0};
    EACH (node, nodes) {
        const Symbol *symbol = node->kind == NODE_NAME ? node->symbol : NULL;
        if (symbol && !symbol->parameter_number &&
            (symbol->kind == SYMBOL_LOCAL || symbol->is_block_scope)) {
            refuse(annotation.function, annotation.offset,
                   format("its %s names '%s', which is declared in the body", word, symbol->name),
                   "use only parameters and file-scope names there");
        } else if (node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP ||
                   (node->kind == NODE_CALL && !node->is_constant)) {
            refuse(annotation.function, annotation.offset,
                   format("its %s has a call or a side effect, which the plain build would skip",
                          word),
                   "pass the value in as a parameter");
        }
    }
}

void read_annotations(Function *function) {
    Cycle *cycle = function->cycle;
    bool has_any = false;
    bool is_at_top = true;
    EACH (statement, function->body->operands) {
        const char *word = is_at_top ? annotation_at(cycle->unit, statement) : NULL;
        is_at_top = word || (is_at_top && statement->kind == NODE_DECLARATION);
        if (!word) continue;
        const Annotation annotation = read_annotation(function, statement);
        if (may_overlap_calls(cycle)) {
            check_argument(annotation, annotation.subject, word);
            check_argument(annotation, annotation.count, word);
            PUSH(*(annotation.count ? &cycle->workspaces : &cycle->bounds), annotation);
        }
        statement->kind = NODE_CONSTANT;
        statement->operands = (Nodes){0};
        statement->is_annotation = has_any = true;
    }
    if (has_any) function->nodes = evaluated_nodes(function->body);
    EACH (node, function->nodes) {
        const char *word = annotation_at(cycle->unit, node);
        if (word)
            refuse(function, node->range.start,
                   format("its %s is not at the top of its body", word),
                   "move it before the first statement");
    }
}

// Those that lie in no brackets.
static Ranges outer_marks(Tokens tokens) {
    Ranges marks = {0};
    bool is_in_directive = false;
    int depth = 0;
    EACH (token, tokens) {
        if (token.starts_line) is_in_directive = same(token.text, "#");
        if (is_in_directive) continue;
        depth += is_one_of(token.text, "( {") - is_one_of(token.text, ") }");
        if (!depth && same(token.text, "HB_ORDERED")) PUSH(marks, token.range);
    }
    return marks;
}

// A macro may have opened it.
static bool is_in_body(const Unit *unit, Range mark) {
    EACH (function, unit->functions) {
        if (!function->is_in_main_file || !range_contains(function->range, mark)) continue;
        read_body(function);
        return function->is_too_deep || range_contains(function->body->range, mark);
    }
    return false;
}

static void report_stray_mark(Location where) {
    report_error(where, "HB_ORDERED marks a statement, and not a declaration");
    report_note(where, "put it before each statement that calls the function or uses the variable");
}

static bool runs_code(const Node *declaration) {
    EACH (declared, declaration->operands) {
        if (declared->kind == NODE_VARIABLE && declared->symbol->kind == SYMBOL_LOCAL &&
            (declared->operands.count || declared->lengths.count || declared->symbol->has_cleanup))
            return true;
    }
    return false;
}

// The mark may stand before the declaration, or among its specifiers.
static void report_marked_declarations(const Unit *unit, Function *function) {
    read_body(function);
    EACH (node, function->nodes) {
        if (node->kind != NODE_DECLARATION || runs_code(node) ||
            invocation_at(unit, node->range.end - 1))
            continue;
        const size_t end = token_at(unit->tokens, node->range.end);
        for (size_t i = token_at(unit->tokens, node->range.start) - 1; i < end; i++) {
            const Token token = unit->tokens.items[i];
            if (same(token.text, "HB_ORDERED"))
                report_stray_mark(location_of(unit, token.range.start));
        }
    }
}

static bool holds_mark(const Unit *unit, Range range) {
    const size_t end = token_at(unit->tokens, range.end);
    for (size_t i = token_at(unit->tokens, range.start); i < end; i++) {
        if (same(unit->tokens.items[i].text, "HB_ORDERED")) return true;
    }
    return false;
}

void report_stray_marks(const Unit *unit) {
    EACH (function, unit->functions) {
        if (function->is_in_main_file && holds_mark(unit, function->range))
            report_marked_declarations(unit, function);
    }
    const Ranges own = outer_marks(unit->tokens);
    EACH (mark, own) {
        if (!is_in_body(unit, mark)) report_stray_mark(location_of(unit, mark.start));
    }
    const Strings headers = headers_read(unit);
    EACH (path, headers) {
        Text text = {0};
        if (!read_file(path, &text) || !strstr(text_string(&text), "HB_ORDERED")) continue;
        const char *bytes = text_string(&text);
        const Ranges marks = outer_marks(tokenize(bytes, text.length));
        EACH (mark, marks) {
            size_t line_start = mark.start;
            while (line_start && bytes[line_start - 1] != '\n') line_start--;
            report_stray_mark((Location){path, 1 + count_line_ends(bytes, mark.start),
                                         (unsigned)(1 + mark.start - line_start)});
        }
    }
}
