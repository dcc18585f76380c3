#include "sharing/origins.h"

#include "effects/summary.h"
#include "front/addresses.h"
#include "front/read.h"
#include "sharing/addresses.h"
#include "support/arena.h"

#include <string.h>

// Past the first, a function's further calls share a context. Past the second, the search ends.
enum { MAX_CONTEXTS = 2000, MAX_STEPS = 2000000 };
// Foreign objects are invented only this far, or a list of them would never end.
enum { MAX_REMOTENESS = 3 };

// A function under one chain of calls.
typedef struct Context Context;
typedef LIST(Context *) Contexts;
struct Context {
    Function *function;
    const Context *caller;
    Context *entry;     // the one in which the cycle began, if it has
    Contexts members;   // of an entry: one for each function of the cycle
    AddressMap cells;   // by local, or by the node that makes the object
    AddressMap callees; // the Contexts of each call
    Cell result;
};

struct Origins {
    const Flow *flow;
    Contexts contexts, entries;
    AddressMap first_contexts, statics;
    Map globals;
    Targets published; // pointers into globals that are stored where other files may pass them back
    size_t steps;
    bool invents; // a pointer that nothing is seen to set leads to a foreign object
    bool has_grown, is_cut_short;
};

static Targets value_of(Origins *origins, Context *context, const Node *node);

static Cell *cell_for(AddressMap *cells, const void *key) {
    if (!address_get(cells, key)) address_put(cells, key, NEW(Cell));
    return address_get(cells, key);
}

static Cell *global_cell(Origins *origins, const char *name) {
    if (!map_get(&origins->globals, name)) map_put(&origins->globals, name, NEW(Cell));
    Cell *cell = map_get(&origins->globals, name);
    cell->is_variable = cell->is_global = true;
    return cell;
}

static Cell *variable_cell(Origins *origins, Context *context, const Symbol *variable) {
    const bool is_local = variable->kind == SYMBOL_LOCAL;
    Cell *cell = !is_local && (!variable->is_block_scope || variable->is_extern)
                     ? global_cell(origins, variable->name)
                     : cell_for(is_local ? &context->cells : &origins->statics, variable);
    cell->is_open = is_local ? variable->parameter_number != 0 : variable->is_external;
    cell->is_variable = true;
    cell->is_global = cell->is_global || !is_local;
    return cell;
}

// ---- Loads and stores. The value of a struct is the cells that it lies in. ----

static bool may_be_address(const Type *type) {
    if (type->plain) type = type->plain;
    return type->element || (type->kind == TYPE_INTEGER && type->size >= sizeof(void *));
}

static Targets load(Origins *origins, Targets places, bool is_pointer) {
    Targets value = {0};
    EACH (place, places) {
        const Cell *object = object_around(place.cell);
        if (origins->invents && is_pointer && object->remoteness < MAX_REMOTENESS &&
            !held_by_cell(place.cell).count) {
            Cell *made = NEW(Cell);
            *made = (Cell){.is_foreign = true, .remoteness = object->remoteness + 1};
            made->is_lost = object->is_lost || (!object->is_foreign && !object->is_open);
            origins->has_grown = add_targets(&place.cell->holds, target_at(made));
        }
        add_targets(&value, held_by_cell(place.cell));
        origins->steps += value.count;
        if (object->is_foreign && is_pointer) add_targets(&value, origins->published);
    }
    return value;
}

static Targets read_from(Origins *origins, Targets places, const Type *type) {
    if (type->plain) type = type->plain;
    if (type->kind == TYPE_ARRAY || type->kind == TYPE_FUNCTION || type->kind == TYPE_RECORD)
        return places;
    return may_be_address(type) ? load(origins, places, type->kind == TYPE_POINTER) : (Targets){0};
}

static void note_growth(Origins *origins, bool grew) {
    origins->has_grown = origins->has_grown || grew;
}

static void store(Origins *origins, Cell *place, Targets value) {
    note_growth(origins, add_targets(&place->holds, value));
    origins->steps += value.count;
    const Cell *keeper = object_around(place);
    EACH (target, value) {
        Cell *object = object_around(target.cell);
        note_growth(origins, keeper->is_variable && keeper->is_global && !object->is_global);
        if (keeper->is_variable && keeper->is_global) object->is_global = true;
        if (!keeper->is_variable && object->is_global && !object->function)
            note_growth(origins, add_targets(&origins->published, (Targets){&target, 1, 1}));
    }
}

