#include "emit/print.h"

#include "support/arena.h"
#include "syntax/macros.h"

#include <string.h>

// Partial sums are taken in another order than the user's, so they must be free to wrap around.
const Type *total_type(Fold fold, const Type *type) {
    return !is_extreme(fold) ? unsigned_type(type) : type->writable;
}

const char *field_name(const Symbol *symbol) {
    return symbol->output_name ? symbol->output_name : symbol->name;
}

// No jump may enter the scope of a variably modified type, so such a pointer is kept as `void *`.
const Type *stored_type(const Symbol *symbol) {
    if (symbol->type->is_variably_modified) return pointer_to(builtin_type(TYPE_VOID, "void", 0));
    return symbol->storage == STORAGE_INDIRECT ? pointer_to(symbol->type->writable)
                                               : symbol->type->writable;
}

Variables new_variables(const Plan *plan) {
    return (Variables){.plan = plan, .cycle = plan->cycle};
}

// Null unless the variable holds part of an accumulated result.
static const Type *carrier_type(Naming naming, const Symbol *symbol) {
    const Accumulation *accumulation = &naming.variables->plan->accumulation;
    return accumulation->applies && contains_symbol(accumulation->carriers, symbol)
               ? total_type(accumulation->fold, naming.function->result)
               : NULL;
}

Naming naming_of(Variables *variables, const Function *function, unsigned level) {
    return (Naming){.variables = variables,
                    .function = function,
                    .facts = facts_of(variables->plan->facts, function),
                    .level = level};
}

static void declare(Variables *variables, const char *name, const Type *type,
                    const char *alignment) {
    if (map_get(&variables->names, name)) return;
    set_add(&variables->names, name);
    // Zeroed, since a frame may save a variable that the user's code has not set yet.
    const char *zero = is_scalar(type) || type->is_atomic ? " = 0" : " = {0}";
    if (type->kind == TYPE_ARRAY || (type->is_atomic && !is_scalar(type->plain)) || !type->size ||
        (!is_scalar(type) && type->size > 256))
        zero = "";
    PUSH(variables->declarations,
         format("%s%s%s;", alignment ? alignment : "", declaration(type, name), zero));
}

const char *own_variable(Variables *variables, const char *name, const Type *type) {
    declare(variables, name, type, NULL);
    return name;
}

static const char *name_in_copy(Cycle *cycle, const char *name, const char *copy) {
    const char *key = format("%s:%s", copy, name);
    const char **known = (const char **)map_get(&cycle->names, key);
    if (!known) {
        const char *prefix = cycle->unit->prefix;
        known = NEW(const char *);
        *known = new_local_name(
            cycle,
            format("%s_in_%s", starts_with(name, prefix) ? name + strlen(prefix) : name, copy));
        map_put(&cycle->names, key, (void *)known);
    }
    return *known;
}

const char *variable_name(Naming naming, const Symbol *symbol) {
    const char *name = field_name(symbol);
    const Reductions reductions = naming.reduced ? naming.reduced->reductions : (Reductions){0};
    EACH (reduction, reductions) {
        if (reduction.total != symbol) continue;
        return own_variable(naming.variables,
                            name_in_copy(naming.variables->cycle, name,
                                         !is_extreme(reduction.fold) ? "range" : "span"),
                            total_type(reduction.fold, symbol->type));
    }
    if (naming.level && !is_invariant(naming.facts, symbol))
        name = name_in_copy(naming.variables->cycle, name, format("%u", naming.level));
    const Type *carried = carrier_type(naming, symbol);
    declare(naming.variables, name, carried ? carried->writable : stored_type(symbol),
            symbol->storage == STORAGE_INDIRECT ? NULL : symbol->alignment);
    return name;
}

const char *type_name(Naming naming, const Type *type, const Symbol *symbol) {
    Text text = {0};
    size_t used = 0;
    for (const char *c = declaration(type, ""); *c; c++) {
        if (*c == *VARIABLE_LENGTH) {
            text_add(&text, variable_name(naming, symbol->lengths.items[used++]));
        } else {
            text_add_bytes(&text, c, 1);
        }
    }
    return text_string(&text);
}

static const char *place_text(Naming naming, const Symbol *symbol) {
    if (symbol->storage != STORAGE_RESIDENT) return variable_name(naming, symbol);
    return format("%s->%s", variable_name(naming, naming.function->graph->locals),
                  field_name(symbol));
}

