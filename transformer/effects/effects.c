#include "effects/effects.h"

#include "effects/pointers.h"
#include "prepare/cycle.h"
#include "support/text.h"

#include <string.h>

typedef enum { USE_ADDRESS = 0, USE_READ = 1, USE_WRITE = 2, USE_UPDATE = 3 } Use;
typedef enum { RESULT_USED, RESULT_DROPPED } Result;

typedef struct {
    const Function *function;
    Effects effects;
    const Node *reworked; // the place of the last assignment whose value is made from it
    bool needs_no_paths;
} Walk;

static void add_node(Walk *walk, const Node *node, Result result);

static void add_symbol(Symbols *symbols, Symbol *symbol) {
    if (!contains_symbol(*symbols, symbol)) PUSH(*symbols, symbol);
}

static bool can_be_ordered(Hazard hazard) {
    return hazard.kind == HAZARD_STREAM || hazard.kind == HAZARD_LIBRARY_STATE;
}

bool add_hazard(Hazard *known, Hazard more) {
    const bool is_worse =
        more.kind && (!known->kind || (can_be_ordered(*known) && !can_be_ordered(more)));
    if (is_worse) *known = more;
    return is_worse;
}

static void note_hazard(Walk *walk, Hazard hazard) { add_hazard(&walk->effects.hazard, hazard); }

static bool has_turn(const Walk *walk, const Node *node) {
    EACH (range, walk->function->activation->awaited) {
        if (range_contains(range, node->range)) return true;
    }
    return false;
}

static void add_variable(Walk *walk, const Node *name) {
    Symbol *symbol = name->symbol;
    if (symbol->kind == SYMBOL_LOCAL && symbol->is_hoisted) add_symbol(&walk->effects.uses, symbol);
    if (symbol->is_thread_local) {
        const HazardKind kind = same(symbol->name, "errno") ? HAZARD_ERRNO : HAZARD_THREAD_LOCAL;
        note_hazard(walk, (Hazard){kind, name->location, symbol->name});
    }
}

static const char *starting_variable(const Node *node) {
    while (node->kind != NODE_NAME && node->kind != NODE_CALL && node->operands.count)
        node = operand(node, 0);
    return node->kind == NODE_NAME && !node->symbol->is_temporary ? node->symbol->name : NULL;
}

static const Node *holder_of(const Node *lvalue) {
    while (is_operator(lvalue, NODE_MEMBER, ".")) lvalue = without_parentheses(operand(lvalue, 0));
    if (!lvalue->operands.count) return NULL;
    const Node *pointer = uncast(operand(lvalue, 0));
    const Symbol *copy = named_symbol(pointer);
    if (copy && is_register(copy) && is_assigned_once(copy) && copy->facts->definition)
        pointer = uncast(copy->facts->definition);
    return pointer->type->kind == TYPE_POINTER && pointer->kind == NODE_MEMBER ? pointer : NULL;
}

static Access pathless_access_to(const Function *function, const Node *lvalue, AccessKind kind) {
    const Value address = address_of(function, lvalue);
    return (Access){.kind = kind,
                    .regions = is_nowhere(address.target) ? UNKNOWN_REGIONS : address.target,
                    .type = lvalue->type,
                    .in_workspace = lvalue->workspace.lies_within,
                    .clues = {.is_moved = address.is_moved,
                              .depends_on = address.depends_on,
                              .links = address.links,
                              .location = lvalue->location}};
}

Access access_to(const Function *function, const Node *lvalue, AccessKind kind) {
    Access access = pathless_access_to(function, lvalue, kind);
    access.path = path_of(lvalue, READING_EXACT);
    access.clues.path = path_of(lvalue, READING_LIKELY);
    const Symbol *root = access.clues.path.root;
    access.clues.through = root && !root->is_temporary ? root->name : starting_variable(lvalue);
    return access;
}

static void add_access(Walk *walk, Access access) {
    access.regions.own &= ~walk->function->activation->transient;
    if (!is_nowhere(access.regions)) PUSH(walk->effects.accesses, access);
}