static void copy(Origins *origins, Targets places, Targets sources) {
    EACH (place, places) {
        EACH (source, sources) {
            if (origins->steps <= MAX_STEPS)
                note_growth(origins, copy_cell(place.cell, source.cell, &origins->steps));
        }
    }
}

static void assign(Origins *origins, Targets places, const Type *type, Targets value) {
    if (type->kind == TYPE_RECORD) {
        if (type->holds_pointers) copy(origins, places, value);
    } else if (may_be_address(type)) {
        EACH (place, places) store(origins, place.cell, value);
    }
}

static void initialise(Origins *origins, Context *context, Cell *cell, const Node *node) {
    if (node->kind != NODE_INITIALISERS) {
        assign(origins, target_at(cell), node->type, value_of(origins, context, node));
        return;
    }
    const bool has_members = node->type->kind == TYPE_RECORD && !node->type->is_union;
    size_t position = 0;
    EACH (part, node->operands) {
        if (part->designated) position = part->designated->position;
        // A use of an anonymous struct's member does not name that struct.
        if (part->designated && !*part->designated->name) initialise(origins, context, cell, part);
        initialise(origins, context, has_members ? cell_at(cell, position++) : cell, part);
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
    *context =
        (Context){function, caller, caller ? caller->entry : NULL, .result.is_variable = true};
    if (function->cycle == origins->flow->cycle) {
        if (!context->entry) PUSH(origins->entries, context->entry = context);
        PUSH(context->entry->members, context);
    }
    if (!address_get(&origins->first_contexts, function))
        address_put(&origins->first_contexts, function, context);
    PUSH(origins->contexts, context);
    return context;
}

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
    if (!found && origins->contexts.count > MAX_CONTEXTS)
        found = address_get(&origins->first_contexts, function);
    if (!found) found = new_context(origins, function, caller);
    PUSH(*callees, found);
    return found;
}

// Code without a body may call back with any of its arguments. Nor does it return what it is
// given, unless it is the C library's.
static Targets call_bodiless(Origins *origins, Context *context, const Node *call,
                             const Targets *given) {
    const Function *named = called_function(call);
    const Nodes arguments = arguments_of(call);
    Targets all = {0};
    EACH (argument, arguments) {
        if (pointee_of(argument)) add_targets(&all, given[argument_index]);
    }
    EACH (target, all) {
        if (!target.cell->function) continue;
        Context *callee = context_for_call(origins, context, call, target.cell->function);
        EACH (parameter, callee->function->parameters) {
            if (parameter->type->kind == TYPE_POINTER)
                store(origins, variable_cell(origins, callee, parameter), all);
        }
    }
    const bool is_library = named && (named->is_system || starts_with(named->name, "__builtin_"));
    if (is_library && arguments.count > 1 &&
        (ends_with(named->name, "memcpy") || ends_with(named->name, "memmove")))
        copy(origins, given[0], given[1]);
    if (!call->type->holds_pointers) return (Targets){0};
    Cell *block = cell_for(&context->cells, call);
    block->is_foreign = !is_library;
    Targets result = target_at(block);
    if (is_library && !strstr(named->name, "dup")) add_targets(&result, given[0]);
    if (is_library && arguments.count > 1 && is_one_of(named->name, "bsearch lfind lsearch"))
        add_targets(&result, shifted(given[1]));
    return result;
}

static Targets follow_call(Origins *origins, Context *context, const Node *call) {
    const Nodes arguments = arguments_of(call);
    Targets *given = NEW_ARRAY(Targets, arguments.count + 1);
    EACH (argument, arguments) given[argument_index] = value_of(origins, context, argument);
    const Targets called = value_of(origins, context, operand(call, 0));
    Targets result = {0};
    bool has_body = false;
    EACH (target, called) {
        if (!target.cell->function) continue;
        has_body = true;
        Context *callee = context_for_call(origins, context, call, target.cell->function);
        EACH (parameter, callee->function->parameters) {
            if (parameter_index < arguments.count)
                assign(origins, target_at(variable_cell(origins, callee, parameter)),
                       parameter->type, given[parameter_index]);
        }
        add_targets(&result, read_from(origins, target_at(&callee->result), call->type));
    }
    return has_body ? result : call_bodiless(origins, context, call, given);
}

