#include "sharing/bounds.h"

#include "effects/endings.h"
#include "sharing/declared.h"
#include "sharing/deferral.h"
#include "sharing/pruning.h"
#include "sharing/restoring.h"
#include "sharing/totals.h"

// As HBRT_MOST_BOUNDS has it.
enum { MAX_BOUNDS = 4 };

static bool is_of(const Touch *touch, const Route *bound) {
    EACH (route, touch->routes) {
        if (routes_overlap(route, bound)) return true;
    }
    return false;
}

static bool has_touch(const Instance *instance, const Spot *spot, const Route *bound, bool writes) {
    const Touches touches = touches_under(instance, spot);
    EACH (touch, touches) {
        if ((touch.access.kind != ACCESS_READ) == writes && is_of(&touch, bound)) return true;
    }
    return false;
}

static bool tests(Position at, const Route *bound) {
    return at.spot->node->kind == NODE_IF &&
           has_touch(at.instance, at.spot->parts.items[0], bound, false);
}

// The `if` that is the write's shared effect: the outermost that tests the bound and makes no
// recursive call, or else the innermost that tests it.
static Position test_around(const Touch *write, const Route *bound) {
    Position found = {0};
    for (Position at = {write->instance, write->spot}; at.spot; at = around(at)) {
        if (tests(at, bound) && (!found.spot || !at.spot->node->suspends)) found = at;
    }
    return found;
}

static bool is_number(const Type *type) {
    return (type->kind == TYPE_INTEGER || type->kind == TYPE_BOOL ||
            is_one_of(type->identity, "float double")) &&
           type->size <= sizeof(long long) && !type->is_atomic && !type->is_volatile;
}

void check_bounds(const Cycle *cycle) {
    const Flow *flow = follow_for_annotations(cycle);
    if (!flow) return;
    Routes distinct = {0};
    EACH (declared, cycle->bounds) {
        Route *bound = flow->bounds.items[declared_index];
        const char *name = format("its bound '%s'", declared.subject_text);
        if (!bound || !is_number(declared.subject->type) || !has_usable_address(declared.subject)) {
            refuse(declared.function, declared.offset,
                   format("%s is not a number that all calls share", name),
                   "name an integer, a float or a double that is a global, or that a parameter "
                   "leads to which every call passes on");
            return;
        }
        if (add_route(&distinct, bound) && distinct.count > MAX_BOUNDS)
            refuse(declared.function, declared.offset,
                   format("%s is past the limit of %d", name, MAX_BOUNDS), "remove some");
        const Touches writes = writes_to(flow, bound);
        EACH (write, writes) {
            if (write.access.clues.evidence != EVIDENCE_SEEN || test_around(&write, bound).spot)
                continue;
            const bool is_in_file = write.spot->function->is_in_main_file;
            refuse(declared.function, is_in_file ? write.spot->node->range.start : declared.offset,
                   format("%s is written without a test of it, and an earlier test may have seen "
                          "an earlier value",
                          name),
                   format("test it again where it is written, as in 'if (x < %s) %s = x;'",
                          declared.subject_text, declared.subject_text));
        }
    }
}

const char *likely_bound(const Flow *flow, const Spot *read) {
    EACH (instance, body_of(flow, read->function)->instances) {
        EACH (touch, instance->touches) {
            const Node *node = touch.spot->node;
            const Route *route = touch.routes.items[0];
            if (instance->caller || !lies_in(touch.spot, read) || node->call ||
                node->kind == NODE_SUBSCRIPT || !is_number(node->type) || !overlaps_state(route))
                continue;
            const Touches writes = writes_to(flow, route);
            bool is_tested = writes.count > 0;
            EACH (write, writes) {
                is_tested = is_tested && test_around(&write, route).spot &&
                            is_operator(write.spot->parent->node, NODE_ASSIGNMENT, "=");
            }
            if (is_tested) return source_text(flow->cycle->unit, node->range);
        }
    }
    return NULL;
}

// ---- Filters ----

static const Spot *comparison_in(const Spot *test, const Node *place) {
    test = inside_parentheses(test);
    if (is_operator(test->node, NODE_BINARY, "&&")) {
        const Spot *left = comparison_in(test->parts.items[0], place);
        return left ? left : comparison_in(test->parts.items[1], place);
    }
    const bool compares = is_operator(test->node, NODE_BINARY, "< <= > >=") &&
                          (same_expression(operand(test->node, 0), place) ||
                           same_expression(operand(test->node, 1), place));
    return compares ? test : NULL;
}

// Whether the test reads nothing that the cycle writes, apart from workspaces and that one place.
static bool is_steady(const Flow *flow, Position test, const Spot *place) {
    const Touches touches = touches_under(test.instance, test.spot);
    EACH (touch, touches) {
        if (touch.spot == inside_parentheses(place)) continue;
        EACH (route, touch.routes) {
            if (route->root->kind != ROOT_LOCAL && !is_in_workspace(flow, route) &&
                writes_to(flow, route).count)
                return false;
        }
    }
    return true;
}

static bool changes_nothing_in(const Instance *instance, const Spot *statement, const Spot *value) {
    const Node *term = value->node;
    const Touches reads = touches_under(instance, value);
    const Touches others = touches_under(instance, statement);
    EACH (write, others) {
        EACH (read, reads) {
            if (write.access.kind != ACCESS_READ && is_of(&write, read.routes.items[0]))
                return false;
        }
    }
    const Nodes nodes = evaluated_nodes(statement->node);
    EACH (node, nodes) {
        const Symbol *changed = variable_set_by(node);
        if (changed && mentions(term, changed)) return false;
    }
    return !has_jump(statement->node);
}