// As in `counts[key % 16]++`: however the key varies, siblings update the same few places. A plain
// store may be to a ring's next slot, unless data picks it.
static bool is_bucket(const Function *function, const Node *lvalue, bool is_rework) {
    const Node *index =
        lvalue->kind == NODE_SUBSCRIPT ? without_parentheses(operand(lvalue, 1)) : NULL;
    const Symbol *copy = index ? named_symbol(index) : NULL;
    if (copy && is_assigned_once(copy) && copy->facts->definition)
        index = uncast(copy->facts->definition);
    if (!index || !is_operator(index, NODE_BINARY, "% &") ||
        !without_parentheses(operand(index, 1))->is_constant)
        return false;
    const Dependence key = value_of(function, operand(index, 0)).depends_on;
    return (is_rework && !copy) || (key.parameters && key.parameters == key.scattered_parameters &&
                                    key.loops == key.scattered_loops);
}

static Atomicity atomicity_of_assignment(const Node *writer) {
    long long stored = -1;
    const Type *type = operand(writer, 0)->type->plain;
    if (same(writer->spelling, "=") && constant_value(operand(writer, 1), &stored) &&
        (stored == 0 || stored == 1))
        return stored ? ATOMIC_SET : ATOMIC_CLEAR;
    if (!type || (type->kind != TYPE_INTEGER && type->kind != TYPE_POINTER) ||
        LAST(writer->operands)->type->kind == TYPE_FLOATING)
        return ATOMIC_REPLACE;
    if (is_one_of(writer->spelling, "++ -- += -=")) return ATOMIC_ADD;
    if (same(writer->spelling, "&=")) return ATOMIC_AND;
    if (same(writer->spelling, "|=")) return ATOMIC_OR;
    return same(writer->spelling, "^=") ? ATOMIC_XOR : ATOMIC_REPLACE;
}

static void add_use_of_place(Walk *walk, const Node *lvalue, Use use, Atomicity atomicity) {
    Symbol *variable = enclosing_variable(lvalue);
    const Type *type = lvalue->type;
    if (variable && !is_in_memory(variable)) {
        if (use & USE_WRITE && variable->is_hoisted) add_symbol(&walk->effects.changes, variable);
        return;
    }
    const bool is_ordered = has_turn(walk, lvalue);
    if (is_ordered) walk->effects.traits |= EFFECT_ORDERED;
    if (!is_ordered && (type->is_atomic || type->is_volatile))
        walk->effects.traits |= EFFECT_UNSEEN;
    if (is_constant_global(variable) && use == USE_READ) return;
    Access access = (walk->needs_no_paths ? pathless_access_to : access_to)(walk->function, lvalue,
                                                                            ACCESS_READ);
    access.is_ordered = is_ordered;
    if (type->is_atomic) access.clues.atomicity = ATOMIC_LOAD;
    if (use == USE_READ || (use == USE_UPDATE && !type->is_atomic)) add_access(walk, access);
    if (!(use & USE_WRITE)) return;
    access.kind = ACCESS_WRITE;
    access.clues.is_update = use == USE_UPDATE;
    access.clues.is_rework = use == USE_UPDATE || lvalue == walk->reworked;
    access.clues.holder = holder_of(lvalue);
    if (type->is_atomic) access.clues.atomicity = atomicity;
    if (is_bucket(walk->function, lvalue, access.clues.is_rework))
        access.clues.depends_on = value_of(walk->function, operand(lvalue, 0)).depends_on;
    add_access(walk, access);
}

static void note_escapes(Walk *walk, const Node *node) {
    walk->effects.escapes |= escaping_at(walk->function, node).own;
}

