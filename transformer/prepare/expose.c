// Lowering cuts the user's text at the nodes that it splits, and respells some names. Where a macro
// invocation lies across such a cut, or hides such a name, that one invocation is expanded in the
// text, and the file is read again.
#include "prepare/cycle.h"
#include "syntax/file_scope.h"
#include "syntax/macros.h"

#include <string.h>

typedef struct {
    Function *function;
    const Unit *unit;
    Edits *expansions;
} Exposer;

static bool expand(const Exposer *exposer, const Range *invocation) {
    if (!invocation) return false;
    const Unit *unit = exposer->unit;
    if (is_annotation(token_from(unit, invocation->start))) return false;
    EACH (known, *exposer->expansions) {
        if (known.range.start == invocation->start) return true;
    }
    const char *expansion = expand_invocation(unit, *invocation);
    if (strstr(expansion, "__tg_")) {
        refuse(exposer->function, invocation->start,
               "it needs a macro of <tgmath.h> expanded, which each compiler does its own way",
               "compute the argument first, in a statement of its own");
    }
    if (same(expansion,
             copy_bytes(unit->code + invocation->start, invocation->end - invocation->start)))
        return false;
    PUSH(*exposer->expansions, (Edit){*invocation, expansion});
    return true;
}

static Ranges invocations_in(const Unit *unit, Range range) {
    const size_t first = invocation_from(unit, range.start);
    Ranges found = {.items = unit->invocations.items + first};
    while (first + found.count < unit->invocations.count &&
           found.items[found.count].start < range.end)
        found.count++;
    return found;
}

// The node's own tokens, with `$` for each operand and no semicolons; null if operands overlap.
static const char *shape_of(const Unit *unit, const Node *node) {
    Strings words = {0};
    size_t at = node->range.start;
    for (size_t next = 0; next <= node->operands.count; next++) {
        const Node *child = operand(node, next);
        const size_t stop = child ? child->range.start : node->range.end;
        if (stop < at) return NULL;
        const size_t end = token_at(unit->tokens, stop);
        for (size_t i = token_at(unit->tokens, at); i < end; i++) {
            const char *word = unit->tokens.items[i].text;
            if (same(word, "_Pragma")) {
                i += strlen("(s)");
            } else if (strpbrk(word, "$\"'")) {
                PUSH(words, "literal");
            } else if (!is_one_of(word, "; HB_ORDERED")) {
                PUSH(words, same(word, "HB_FOR") ? "for" : word);
            }
        }
        if (!child) break;
        PUSH(words, "$");
        at = child->range.end;
    }
    return join(words, " ");
}

static const char *operands_pattern(size_t count, const char *separator) {
    Text text = {0};
    for (size_t i = 0; i < count; i++) text_format(&text, "%s$ ", i ? separator : "");
    return text_string(&text);
}

// `@` stands for any of the node's own tokens, and each line is an alternative.
static const char *expected_shape(const Node *node) {
    const size_t count = node->operands.count;
    if (node->is_implicit) return "@";
    switch (node->kind) {
    case NODE_PARENTHESES: return "( $ )\n__extension__ $";
    case NODE_STATEMENT_EXPRESSION: return "( $ )";
    case NODE_UNARY: return format("%s@ $", node->spelling);
    case NODE_STEP: return format(node->is_postfix ? "$ %s" : "%s $", node->spelling);
    case NODE_BINARY:
    case NODE_ASSIGNMENT: return format("$ %s $", node->spelling);
    case NODE_CONDITIONAL: return count == 2 ? "$ ? : $" : "$ ? $ : $";
    case NODE_CALL: return format("$ ( %s)", operands_pattern(count - 1, ", "));
    case NODE_MEMBER: return format("$ %s @", node->spelling);
    case NODE_SUBSCRIPT: return "$ [ $ ]";
    case NODE_CAST:
    case NODE_COMPOUND_LITERAL: return "( @ ) $";
    case NODE_INITIALISERS:
        return node->spelling ? "@ = $\n@ : $\n@ ] $"
                              : format("{ %s@}", operands_pattern(count, ", "));
    case NODE_CHOICE: return "@ : $ @\n@ , $ @";
    case NODE_BUILTIN: return format("@ ( %s@)", operands_pattern(count, ", "));
    case NODE_BLOCK: return format("{ %s}", operands_pattern(count, ""));
    case NODE_IF: return "if ( $ ) $\nif ( $ ) $ else $";
    case NODE_WHILE: return "while ( $ ) $";
    case NODE_DO: return "do $ while ( $ )";
    case NODE_FOR: return format("for ( %s) $", operands_pattern(count - 1, ""));
    case NODE_SWITCH: return "switch ( $ ) $";
    case NODE_CASE: return "case @ : $\ndefault : $\ncase @ :\ndefault :";
    case NODE_LABEL: return "@ :@ $";
    case NODE_COMPUTED_GOTO: return "goto * $";
    case NODE_RETURN: return count ? "return $" : "@";
    default: return "@";
    }
}

