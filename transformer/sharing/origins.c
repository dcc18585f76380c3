#include "sharing/origins.h"

#include "effects/library.h"
#include "front/read.h"
#include "support/arena.h"

#include <string.h>

// Past the first, a function's further calls share a context. Past the second, the search ends.
enum { MAX_CONTEXTS = 2000, MAX_STEPS = 4000000 };

// A function under one chain of calls.
typedef struct Context Context;
typedef LIST(Context *) Contexts;

// The context in which one of the cycle's instances runs.
typedef struct {
    const Instance *instance;
    Context *context;
} Match;
typedef LIST(Match) Matches;

struct Context {
    Function *function;
    const Context *caller;
    Context *entry;     // the one in which the cycle began, if it has
    Contexts members;   // of an entry: one for each function of the cycle
    Matches matches;    // of an entry, once they are needed
    AddressMap cells;   // by local, or by the node that makes the object
    AddressMap callees; // the Contexts of each call
    Cell result;
};

struct Origins {
    const Flow *flow;
    Cells *cells;
    Contexts contexts, entries;
    Context file_scope;
    AddressMap first_contexts, called_from_outside, statics;
    Map globals;
    bool is_coarse; // outside the cycle, all calls of a function share a context
    bool is_cut_short;
};

static Targets value_of(Origins *origins, Context *context, const Node *node);

static Cell *cell_for(AddressMap *cells, const void *key) {
    if (!address_get(cells, key)) address_put(cells, key, NEW(Cell));
    return address_get(cells, key);
}

static Cell *global_cell(Origins *origins, const char *name) {
    if (!map_get(&origins->globals, name)) map_put(&origins->globals, name, NEW(Cell));
    return map_get(&origins->globals, name);
}

static Targets variable_place(Origins *origins, Context *context, const Symbol *variable) {
    const bool is_local = variable->kind == SYMBOL_LOCAL;
    Cell *cell = !is_local && (!variable->is_block_scope || variable->is_extern)
                     ? global_cell(origins, variable->name)
                     : cell_for(is_local ? &context->cells : &origins->statics, variable);
    const Targets place = target_at(cell);
    cell->is_local = is_local;
    if (variable->is_external || variable->has_other_name || variable->has_cleanup)
        expose(origins->cells, place);
    if (variable->has_other_name && variable->is_extern) cell->is_foreign = true;
    use_as(origins->cells, place, variable->type);
    return place;
}

// ---- Values. That of a struct or an array is the cells that it lies in. ----

static const Type *plain_type(const Type *type) { return type->plain ? type->plain : type; }

static bool is_address(const Type *type) {
    const TypeKind kind = plain_type(type)->kind;
    return kind == TYPE_POINTER || kind == TYPE_ARRAY || kind == TYPE_FUNCTION;
}

static bool is_record(const Type *type) { return plain_type(type)->kind == TYPE_RECORD; }

static Targets any_value(const Origins *origins, const Type *type) {
    return is_address(type) || is_record(type) ? target_at(origins->cells->anything) : (Targets){0};
}

static void give_away(Origins *origins, Targets value, const Type *type) {
    if (!is_record(type)) {
        expose(origins->cells, value);
    } else if (type->holds_pointers) {
        open_contents(origins->cells, value, CONTENTS_OPEN);
    }
}

static Targets converted(Origins *origins, Targets value, const Node *node, const Type *type) {
    const Node *bare = uncast(node);
    if (!type || (is_address(node->type) && is_address(type)) ||
        same_type(plain_type(node->type), plain_type(type)))
        return value;
    if (type->kind == TYPE_VOID || type->kind == TYPE_BOOL ||
        ((bare->is_constant || bare->kind == NODE_CONSTANT) && !bare->value))
        return (Targets){0};
    give_away(origins, value, node->type);
    return any_value(origins, type);
}

static Targets read_from(Origins *origins, Targets places, const Type *type) {
    if (type->kind == TYPE_FUNCTION || type->kind == TYPE_VOID) return places;
    use_as(origins->cells, places, type);
    if (plain_type(type)->kind == TYPE_POINTER)
        return load_pointer(origins->cells, places, plain_type(type));
    return is_address(type) || is_record(type) ? places : (Targets){0};
}