static void add_place(Walk *walk, const Node *lvalue, Use use, Atomicity atomicity) {
    lvalue = without_parentheses(lvalue);
    if (lvalue->kind == NODE_CHOICE) {
        EACH (choice, lvalue->operands) add_place(walk, choice, use, atomicity);
        return;
    }
    if (!is_lvalue(lvalue)) {
        add_node(walk, lvalue, RESULT_USED);
        return;
    }
    note_escapes(walk, lvalue);
    if (lvalue->kind == NODE_NAME) add_variable(walk, lvalue);
    const bool is_part =
        is_operator(lvalue, NODE_MEMBER, ".") || is_operator(lvalue, NODE_UNARY, "__real __imag");
    EACH (length, lvalue->lengths) add_node(walk, length, RESULT_USED);
    EACH (part, lvalue->operands)
        add_place(walk, part, is_part ? USE_ADDRESS : USE_READ, NOT_ATOMIC);
    if (use && lvalue->type->kind != TYPE_ARRAY && lvalue->type->kind != TYPE_FUNCTION)
        add_use_of_place(walk, lvalue, use, atomicity);
}

static void read_argument_clues(Clues *clues, const Node *argument, Path in_callee, bool is_deep) {
    const Path pointee = pointee_path(argument, READING_LIKELY);
    clues->is_deep = is_deep;
    clues->path = pointee;
    if (!is_deep) {
        clues->path = in_callee.root ? joined_paths(pointee, in_callee) : somewhere_around(pointee);
    }
    if (!clues->through) clues->through = starting_variable(argument);
}

// The numbers that go to unknown code beside a pointer may pick its part, unless they are data.
static Dependence indexes_passed(Call call) {
    Dependence indexes = {0};
    const Nodes arguments = arguments_of(call.node);
    EACH (argument, arguments) {
        if (argument->converted_type->kind != TYPE_INTEGER) continue;
        const Dependence own = value_of(call.caller, argument).depends_on;
        indexes.parameters |= own.parameters & ~own.scattered_parameters;
        indexes.loops |= own.loops & ~own.scattered_loops;
    }
    return indexes;
}

// A move is promised to use only what it is given, and to write only what it is handed.
static CycleSet workspaces_at_call(Call call, const Access *access, Regions origin) {
    const bool is_assumed = access->clues.evidence == EVIDENCE_ASSUMED;
    CycleSet within = is_assumed && (!origin.near || access->kind != ACCESS_READ)
                          ? call.node->workspace.is_move
                          : 0;
    const Nodes arguments = arguments_of(call.node);
    EACH (argument, arguments) {
        if (call.callee.given == GIVEN_ARGUMENTS && is_single(origin.near) &&
            origin.near == set_of(argument_index))
            within |= argument->workspace.points_within;
    }
    return within;
}

// `origin` is the part of the access's regions that this copy of it stands for.
static void add_callee_access(Walk *walk, Call call, Access access, Regions origin) {
    const Value address = value_at_call(call, (Value){.target = origin,
                                                      .depends_on = access.clues.depends_on,
                                                      .links = access.clues.links,
                                                      .is_moved = access.clues.is_moved});
    access.regions = address.target;
    access.clues.depends_on = address.depends_on;
    access.clues.links = address.links;
    access.clues.is_moved = address.is_moved;
    if (!access.clues.location.line && access.clues.evidence == EVIDENCE_HANDED)
        access.clues.depends_on = either_dependence(address.depends_on, indexes_passed(call));
    if (!access.clues.location.line) access.clues.location = call.node->location;
    access.in_workspace |= workspaces_at_call(call, &access, origin);

    const Path in_callee = access.path;
    const bool starts_at_parameter = in_callee.root && in_callee.root->kind == SYMBOL_LOCAL;
    if (starts_at_parameter) access.clues.path = access.path = last_leg(in_callee);
    const ParameterSet parameter = origin.near | origin.far;
    const Nodes arguments = arguments_of(call.node);
    EACH (argument, arguments) {
        if (call.callee.given != GIVEN_ARGUMENTS || !is_single(parameter) ||
            parameter != set_of(argument_index) || !pointee_of(argument))
            continue;
        read_argument_clues(&access.clues, argument, in_callee, origin.far);
        if (starts_at_parameter)
            access.path = joined_paths(pointee_path(argument, READING_EXACT), in_callee);
    }
    if (access.overrun == OVERRUN_MEMBERS) access.path = in_any_member(access.path);
    add_access(walk, access);
}