const char *local_text(Naming naming, const Symbol *symbol) {
    const char *name = place_text(naming, symbol);
    const Type *type = symbol->type->writable;
    if (!symbol->lengths.count)
        return symbol->storage == STORAGE_INDIRECT ? format("(*%s)", name) : name;
    if (symbol->storage == STORAGE_INDIRECT)
        return format("(*(%s)%s)", type_name(naming, pointer_to(type), symbol), name);
    if (symbol->is_temporary || is_fixed_parameter(symbol)) {
        return format("((%s)%s)", type_name(naming, type, symbol), name);
    }
    return format("(*(%s)(void *)&%s)", type_name(naming, pointer_to(type), symbol), name);
}

static bool is_tag(const Node *node) {
    return node->kind == NODE_DECLARED_NAME && node->symbol->kind == SYMBOL_TYPE &&
           !node->symbol->type;
}

// A definition's range stops at its closing brace, short of the attributes that belong to it.
static Range tag_range(const Unit *unit, const Node *tag) {
    Range range = tag->range;
    int depth = 0;
    for (size_t i = token_at(unit->tokens, range.end);
         same(token_before(unit, tag->range.end), "}"); i++) {
        const Token token = unit->tokens.items[i];
        depth += same(token.text, "(");
        if (!depth && !is_one_of(token.text, "__attribute__ __attribute")) break;
        depth -= same(token.text, ")");
        range.end = token.range.end;
    }
    return range;
}

static void name_untagged(const Unit *unit, const Node *tag, Edits *edits) {
    size_t brace = token_at(unit->tokens, tag->range.start);
    const bool is_enum = same(unit->tokens.items[brace].text, "enum");
    while (!is_one_of(unit->tokens.items[brace].text, is_enum ? "{ :" : "{")) brace++;
    const size_t offset = unit->tokens.items[brace].range.start;
    PUSH(*edits, (Edit){{offset, offset}, format("%s ", tag->symbol->output_name)});
}

// What follows the range stays on its own line, for __LINE__ and for the compiler's messages.
static Edit keeping_lines(const Unit *unit, Range range, const char *replacement) {
    Text text = {0};
    text_add(&text, replacement);
    const unsigned lines = count_line_ends(unit->code + range.start, range.end - range.start);
    for (unsigned i = count_line_ends(text.bytes, text.length); i < lines; i++)
        text_add(&text, "\n");
    return (Edit){range, text_string(&text)};
}

static void respell(Naming naming, const Node *node, Edits *edits) {
    const Unit *unit = naming.variables->cycle->unit;
    const Symbol *symbol = node->symbol;
    if (!symbol || !symbol->is_hoisted || node->kind == NODE_COMPOUND_LITERAL) return;
    if (!*symbol->name) {
        // An unnamed member's struct has to stay without a tag.
        if (is_tag(node) && !same(token_from(unit, tag_range(unit, node).end), ";"))
            name_untagged(unit, node, edits);
        return;
    }
    const char *text =
        symbol->kind == SYMBOL_LOCAL ? local_text(naming, symbol) : field_name(symbol);
    if (same(text, symbol->name)) return;
    const Token name = unit->tokens.items[token_at(unit->tokens, node->name_offset)];
    PUSH(*edits, keeping_lines(unit, name.range, text));
}

// A binding counts only in an asm statement, so a namesake that has it stands in for the local
// there.
static void bind_registers(Naming naming, const Node *node, Edits *edits) {
    const Symbols bound = bound_operands(node);
    if (!bound.count) return;
    Text saves = {0};
    Text bindings = {0};
    Text results = {0};
    Text restores = {0};
    EACH (local, bound) {
        const char *name = variable_name(naming, local);
        const char *copy = name_in_copy(naming.variables->cycle, name, "asm");
        text_format(&saves, "%s = %s; ", declaration(stored_type(local), copy), name);
        text_format(&bindings, "register %s __asm__(%s) = %s; ",
                    declaration(stored_type(local), name), quoted(local->bound_register), copy);
        text_format(&results, "%s = %s; ", copy, name);
        text_format(&restores, "%s = %s; ", name, copy);
    }
    const Range range = node->range;
    PUSH(*edits,
         (Edit){{range.start, range.start}, format("do { %s{ %s", saves.bytes, bindings.bytes)});
    PUSH(*edits, (Edit){{range.end, range.end},
                        format("; %s} %s} while (0)", results.bytes, restores.bytes)});
}

