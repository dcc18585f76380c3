#include "optimise/scratch.h"

#include "effects/effects.h"
#include "effects/first_use.h"
#include "effects/pointers.h"
#include "ir/graph.h"

// A larger one would be copied at some cost for each call that runs ahead.
enum { MAX_COPIED_BYTES = 1 << 14 };

static bool overlaps_iterations(const Graph *graph, const Loop *loop) {
    EACH (site, graph->sites) {
        if (is_inside(site->op, loop)) return true;
    }
    return false;
}

// No pointer to one iteration's storage may outlast the iteration, or be made before it.
static bool stays_in_loop(const Function *function, const Symbol *local, Range body) {
    const ObjectSet own = object_of(local);
    const Activation *activation = function->activation;
    if (!is_single(own) || with_reached(function, activation->escaped) & own) return false;
    ObjectSet inside = own;
    EACH (other, function->locals) {
        if (range_contains(body, other->scope)) {
            inside |= object_of(other);
        } else if (with_reached(function, objects_held_by(other)) & own) {
            return false;
        }
    }
    return !(with_reached(function, ~inside & (set_of(activation->object_count) - 1)) & own);
}

typedef struct {
    bool before, inside, after;
} Mentions;

static Mentions mentions_of(const Function *function, const Symbol *local, const Loop *loop) {
    Mentions found = {0};
    EACH (node, function->nodes) {
        // With a label, the text says nothing of the order.
        if (node->kind == NODE_LABEL) found.after = true;
        if ((node->kind != NODE_NAME || node->symbol != local) && !uses_for_length(node, local))
            continue;
        const bool is_before = node->range.end <= loop->node->range.start && !loop->outer;
        const bool is_inside = range_contains(loop_body(loop->node)->range, node->range);
        found = (Mentions){found.before || is_before, found.inside || is_inside,
                           found.after || (!is_before && !is_inside)};
    }
    return found;
}

static bool is_written_in(const Function *function, const Symbol *local, const Loop *loop) {
    const Effects effects = statement_effects(function, loop->node);
    EACH (access, effects.accesses) {
        if (access.kind == ACCESS_WRITE && access.regions.own & object_of(local)) return true;
    }
    return false;
}

static bool try_renewal(const Function *function, Symbol *local, const Loop *loop) {
    const Range body = loop_body(loop->node)->range;
    const Mentions mentions = mentions_of(function, local, loop);
    if (!overlaps_iterations(function->graph, loop) || !mentions.inside || mentions.after ||
        !range_contains(local->scope, loop->node->range) || !is_written_in(function, local, loop) ||
        !stays_in_loop(function, local, body))
        return false;
    const bool keeps_contents = first_use(loop_body(loop->node), local).is_exposed;
    // An HB_FOR's iterations start at once, so none can start from what another left.
    if (keeps_contents && (hb_for_around(loop->latch) || local->type->size > MAX_COPIED_BYTES))
        return false;
    local->storage = STORAGE_INDIRECT;
    local->renewed_in = loop->node;
    local->keeps_contents = keeps_contents;
    if (!keeps_contents) local->scope = body;
    return true;
}

Renewals renew_scratch_locals(const Cycle *cycle) {
    Renewals renewals = {0};
    EACH (function, cycle->functions) {
        const Loops loops = function->graph->loops;
        EACH (local, function->locals) {
            const Renewal renewal = {local, *local};
            if (local->storage != STORAGE_RESIDENT || local->parameter_number ||
                local->lengths.count || local->type->is_volatile)
                continue;
            // Inner loops first.
            for (size_t i = loops.count; i-- && !local->renewed_in;) {
                if (try_renewal(function, local, loops.items[i])) PUSH(renewals, renewal);
            }
        }
    }
    return renewals;
}

void undo_renewals(Renewals renewals) {
    EACH (renewal, renewals) *renewal.local = renewal.as_declared;
}
