#include "analysis/loops.h"

#include "analysis/iterations.h"
#include "analysis/memory.h"
#include "analysis/steering.h"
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

bool may_be_divided(const FunctionFacts *facts, const Loop *loop) {
    return !hb_for_around(loop->latch) && !is_in_steps(facts, loop->latch) &&
           role_of(facts, loop->latch) == ROLE_EARLY && loop->test && loop->test->otherwise &&
           (loop->index || step_of(loop).count) && runs_to_its_end(facts, loop);
}

static bool only_header_carries(const FunctionFacts *facts, const Loop *loop) {
    EACH (op, facts->graph->ops) {
        if (is_inside(op, loop) && op != loop->test && op->number < loop->latch->number &&
            bits_meet(changes_of(facts, op), live_ahead(facts, loop->latch)))
            return false;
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
    return !contains_symbol(bound.uses, loop->index) && !mentions_fixed_declaration(loop->bound) &&
           only_header_carries(facts, loop);
}

static bool can_run_twice(const FunctionFacts *facts, const Op *op) {
    return op->node && role_of(facts, op) == ROLE_EARLY && only_reads(effects_of(facts, op)) &&
           !mentions_fixed_declaration(op->node);
}

// A run logs the step into it from the values that it starts with, so none may be set twice.
static bool can_step_twice(const FunctionFacts *facts, const Loop *loop) {
    const Ops step = step_of(loop);
    Bits logged = {0};
    EACH (op, step) {
        if ((op->kind != OP_DO && op->kind != OP_SET) || !can_run_twice(facts, op) ||
            bits_meet(changes_of(facts, op), logged))
            return false;
        bits_add_all(&logged, logged_at(facts, op));
    }
    return step.count && skip_nothing(LAST(step)->next) == loop->test;
}

// Such a check may be all that keeps the next step from following a bad pointer. For an HB_FOR,
// see doubt_of_ending.
static bool may_end_program(const FunctionFacts *facts, const Loop *loop) {
    EACH (op, facts->graph->ops) {
        if (is_inside(op, loop) && effects_of(facts, op)->traits & EFFECT_ENDS) return true;
    }
    return false;
}

// Whether it goes into a guard or an argument of the iteration that the header has just led to.
static bool steers_iteration(const FunctionFacts *facts, const Loop *loop, const Symbol *value) {
    if (!value || value->storage != STORAGE_VALUE || !is_scalar(value->type)) return false;
    EACH (op, facts->graph->ops) {
        if ((is_in_body(op, loop) || op == loop->test) && steers(facts, op) &&
            bits_has(uses_of(facts, op), value->number) &&
            !bits_has(changes_of(facts, op), value->number))
            return true;
    }
    return false;
}

static bool may_read_too_late(const FunctionFacts *facts, const Loop *loop, const Access *read) {
    // As in `next = item->next`. Only this iteration's call may free its item.
    const bool is_in_item =
        path_depth(read->path) == 1 && steers_iteration(facts, loop, read->path.root);
    EACH (site, facts->graph->sites) {
        EACH (write, callee_effects_of(facts, site->op)->accesses) {
            if (!(write.kind == ACCESS_RELEASE && is_in_item) &&
                may_conflict(setting_at(facts, site->op), read, (Drift){.state = PATH_CHANGED},
                             &write))
                return true;
        }
    }
    return false;
}

// A call may overwrite what its own argument was read from. If the header reads that an iteration
// ahead, the run before that call's reads it again, when the call may have begun.
static bool may_lose_look_ahead(const FunctionFacts *facts, const Loop *loop) {
    EACH (op, facts->graph->ops) {
        if (!is_in_header(op, loop) || !steers(facts, op)) continue;
        const Symbols changed = values_in(facts, changes_of(facts, op));
        bool looks_ahead = false;
        EACH (value, changed) looks_ahead = looks_ahead || !steers_iteration(facts, loop, value);
        EACH (read, effects_of(facts, op)->accesses) {
            if (looks_ahead && may_read_too_late(facts, loop, &read)) return true;
        }
    }
    return false;
}

// Being early, the header needs nothing that an iteration leaves in memory.
static bool can_walk(const FunctionFacts *facts, const Loop *loop) {
    const Op *test = loop->test;
    return test && test->kind == OP_BRANCH && can_run_twice(facts, test) &&
           is_inside(test->next, loop) && !is_inside(test->otherwise, loop) &&
           can_step_twice(facts, loop) && only_header_carries(facts, loop) &&
           (loop->is_hb_for ||
            (!may_end_program(facts, loop) && !may_lose_look_ahead(facts, loop)));
}

// Whoever runs an inner HB_FOR's last range goes on without waiting for the others, so nothing
// that could see their work may be left in the outer iteration.
static bool ends_outer_iteration(const Loop *loop, const LoopRange *found) {
    if (!loop->test || !loop->test->otherwise) return false;
    const Op *after = skip_nothing(loop->test->otherwise);
    return after == loop->outer->latch && loop->outer->is_hb_for &&
           found[loop->outer->number].has_range;
}

static LoopRange range_of_loop(const FunctionFacts *facts, const Loop *loop, const LoopRange *found,
                               bool may_walk) {
    if (role_of(facts, loop->latch) != ROLE_EARLY || is_in_steps(facts, loop->latch))
        return (LoopRange){0};
    // A snapshot is of the outermost HB_FOR's iteration, and a task's pointers are moved.
    if (facts->graph->function->cycle->workspace_bit) {
        const bool is_outermost = loop == hb_for_around(loop->latch);
        return (LoopRange){is_outermost, .is_counted = is_outermost && keeps_count(facts, loop) &&
                                                       loop->index->type->kind != TYPE_POINTER};
    }
    LoopRange range = {.is_counted = keeps_count(facts, loop)};
    const bool walks = may_walk && !range.is_counted && can_walk(facts, loop);
    const Loop *hb_for = hb_for_around(loop->latch);
    if (hb_for) {
        // An inner HB_FOR that may accumulate anywhere is left to run within its outer iteration.
        range.has_range = loop == hb_for || (loop->is_hb_for && ends_outer_iteration(loop, found) &&
                                             !accumulates(facts, loop));
    } else {
        range.has_range = (range.is_counted || walks) && may_be_divided(facts, loop);
    }
    range.is_walked = walks && range.has_range;
    return range;
}

const LoopRanges *find_ranges(const FunctionFacts *facts, bool may_walk) {
    LoopRange *found = NEW_ARRAY(LoopRange, facts->graph->loops.count + 1);
    EACH (loop, facts->graph->loops)
        found[loop->number] = range_of_loop(facts, loop, found, may_walk);
    LoopRanges *ranges = NEW(LoopRanges);
    ranges->loops = found;
    return ranges;
}

const LoopRanges *no_ranges(const Graph *graph) {
    LoopRanges *ranges = NEW(LoopRanges);
    ranges->loops = NEW_ARRAY(LoopRange, graph->loops.count + 1);
    return ranges;
}