typedef enum { SPELL_TAGS_OUT, REFER_TO_HOISTED_TAGS } Tags;

static void collect_edits(Naming naming, const Node *node, Tags tags, Edits *edits) {
    const Unit *unit = naming.variables->cycle->unit;
    if (node->replaces_text) {
        PUSH(*edits, keeping_lines(unit, node->range, print_node(naming, node)));
        return;
    }
    if (tags == REFER_TO_HOISTED_TAGS && is_tag(node) && node->symbol->is_hoisted) {
        PUSH(*edits,
             (Edit){tag_range(unit, node), format("%s %s", token_from(unit, node->range.start),
                                                  node->symbol->output_name)});
        return;
    }
    respell(naming, node, edits);
    bind_registers(naming, node, edits);
    const Nodes lists[] = {node->mentions, node->lengths, node->operands};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (child, lists[i]) collect_edits(naming, child, tags, edits);
    }
}

// Where a file was pasted into a statement, its lines keep their own numbers.
static void mark_pasted_lines(const Unit *unit, Range range, Edits *edits) {
    EACH (line, unit->own_lines) {
        bool is_printed = range_contains(range, line);
        for (size_t i = 0; is_printed && i < edits->count; i++)
            is_printed = !range_contains(edits->items[i].range, line);
        if (is_printed)
            PUSH(*edits, {line, user_line_mark(unit->presumed_location(unit, line.end))});
    }
}

// A name that replaces a bracketed expression must not run into the word beside it.
static const char *edited(Naming naming, Range range, Edits edits) {
    const char *code = naming.variables->cycle->unit->code;
    mark_pasted_lines(naming.variables->cycle->unit, range, &edits);
    sort_edits(&edits);
    EACH (edit, edits) {
        const bool follows_word =
            edit.range.start > range.start && is_word_character(code[edit.range.start - 1]);
        const bool precedes_word =
            edit.range.end < range.end && is_word_character(code[edit.range.end]);
        edits.items[edit_index].replacement =
            format("%s%s%s", follows_word ? " " : "", edit.replacement, precedes_word ? " " : "");
    }
    return apply_edits(code, range, edits);
}

const char *print_node(Naming naming, const Node *node) {
    if (!node->replaces_text) {
        Edits edits = {0};
        collect_edits(naming, node, REFER_TO_HOISTED_TAGS, &edits);
        return edited(naming, node->range, edits);
    }
    if (node->kind == NODE_NAME) return local_text(naming, node->symbol);
    if (node->kind == NODE_CONSTANT) return node->spelling;
    const char *inner = print_node(naming, operand(node, 0));
    if (node->kind == NODE_PARENTHESES) return format("(%s)", inner);
    return format(*node->spelling == '&' ? "&(%s)" : "(*%s)", inner);
}

const char *print_operand(Naming naming, const Node *node) {
    return format(is_operator(node, NODE_BINARY, ",") ? "(%s)" : "%s", print_node(naming, node));
}

// Most statements' ranges stop short of their semicolon.
const char *print_statement(Naming naming, const Node *node) {
    const Unit *unit = naming.variables->cycle->unit;
    const bool needs_semicolon =
        is_expression(node)
            ? !same(token_before(unit, node->range.end), ";") || node->replaces_text
            : node->kind != NODE_DECLARATION && same(token_from(unit, node->range.end), ";");
    const char *text = print_node(naming, node);
    return format("%s%s", text + strspn(text, " \t"), needs_semicolon ? ";" : "");
}

const char *print_case_label(Naming naming, const Node *label) {
    Strings values = {0};
    EACH (value, label->mentions) PUSH(values, print_node(naming, value));
    return format("case %s:", join(values, " ... "));
}

static const char *print_tag(Naming naming, const Node *tag) {
    const Unit *unit = naming.variables->cycle->unit;
    Edits edits = {0};
    if (!*tag->symbol->name) name_untagged(unit, tag, &edits);
    collect_edits(naming, tag, SPELL_TAGS_OUT, &edits);
    return edited(naming, tag_range(unit, tag), edits);
}