static void assign(Origins *origins, Targets places, const Type *type, Targets value) {
    use_as(origins->cells, places, type);
    if (plain_type(type)->kind == TYPE_POINTER) {
        store_pointer(origins->cells, places, value);
    } else if (is_record(type) && type->holds_pointers) {
        copy_cells(origins->cells, places, value);
    }
}

static void initialise(Origins *origins, Context *context, Targets place, const Node *node) {
    if (node->kind == NODE_STRING || uncast(node)->is_constant) return;
    if (node->kind != NODE_INITIALISERS) {
        assign(origins, place, node->converted_type, value_of(origins, context, node));
        return;
    }
    // A designator is a list of its own, with no type.
    if (node->type->kind != TYPE_VOID) use_as(origins->cells, place, node->type);
    EACH (part, node->operands) {
        if (is_record(node->type) && !part->fills && !uncast(part)->is_constant)
            open_contents(origins->cells, place, CONTENTS_BLURRED);
        initialise(origins, context,
                   part->fills ? members_of(origins->cells, place, part->fills) : place, part);
    }
}

// ---- Calls ----

static Context *context_among(Contexts contexts, const Function *function) {
    EACH (context, contexts) {
        if (context->function == function) return context;
    }
    return NULL;
}

static Context *new_context(Origins *origins, Function *function, const Context *caller) {
    read_body(function);
    Context *context = NEW(Context);
    *context = (Context){function, caller, .entry = caller ? caller->entry : NULL};
    if (function->cycle == origins->flow->cycle) {
        if (!context->entry) PUSH(origins->entries, context->entry = context);
        PUSH(context->entry->members, context);
    }
    if (!address_get(&origins->first_contexts, function))
        address_put(&origins->first_contexts, function, context);
    PUSH(origins->contexts, context);
    origins->cells->has_grown = true;
    origins->is_cut_short = origins->is_cut_short || function->is_too_deep;
    return context;
}

static void call_from_outside(Origins *origins, Function *function) {
    if (address_get(&origins->called_from_outside, function)) return;
    Context *context = new_context(origins, function, NULL);
    address_put(&origins->called_from_outside, function, context);
    open_contents(origins->cells, target_at(&context->result), CONTENTS_OPEN);
    EACH (parameter, function->parameters) {
        const Targets place = variable_place(origins, context, parameter);
        const Targets restricted =
            parameter->type->is_restrict ? target_at(NEW(Cell)) : (Targets){0};
        EACH (target, restricted) target.cell->is_restricted = true;
        store_pointer(origins->cells, place, restricted);
        open_contents(origins->cells, restricted.count ? restricted : place, CONTENTS_OPEN);
    }
}

static bool is_crowded(const Origins *origins) { return origins->contexts.count > MAX_CONTEXTS; }

static Context *context_for_call(Origins *origins, Context *caller, const Node *call,
                                 Function *function) {
    if (!address_get(&caller->callees, call)) address_put(&caller->callees, call, NEW(Contexts));
    Contexts *callees = address_get(&caller->callees, call);
    Context *found = context_among(*callees, function);
    if (found) return found;
    if (caller->entry) found = context_among(caller->entry->members, function);
    for (const Context *open = caller; open && !found; open = open->caller) {
        if (open->function == function) found = (Context *)open;
    }
    const bool is_shared = is_crowded(origins) || (origins->is_coarse && !caller->entry);
    // An entry needs its own context for each function of the cycle.
    if (!found && is_shared && function->cycle != origins->flow->cycle)
        found = address_get(&origins->first_contexts, function);
    if (!found) found = new_context(origins, function, caller);
    PUSH(*callees, found);
    return found;
}

typedef struct {
    Context *context;
    const Node *node;
    Nodes arguments;
    const Targets *given;
} Call;

