#include "optimise/reduce.h"

#include "analysis/iterations.h"
#include "support/arena.h"

// A range has a total of its own, under another name.
static bool can_rename(const Unit *unit, const Op *op, const Symbol *total) {
    const Nodes printed = printed_by(op);
    EACH (root, printed) {
        const Nodes nodes = all_nodes(root);
        EACH (node, nodes) {
            if (node->kind == NODE_NAME && node->symbol == total && !node->replaces_text &&
                !can_respell(unit, node))
                return false;
        }
    }
    return true;
}

static Fold fold_in_loop(const FunctionFacts *facts, const Loop *loop, Symbol *total) {
    Fold fold = FOLD_NOTHING;
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        if (!can_rename(facts->graph->function->cycle->unit, op, total)) return FOLD_NOTHING;
        if (!bits_has(uses_of(facts, op), total->number) &&
            !bits_has(changes_of(facts, op), total->number))
            continue;
        // The step between two runs is taken by neither.
        const Fold own = is_in_header(op, loop) ? FOLD_NOTHING : fold_into(facts, op, total);
        if (!own || (fold && own != fold)) return FOLD_NOTHING;
        fold = own;
    }
    return fold;
}

// A range makes its calls one after another, so it suits a loop with nothing else to overlap.
static bool overlaps_only_itself(const FunctionFacts *facts, const Loop *loop) {
    size_t calls = 0;
    EACH (op, facts->graph->ops) {
        if (!is_inside(op, loop)) continue;
        const Effects *effects = effects_of(facts, op);
        if (role_of(facts, op) == ROLE_LATE && (effects->accesses.count || !only_reads(effects)))
            return false;
        if (op->site && ranges_around(facts, op->site).count &&
            ranges_around(facts, op->site).items[0] != loop)
            return false;
        EACH (before, op->predecessors) {
            if (!is_inside(before, loop) && role_of(facts, before) != ROLE_NONE) return false;
        }
        calls += op->kind == OP_CALL;
        if (op->loop != loop && has_range(facts, op->loop) && !loop->is_hb_for) return false;
    }
    return role_of(facts, loop->test->otherwise) == ROLE_NONE && (calls == 1 || loop->is_hb_for);
}

static Symbols moved_by_header(const FunctionFacts *facts, const Loop *loop) {
    Bits moved = {0};
    EACH (op, facts->graph->ops) {
        if (is_in_header(op, loop)) bits_add_all(&moved, changes_of(facts, op));
    }
    bits_keep_common(&moved, live_at(facts, loop->test->otherwise));
    return values_in(facts, moved);
}

static const ReducedLoop *reduce(const FunctionFacts *facts, const Loop *loop) {
    const Symbols carried = values_in(facts, carried_values(facts, loop));
    ReducedLoop *reduced = NEW(ReducedLoop);
    reduced->loop = loop;
    reduced->moved = moved_by_header(facts, loop);
    EACH (total, carried) {
        PUSH(reduced->reductions, (Reduction){total, fold_in_loop(facts, loop, total)});
        if (!LAST(reduced->reductions).fold) return NULL;
    }
    return reduced;
}

ReducedLoops find_reductions(CycleFacts cycle) {
    ReducedLoops found = {0};
    EACH (facts, cycle) {
        EACH (loop, facts->graph->loops) {
            if (!has_range(facts, loop) || !(is_counted(facts, loop) || is_walked(facts, loop)) ||
                reduced_loop_around(found, loop->latch) || !overlaps_only_itself(facts, loop))
                continue;
            const ReducedLoop *reduced = reduce(facts, loop);
            if (reduced) PUSH(found, reduced);
        }
    }
    return found;
}

const ReducedLoop *reduced_loop_around(ReducedLoops loops, const Op *op) {
    EACH (reduced, loops) {
        if (is_inside(op, reduced->loop)) return reduced;
    }
    return NULL;
}
