#include "sharing/copyable.h"

#include "effects/summaries.h"
#include "effects/variables.h"
#include "front/read.h"
#include "sharing/addresses.h"
#include "sharing/declared.h"
#include "sharing/flags.h"
#include "sharing/restoring.h"
#include "syntax/macros.h"

// As HBRT_MOST_WORKSPACES has it. A file-scope pointer takes two.
enum { MAX_WORKSPACES = 8 };

typedef struct {
    Flow *flow;
    const Annotation *declared;
    const Route *route;
} Check;

static void reject(Check check, const char *why, const char *way_out) {
    refuse(check.declared->function, check.declared->offset,
           format("its workspace '%s' %s", check.declared->subject_text, why), way_out);
}

static unsigned line_of(const Touch *touch) { return touch->spot->node->location.line; }

// ---- The pointer and the count ----

static const char if_fixed[] =
    "pass the same pointer to every recursive call, with an index if the "
    "calls work on different parts";

static bool check_pointer(Check check) {
    const Node *pointer = uncast(check.declared->subject);
    const Symbol *named = named_symbol(pointer);
    const Route *route = check.route;
    const Type *element = check.declared->subject->type->element;
    const bool is_file_scope_pointer = named && named->kind == SYMBOL_GLOBAL;
    if (!element || (!element->size && !element->is_variably_modified) ||
        element->kind == TYPE_VOID || element->kind == TYPE_FUNCTION) {
        reject(check, "does not point to a complete type", "give a pointer to the elements");
    } else if (!route && named && named->parameter_number) {
        reject(check, "is a pointer that changes from one call to the next", if_fixed);
    } else if (!route || route->step == ROUTE_ONWARD ||
               (is_operator(pointer, NODE_UNARY, "&") && !named_symbol(operand(pointer, 0))) ||
               pointer->kind == NODE_SUBSCRIPT || is_operator(pointer, NODE_UNARY, "*")) {
        reject(check, "is not something that hbgen can copy",
               "name a parameter, a file-scope array, the address of a file-scope object, or a "
               "member of an earlier workspace");
    } else if (route->parent && !is_file_scope_pointer &&
               !is_in_workspace(check.flow, route->parent)) {
        reject(check, "is a member of something that is no workspace",
               "declare the struct that holds it first, as in 'HB_WORKSPACE(p, 1);'");
    } else if (route->step == ROUTE_POINTER && write_of(check.flow, route->parent)) {
        reject(check,
               format("is a pointer that changes on line %u",
                      line_of(write_of(check.flow, route->parent))),
               "allocate all that the search needs before it starts");
    }
    return !check.declared->function->refusal.reason;
}

static bool only_shrinks(const Cycle *cycle, const Symbol *parameter) {
    EACH (function, cycle->functions) {
        EACH (node, function->nodes) {
            if (!is_recursive_call(function, node) ||
                !contains_symbol(called_function(node)->parameters, parameter))
                continue;
            const Node *argument = uncast(operand(node, parameter->parameter_number));
            long long step = 0;
            if (is_operator(argument, NODE_BINARY, "-") &&
                constant_value(operand(argument, 1), &step))
                argument = operand(argument, 0);
            const Symbol *passed = named_symbol(argument);
            if (step < 0 || !passed || !is_fixed_parameter(passed) ||
                (passed != parameter && !same(passed->name, parameter->name)))
                return false;
        }
    }
    return true;
}