static Targets enter(Origins *origins, Call call, Function *function) {
    Context *callee = context_for_call(origins, call.context, call.node, function);
    const Symbols parameters = function->parameters;
    EACH (argument, call.arguments) {
        const Targets value = call.given[argument_index];
        if (argument_index >= parameters.count) {
            give_away(origins, value, argument->type);
            continue;
        }
        const Symbol *parameter = parameters.items[argument_index];
        assign(origins, variable_place(origins, callee, parameter), parameter->type,
               converted(origins, value, argument, parameter->type));
    }
    return read_from(origins, target_at(&callee->result), call.node->type);
}

// The library moves pointers about in these, or makes them from bytes.
static void scramble(Origins *origins, Targets places) {
    EACH (place, places) {
        if (place.cell->use && !holds_only_numbers(place.cell))
            open_contents(origins->cells, target_at(place.cell), CONTENTS_BLURRED);
    }
}

// What a summary's regions are in this call, as far as that goes without loading a pointer.
static Targets arguments_in(Origins *origins, Call call, ParameterSet set) {
    Targets all = {0};
    for (size_t i = 0; i < call.arguments.count; i++) {
        if (set & set_of(i)) add_targets(origins->cells, &all, call.given[i]);
    }
    return all;
}

static Targets call_library(Origins *origins, Call call, const Summary *summary) {
    Function *comparison = call.node->kind == NODE_CALL ? comparison_function(call.node) : NULL;
    if (comparison && comparison->is_defined) {
        Context *callee = context_for_call(origins, call.context, call.node, comparison);
        const Targets elements =
            shifted(origins->cells, arguments_in(origins, call, set_of(0) | set_of(1)));
        EACH (parameter, comparison->parameters)
            assign(origins, variable_place(origins, callee, parameter), parameter->type, elements);
    }
    EACH (access, summary->accesses) {
        const Targets places = arguments_in(origins, call, access.regions.near);
        if (access.overrun == OVERRUN_ROWS) shifted(origins->cells, places);
        if (access.overrun == OVERRUN_MEMBERS)
            open_contents(origins->cells, places, CONTENTS_BLURRED);
    }
    expose(origins->cells, arguments_in(origins, call, summary->escapes.near));
    scramble(origins, arguments_in(origins, call, summary->escapes.far));
    if (!is_nowhere(summary->stored.target))
        scramble(origins, arguments_in(origins, call, summary->written.near));
    const Regions result = summary->result.target;
    if (result.far || result.globals || result.unknown) {
        expose(origins->cells, arguments_in(origins, call, result.near));
        return any_value(origins, call.node->type);
    }
    if (result.fresh) return target_at(cell_for(&call.context->cells, call.node));
    return is_address(call.node->type)
               ? shifted(origins->cells, arguments_in(origins, call, result.near))
               : (Targets){0};
}

// What another file's function returns is handed to this file, as a parameter is.
static Targets call_unknown(Origins *origins, Call call, bool is_users) {
    EACH (argument, call.arguments) give_away(origins, call.given[argument_index], argument->type);
    if (!is_users) return any_value(origins, call.node->type);
    const Targets result = target_at(cell_for(&call.context->cells, call.node));
    open_contents(origins->cells, result, CONTENTS_OPEN);
    const Targets value = read_from(origins, result, call.node->type);
    // Within the cycle, it may come out of a node.
    for (size_t i = 0; i < value.count && (call.context->entry || is_crowded(origins)); i++)
        value.items[i].was_stored = true;
    return value;
}

static Targets call_bodiless(Origins *origins, Call call, const Summary *summary) {
    const Function *named = called_function(call.node);
    if (named && named->is_system && same(named->name, "realloc")) {
        Targets blocks = target_at(cell_for(&call.context->cells, call.node));
        add_targets(origins->cells, &blocks, call.given[0]);
        return blocks;
    }
    return summary->escapes.unknown ? call_unknown(origins, call, named && !named->is_system)
                                    : call_library(origins, call, summary);
}