static bool passes_va_list(const Node *call) {
    EACH (argument, call->operands) {
        if (strstr(argument->type->identity, "va_list")) return true;
    }
    return false;
}

static void add_callee(Walk *walk, Call call, Result result) {
    const Summary *summary = call.callee.summary;
    const bool is_last_words = call.node->call->is_last_words;
    const bool is_of_library =
        called_function(call.node) && (called_function(call.node)->is_system ||
                                       starts_with(called_function(call.node)->name, "__builtin_"));
    // Last words wait for their turn, and nothing comes after them; but they may show what is
    // stored.
    const Traits ending = call.node->call->is_exhaustion ? EFFECT_ALLOCATES : EFFECT_ENDS;
    const bool is_ordered = has_turn(walk, call.node);
    const Traits seen = summary->traits & ~(Traits)(EFFECT_UNSEEN | EFFECT_MOVES);
    Traits traits = call.node->workspace.is_move ? seen | EFFECT_MOVES : summary->traits;
    if (is_ordered) traits = seen | EFFECT_ORDERED;
    walk->effects.traits |= EFFECT_CALLS | (is_last_words ? ending : traits);
    if (!is_last_words && !(is_ordered && can_be_ordered(summary->hazard)))
        note_hazard(walk, summary->hazard);
    EACH (access, summary->accesses) {
        access.is_ordered = access.is_ordered || is_ordered;
        access.may_be_locked = summary->traits & EFFECT_UNSEEN;
        // A stream's buffer is part of the state.
        if (is_ordered && is_of_library && access.clues.evidence == EVIDENCE_ASSUMED &&
            summary->hazard.kind == HAZARD_STREAM && access.kind == ACCESS_WRITE)
            continue;
        if (is_last_words && access.clues.evidence != EVIDENCE_SEEN) {
            if (access.kind != ACCESS_READ) continue;
            // The C library reads only what it is given, which a va_list hides.
            if (is_of_library && !passes_va_list(call.node)) access.regions.unknown = false;
        }
        const bool is_builtin = !access.clues.location.line;
        if (is_builtin && access.clues.atomicity > ATOMIC_LOAD && result == RESULT_USED &&
            call.node->type->kind != TYPE_VOID)
            access.clues.atomicity = ATOMIC_FETCH;
        const Regions regions = access.regions;
        if (summary->is_coarse) {
            access.regions = regions_at_call(call, regions);
            add_access(walk, access);
            continue;
        }
        for (size_t i = 0; i < SET_BITS && (regions.near | regions.far) >> i; i++) {
            if (regions.near & set_of(i))
                add_callee_access(walk, call, access, (Regions){.near = set_of(i)});
            if (regions.far & set_of(i))
                add_callee_access(walk, call, access, (Regions){.far = set_of(i)});
        }
        if (regions.globals || regions.unknown) {
            add_callee_access(walk, call, access,
                              (Regions){.globals = regions.globals, .unknown = regions.unknown});
        }
    }
}

static void add_callees(Walk *walk, const Node *node, Result result) {
    EACH (callee, node->call->callees)
        add_callee(walk, (Call){walk->function, node, callee}, result);
    if (walk->function->cycle && calls_other_cycle(walk->function, node))
        walk->effects.traits |= EFFECT_LONG;
    if (node->call->is_unwatched) {
        const Function *callee = called_function(node);
        note_hazard(walk,
                    (Hazard){HAZARD_ENDING, node->location, callee ? callee->name : "a call"});
    }
}

// The lengths in a variably modified type are computed, even under sizeof or in a typedef.
static bool is_computed(const Node *node, const Node *mention) {
    if (mention->is_constant || !is_expression(mention)) return false;
    const Symbol *declared = node->kind == NODE_NAME ? NULL : node->symbol;
    if (declared && mention->type->kind == TYPE_INTEGER &&
        (declared->parameter_number || (declared->type && declared->type->is_variably_modified)))
        return true;
    return mention->type->is_variably_modified || (node->kind == NODE_SIZEOF && !node->is_constant);
}