// It is evaluated once, for the outermost call.
static void check_count(Check check) {
    static const char way_out[] = "give the most elements that any call may use";
    const Nodes nodes = evaluated_nodes(check.declared->count);
    EACH (node, nodes) {
        const Symbol *named = node->kind == NODE_NAME ? node->symbol : NULL;
        const Route *place = is_lvalue(node) && node->type->kind == TYPE_INTEGER
                                 ? declared_place(check.flow, check.declared, node)
                                 : NULL;
        if ((named && named->parameter_number && !only_shrinks(check.flow->cycle, named)) ||
            (place && write_of(check.flow, place)))
            reject(check, "has a count that may grow as the calls go on", way_out);
    }
    const Node *pointer = uncast(check.declared->subject);
    const bool is_array = pointer->type->kind == TYPE_ARRAY &&
                          !(named_symbol(pointer) && named_symbol(pointer)->parameter_number);
    const Type *whole = is_array ? pointer->type : NULL;
    if (is_operator(pointer, NODE_UNARY, "&")) whole = operand(pointer, 0)->type;
    const size_t element = check.declared->subject->type->element->size;
    long long count = 0;
    if (whole && whole->size && element && constant_value(check.declared->count, &count) &&
        (unsigned long long)count > whole->size / element)
        reject(check, format("has fewer elements than %lld", count),
               format("its count is %zu", whole->size / element));
}

// ---- What the calls do to it ----

// As opposed to a last member that only might be used as one.
static bool is_flexible(const Flow *flow, const Route *place) {
    EACH (body, flow->bodies) {
        EACH (spot, body->spots) {
            if (spot->node->member == place->member && !spot->node->type->size) return true;
        }
    }
    return false;
}

static void check_undoing(Check check) {
    const Lasting lasting = find_lasting_change(check.flow, check.route, is_watched_flag);
    if (lasting.write && lasting.is_flag) {
        reject(check, format("holds a flag, which line %u sets for good", line_of(lasting.write)),
               "return it; or use HB_SEARCH, with no HB_FOR, if a call is safe to start and to "
               "abandon");
    } else if (lasting.write) {
        reject(check,
               format("holds a total: what line %u does to it is never taken back",
                      line_of(lasting.write)),
               "keep the total outside the workspace, in a global or behind a pointer");
    }
    EACH (place, check.route->root->routes) {
        const Touch *write =
            is_in_workspace(check.flow, place) ? write_of(check.flow, place) : NULL;
        if (write && write->access.kind == ACCESS_RELEASE)
            reject(check, format("is freed on line %u", line_of(write)), "free it after the call");
        const bool is_tail = place->parent == check.route && place->member &&
                             place->member->is_open_ended && is_flexible(check.flow, place);
        bool is_declared = false;
        EACH (other, check.flow->workspaces) is_declared = is_declared || other == place;
        if (is_tail && !is_declared)
            reject(
                check,
                format("ends in the array '%s', which a copy would leave out", place->member->name),
                "declare that too, with its count");
    }
    EACH (bound, check.flow->bounds) {
        if (bound && routes_overlap(bound, check.route))
            reject(check, "holds its bound",
                   "keep the bound outside the workspace, in a global or behind a pointer");
    }
}

// A task gets the pointers in its frame moved to its copy, and no others.
static void check_pointers_kept(Check check) {
    static const char way_out[] = "keep an index in place of the pointer";
    EACH (place, check.route->root->keepers) {
        const Root *root = place->root;
        const Symbol *variable = root->variable;
        const bool is_of_cycle = root->kind == ROOT_LOCAL && !root->owner->caller;
        if (!may_lead_into_workspace(check.flow, place->holds) ||
            (root->kind == ROOT_LOCAL && !is_of_cycle) ||
            (is_of_cycle && variable && variable->type->kind == TYPE_POINTER &&
             !variable->is_address_taken))
            continue;
        reject(check, format("has a pointer to it stored in %s", root->name), way_out);
    }
    EACH (function, check.flow->cycle->functions) {
        const Instance *instance = body_of(check.flow, function)->instances.items[0];
        if (function->result->kind != TYPE_POINTER && function->result->holds_pointers &&
            may_lead_into_workspace(check.flow, instance->result))
            reject(check, format("has a pointer to it in the result of '%s'", function->name),
                   way_out);
    }
}

// ---- Other ways to it ----

static bool names_variable(const Function *function, const Symbol *variable) {
    const Nodes nodes = function->is_too_deep ? (Nodes){0} : all_nodes(function->body);
    EACH (node, nodes) {
        if (node->kind == NODE_NAME && node->symbol == variable) return true;
    }
    return false;
}