static Targets follow_call(Origins *origins, Context *context, const Node *node) {
    const Nodes arguments = arguments_of(node);
    Targets *given = NEW_ARRAY(Targets, arguments.count + 1);
    EACH (argument, arguments) given[argument_index] = value_of(origins, context, argument);
    const Call call = {context, node, arguments, given};
    Function *named = called_function(node);
    if (named || node->kind == NODE_BUILTIN) {
        const Summary *summary = library_summary(node);
        return summary ? call_bodiless(origins, call, summary) : enter(origins, call, named);
    }
    const Targets called = value_of(origins, context, operand(node, 0));
    Targets result = {0};
    EACH (target, called) {
        Function *function = target.cell->function;
        add_targets(origins->cells, &result,
                    function && !function->is_weak ? enter(origins, call, function)
                                                   : call_unknown(origins, call, false));
    }
    return result;
}

// ---- Expressions ----

static Targets value_of_parts(Origins *origins, Context *context, const Node *node, size_t first) {
    Targets value = {0};
    EACH (part, node->operands) {
        const Targets own = value_of(origins, context, part);
        if (part_index >= first) add_targets(origins->cells, &value, own);
    }
    return value;
}

static Targets moved(Origins *origins, Targets pointer, const Type *element) {
    use_as(origins->cells, pointer, element);
    return shifted(origins->cells, pointer);
}

static Targets places_of(Origins *origins, Context *context, const Node *lvalue) {
    const Node *node = without_parentheses(lvalue);
    if (node->kind == NODE_NAME && is_variable(node->symbol))
        return variable_place(origins, context, node->symbol);
    if (node->kind == NODE_COMPOUND_LITERAL) {
        const Targets literal = target_at(cell_for(&context->cells, node));
        literal.items[0].cell->is_local = context->function != NULL;
        EACH (part, node->operands) initialise(origins, context, literal, part);
        return literal;
    }
    if (node->kind == NODE_MEMBER) {
        const Node *whole = operand(node, 0);
        const Targets wholes = value_of(origins, context, whole);
        use_as(origins->cells, wholes, pointee_of(whole) ? pointee_of(whole) : whole->type);
        return members_of(origins->cells, wholes, node->member);
    }
    const bool is_element = node->kind == NODE_SUBSCRIPT &&
                            (pointee_of(operand(node, 0)) || pointee_of(operand(node, 1)));
    if (is_element || is_operator(node, NODE_UNARY, "*")) {
        const Targets targets = value_of_parts(origins, context, node, 0);
        const Node *index = uncast(LAST(node->operands));
        return is_element && (!index->is_constant || index->value)
                   ? moved(origins, targets, node->type)
                   : targets;
    }
    // A choice, or a part of a complex number or a vector.
    Targets places = {0};
    if (node->kind != NODE_CHOICE && node->kind != NODE_SUBSCRIPT && !is_lvalue(node))
        return value_of(origins, context, node);
    EACH (part, node->operands)
        add_targets(origins->cells, &places, places_of(origins, context, part));
    return places;
}

static Targets follow_assignment(Origins *origins, Context *context, const Node *node) {
    const Type *type = operand(node, 0)->type;
    const Targets places = places_of(origins, context, operand(node, 0));
    Targets value =
        node->kind == NODE_STEP ? (Targets){0} : value_of(origins, context, operand(node, 1));
    if (!same(node->spelling, "=")) {
        value = read_from(origins, places, type);
        if (is_address(type)) value = moved(origins, value, plain_type(type)->element);
    }
    assign(origins, places, type, value);
    return value;
}

static Targets follow_binary(Origins *origins, Context *context, const Node *node) {
    const bool is_comma = same(node->spelling, ",");
    const Targets value = value_of_parts(origins, context, node, is_comma);
    if (is_comma) return value;
    // A distance in bytes may be added to another object's address.
    const Type *element = pointee_of(operand(node, 1));
    if (same(node->spelling, "-") && element && element->size <= 1) expose(origins->cells, value);
    return is_address(node->type) ? moved(origins, value, node->type->element) : (Targets){0};
}