static bool matches(const char *shape, const char *pattern) {
    for (; *pattern && *pattern != '\n'; pattern++, shape++) {
        if (*pattern == '@') {
            for (; !matches(shape, pattern + 1); shape++) {
                if (!*shape || *shape == '$') return false;
            }
            return true;
        }
        if (*shape != *pattern) return false;
    }
    return !*shape;
}

// The semicolons outside a `for`'s parts say which parts it has.
static size_t semicolons_in(const Unit *unit, size_t start, size_t end) {
    size_t count = 0;
    for (size_t i = token_at(unit->tokens, start); i < token_at(unit->tokens, end); i++) {
        count += same(unit->tokens.items[i].text, ";");
    }
    return count;
}

static size_t find_for_parts(const Unit *unit, const Node *loop, ForParts *parts) {
    size_t passed = 0;
    size_t at = loop->range.start;
    EACH (child, loop->operands) {
        passed += semicolons_in(unit, at, child->range.start);
        Node **const places[] = {&parts->start, &parts->condition, &parts->step};
        if (child == LAST(loop->operands) || passed >= COUNT_OF(places)) break;
        *places[passed] = child;
        passed += child->kind == NODE_DECLARATION;
        at = child->range.end;
    }
    parts->body = LAST(loop->operands);
    return passed;
}

ForParts for_parts(const Unit *unit, const Node *loop) {
    ForParts parts = {0};
    find_for_parts(unit, loop, &parts);
    return parts;
}

bool has_expected_shape(const Unit *unit, const Node *node) {
    const char *pattern = expected_shape(node);
    if (same(pattern, "@")) return true;
    const char *shape = shape_of(unit, node);
    ForParts parts = {0};
    if (!shape || (node->kind == NODE_FOR && find_for_parts(unit, node, &parts) != 2)) return false;
    for (const char *choice = pattern; choice; choice = strchr(choice + 1, '\n')) {
        if (matches(shape, choice + (*choice == '\n'))) return true;
    }
    return false;
}

static bool belongs_to_one_operand(const Node *node, Range invocation) {
    size_t holders = 0;
    EACH (child, node->operands) holders += range_contains(child->range, invocation);
    return holders == 1 && !range_contains(invocation, node->range);
}

static void expose_shape(const Exposer *exposer, const Node *node) {
    const Ranges invocations = invocations_in(exposer->unit, node->range);
    if (!invocations.count || node->is_hb_sync || has_expected_shape(exposer->unit, node)) return;
    bool is_expanding = false;
    EACH (invocation, invocations) {
        if (!belongs_to_one_operand(node, invocation))
            is_expanding = expand(exposer, &invocation) || is_expanding;
    }
    if (is_expanding) return;
    EACH (child, node->operands) {
        is_expanding =
            expand(exposer, invocation_at(exposer->unit, child->range.start)) || is_expanding;
        is_expanding =
            expand(exposer, invocation_at(exposer->unit, child->range.end - 1)) || is_expanding;
    }
    if (!is_expanding) {
        refuse(exposer->function, node->range.start, "a macro here cannot be taken apart",
               "write the macro's expansion out");
    }
}