// The variable that a pointer is plainly the address of, or of a part of.
static const Symbol *addressed_variable(const Node *pointer) {
    const Node *object = addressed_object(pointer);
    return object ? enclosing_variable(object) : NULL;
}

static bool has_other_route(const Flow *flow, Routes routes, const Symbol *global) {
    EACH (route, routes) {
        if (route->root->variable == global && !may_be_in_workspace(flow, route)) return true;
    }
    return false;
}

// Its address counts too, since a pointer into the copy may be compared with that.
static bool is_in_flow(const Flow *flow, const Symbol *global) {
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            if (has_other_route(flow, touch.routes, global)) return true;
        }
        EACH (spot, instance->body->spots) {
            if ((flow->recurses || instance->may_overlap || spot->is_in_hb_for) &&
                has_other_route(flow, instance->visits[spot_index].value, global))
                return true;
        }
    }
    return false;
}

static void check_callers(Check check) {
    const Symbol *parameter = named_symbol(uncast(check.declared->subject));
    if (!parameter || !parameter->parameter_number) return;
    EACH (caller, check.flow->cycle->unit->functions) {
        read_body(caller);
        EACH (call, caller->nodes) {
            const Node *argument = called_function(call) == check.declared->function
                                       ? operand(call, parameter->parameter_number)
                                       : NULL;
            const Symbol *global = argument ? addressed_variable(argument) : NULL;
            if (global && global->kind == SYMBOL_GLOBAL && is_in_flow(check.flow, global))
                reject(check,
                       format("is '%s' on line %u, which the calls also use by that name",
                              global->name, call->location.line),
                       "use it only through the pointer, or name it in HB_WORKSPACE too");
        }
    }
}

static bool is_address_stored(const Flow *flow, const Symbol *global) {
    const Unit *unit = flow->cycle->unit;
    EACH (function, unit->functions) {
        read_body(function);
        EACH (node, function->nodes) {
            const bool stores =
                is_operator(node, NODE_ASSIGNMENT, "=")
                    ? !named_symbol(operand(node, 0)) ||
                          is_in_memory(named_symbol(operand(node, 0)))
                    : node->kind == NODE_INITIALISERS ||
                          (node->kind == NODE_RETURN && !body_of(flow, function)) ||
                          (node->kind == NODE_VARIABLE && node->symbol->kind == SYMBOL_GLOBAL);
            EACH (value, node->operands) {
                if (stores && (value_index || node->kind != NODE_ASSIGNMENT) &&
                    addressed_variable(value) == global)
                    return true;
            }
        }
    }
    const Initialisers initialisers = initialisers_with_addresses(unit);
    EACH (initialiser, initialisers) {
        if (!initialiser.value) return true;
        const Nodes nodes = evaluated_nodes(initialiser.value);
        EACH (node, nodes) {
            if (node->kind == NODE_NAME && node->symbol == global) return true;
        }
    }
    return false;
}

static bool follows_other_pointers(const Flow *flow) {
    EACH (instance, flow->instances) {
        EACH (touch, instance->touches) {
            EACH (route, touch.routes) {
                const RootKind kind = route->root->kind;
                if (!touch.spot->node->call && !may_be_in_workspace(flow, route) &&
                    (kind == ROOT_PARAMETER || kind == ROOT_ELSEWHERE ||
                     (kind == ROOT_GLOBAL && follows_pointer(route))))
                    return true;
            }
        }
    }
    return flow->calls_outside;
}

static bool is_member_in_macro(const Unit *unit, Range invocation, const char *name) {
    const Strings words = words_reached(unit, invocation);
    EACH (word, words) {
        const Macro *macro = macro_at(unit, word, invocation.start);
        for (size_t i = 1; macro && i < macro->body.count; i++) {
            if (same(macro->body.items[i].text, name) &&
                !contains_string(macro->parameters, name) &&
                is_one_of(macro->body.items[i - 1].text, ". ->"))
                return true;
        }
    }
    return false;
}