static Targets follow_statement(Origins *origins, Context *context, const Node *node) {
    Targets last = {0};
    EACH (part, node->operands) {
        if (node->kind == NODE_VARIABLE) {
            initialise(origins, context, variable_place(origins, context, node->symbol), part);
        } else if (node->kind == NODE_RETURN) {
            initialise(origins, context, target_at(&context->result), part);
        } else if (node->kind == NODE_ASM) {
            expose(origins->cells, places_of(origins, context, part));
        } else {
            last = value_of(origins, context, part);
        }
    }
    if (node->kind == NODE_VARIABLE && node->symbol->cleanup)
        call_from_outside(origins, node->symbol->cleanup);
    // As the body of a statement expression, it has the value of its last statement.
    return last;
}

// Those under a sizeof or in a typedef are among the mentions.
static void follow_lengths(Origins *origins, Context *context, const Node *node) {
    EACH (length, node->lengths) value_of(origins, context, length);
    if (node->is_constant || (node->kind != NODE_SIZEOF && node->kind != NODE_DECLARED_NAME))
        return;
    EACH (length, node->mentions) {
        if (is_expression(length) && !length->is_constant) value_of(origins, context, length);
    }
}

static Targets follow(Origins *origins, Context *context, const Node *node) {
    follow_lengths(origins, context, node);
    if (!is_expression(node)) return follow_statement(origins, context, node);
    if (node->kind == NODE_MEMBER || is_lvalue(node))
        return read_from(origins, places_of(origins, context, node), node->type);
    if (is_operator(node, NODE_UNARY, "&")) return places_of(origins, context, operand(node, 0));
    switch (node->kind) {
    case NODE_NAME:
        return node->symbol->function ? target_at(global_cell(origins, node->symbol->name))
                                      : (Targets){0};
    case NODE_CALL:
    case NODE_BUILTIN: return follow_call(origins, context, node);
    case NODE_ASSIGNMENT:
    case NODE_STEP: return follow_assignment(origins, context, node);
    case NODE_BINARY: return follow_binary(origins, context, node);
    case NODE_CONDITIONAL: return value_of_parts(origins, context, node, node->operands.count > 2);
    case NODE_CAST:
        return converted(origins, follow(origins, context, operand(node, 0)), operand(node, 0),
                         node->type);
    case NODE_PARENTHESES:
    case NODE_CHOICE:
    case NODE_STATEMENT_EXPRESSION: return value_of_parts(origins, context, node, 0);
    case NODE_CONSTANT:
    case NODE_STRING:
    case NODE_FUNCTION_NAME:
    case NODE_UNARY: value_of_parts(origins, context, node, 0); return (Targets){0};
    default:
        expose(origins->cells, value_of_parts(origins, context, node, 0));
        return any_value(origins, node->type);
    }
}

static Targets value_of(Origins *origins, Context *context, const Node *node) {
    origins->cells->steps++;
    const Targets value = follow(origins, context, node);
    return is_expression(node) ? converted(origins, value, node, node->converted_type) : value;
}

// ---- The file ----

// As `alias("name")` does.
static void expose_renamed(Origins *origins, const Unit *unit) {
    EACH (token, unit->tokens) {
        if (token_index > 1 && token.text[0] == '"' &&
            strstr(unit->tokens.items[token_index - 2].text, "alias")) {
            const char *name = copy_bytes(token.text + 1, strlen(token.text) - 2);
            expose(origins->cells, target_at(global_cell(origins, name)));
        }
    }
}

static void settle(Origins *origins, const Unit *unit, Initialisers initialisers) {
    do {
        origins->cells->has_grown = false;
        EACH (initialiser, initialisers) {
            origins->is_cut_short = origins->is_cut_short || !initialiser.value;
            if (origins->is_cut_short) return;
            initialise(origins, &origins->file_scope,
                       variable_place(origins, &origins->file_scope, initialiser.variable),
                       initialiser.value);
        }
        EACH (function, unit->functions) {
            if (!function->is_system &&
                (function->is_external || global_cell(origins, function->name)->is_exposed))
                call_from_outside(origins, function);
        }
        EACH (context, origins->contexts) {
            origins->is_cut_short = origins->is_cut_short || origins->cells->steps > MAX_STEPS;
            if (origins->is_cut_short) return;
            EACH (parameter, context->function->parameter_declarations)
                follow_lengths(origins, context, parameter);
            if (context->function->body) value_of(origins, context, context->function->body);
        }
    } while (origins->cells->has_grown);
}