// ---- Expressions ----

static Targets value_of_parts(Origins *origins, Context *context, const Node *node) {
    Targets value = {0};
    EACH (part, node->operands) {
        const Targets own = value_of(origins, context, part);
        const bool is_test =
            node->kind == NODE_CONDITIONAL && !part_index && node->operands.count > 2;
        const bool is_offset =
            (node->kind == NODE_SUBSCRIPT || is_operator(node, NODE_BINARY, "+ -")) &&
            !pointee_of(part) && pointee_of(operand(node, !part_index));
        if (!is_test && !is_offset) add_targets(&value, own);
    }
    return value;
}

static Targets places_of(Origins *origins, Context *context, const Node *lvalue) {
    const Node *node = without_parentheses(lvalue);
    if (node->kind == NODE_NAME) return target_at(variable_cell(origins, context, node->symbol));
    if (node->kind == NODE_COMPOUND_LITERAL) {
        Cell *literal = cell_for(&context->cells, node);
        EACH (part, node->operands) initialise(origins, context, literal, part);
        return target_at(literal);
    }
    const Targets targets = value_of_parts(origins, context, node);
    if (node->kind == NODE_MEMBER) return members_of(targets, node->member);
    const Node *index = node->kind == NODE_SUBSCRIPT ? uncast(operand(node, 1)) : NULL;
    return index && (!index->is_constant || index->value) ? shifted(targets) : targets;
}

static Targets follow_assignment(Origins *origins, Context *context, const Node *node) {
    const Targets places = places_of(origins, context, operand(node, 0));
    Targets value =
        node->kind == NODE_STEP ? (Targets){0} : value_of(origins, context, operand(node, 1));
    if (!same(node->spelling, "=")) {
        if (node->type->kind == TYPE_POINTER) value = (Targets){0};
        value = shifted(value);
        add_targets(&value, shifted(read_from(origins, places, node->type)));
    }
    assign(origins, places, node->type, value);
    return value;
}

// An atomic builtin may store any further argument where its first points, and return what is
// there.
static Targets follow_builtin(Origins *origins, Context *context, const Node *node) {
    const Type *held = node->operands.count ? pointee_of(operand(node, 0)) : NULL;
    if (!held || !strstr(node->spelling, "atomic")) return value_of_parts(origins, context, node);
    const Targets places = value_of(origins, context, operand(node, 0));
    EACH (part, node->operands) {
        if (part_index) assign(origins, places, held, value_of(origins, context, part));
    }
    return read_from(origins, places, held);
}

static Targets value_of(Origins *origins, Context *context, const Node *node) {
    if (!node->operands.count && !node->type->holds_pointers && is_scalar(node->type) &&
        !may_be_address(node->type))
        return (Targets){0};
    origins->steps++;
    if (node->kind == NODE_NAME && node->symbol->kind == SYMBOL_FUNCTION)
        return target_at(global_cell(origins, node->symbol->name));
    if (node->kind == NODE_MEMBER || is_lvalue(node))
        return read_from(origins, places_of(origins, context, node), node->type);
    if (is_operator(node, NODE_UNARY, "&")) {
        return is_lvalue(operand(node, 0)) ? places_of(origins, context, operand(node, 0))
                                           : value_of_parts(origins, context, node);
    }
    switch (node->kind) {
    case NODE_CALL: return follow_call(origins, context, node);
    case NODE_BUILTIN: return follow_builtin(origins, context, node);
    case NODE_ASSIGNMENT:
    case NODE_STEP: return follow_assignment(origins, context, node);
    case NODE_VARIABLE:
        EACH (part, node->operands)
            initialise(origins, context, variable_cell(origins, context, node->symbol), part);
        return (Targets){0};
    case NODE_RETURN:
        EACH (part, node->operands) initialise(origins, context, &context->result, part);
        return (Targets){0};
    default: break;
    }
    if (!is_expression(node)) {
        // As the body of a statement expression, it has the value of its last statement.
        Targets last = {0};
        EACH (part, node->operands) last = value_of(origins, context, part);
        return last;
    }
    const Targets value = value_of_parts(origins, context, node);
    if (node->kind != NODE_BINARY || same(node->spelling, ",")) return value;
    const bool is_distance = same(node->spelling, "-") && pointee_of(operand(node, 1));
    return may_be_address(node->type) && !is_distance ? shifted(value) : (Targets){0};
}