static void expose_between(const Exposer *exposer, const Node *node, const char *before,
                           const char *after) {
    const Unit *unit = exposer->unit;
    if (is_one_of(token_before(unit, node->range.start), before) &&
        is_one_of(token_from(unit, node->range.end), after))
        return;
    expand(exposer, invocation_at(unit, node->range.start));
    expand(exposer, invocation_at(unit, node->range.end - 1));
}

static void expose_variable(const Exposer *exposer, const Node *declared) {
    EACH (length, declared->lengths)
        expose_between(exposer, length, "[ static const restrict", "]");
    // A length that the compiler may see otherwise is copied as text.
    EACH (mention, declared->mentions) {
        if (strchr(declared->type->after ? declared->type->after : "", '[') &&
            may_be_unportable_length(mention))
            expose_between(exposer, mention, "[ static const restrict", "]");
    }
    if (declared->operands.count) expose_between(exposer, operand(declared, 0), "=", ", ;");
}

static void expose_declaration(const Exposer *exposer, const Node *statement) {
    const Unit *unit = exposer->unit;
    EACH (declared, statement->operands) {
        if (declared->kind == NODE_VARIABLE && declared->symbol->kind == SYMBOL_LOCAL) {
            expose_variable(exposer, declared);
            // One macro may end an initialiser and go on to the next declarator.
            const Node *before = declared_index ? operand(statement, declared_index - 1) : NULL;
            if (before && before->range.end > declared->name_offset)
                expand(exposer, invocation_at(unit, declared->name_offset));
        } else if (declared->kind == NODE_DECLARED_NAME && declared->symbol->kind == SYMBOL_TYPE) {
            const Nodes inside = all_nodes(declared);
            EACH (node, inside) {
                if (node->replaces_text) expand(exposer, invocation_at(unit, node->range.start));
            }
            // A type is moved with the attributes that follow its closing brace.
            expand(exposer, invocation_at(unit, declared->range.start));
            const size_t next = token_at(unit->tokens, declared->range.end);
            expand(exposer, invocation_at(unit, unit->tokens.items[next].range.start));
        }
    }
}

static void expose_splits(const Exposer *exposer, const Node *node) {
    if (node->kind == NODE_DECLARATION) expose_declaration(exposer, node);
    if (!node->is_split) return;
    expose_shape(exposer, node);
    EACH (length, node->lengths) expose_splits(exposer, length);
    EACH (child, node->operands) expose_splits(exposer, child);
}

static void expose_names(const Exposer *exposer) {
    const Nodes nodes = all_nodes(exposer->function->body);
    EACH (node, nodes) {
        if (bound_operands(node).count)
            expand(exposer, invocation_at(exposer->unit, node->range.start));
        if (!node->symbol || !is_respelled(node->symbol) || !*node->symbol->name ||
            (node->kind != NODE_NAME && node->symbol->kind == SYMBOL_LOCAL) ||
            can_respell(exposer->unit, node)) {
            continue;
        }
        if (!expand(exposer, invocation_at(exposer->unit, node->name_offset))) {
            refuse(exposer->function, node->range.start,
                   format("a macro here hides '%s'", node->symbol->name),
                   "write the macro's expansion out");
        }
    }
}

// The body moves to after the cycle's last function, where a macro may mean something else.
static bool is_redefined_after(const Exposer *exposer, const char *name, size_t offset) {
    const size_t end = LAST(exposer->function->cycle->functions)->range.end;
    return redefinitions_in(exposer->unit, name, (Range){offset, end}).count > 0;
}

