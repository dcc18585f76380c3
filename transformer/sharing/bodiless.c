#include "sharing/bodiless.h"

#include "sharing/declared.h"
#include <string.h>

typedef struct {
    Flow *flow;
    Instance *instance;
    const Spot *spot;
    const Routes *given;
    size_t count;
} Calling;

static Route *block_of(Calling call) {
    Visit *visit = &call.instance->visits[call.spot->position];
    if (visit->block) return visit->block;
    const bool is_made_once =
        !call.flow->recurses && !call.instance->caller && !call.spot->is_in_hb_for;
    return visit->block = new_root(
               (Root){.kind = is_alloca(call.spot->node) ? ROOT_LOCAL : ROOT_BLOCK,
                      .name = format("the block from line %u", call.spot->node->location.line),
                      .owner = call.instance,
                      .is_shared = is_made_once});
}

static Routes routes_of(Calling call, Regions regions) {
    Routes routes = {0};
    for (size_t i = 0; i < call.count; i++) {
        if (regions.near & set_of(i)) add_routes(&routes, call.given[i]);
        if (regions.far & set_of(i))
            add_routes(&routes, reachable_from(loaded_from(call.given[i], true)));
    }
    if (regions.globals || regions.unknown) add_route(&routes, call.flow->elsewhere);
    if (regions.fresh) add_route(&routes, block_of(call));
    return routes;
}

static void touch_order(Calling call, Route *order) {
    Routes routes = {0};
    PUSH(routes, order);
    add_touch(call.flow, call.instance, call.spot, routes, (Access){.kind = ACCESS_WRITE});
}

bool is_stream(const Type *type) {
    return type->kind == TYPE_POINTER &&
           is_one_of(type->element->identity +
                         (starts_with(type->element->identity, "struct ") ? strlen("struct ") : 0),
                     "_IO_FILE __sFILE FILE");
}

// These do not go through a stream, but what they do shows beside what streams do.
static bool uses_streams(const Node *call) {
    const Function *callee = called_function(call);
    if (callee && callee->is_system &&
        is_one_of(callee->name, "read write writev close dup2 fsync fork vfork system popen "
                                "posix_spawn posix_spawnp syslog fopen freopen raise kill"))
        return true;
    EACH (argument, call->operands) {
        if (is_stream(argument->type)) return true;
    }
    return false;
}

static bool is_unknown_statement(const Spot *spot) {
    const Node *node = spot->node;
    return node->kind == NODE_CALL && !node->call->callees.items[0].function &&
           node->call->callees.items[0].summary->written.unknown;
}

static bool has_same_arguments(const Node *a, const Node *b) {
    EACH (argument, a->operands) {
        if (argument_index && (a->operands.count != b->operands.count ||
                               !same_expression(argument, operand(b, argument_index))))
            return false;
    }
    return a->operands.count == b->operands.count;
}

bool may_take_lock(const Spot *call) {
    if (!is_unknown_statement(call)) return false;
    const Function *callee = called_function(call->node);
    const char *name = callee ? upper_case(callee->name) : "";
    const char *lock = strstr(name, "LOCK");
    if ((lock && (lock == name || !strchr("BC", lock[-1]))) || strstr(name, "ACQUIRE") ||
        starts_with(name, "SEM_"))
        return true;
    // As in `enter(m); ... leave(m);`.
    if (call->parent->node->kind != NODE_BLOCK) return false;
    EACH (later, call->parent->parts) {
        if (later_index > call->index + 1 && is_unknown_statement(later) &&
            called_function(later->node) != callee && has_same_arguments(call->node, later->node))
            return true;
    }
    return false;
}

static Routes follow_reallocation(Calling call) {
    Routes blocks = {0};
    add_routes(&blocks, call.given[0]);
    add_touch(call.flow, call.instance, call.spot, blocks, (Access){.kind = ACCESS_RELEASE});
    add_route(&blocks, block_of(call));
    return blocks;
}

// As in `memset(&s->first, 0, 16)`; 0 if that is not known.
static size_t bytes_given(const Node *call) {
    const Function *callee = called_function(call);
    const Node *size = callee ? uncast(LAST(call->operands)) : NULL;
    return size && size->is_constant && is_one_of(callee->name, "memcpy memmove memset memcmp")
               ? (size_t)size->value
               : 0;
}

// Unknown code is taken to write only what it is handed. To say more of it is the promise's job.
static void add_accesses(Calling call, const Summary *summary) {
    const bool is_trusted = call.spot->is_under_mark || summary->hazard.kind;
    EACH (access, summary->accesses) {
        Regions regions = access.regions;
        if (access.kind == ACCESS_WRITE && access.clues.evidence == EVIDENCE_ASSUMED) {
            if (is_trusted) continue;
            regions = UNKNOWN_REGIONS;
        }
        if (access.clues.evidence == EVIDENCE_HANDED) regions.far = regions.near;
        access.path = last_leg(access.path);
        add_touch(call.flow, call.instance, call.spot,
                  spanning(routes_of(call, regions), bytes_given(call.spot->node)), access);
    }
}