// As in `if (n == last && e < best) { ...; best = e; ... }`, which a view can decide against.
static bool read_filter(const Flow *flow, const Touch *write, Position test, SharedEffect *filter) {
    const Spot *store = write->spot->parent;
    const Spot *spot = test.spot;
    if (!spot || test.instance != write->instance || spot->parts.count != 2 || !spot->is_cuttable ||
        spot->node->suspends || !is_operator(store->node, NODE_ASSIGNMENT, "="))
        return false;
    const Spot *arm = spot->parts.items[1];
    const Spot *comparison = comparison_in(spot->parts.items[0], write->spot->node);
    if (!comparison || (store != arm && (store->parent != arm || arm->node->kind != NODE_BLOCK)))
        return false;
    const size_t side = same_expression(operand(comparison->node, 0), write->spot->node) ? 0 : 1;
    const Spot *place = comparison->parts.items[side];
    const Spot *term = comparison->parts.items[1 - side];
    for (size_t i = 0; store != arm && i < store->index; i++) {
        if (!changes_nothing_in(test.instance, arm->parts.items[i], term)) return false;
    }
    *filter = (SharedEffect){FORM_FILTER, spot, spot, .total = {.place = place, .term = term}};
    filter->total.kind =
        (comparison->node->spelling[0] == '<') == !side ? TOTAL_GREATEST : TOTAL_LEAST;
    return place->is_cuttable && term->is_cuttable && is_pure(spot->parts.items[0]) &&
           same_expression(term->node, operand(store->node, 1)) &&
           same_type(term->node->converted_type, place->node->type) &&
           is_steady(flow, (Position){test.instance, spot->parts.items[0]}, place) &&
           !has_directive_in_the_way(filter);
}

// ---- Views ----

typedef struct {
    Flow *flow;
    CanEdit *can_edit;
    const void *context;
    Route *bound;
    BoundUse use;
    Positions tests;
    SharedEffects *effects;
} Viewer;

static void add_once(SharedEffects *effects, SharedEffect effect) {
    EACH (known, *effects) {
        if (known.first == effect.first && known.form == effect.form) return;
    }
    PUSH(*effects, effect);
}

// A view can be better than any true value so far only if every write moves the bound one way.
static void find_filters(Viewer *viewer) {
    const Touches writes = writes_to(viewer->flow, viewer->bound);
    SharedEffects filters = {0};
    bool is_one_way = true;
    EACH (write, writes) {
        const Position test = test_around(&write, viewer->bound);
        SharedEffect filter = {0};
        if (test.spot) PUSH(viewer->tests, test);
        is_one_way = is_one_way && write.routes.count == 1 &&
                     read_filter(viewer->flow, &write, test, &filter) &&
                     viewer->can_edit(viewer->context, write.instance->body) &&
                     (!filters.count || filters.items[0].total.kind == filter.total.kind);
        filter.bound = viewer->use.number;
        filter.state = viewer->bound->root->name;
        PUSH(filters, filter);
    }
    if (!is_one_way || !filters.count) return;
    viewer->use.direction = filters.items[0].total.kind == TOTAL_LEAST ? ONLY_DOWN : ONLY_UP;
    EACH (filter, filters) add_once(viewer->effects, filter);
}

static bool may_go_by_view(const Viewer *viewer, const Body *body, const Spot *spot) {
    bool is_read = false;
    EACH (instance, body->instances) {
        EACH (touch, instance->touches) {
            if (touch.spot != spot) continue;
            if (touch.access.kind != ACCESS_READ || touch.routes.count != 1 ||
                touch.routes.items[0] != viewer->bound ||
                lies_in_any((Position){instance, spot}, viewer->tests) ||
                !serves_only_to_prune(viewer->flow, (Position){instance, spot}, viewer->tests))
                return false;
            is_read = true;
        }
    }
    return is_read && !spot->node->call && spot->is_cuttable && is_number(spot->node->type) &&
           viewer->can_edit(viewer->context, body);
}

static void forget_touches(const Body *body, const Spot *spot) {
    EACH (instance, body->instances) {
        size_t kept = 0;
        EACH (touch, instance->touches) {
            if (touch.spot != spot) instance->touches.items[kept++] = touch;
        }
        instance->touches.count = kept;
        index_touches(instance);
    }
}

static void find_reads(const Viewer *viewer) {
    SharedEffects reads = {0};
    EACH (body, viewer->flow->bodies) {
        EACH (spot, body->spots) {
            if (may_go_by_view(viewer, body, spot))
                PUSH(reads, (SharedEffect){FORM_VIEW, spot, spot, viewer->bound->root->name,
                                           .bound = viewer->use.number});
        }
    }
    EACH (read, reads) {
        forget_touches(body_of(viewer->flow, read.first->function), read.first);
        ((Spot *)read.first)->is_view = true;
        PUSH(*viewer->effects, read);
    }
}

SharedEffects find_views_of_bounds(Flow *flow, CanEdit *can_edit, const void *context,
                                   BoundUses *uses) {
    SharedEffects effects = {0};
    unsigned count = 0;
    EACH (bound, flow->bounds) {
        size_t first = 0;
        while (flow->bounds.items[first] != bound) first++;
        Viewer viewer = {flow, can_edit, context, bound, {count, ANY_WAY}, .effects = &effects};
        if (first < bound_index) {
            viewer.use = uses->items[first];
        } else if (writes_to(flow, bound).count) {
            count++;
            bound->is_state = true;
            find_filters(&viewer);
            find_reads(&viewer);
        } else {
            count++;
        }
        PUSH(*uses, viewer.use);
    }
    return effects;
}