static void expose_invocation(const Exposer *exposer, Range invocation) {
    const Strings words = words_reached(exposer->unit, invocation);
    if (contains_string(words, "__COUNTER__") && !contains_string(words, "##")) {
        refuse(exposer->function, invocation.start,
               "it uses __COUNTER__, and its code is copied more than once",
               "take the value in an enumerator before the function");
    }
    bool is_hiding = false;
    EACH (word, words) {
        is_hiding =
            is_hiding || is_redefined_after(exposer, word, invocation.start) ||
            (starts_with(word, "HB_") && is_one_of(word, "HB_FOR HB_SYNC HB_WORKSPACE HB_BOUND"));
    }
    if (is_hiding) expand(exposer, &invocation);
}

static void refuse_captured_words(const Exposer *exposer) {
    const Unit *unit = exposer->unit;
    const Range range = exposer->function->range;
    const size_t end = token_at(unit->tokens, range.end);
    for (size_t i = token_at(unit->tokens, range.start); i < end; i++) {
        const Token token = unit->tokens.items[i];
        if (token.kind != TOKEN_WORD || !is_redefined_after(exposer, token.text, range.start) ||
            invocation_at(unit, token.range.start))
            continue;
        const Macro *later =
            macro_at(unit, token.text, LAST(exposer->function->cycle->functions)->range.end);
        if (later && (!later->takes_arguments || same(token_from(unit, token.range.end), "("))) {
            refuse(
                exposer->function, token.range.start,
                format("'%s' becomes a macro before the end of the functions that it recurses with",
                       token.text),
                "define the macro after them, or rename it");
        }
    }
}

void expose_definition(Function *function, Edits *expansions) {
    if (!function->is_in_main_file) return;
    const Exposer exposer = {function, function->cycle->unit, expansions};
    const Ranges in_header =
        invocations_in(exposer.unit, (Range){function->range.start, function->body->range.start});
    EACH (invocation, in_header) {
        const Strings words = words_reached(exposer.unit, invocation);
        EACH (word, words) {
            if (changes_code_generation(word) && contains_string(words, "__attribute__"))
                expand(&exposer, &invocation);
        }
    }
    expand(&exposer, invocation_at(exposer.unit, function->body->range.start));
    expand(&exposer, invocation_at(exposer.unit, function->body->range.end - 1));
}

// A name, or one pair of brackets, with no further macro in it.
static bool is_primary_expression(const Unit *unit, Range invocation) {
    const char *expansion = expand_invocation(unit, invocation);
    const Tokens tokens = tokenize(expansion, strlen(expansion));
    int depth = 0;
    EACH (token, tokens) {
        if (macro_at(unit, token.text, invocation.start) || (token_index && !depth)) return false;
        depth += same(token.text, "(") - same(token.text, ")");
    }
    return tokens.count && !depth && (tokens.count > 1 || tokens.items[0].kind == TOKEN_WORD);
}

// The macro that a call starts in, unless that is just the first operand of its pointer.
static const Range *invocation_across_start(const Unit *unit, const Node *call) {
    const Range *first = invocation_at(unit, call->range.start);
    return first && first->end < call->range.end && is_primary_expression(unit, *first) ? NULL
                                                                                        : first;
}

void expose_followed_calls(Function *function, Edits *expansions) {
    const Exposer exposer = {function, function->cycle->unit, expansions};
    const Nodes calls = followed_calls(function);
    EACH (call, calls) {
        if (!expand(&exposer, invocation_across_start(exposer.unit, call)))
            expose_shape(&exposer, call);
    }
}

void expose_hidden(Function *function, Edits *expansions) {
    Edits own = {0};
    const Exposer exposer = {
        .function = function, .unit = function->cycle->unit, .expansions = &own};
    const Ranges invocations = invocations_in(exposer.unit, function->body->range);
    EACH (invocation, invocations) expose_invocation(&exposer, invocation);
    refuse_captured_words(&exposer);
    EACH (parameter, function->parameter_declarations) expose_variable(&exposer, parameter);
    expose_splits(&exposer, function->body);
    expose_names(&exposer);
    EACH (expansion, own) PUSH(*expansions, expansion);
}