// The tree lacks some names: those in designators, in offsetof, and in the body of a struct.
static bool has_stray_token(const Function *function, Nodes nodes, const Symbol *global) {
    const Unit *unit = unit_of(function);
    const Token *tokens = unit->tokens.items;
    bool is_in_offsetof = false;
    for (size_t i = token_at(unit->tokens, function->body->range.start) + 1;
         i < token_at(unit->tokens, function->range.end); i++) {
        const size_t offset = tokens[i].range.start;
        const Range *invocation = invocation_at(unit, offset);
        if (invocation && invocation->start == offset &&
            is_member_in_macro(unit, *invocation, global->name))
            return true;
        const char *word = tokens[i].text;
        is_in_offsetof = ends_with(word, "offsetof") || (is_in_offsetof && !same(word, ")"));
        if (!same(word, global->name)) continue;
        if (is_in_offsetof || same(tokens[i - 1].text, ".")) return true;
        // Nor has it a static assertion.
        bool is_use =
            invocation || same(tokens[i - 1].text, "sizeof") || same(tokens[i - 2].text, "sizeof");
        EACH (node, nodes) is_use = is_use || (node->symbol && node->name_offset == offset);
        if (!is_use) return true;
    }
    return false;
}

// A macro stands for the global's name in each function that uses it.
static bool has_namesake(const Function *function, const Symbol *global) {
    Nodes nodes = all_nodes(function->body);
    EACH (parameter, function->parameter_declarations) PUSH(nodes, parameter);
    EACH (node, nodes) {
        const bool is_other = node->symbol && (node->symbol != global || node->kind != NODE_NAME);
        const char *name = is_other ? node->symbol->name : NULL;
        if (node->kind == NODE_LABEL) name = node->spelling;
        if (node->member) name = node->member->name;
        if (same(name, global->name)) return true;
    }
    return has_stray_token(function, nodes, global);
}

static bool is_whole_argument(const Unit *unit, Range invocation, const char *name) {
    const Token *tokens = unit->tokens.items;
    for (size_t i = token_at(unit->tokens, invocation.start) + 1;
         i + 1 < token_at(unit->tokens, invocation.end); i++) {
        if (same(tokens[i].text, name) && is_one_of(tokens[i - 1].text, "( ,") &&
            is_one_of(tokens[i + 1].text, ") ,"))
            return true;
    }
    return false;
}

// One macro quotes or pastes its argument as it was written. Under a second, that has been
// expanded.
static bool is_quoted_by_macro(const Function *function, const Symbol *global) {
    const Unit *unit = unit_of(function);
    for (size_t i = invocation_from(unit, function->body->range.start);
         i < unit->invocations.count && unit->invocations.items[i].start < function->range.end;
         i++) {
        const Range invocation = unit->invocations.items[i];
        const Strings words = words_reached(unit, invocation);
        if (!contains_string(words, global->name)) continue;
        const char *operators = is_whole_argument(unit, invocation, global->name) ? "# ##" : "#";
        const char *outermost = token_from(unit, invocation.start);
        EACH (word, words) {
            const Macro *macro =
                same(word, outermost) ? NULL : macro_at(unit, word, invocation.start);
            for (size_t t = 0; macro && t < macro->body.count; t++) {
                // As in `, ##__VA_ARGS__`, which pastes nothing.
                const bool follows_comma = t && same(macro->body.items[t - 1].text, ",") &&
                                           same(macro->body.items[t].text, "##");
                if (!follows_comma && is_one_of(macro->body.items[t].text, operators)) return true;
            }
        }
    }
    return false;
}

static bool declares_global(const Cycle *cycle, const Symbol *global) {
    EACH (workspace, cycle->workspaces) {
        if (mentions(workspace.subject, global)) return true;
    }
    return false;
}

