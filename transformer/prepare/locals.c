// The locals of split blocks all become variables of one C function. This decides where each one
// lives, and what it is called there. A local keeps its name unless that would capture another.
#include "prepare/cycle.h"
#include "support/arena.h"
#include "syntax/file_scope.h"
#include "syntax/macros.h"

#include <string.h>

// A larger value is cheaper to leave in place than to copy into a frame at every call.
enum { LARGEST_SAVED_VALUE = 64 };

typedef struct {
    Function *function;
    Range range;
    bool suspends;
    bool may_jump_back;
    bool is_in_overlapping_loop;
} Scope;

const char *new_local_name(Cycle *cycle, const char *stem) {
    static Symbols nobody;
    const char *name = new_name(&cycle->names, &cycle->unit->generated_names,
                                format("%s%s", cycle->unit->prefix, stem));
    map_put(&cycle->names, name, &nobody);
    return name;
}

static bool is_tag_definition(const Node *node) {
    return node->kind == NODE_DECLARED_NAME && node->symbol->kind == SYMBOL_TYPE &&
           !node->symbol->type;
}

// Whether it is spelled with a type of the body's that does not move to file scope.
static bool needs_unhoisted_type(const Function *function, const Type *type) {
    const char *spelling = declaration(type, "");
    if (!strstr(spelling, function->cycle->unit->prefix)) return false;
    const Tokens words = tokenize(spelling, strlen(spelling));
    const Nodes nodes = all_nodes(function->body);
    EACH (node, nodes) {
        if (!is_tag_definition(node) || node->symbol->is_hoisted) continue;
        EACH (word, words) {
            if (same(word.text, node->symbol->output_name)) return true;
        }
    }
    return false;
}

static void need_type(Function *function, size_t offset, const Type *type) {
    PUSH(function->cycle->variable_types, type);
    if (type->before && !needs_unhoisted_type(function, type)) return;
    refuse(
        function, offset, "it keeps a value whose type has no name outside it",
        "give the type a tag or a typedef at file scope, and write out any variable array lengths");
}

Symbol *new_temporary(Function *function, const char *stem, const Type *type) {
    Symbol *symbol = NEW(Symbol);
    *symbol = (Symbol){.kind = SYMBOL_LOCAL,
                       .type = type,
                       .storage = STORAGE_VALUE,
                       .is_hoisted = true,
                       .is_temporary = true};
    symbol->name = new_local_name(function->cycle, stem);
    need_type(function, 0, type);
    return symbol;
}

bool lives_in_block(const Symbol *symbol) {
    return symbol->storage == STORAGE_RESIDENT || symbol->storage == STORAGE_INDIRECT;
}

bool is_respelled(const Symbol *symbol) {
    return symbol->is_hoisted &&
           (symbol->output_name || symbol->lengths.count || lives_in_block(symbol));
}

bool can_respell(const Unit *unit, const Node *name) {
    const Range *invocation = invocation_at(unit, name->name_offset);
    return !invocation || (same(token_from(unit, name->name_offset), name->symbol->name) &&
                           !uses_spelling(unit, *invocation));
}

Symbols bound_operands(const Node *node) {
    Symbols bound = {0};
    if (node->kind != NODE_ASM) return bound;
    EACH (part, node->operands) {
        Symbol *local = named_symbol(part);
        if (local && local->is_hoisted && local->bound_register && !contains_symbol(bound, local))
            PUSH(bound, local);
    }
    return bound;
}

bool mentions_fixed_declaration(Node *node) {
    const Nodes nodes = all_nodes(node);
    EACH (name, nodes) {
        if (name->kind == NODE_LABEL_ADDRESS) return true;
        if (name->kind == NODE_NAME && name->symbol->is_block_scope &&
            (name->symbol->kind == SYMBOL_GLOBAL || name->symbol->kind == SYMBOL_FUNCTION)) {
            return true;
        }
    }
    return false;
}