// Such code has not been followed, so it may do anything.
static void add_unfollowed(Walk *walk, Node *code) {
    const Nodes nodes = evaluated_nodes(code);
    Access anything = {.regions = UNKNOWN_REGIONS,
                       .clues = {.evidence = EVIDENCE_ASSUMED, .location = code->location}};
    anything.regions.own = ~(ObjectSet)0;
    EACH (node, nodes) {
        if (node->kind == NODE_NAME && is_variable(node->symbol)) add_variable(walk, node);
        Symbol *assigned = assigned_variable(node);
        if (assigned && assigned->is_hoisted && !is_in_memory(assigned))
            add_symbol(&walk->effects.changes, assigned);
    }
    walk->effects.traits |= EFFECT_UNSEEN | EFFECT_LONG;
    add_access(walk, anything);
    anything.kind = ACCESS_WRITE;
    add_access(walk, anything);
}

static bool has_side_effects(const Node *node) {
    EACH (part, node->operands) {
        if (has_side_effects(part)) return true;
    }
    return node->kind == NODE_CALL || node->kind == NODE_BUILTIN || assigned_places(node).count;
}

static void add_mentions(Walk *walk, const Node *node) {
    EACH (mention, node->mentions) {
        if (is_computed(node, mention) && has_side_effects(mention)) {
            add_unfollowed(walk, mention);
        } else if (is_computed(node, mention)) {
            add_node(walk, mention, RESULT_USED);
        }
        const Nodes inside = all_nodes(mention);
        EACH (name, inside) {
            if (name->kind == NODE_NAME && name->symbol->kind == SYMBOL_LOCAL &&
                (name->symbol->lengths.count || is_computed(node, mention)))
                add_variable(walk, name);
        }
    }
}

static bool runs_once(const Node *loop) {
    long long condition = 1;
    return loop->kind == NODE_DO && constant_value(operand(loop, 1), &condition) && !condition;
}

static Result result_of_operand(const Node *node, size_t index, Result own) {
    const bool is_last = index + 1 == node->operands.count;
    switch (node->kind) {
    case NODE_PARENTHESES:
    case NODE_CHOICE:
    case NODE_STATEMENT_EXPRESSION:
    case NODE_CAST: return node->type->kind == TYPE_VOID ? RESULT_DROPPED : own;
    case NODE_BINARY:
        if (!same(node->spelling, ",")) return RESULT_USED;
        return is_last ? own : RESULT_DROPPED;
    case NODE_CONDITIONAL: return index ? own : RESULT_USED;
    case NODE_BLOCK:
    case NODE_LABEL: return is_last ? own : RESULT_DROPPED;
    case NODE_IF: return index ? RESULT_DROPPED : RESULT_USED;
    case NODE_DO: return index ? RESULT_USED : RESULT_DROPPED;
    case NODE_CASE:
    case NODE_ATTRIBUTED:
    case NODE_SWITCH:
    case NODE_WHILE:
    case NODE_FOR: return is_last ? RESULT_DROPPED : RESULT_USED;
    default: return RESULT_USED;
    }
}

static void add_operands(Walk *walk, const Node *node, Result result) {
    if (node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP) {
        const bool is_store = same(node->spelling, "=");
        if (node->kind == NODE_ASSIGNMENT) add_node(walk, operand(node, 1), RESULT_USED);
        const Node *place = without_parentheses(operand(node, 0));
        if (is_store && place->kind != NODE_NAME && has_part(operand(node, 1), place))
            walk->reworked = place;
        add_place(walk, operand(node, 0), is_store ? USE_WRITE : USE_UPDATE,
                  result == RESULT_USED && !is_store ? ATOMIC_FETCH
                                                     : atomicity_of_assignment(node));
    } else if (is_operator(node, NODE_UNARY, "&")) {
        add_place(walk, operand(node, 0), USE_ADDRESS, NOT_ATOMIC);
    } else {
        EACH (part, node->operands)
            add_node(walk, part, result_of_operand(node, part_index, result));
        const Nodes outputs = assigned_places(node);
        EACH (output, outputs) add_place(walk, output, USE_WRITE, ATOMIC_REPLACE);
    }
}