// What the functions that stand for deferred effects call is not in the flow.
static Functions run_by_effects(const Unit *unit) {
    Functions run = {0};
    EACH (function, unit->functions) {
        if (unit->effect_functions.count && starts_with(function->name, unit->prefix))
            PUSH(run, function);
    }
    EACH (caller, run) {
        read_body(caller);
        EACH (node, caller->nodes) {
            Function *named = node->kind == NODE_NAME ? node->symbol->function : NULL;
            if (named && named->is_defined && !named->is_system && !contains_function(run, named))
                PUSH(run, named);
        }
    }
    return run;
}

Functions users_of(const Flow *flow, const Annotation *declared, const Symbol *global) {
    const Unit *unit = flow->cycle->unit;
    const Functions deferred = run_by_effects(unit);
    Functions users = {0};
    EACH (function, unit->functions) {
        const bool may_run = body_of(flow, function) || contains_function(deferred, function) ||
                             (flow->calls_outside && !same(function->name, "main"));
        if (may_run) read_body(function);
        if (function == declared->function || (may_run && names_variable(function, global)))
            PUSH(users, function);
    }
    return users;
}

// It would not run on the thread whose alias leads to the copy.
static const Cycle *other_threads_running(const Flow *flow, Function *function,
                                          const Symbol *global) {
    EACH (body, flow->bodies) {
        const Cycle *cycle = body->function->cycle;
        if (cycle && cycle != flow->cycle && may_overlap_calls(cycle) &&
            !declares_global(cycle, global) &&
            contains_function(functions_reached(body->function), function))
            return cycle;
    }
    return NULL;
}

static void check_user(Check check, Function *function, const Symbol *global) {
    static const char if_passed[] = "pass it the workspace as a pointer";
    const Cycle *cycle = function->cycle;
    const Cycle *runner = other_threads_running(check.flow, function, global);
    if (!spots_of(function).items[0]->is_cuttable || function->is_inline_definition) {
        reject(check, format("is named in '%s', which hbgen cannot edit", function->name),
               if_passed);
    } else if (runner) {
        reject(check,
               format("is named in '%s', which '%s' runs on other threads", function->name,
                      runner->name),
               if_passed);
    } else if (is_quoted_by_macro(function, global)) {
        reject(check, format("may be turned into a string by a macro in '%s'", function->name),
               if_passed);
    }
    const Functions wrapped =
        cycle ? cycle->functions : (Functions){.items = &function, .count = 1};
    EACH (other, wrapped) {
        if (has_namesake(other, global))
            reject(check, format("shares its name with something else in '%s'", other->name),
                   "rename one of the two");
    }
}

static void check_global(Check check, const Symbol *global) {
    static const char if_static[] = "make it static, and pass other code a pointer to it";
    if (check.flow->calls_outside && (global->is_external || global->has_other_name)) {
        reject(check, "is a global that outside code can reach, and would not use the copy of",
               if_static);
    } else if (follows_other_pointers(check.flow) && is_address_stored(check.flow, global)) {
        reject(check, "has its address stored, so that code can reach it and miss the copy",
               "use it only by name, or through pointers that the calls pass down");
    }
    const Functions users = users_of(check.flow, check.declared, global);
    EACH (user, users) check_user(check, user, global);
}

bool check_copyable(Flow *flow) {
    const Annotations all = flow->cycle->workspaces;
    for (size_t i = 0; i < all.count; i++) {
        const Check check = {flow, &all.items[i], flow->workspaces.items[i]};
        if (i >= MAX_WORKSPACES && all.items[i - MAX_WORKSPACES].function == all.items[i].function)
            reject(check, format("is past the limit of %d", MAX_WORKSPACES),
                   "put some in a struct");
        if (!check_pointer(check)) return false;
    }
    for (size_t i = 0; i < all.count; i++) {
        const Check check = {flow, &all.items[i], flow->workspaces.items[i]};
        check_count(check);
        check_undoing(check);
        check_pointers_kept(check);
        check_callers(check);
        if (check.route->root->variable) check_global(check, check.route->root->variable);
        if (check.declared->function->refusal.reason) return false;
    }
    return true;
}