static Storage storage_for(const Symbol *symbol, const Scope *scope) {
    const Type *type = symbol->type;
    if (type->kind == TYPE_ARRAY && type->is_variably_modified) return STORAGE_INDIRECT;
    const bool is_large = type->size > LARGEST_SAVED_VALUE && scope->suspends;
    if (!symbol->is_address_taken && type->kind != TYPE_ARRAY && !is_large) return STORAGE_VALUE;
    if (scope->is_in_overlapping_loop) return STORAGE_INDIRECT;
    return scope->suspends ? STORAGE_RESIDENT : STORAGE_ADDRESSED;
}

// An array parameter's first length is dropped when it becomes a pointer.
static void add_lengths(Function *function, Node *declared) {
    size_t needed = 0;
    for (const char *c = declared->symbol->type->after; c && *c; c++)
        needed += *c == *VARIABLE_LENGTH;
    if (declared->lengths.count < needed) {
        refuse(function, declared->range.start,
               "it takes a variable array length from a typedef or typeof",
               "write the length out in the declaration");
        return;
    }
    declared->lengths.items += declared->lengths.count - needed;
    declared->lengths.count = needed;
    for (size_t i = 0; i < needed; i++) {
        PUSH(declared->symbol->lengths,
             new_temporary(function, format("%s_length", declared->symbol->name),
                           builtin_type(TYPE_INTEGER, "hbrt_size", sizeof(size_t))));
    }
}

// The alignment is copied as text, to where the function's own names mean nothing.
static void check_alignment(Function *function, const Node *declared, const char *alignment) {
    const Tokens words = tokenize(alignment, strlen(alignment));
    Nodes nodes = all_nodes(function->body);
    EACH (parameter, function->parameter_declarations) PUSH(nodes, parameter);
    EACH (node, nodes) {
        EACH (word, words) {
            if (!node->symbol || !node->symbol->is_block_scope ||
                !same(word.text, node->symbol->name))
                continue;
            refuse(function, declared->range.start,
                   format("an alignment depends on its own '%s'", word.text),
                   "write the type or the number out");
        }
    }
}

// The tree has no operands of a member's attributes, so those could not be renamed.
static void check_member_alignments(Function *function, const Node *tag, Range statement) {
    const Unit *unit = function->cycle->unit;
    const Token *tokens = unit->tokens.items;
    const size_t end = token_at(unit->tokens, statement.end);
    for (size_t i = token_at(unit->tokens, tag->range.start); i < end; i++) {
        const Strings words = words_reached(unit, tokens[i].range);
        bool aligns = false;
        EACH (word, words)
            aligns = aligns || is_one_of(word, "_Alignas alignas aligned __aligned__");
        size_t last = i;
        for (int depth = 0;
             aligns && last + 1 < end && (depth || same(tokens[last + 1].text, "("));) {
            last++;
            depth += same(tokens[last].text, "(") - same(tokens[last].text, ")");
        }
        const Range written = {tokens[i].range.start, tokens[last].range.end};
        if (aligns) check_alignment(function, tag, join(words_reached(unit, written), " "));
    }
}

// gcc honours it in a pointer's own declaration, but clang's type does not have it.
static void check_may_alias(Function *function, const Node *declared) {
    if (declared->symbol->type->kind != TYPE_POINTER ||
        declared->name_offset <= declared->range.start)
        return;
    const Strings words =
        words_reached(function->cycle->unit, (Range){declared->range.start, declared->name_offset});
    if ((contains_string(words, "may_alias") || contains_string(words, "__may_alias__")) &&
        !contains_string(words, "{"))
        refuse(function, declared->range.start,
               format("'%s' has may_alias in its own declaration", declared->symbol->name),
               "put the attribute on a typedef");
}