static Origins *follow_file(const Flow *flow, bool is_coarse) {
    const Unit *unit = flow->cycle->unit;
    Origins *origins = NEW(Origins);
    *origins = (Origins){flow, .cells = NEW(Cells), .is_coarse = is_coarse};
    *origins->cells = new_cells();
    EACH (function, unit->functions) {
        if (!function->is_system) global_cell(origins, function->name)->function = function;
    }
    expose_renamed(origins, unit);
    const Initialisers initialisers = initialisers_with_addresses(unit);
    settle(origins, unit, initialisers);
    // What nothing calls may be a constructor.
    EACH (function, unit->functions) {
        if (!function->is_system && !address_get(&origins->first_contexts, function))
            call_from_outside(origins, function);
    }
    settle(origins, unit, initialisers);
    return origins;
}

Origins *find_origins(const Flow *flow) {
    Origins *origins = follow_file(flow, false);
    return origins->is_cut_short ? follow_file(flow, true) : origins;
}

bool is_cut_short(const Origins *origins) { return origins->is_cut_short; }

bool is_anything(const Origins *origins, const Cell *cell) {
    return cell == origins->cells->anything;
}

size_t entry_count(const Origins *origins) { return origins->entries.count; }

// ---- From a cycle's instances to contexts ----

static void add_match(Matches *matches, const Instance *instance, Context *context) {
    EACH (known, *matches) {
        if (known.instance == instance && known.context == context) return;
    }
    if (context) PUSH(*matches, (Match){instance, context});
}

static Matches matches_under(const Origins *origins, Context *entry) {
    Matches matches = {0};
    EACH (member, entry->members)
        add_match(&matches, body_of(origins->flow, member->function)->instances.items[0], member);
    EACH (match, matches) {
        EACH (spot, match.instance->body->spots) {
            const Contexts *callees = address_get(&match.context->callees, spot->node);
            EACH (callee, match.instance->visits[spot_index].callees) {
                const Function *function = callee->body->function;
                add_match(&matches, callee, callees ? context_among(*callees, function) : NULL);
                if (!callees || !called_function(spot->node))
                    add_match(&matches, callee,
                              address_get(&origins->called_from_outside, function));
            }
        }
    }
    return matches;
}

static Targets cells_touched_in(Origins *origins, Context *context, const Touch *touch) {
    const Node *node = touch->spot->node;
    if (is_lvalue(node)) return places_of(origins, context, node);
    const Regions regions = touch->access.regions;
    const bool is_direct = node->call && regions.near && !regions.far && !regions.unknown &&
                           touch->access.clues.evidence == EVIDENCE_SEEN;
    const Nodes arguments = node->call ? arguments_of(node) : (Nodes){0};
    Targets cells = {0};
    EACH (argument, arguments) {
        if (is_nowhere(regions) || (regions.near | regions.far) & set_of(argument_index))
            add_targets(origins->cells, &cells, value_of(origins, context, argument));
    }
    EACH (length, node->mentions) {
        const Nodes parts = all_nodes(length);
        EACH (part, parts) {
            if (is_expression(part) && is_lvalue(part))
                add_targets(origins->cells, &cells, places_of(origins, context, part));
        }
    }
    if (is_direct) return cells;
    cells = cells_reached(cells);
    PUSH(cells, (Target){.cell = origins->cells->anything});
    return cells;
}

Targets cells_touched(Origins *origins, size_t entry, const Touch *touch) {
    Context *start = origins->entries.items[entry];
    if (!start->matches.count) start->matches = matches_under(origins, start);
    Targets cells = {0};
    EACH (match, start->matches) {
        const Targets own = match.instance == touch->instance
                                ? cells_touched_in(origins, match.context, touch)
                                : (Targets){0};
        EACH (target, own) PUSH(cells, target);
    }
    return cells;
}