// Any function of the C library may read the environment, the locale or another such setting.
static void touch_settings(Calling call, const Function *callee) {
    Flow *flow = call.flow;
    if (!flow->changes_settings && may_overlap_at(call.instance, call.spot) &&
        is_one_of(callee->name, "setenv unsetenv putenv clearenv setlocale lcong48"))
        flow->has_grown = flow->changes_settings = true;
    if (may_overlap_at(call.instance, call.spot) &&
        is_one_of(callee->name, "fesetround fesetenv feupdateenv fesetmode"))
        flow->changes_rounding = true;
    if (flow->changes_settings) touch_order(call, flow->generators);
}

// Nothing comes after them, so all that counts is what they show.
static void read_last_words(Calling call) {
    const Nodes arguments = arguments_of(call.spot->node);
    EACH (argument, arguments) {
        if (!argument->type->element || is_stream(argument->type)) continue;
        const Type *shown = argument->type->element;
        const bool is_text = same(shown->identity, "char");
        add_touch(
            call.flow, call.instance, call.spot,
            is_scalar(shown) && !shown->holds_pointers ? call.given[argument_index]
                                                       : reachable_from(call.given[argument_index]),
            (Access){.kind = ACCESS_READ, .type = is_text ? shown : NULL, .is_text = is_text});
    }
}

Routes follow_bodiless(Flow *flow, Instance *instance, const Spot *spot, Callee callee,
                       const Routes *given) {
    const Node *node = spot->node;
    const Calling call = {flow, instance, spot, given,
                          node->kind == NODE_VARIABLE ? 1 : arguments_of(node).count};
    const Function *named = called_function(node);
    const Summary *summary = callee.summary;
    if (named && named->is_system && same(named->name, "realloc")) return follow_reallocation(call);
    if (node->call->is_last_words) {
        read_last_words(call);
        return routes_of(call, summary->result.target);
    }
    add_accesses(call, summary);
    if (summary->hazard.kind == HAZARD_STREAM || uses_streams(node))
        touch_order(call, flow->streams);
    if (summary->hazard.kind == HAZARD_LIBRARY_STATE) touch_order(call, flow->generators);
    if (named && named->is_system) touch_settings(call, named);
    if (may_take_lock(spot)) touch_order(call, flow->marks);
    if (summary->written.unknown) {
        instance->visits[spot->position].calls_outside = !named || !named->is_system;
        // Were it taken to keep its arguments, every pointer would lead to the state.
        for (size_t i = 0; i < call.count; i++) {
            EACH (target, given[i]) {
                if (target->root->kind >= ROOT_LOCAL && add_route(&target->holds, flow->elsewhere))
                    flow->has_grown = true;
            }
        }
    } else {
        store_pointers(flow, routes_of(call, summary->written),
                       routes_of(call, summary->stored.target));
    }
    return node->type->holds_pointers ? routes_of(call, summary->result.target) : (Routes){0};
}

void follow_extra_arguments(Flow *flow, Instance *instance, const Spot *call, Callee callee,
                            const Routes *given) {
    for (size_t i = callee.parameter_count; i < arguments_of(call->node).count; i++) {
        add_touch(flow, instance, call, reachable_from(given[i]),
                  (Access){.kind = ACCESS_READ, .clues.evidence = EVIDENCE_ASSUMED});
    }
}

bool is_move(const Flow *flow, const Instance *instance, const Spot *call) {
    if (!instance->visits[call->position].calls_outside || call->node->kind != NODE_CALL ||
        call->is_under_mark || call->node->call->callees.count > 1 ||
        call->node->call->callees.items[0].summary->hazard.kind || uses_streams(call->node))
        return false;
    EACH (argument, call->parts) {
        const Type *pointee = argument->node->converted_type->element;
        // One that can neither write nor answer is there for some other effect.
        if (argument_index && pointee && (!pointee->is_const || !is_dropped(call)) &&
            leads_into_workspace(flow, instance->visits[argument->position].value))
            return true;
    }
    return false;
}

void settle_outside_calls(Flow *flow, Instance *instance) {
    EACH (spot, instance->body->spots) {
        if (!instance->visits[spot_index].calls_outside) continue;
        flow->calls_outside = true;
        flow->calls_unknown_code = flow->calls_unknown_code || !is_move(flow, instance, spot);
    }
    size_t kept = 0;
    EACH (touch, instance->touches) {
        const bool is_guess =
            touch.routes.items[0] == flow->marks ||
            (touch.access.kind != ACCESS_READ && touch.access.clues.evidence == EVIDENCE_ASSUMED);
        if (!is_guess || !is_move(flow, instance, touch.spot))
            instance->touches.items[kept++] = touch;
    }
    instance->touches.count = kept;
}