static void hoist_local(const Scope *scope, Node *declared) {
    Symbol *symbol = declared->symbol;
    symbol->is_hoisted = true;
    // A jump back may lead to before the declaration, and another past it, with the value kept.
    symbol->scope = (Range){scope->may_jump_back ? scope->range.start : declared->range.start,
                            scope->range.end};
    symbol->storage = storage_for(symbol, scope);
    PUSH(scope->function->locals, symbol);
    need_type(scope->function, declared->range.start, symbol->type);
    if (symbol->type->is_variably_modified) add_lengths(scope->function, declared);
    if (symbol->alignment) check_alignment(scope->function, declared, symbol->alignment);
    check_may_alias(scope->function, declared);
    if (is_stack_register(symbol->bound_register)) {
        refuse(scope->function, declared->range.start,
               format("'%s' is bound to the stack's register", symbol->name),
               "move it into a function of its own");
    }
    if (symbol->has_cleanup) {
        refuse(scope->function, declared->range.start,
               format("'%s' has a cleanup attribute", symbol->name),
               "call the cleanup function before each return, or keep the variable in a block "
               "without calls or jumps");
    }
}

bool mentions_own_variable(Node *node) {
    const Nodes nodes = all_nodes(node);
    EACH (inner, nodes) {
        if (inner->kind == NODE_NAME && inner->symbol->is_block_scope && is_variable(inner->symbol))
            return true;
    }
    return false;
}

// As in `enum { COUNT = sizeof items / sizeof *items };`, which at file scope cannot name `items`.
static void write_size_out(const Unit *unit, Node *size) {
    const char *text = text_at_file_scope(unit, size);
    size->kind = NODE_CONSTANT;
    size->spelling = text ? text : format("((hbrt_size)%lld)", size->value);
    size->mentions.count = 0;
    size->replaces_text = true;
}

static bool changes_packing(const Unit *unit, Range range) {
    const Directives directives = directives_in(unit, range);
    EACH (directive, directives) {
        if (!directive.is_skipped && same(directive.name, "pragma") &&
            same(directive.subject, "pack"))
            return true;
    }
    const Strings words = words_reached(unit, range);
    EACH (word, words) {
        if ((same(word, "pack") || starts_with(word, "\"pack")) &&
            contains_string(words, "_Pragma"))
            return true;
    }
    return false;
}

// A struct is declared again after the cycle's last function, under the packing that holds there.
static void check_packing(Function *function, const Node *declared) {
    const Range passed = {function->range.start, LAST(function->cycle->functions)->range.end};
    if (declared->symbol->type || !changes_packing(function->cycle->unit, passed)) return;
    refuse(function, declared->range.start, "it declares a type that a '#pragma pack' would miss",
           "declare the type at file scope");
}

static void hoist_type(Function *function, Node *statement, Node *declared) {
    const Nodes inside = all_nodes(declared);
    EACH (node, inside) {
        if (node->kind == NODE_DECLARED_NAME) node->symbol->is_hoisted = true;
        if (node->kind == NODE_SIZEOF && node->is_constant && mentions_own_variable(node))
            write_size_out(function->cycle->unit, node);
    }
    const Type *aliased = declared->symbol->type;
    if (aliased ? aliased->is_variably_modified || !aliased->before
                : mentions_own_variable(declared)) {
        refuse(function, declared->range.start,
               "it declares a type that depends on its own variables",
               "declare the type at file scope, or write it out where it is used");
    }
    check_packing(function, declared);
    if (!aliased) check_member_alignments(function, declared, statement->range);
    Nodes *hoisted = &function->cycle->type_declarations;
    if (!hoisted->count || LAST(*hoisted) != statement) PUSH(*hoisted, statement);
}

// As in `(union pun { float f; int i; }){x}`. A variable may need that type, and the copies of the
// expression must not each define it.
static void hoist_types_in(Function *function, Nodes expressions) {
    EACH (expression, expressions) {
        const Nodes inside = all_nodes(expression);
        EACH (node, inside) {
            if (!is_tag_definition(node) || node->symbol->is_hoisted ||
                mentions_own_variable(node) ||
                invocation_at(function->cycle->unit, node->range.start) ||
                !same(token_before(function->cycle->unit, node->range.start), "("))
                continue;
            Node *statement = NEW(Node);
            *statement =
                (Node){.kind = NODE_DECLARATION, .range = node->range, .location = node->location};
            PUSH(statement->operands, node);
            hoist_type(function, statement, node);
        }
    }
}