static void add_node(Walk *walk, const Node *node, Result result) {
    if (is_expression(node) && is_lvalue(node)) {
        note_escapes(walk, node);
        add_place(walk, node, USE_READ, NOT_ATOMIC);
        return;
    }
    note_escapes(walk, node);
    add_mentions(walk, node);
    EACH (length, node->lengths) add_node(walk, length, RESULT_USED);
    add_operands(walk, node, result);
    if (node->call) add_callees(walk, node, result);
    if ((is_loop(node) && !runs_once(node) && !node->suspends) || node->kind == NODE_GOTO)
        walk->effects.traits |= EFFECT_LONG;
}

static bool is_unsteady(const Effects *effects, const Symbol *variable) {
    return is_register(variable) &&
           (!variable->is_hoisted || contains_symbol(effects->changes, variable));
}

static bool mentions_unsteady(const Effects *effects, const Node *node) {
    if (node->kind == NODE_NAME && is_unsteady(effects, node->symbol)) return true;
    EACH (part, node->operands) {
        if (mentions_unsteady(effects, part)) return true;
    }
    return false;
}

// A variable that the code itself sets does not say where an access was.
static Effects finished(Walk walk) {
    for (size_t i = 0; i < walk.effects.accesses.count; i++) {
        Path *path = &walk.effects.accesses.items[i].path;
        // The writes to a transient local are not listed, so no pointer in it is known to last.
        const bool is_transient =
            path->root && object_of(path->root) & walk.function->activation->transient;
        if (is_transient || (path->root && is_unsteady(&walk.effects, path->root)))
            *path = last_leg(*path);
        EACH (step, path->steps) {
            EACH (term, step.index.terms) {
                if (!mentions_unsteady(&walk.effects, term.factor)) continue;
                *path = copy_of_path(*path);
                path->steps.items[step_index].index = UNKNOWN_INDEX;
                break;
            }
        }
    }
    return walk.effects;
}

Effects expression_effects(const Function *function, const Node *expression) {
    Walk walk = {.function = function};
    add_node(&walk, expression, RESULT_USED);
    return finished(walk);
}

Effects statement_effects(const Function *function, const Node *statement) {
    Walk walk = {.function = function};
    add_node(&walk, statement, RESULT_DROPPED);
    return finished(walk);
}

Effects joint_effects(const Function *function, Nodes expressions) {
    Walk walk = {.function = function};
    EACH (expression, expressions) add_node(&walk, expression, RESULT_USED);
    return finished(walk);
}

Effects callee_effects(const Function *function, const Node *call) {
    Walk walk = {.function = function};
    note_escapes(&walk, call);
    add_callees(&walk, call, RESULT_USED);
    return finished(walk);
}

Effects body_effects(const Function *function, Accesses storage) {
    Walk walk = {.function = function, .effects.accesses = {storage.items, 0, storage.capacity}};
    walk.needs_no_paths = function->summary->is_coarse;
    EACH (parameter, function->parameter_declarations) add_node(&walk, parameter, RESULT_DROPPED);
    add_node(&walk, function->body, RESULT_DROPPED);
    return walk.effects;
}

void add_effects(Effects *effects, const Effects *more) {
    EACH (local, more->uses) add_symbol(&effects->uses, local);
    EACH (local, more->changes) add_symbol(&effects->changes, local);
    EACH (access, more->accesses) PUSH(effects->accesses, access);
    effects->escapes |= more->escapes;
    effects->traits |= more->traits;
    add_hazard(&effects->hazard, more->hazard);
}

bool writes_memory(Accesses accesses) {
    EACH (access, accesses) {
        if (access.kind != ACCESS_READ) return true;
    }
    return false;
}

bool only_reads(const Effects *effects) {
    return !(effects->traits & ~(Traits)(EFFECT_LONG | EFFECT_CALLS)) &&
           !writes_memory(effects->accesses);
}
