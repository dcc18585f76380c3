#include "analysis/loops.h"

#include "analysis/iterations.h"
#include "support/arena.h"

static bool writes_outer_local(const FunctionFacts *facts, const Op *op, const Loop *loop) {
    EACH (access, effects_of(facts, op)->accesses) {
        const Symbol *root = access.path.root;
        if (access.kind != ACCESS_READ &&
            !(root && !path_depth(access.path) && root->storage == STORAGE_INDIRECT &&
              range_contains(LAST(loop->node->operands)->range, root->scope))) {
            return true;
        }
    }
    return false;
}

static bool runs_to_its_end(const FunctionFacts *facts, const Loop *loop) {
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        if (role_of(facts, op) == ROLE_NONE ||
            (role_of(facts, op) == ROLE_EARLY && writes_outer_local(facts, op, loop)))
            return false;
        EACH (successor, op->successors) {
            if (!is_inside(successor, loop) && op != loop->test) return false;
        }
    }
    return true;
}

// Whether only the index leads from one iteration to the next, and the bound stays put.
static bool keeps_count(const FunctionFacts *facts, const Loop *loop) {
    if (!loop->index || role_of(facts, loop->test) != ROLE_EARLY ||
        role_of(facts, loop->step) != ROLE_EARLY || !only_reads(effects_of(facts, loop->test)) ||
        !bits_empty(changes_of(facts, loop->test))) {
        return false;
    }
    const Effects bound = expression_effects(facts->graph->function, loop->bound);
    if (contains_symbol(bound.uses, loop->index) || mentions_fixed_declaration(loop->bound))
        return false;
    EACH (op, facts->graph->ops) {
        if (is_inside(op, loop) && op != loop->step &&
            bits_meet(changes_of(facts, op), live_ahead(facts, loop->latch)))
            return false;
    }
    return true;
}

// Whoever runs an inner HB_FOR's last range goes on without waiting for the others, so nothing
// that could see their work may be left in the outer iteration.
static bool ends_outer_iteration(const Loop *loop, const LoopRange *found) {
    if (!loop->test || !loop->test->otherwise) return false;
    const Op *after = skip_nothing(loop->test->otherwise);
    return after == loop->outer->latch && loop->outer->is_hb_for &&
           found[loop->outer->number].has_range;
}

static LoopRange range_of_loop(const FunctionFacts *facts, const Loop *loop,
                               const LoopRange *found) {
    if (role_of(facts, loop->latch) != ROLE_EARLY || is_in_steps(facts, loop->latch))
        return (LoopRange){0};
    // A snapshot is of the outermost HB_FOR's iteration, and a task's pointers are moved.
    if (facts->graph->function->cycle->workspace_bit) {
        const bool is_outermost = loop == hb_for_around(loop->latch);
        return (LoopRange){is_outermost, is_outermost && keeps_count(facts, loop) &&
                                             loop->index->type->kind != TYPE_POINTER};
    }
    LoopRange range = {.is_counted = keeps_count(facts, loop)};
    const Loop *hb_for = hb_for_around(loop->latch);
    if (hb_for) {
        // An inner HB_FOR that may accumulate anywhere is left to run within its outer iteration.
        range.has_range = loop == hb_for || (loop->is_hb_for && ends_outer_iteration(loop, found) &&
                                             !accumulates(facts, loop));
    } else {
        range.has_range = range.is_counted && runs_to_its_end(facts, loop);
    }
    return range;
}

const LoopRanges *find_ranges(const FunctionFacts *facts) {
    LoopRange *found = NEW_ARRAY(LoopRange, facts->graph->loops.count + 1);
    EACH (loop, facts->graph->loops) found[loop->number] = range_of_loop(facts, loop, found);
    LoopRanges *ranges = NEW(LoopRanges);
    ranges->loops = found;
    return ranges;
}

const LoopRanges *no_ranges(const Graph *graph) {
    LoopRanges *ranges = NEW(LoopRanges);
    ranges->loops = NEW_ARRAY(LoopRange, graph->loops.count + 1);
    return ranges;
}