// In `double sqrt(), root;` the variable is declared elsewhere, so the function must stand alone.
static Node *declared_alone(Function *function, const Node *declared) {
    Node *alone = NEW(Node);
    *alone = (Node){.kind = NODE_CONSTANT,
                    .type = declared->type,
                    .range = declared->range,
                    .location = declared->location,
                    .replaces_text = true};
    need_type(function, declared->range.start, declared->type);
    if (declared->type->before)
        alone->spelling = declaration(declared->type, declared->symbol->name);
    return alone;
}

static bool declares_local(const Node *statement) {
    EACH (declared, statement->operands) {
        if (declared->symbol && declared->symbol->kind == SYMBOL_LOCAL) return true;
    }
    return false;
}

static void hoist_declaration(const Scope *scope, Node *statement) {
    Cycle *cycle = scope->function->cycle;
    const bool is_constant = same(token_from(cycle->unit, statement->range.start), "constexpr");
    bool is_fixed = false;
    EACH (declared, statement->operands) {
        Symbol *symbol = declared->symbol;
        if (!symbol) continue;
        if (is_constant && symbol->kind == SYMBOL_LOCAL) symbol->kind = SYMBOL_GLOBAL;
        if (symbol->kind != SYMBOL_TYPE) hoist_types_in(scope->function, declared->mentions);
        if (symbol->kind == SYMBOL_LOCAL) {
            hoist_local(scope, declared);
        } else if (symbol->kind == SYMBOL_TYPE) {
            hoist_type(scope->function, statement, declared);
        } else if (symbol->kind == SYMBOL_FUNCTION && declares_local(statement)) {
            PUSH(cycle->fixed_declarations, declared_alone(scope->function, declared));
        } else {
            is_fixed = true;
            symbol->is_hoisted = symbol->kind == SYMBOL_GLOBAL && !symbol->is_extern;
        }
    }
    if (is_fixed) PUSH(cycle->fixed_declarations, statement);
}

// How many of the block's statements come before the end of its last call.
static size_t count_until_last_call(const Node *block) {
    size_t count = block->operands.count;
    while (count && !operand(block, count - 1)->suspends) count--;
    return count;
}

static void hoist(Scope scope, Node *node) {
    if (node->kind == NODE_DECLARATION) hoist_declaration(&scope, node);
    hoist_types_in(scope.function,
                   node->is_split ? node->mentions : (Nodes){.items = &node, .count = 1});
    if (!node->is_split) return;
    if (node->kind == NODE_COMPOUND_LITERAL && node->symbol->is_address_taken) {
        hoist_local(&scope, node);
        node->symbol->output_name = new_local_name(scope.function->cycle, node->symbol->name);
    }
    const bool opens_scope = node->kind == NODE_BLOCK || node->kind == NODE_FOR;
    if (opens_scope) scope.range = node->range;
    if (is_loop(node) && node->suspends && may_overlap_calls(scope.function->cycle)) {
        scope.is_in_overlapping_loop = true;
    }
    const size_t until_last_call = count_until_last_call(node);
    EACH (length, node->lengths) hoist(scope, length);
    EACH (child, node->operands) {
        if (opens_scope) {
            scope.suspends = scope.may_jump_back || node->kind == NODE_FOR
                                 ? node->suspends
                                 : child_index < until_last_call;
        }
        hoist(scope, child);
    }
}

static void hoist_function(Function *function) {
    Scope scope = {.function = function, .range = function->range, .suspends = true};
    EACH (parameter, function->parameter_declarations) hoist_local(&scope, parameter);
    EACH (node, function->nodes)
        scope.may_jump_back = scope.may_jump_back || node->kind == NODE_LABEL;
    hoist(scope, function->body);
    refuse_lost_constness(function);
}

// The holders can all share one, so any of them stands for their type.
static bool can_share_variable(Symbols holders, const Symbol *b) {
    if (!holders.count) return true;
    EACH (a, holders) {
        if (a->scope.end > b->scope.start && b->scope.end > a->scope.start) return false;
    }
    const Symbol *a = LAST(holders);
    return a->storage == STORAGE_VALUE && b->storage == STORAGE_VALUE && !a->alignment &&
           !b->alignment && a->type->before && b->type->before &&
           same(declaration(a->type->writable, ""), declaration(b->type->writable, ""));
}