static bool declares_any(Node *root, Strings names) {
    const Nodes nodes = all_nodes(root);
    EACH (node, nodes) {
        const Symbol *symbol = node->symbol;
        if (symbol && symbol->is_block_scope && symbol->kind != SYMBOL_TYPE &&
            contains_string(names, symbol->name))
            return true;
    }
    return false;
}

// The tree leaves out the operands of attributes, and the element type of a vector.
static bool may_hide_own_name(const Cycle *cycle, const Node *statement) {
    const Strings words = words_reached(cycle->unit, statement->range);
    if (!contains_string(words, "__attribute__") && !contains_string(words, "__attribute") &&
        !contains_string(words, "gnu"))
        return false;
    EACH (function, cycle->functions) {
        if (!range_contains(function->range, statement->range)) continue;
        EACH (parameter, function->parameter_declarations) {
            if (declares_any(parameter, words)) return true;
        }
        return declares_any(function->body, words);
    }
    return false;
}

static const char *resolved_typedef(const Symbol *symbol) {
    if (!*symbol->attributes)
        return format("typedef %s;\n", declaration(symbol->type, symbol->output_name));
    // Without typeof, gcc would apply a leading vector_size last, and so undo the alignment.
    return format("typedef __typeof__(%s) %s%s;\n", declaration(symbol->type, ""),
                  symbol->output_name, symbol->attributes);
}

const char *print_type_declarations(Naming naming, const Node *statement) {
    Text tags = {0};
    Text resolved = {0};
    bool needs_resolving = may_hide_own_name(naming.variables->cycle, statement);
    EACH (declared, statement->operands) {
        if (declared->kind != NODE_DECLARED_NAME || declared->symbol->kind != SYMBOL_TYPE) continue;
        if (is_tag(declared)) {
            text_format(&tags, "%s%s;\n", user_line_mark(declared->location),
                        print_tag(naming, declared));
        } else {
            text_add(&resolved, resolved_typedef(declared->symbol));
            needs_resolving = needs_resolving || mentions_own_variable(declared);
        }
    }
    // The user's own text suits any target, but cannot name a local at file scope.
    const char *typedefs = resolved.length && !needs_resolving
                               ? format("%s\n", print_node(naming, statement))
                               : text_string(&resolved);
    return format("%s%s%s" GENERATED_LINE_MARK, text_string(&tags),
                  *typedefs ? user_line_mark(statement->location) : "", typedefs);
}

const char *assignment(const Cycle *cycle, const char *target, const Type *type,
                       const char *value) {
    if (is_assignable(type)) return format("%s = %s;", target, value);
    const char *copy = format("%scopy", cycle->unit->prefix);
    return format("{ %s = %s; HBRT_COPY(%s, &%s); }", declaration(type, copy), value, target, copy);
}

static bool is_all_zero(const Node *list) {
    EACH (member, list->operands) {
        if (!(member->kind == NODE_CONSTANT && member->has_value && !member->value)) return false;
    }
    return list->kind == NODE_INITIALISERS;
}

const char *print_initialisation(Naming naming, const Symbol *target, const Node *value) {
    const Type *carried = carrier_type(naming, target);
    const Type *type = (carried ? carried : target->type)->writable;
    const char *text = print_operand(naming, value);
    if (type->kind == TYPE_POINTER && type->is_variably_modified &&
        target->storage != STORAGE_INDIRECT) {
        return format("%s = HBRT_UNQUALIFIED(%s);", place_text(naming, target), text);
    }
    const char *place = local_text(naming, target);
    if (type->kind == TYPE_ARRAY && is_all_zero(value) &&
        !invocation_at(naming.variables->cycle->unit, value->range.start + 1)) {
        return format("__builtin_memset(HBRT_UNQUALIFIED(%s), 0, sizeof %s);", place, place);
    }
    if (value->kind == NODE_INITIALISERS && is_assignable(type)) {
        text = format("__extension__(%s)%s", declaration(type, ""), text);
    }
    return assignment(naming.variables->cycle, place, type, text);
}

Code *from_user(Code *code, Naming naming, const Op *op) {
    code->location = op->node ? op->node->location : op->location;
    const Nodes nodes =
        op->node && naming.function->uses_own_name ? all_nodes(op->node) : (Nodes){0};
    EACH (node, nodes) {
        if (node->kind != NODE_FUNCTION_NAME) continue;
        code->named_by = naming.function;
        naming.variables->uses_function_name = true;
    }
    return code;
}