// ---- The file ----

static void settle(Origins *origins) {
    do {
        origins->has_grown = false;
        EACH (context, origins->contexts) {
            const Function *function = context->function;
            if (origins->steps <= MAX_STEPS && function->body && !function->is_too_deep)
                value_of(origins, context, function->body);
        }
    } while (origins->has_grown);
}

Origins *find_origins(const Flow *flow) {
    const Unit *unit = flow->cycle->unit;
    Origins *origins = NEW(Origins);
    origins->flow = flow;
    const InitialAddresses addresses = initial_addresses(unit);
    EACH (address, addresses) {
        store(origins, global_cell(origins, address.holder),
              target_at(global_cell(origins, address.target)));
    }
    const Functions addressed = addressed_functions(unit);
    EACH (function, unit->functions) {
        if (function->is_system) continue;
        global_cell(origins, function->name)->function = function;
        if (function->is_external || contains_function(addressed, function))
            new_context(origins, function, NULL);
    }
    settle(origins);
    origins->invents = true;
    settle(origins);
    origins->is_cut_short = origins->steps > MAX_STEPS;
    return origins;
}

bool is_cut_short(const Origins *origins) { return origins->is_cut_short; }

size_t entry_count(const Origins *origins) { return origins->entries.count; }

static Context *context_of(const Context *entry, const Instance *instance) {
    const Function *function = instance->body->function;
    if (!instance->caller) return context_among(entry->members, function);
    const Context *caller = context_of(entry, instance->caller);
    EACH (spot, instance->caller->body->spots) {
        const Contexts *callees = caller ? address_get(&caller->callees, spot->node) : NULL;
        EACH (callee, instance->caller->visits[spot_index].callees) {
            if (callees && callee == instance) return context_among(*callees, function);
        }
    }
    return NULL;
}

static Targets held_under_all(Targets places) {
    Targets held = {0};
    EACH (place, places) add_targets(&held, held_under(place.cell));
    return held;
}

static Targets cells_of_root(Origins *origins, const Context *entry, const Route *route) {
    if (route->root->variable)
        return target_at(variable_cell(origins, (Context *)entry, route->root->variable));
    Targets parameters = {0};
    EACH (member, entry->members) {
        EACH (place, body_of(origins->flow, member->function)->instances.items[0]->locals) {
            const Symbol *variable = place->root->variable;
            if (variable && variable->parameter_number && contains_route(place->holds, route))
                add_targets(&parameters, target_at(variable_cell(origins, member, variable)));
        }
    }
    return held_under_all(parameters);
}

static Targets cells_of_route(Origins *origins, const Context *entry, const Route *route) {
    if (!route->parent) return cells_of_root(origins, entry, route);
    const Targets before = cells_of_route(origins, entry, route->parent);
    if (route->step == ROUTE_MEMBER) return members_of(before, route->member);
    Targets cells = load(origins, before, true);
    add_targets(&cells, held_under_all(before));
    return cells;
}

Targets cells_touched(Origins *origins, size_t entry, const Touch *touch, const Route *route) {
    const RootKind kind = route->root->kind;
    if ((kind == ROOT_GLOBAL || kind == ROOT_PARAMETER) && route->step != ROUTE_ONWARD)
        return cells_of_route(origins, origins->entries.items[entry], route);
    // Such a route does not tell one object from another, but the code does.
    Context *context = context_of(origins->entries.items[entry], touch->instance);
    const Node *node = touch->spot->node;
    Targets cells = {0};
    if (context && is_lvalue(node)) return places_of(origins, context, node);
    EACH (part, node->operands) {
        if (context && pointee_of(part)) add_targets(&cells, value_of(origins, context, part));
    }
    return cells;
}