static void name_variable(Cycle *cycle, const Map *outer_names, Symbol *symbol) {
    if (symbol->output_name) return;
    Symbols *holders = map_get(&cycle->names, symbol->name);
    if (!holders) {
        holders = NEW(Symbols);
        map_put(&cycle->names, symbol->name, holders);
    }
    if (*symbol->name && !map_get(outer_names, symbol->name) &&
        !map_get(&cycle->unit->typedef_names, symbol->name) &&
        can_share_variable(*holders, symbol)) {
        PUSH(*holders, symbol);
    } else {
        symbol->output_name = new_local_name(cycle, *symbol->name ? symbol->name : "unnamed");
    }
}

// The tree leaves out the operands of attributes, such as the function that cleans up.
static void add_names_in_attributes(const Unit *unit, const Node *statement, Map *names) {
    const Strings words = words_reached(unit, statement->range);
    bool has_attribute = false;
    EACH (word, words) {
        has_attribute =
            has_attribute || is_one_of(word, "__attribute__ __attribute _Alignas alignas gnu");
    }
    EACH (word, words) {
        if (has_attribute && map_get(&unit->file_scope_names, word)) set_add(names, word);
    }
}

static void add_outer_names(const Unit *unit, Node *root, Map *names) {
    const Nodes nodes = all_nodes(root);
    EACH (node, nodes) {
        const Symbol *symbol = node->symbol;
        if (symbol && symbol->kind != SYMBOL_LOCAL && symbol->kind != SYMBOL_TYPE &&
            !symbol->is_hoisted)
            set_add(names, symbol->name);
        if (node->kind == NODE_DECLARATION) add_names_in_attributes(unit, node, names);
    }
}

static Map outer_names_used(const Cycle *cycle) {
    Map names = {0};
    EACH (function, cycle->functions) {
        set_add(&names, function->name);
        EACH (parameter, function->parameter_declarations)
            add_outer_names(cycle->unit, parameter, &names);
        add_outer_names(cycle->unit, function->body, &names);
    }
    return names;
}

// An extern keeps its name, and in the loop it stands before all the cycle's functions.
static void check_hiding(const Cycle *cycle, const Symbol *declared) {
    EACH (function, cycle->functions) {
        const Nodes nodes = all_nodes(function->body);
        EACH (name, nodes) {
            const Symbol *other = name->symbol;
            if (!other || other->is_block_scope || !same(other->name, declared->name) ||
                !(other->kind == SYMBOL_ENUMERATOR ||
                  map_get(&cycle->unit->typedef_names, other->name)))
                continue;
            refuse(function, name->range.start,
                   format("its cycle declares an extern '%s' too", other->name),
                   "rename one of them");
        }
    }
}

void place_locals(Cycle *cycle) {
    static const char *const own_names[] = {"top",    "fuel",   "strand",  "frame",    "task",
                                            "call",   "kind",   "copy",    "total",    "term",
                                            "other",  "ring",   "ring_in", "ring_out", "last_loop",
                                            "looked", "stream", "strip",   "left"};
    for (size_t i = 0; i < COUNT_OF(own_names); i++) new_local_name(cycle, own_names[i]);
    refuse_changed_meanings(cycle);
    EACH (function, cycle->functions) hoist_function(function);
    const Map outer_names = outer_names_used(cycle);
    EACH (function, cycle->functions) {
        EACH (local, function->locals) name_variable(cycle, &outer_names, local);
    }
    EACH (statement, cycle->fixed_declarations) {
        EACH (declared, statement->operands) {
            Symbol *symbol = declared->symbol;
            if (symbol && symbol->kind == SYMBOL_GLOBAL && symbol->is_hoisted)
                name_variable(cycle, &outer_names, symbol);
            if (symbol && (symbol->is_extern || symbol->function)) check_hiding(cycle, symbol);
        }
    }
}
