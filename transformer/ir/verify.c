#include "ir/verify.h"

#include "support/bits.h"
#include "support/diagnostics.h"

#include <stdlib.h>

// Each returns the invariant that `op` breaks, or null. It may rely on the checks before it.
typedef const char *OpCheck(const Graph *graph, const Op *op);

static bool belongs_to(const Graph *graph, const Op *op) {
    return op && op->number < graph->ops.count && graph->ops.items[op->number] == op;
}

static size_t occurrences(Ops ops, const Op *wanted) {
    size_t count = 0;
    EACH (op, ops) count += op == wanted;
    return count;
}

typedef enum { ABSENT, PRESENT, OPTIONAL } Presence;

static bool is_as(Presence presence, bool is_present) {
    return presence == OPTIONAL || is_present == (presence == PRESENT);
}

static const char *check_shape(const Graph *graph, const Op *op) {
    static const struct {
        Presence next, otherwise, cases, node, target;
    } shapes[] = {
        [OP_NOTHING] = {.next = PRESENT},
        [OP_DO] = {.next = PRESENT, .node = PRESENT},
        [OP_SET] = {.next = PRESENT, .node = OPTIONAL, .target = PRESENT},
        [OP_BRANCH] = {.next = PRESENT, .otherwise = PRESENT, .node = PRESENT},
        [OP_SWITCH] = {.otherwise = PRESENT, .cases = OPTIONAL, .node = PRESENT},
        [OP_JUMP] = {.cases = OPTIONAL, .node = PRESENT},
        [OP_CALL] = {.next = PRESENT, .node = PRESENT, .target = OPTIONAL},
        [OP_RETURN] = {.node = OPTIONAL},
        [OP_POLL] = {.next = PRESENT},
        [OP_LATCH] = {.next = PRESENT},
        [OP_SYNC] = {.next = PRESENT},
        [OP_OPEN_LOCALS] = {.next = PRESENT, .target = PRESENT},
        [OP_PLACE] = {.next = PRESENT, .target = PRESENT},
        [OP_ALLOCA] = {.next = PRESENT, .node = PRESENT, .target = PRESENT},
    };
    if (!is_as(shapes[op->kind].next, op->next) ||
        !is_as(shapes[op->kind].otherwise, op->otherwise) ||
        !is_as(shapes[op->kind].cases, op->cases.count))
        return "an operation has the edges of its kind";
    if (!is_as(shapes[op->kind].node, op->node) || !is_as(shapes[op->kind].target, op->target))
        return "an operation has the node and target of its kind";
    if (op == graph->ops.items[0] && (op->kind != OP_NOTHING || op->predecessors.count))
        return "the entry does nothing, and nothing leads to it";
    return NULL;
}

static const char *check_successors(const Graph *graph, const Op *op) {
    Ops targets = {0};
    if (op->next) PUSH(targets, op->next);
    EACH (choice, op->cases) PUSH(targets, choice.target);
    if (op->otherwise) PUSH(targets, op->otherwise);
    bool agrees = targets.count == op->successors.count;
    EACH (target, targets) {
        if (!belongs_to(graph, target)) return "edges stay within the graph";
        agrees = agrees && target == op->successors.items[target_index];
    }
    return agrees ? NULL : "the successors are the targets of the edges";
}

static const char *check_symmetry(const Graph *graph, const Op *op) {
    bool agrees = true;
    EACH (after, op->successors)
        agrees =
            agrees && occurrences(after->predecessors, op) == occurrences(op->successors, after);
    EACH (before, op->predecessors)
        agrees = agrees && belongs_to(graph, before) && occurrences(before->successors, op);
    return agrees ? NULL : "predecessors mirror successors";
}

static const char *check_calls(const Graph *graph, const Op *op) {
    if (op->kind == OP_CALL && !is_recursive_call(graph->function, op->node))
        return "a call operation is a recursive call";
    const Nodes nodes = op->node ? evaluated_nodes(op->node) : (Nodes){0};
    EACH (node, nodes) {
        if (is_recursive_call(graph->function, node) && !(op->kind == OP_CALL && node == op->node))
            return "each recursive call is an operation of its own";
    }
    return NULL;
}

static const char *check_loops(const Graph *graph, const Op *op) {
    if (op->kind == OP_LATCH && (!op->loop || op->loop->latch != op))
        return "a latch belongs to its innermost loop";
    for (const Loop *loop = op->loop; loop; loop = loop->outer) {
        if (!loop->number || loop->number > graph->loops.count ||
            graph->loops.items[loop->number - 1] != loop ||
            (loop->outer && loop->outer->number >= loop->number))
            return "loops are listed by number, outer ones first";
        if (loop->entry->loop != loop->outer || loop->latch->loop != loop)
            return "a loop's entry is just outside it, and its latch inside";
        // A goto into the loop may leave its entry unreachable.
        const Op *before = op->number ? graph->ops.items[op->number - 1] : op;
        if (belongs_to(graph, loop->entry) && before != loop->entry && !is_inside(before, loop))
            return "a loop's operations follow its entry without a gap";
    }
    return NULL;
}

static const char *check_site(const Graph *graph, const Op *op) {
    const Site *site = op->site;
    const bool waits = op->kind == OP_CALL || op->kind == OP_POLL;
    if (waits != (site != NULL))
        return "calls and the polls of HB_FORs have sites, and nothing else does";
    if (!site) return NULL;
    const bool agrees = site->op == op && site->caller == graph->function &&
                        site->callee == (op->kind == OP_CALL ? called_function(op->node) : NULL) &&
                        site->number < graph->sites.count &&
                        graph->sites.items[site->number] == site;
    return agrees ? NULL : "a site is listed by number, and names its operation, caller and callee";
}

static Violation check_reachable(const Graph *graph) {
    Bits seen = {0};
    Ops reached = {0};
    EACH (op, graph->ops) {
        if (!op->number || op->is_address_taken) PUSH(reached, op);
    }
    EACH (op, reached) {
        if (bits_has(seen, op->number)) continue;
        bits_add(&seen, op->number);
        EACH (successor, op->successors) PUSH(reached, successor);
    }
    EACH (op, graph->ops) {
        if (!bits_has(seen, op->number)) return (Violation){op, "every operation is reachable"};
    }
    return (Violation){0};
}

Violation check_graph(const Graph *graph) {
    static OpCheck *const checks[] = {check_shape, check_successors, check_symmetry,
                                      check_calls, check_loops,      check_site};
    EACH (op, graph->ops) {
        if (op->number != op_index) return (Violation){op, "operations are numbered in order"};
    }
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        EACH (op, graph->ops) {
            const char *invariant = checks[i](graph, op);
            if (invariant) return (Violation){op, invariant};
        }
    }
    EACH (site, graph->sites) {
        if (!belongs_to(graph, site->op) || site->op->site != site)
            return (Violation){site->op, "every listed site is in the graph"};
    }
    return check_reachable(graph);
}

bool is_verifying(void) { return same(getenv("HBGEN_VERIFY"), "1"); }

void stop_on_violation(const Graph *graph, Violation violation) {
    if (!violation.invariant) return;
    report_error(location_of(graph->function->cycle->unit, violation.op->offset),
                 "internal error in '%s', at operation %zu: broken invariant: %s",
                 graph->function->name, violation.op->number, violation.invariant);
    exit(EXIT_FAILURE);
}
