#include "analysis/steps.h"

#include "analysis/control.h"
#include "analysis/memory.h"
#include "analysis/slices.h"
#include "analysis/steering.h"
#include "effects/pointers.h"
#include "effects/variables.h"
#include "support/arena.h"

// ---- Guesses ----

// Whether such an operation lies on the arm, before the branch's arms meet or it comes round again.
static bool arm_holds(const FunctionFacts *facts, const Op *branch, const Op *arm, Traits traits) {
    Bits seen = {0};
    LIST(const Op *) reached = {0};
    PUSH(reached, arm);
    bits_add(&seen, branch->number);
    EACH (op, reached) {
        if (bits_has(seen, op->number) || !controls(facts, branch, op)) continue;
        if (traits ? effects_of(facts, op)->traits & traits : op->kind == OP_CALL) return true;
        bits_add(&seen, op->number);
        EACH (next, op->successors) PUSH(reached, next);
    }
    return false;
}

static bool stays_in_loop(const Op *branch, const Op *arm) {
    Bits seen = {0};
    LIST(const Op *) reached = {0};
    PUSH(reached, arm);
    EACH (op, reached) {
        if (!branch->loop || bits_has(seen, op->number) || !is_inside(op, branch->loop)) continue;
        if (op == branch->loop->latch) return true;
        bits_add(&seen, op->number);
        EACH (next, op->successors) PUSH(reached, next);
    }
    return false;
}

// A search goes on where it stays in its loop, makes another call, or takes its move back.
static int likelihood(const FunctionFacts *facts, const Op *branch, const Op *arm) {
    if (!leads_to_call(facts, arm)) return 0;
    return 1 + (8 * stays_in_loop(branch, arm)) + (4 * arm_holds(facts, branch, arm, 0)) +
           (2 * arm_holds(facts, branch, arm, EFFECT_CHANGES_WORKSPACE));
}

// In `i < n`, even if `n` waits for a result: a guess there would run off the end of an array.
static bool bounds_loop(const FunctionFacts *facts, const Op *branch) {
    if (!branch->loop || is_in_body(branch, branch->loop)) return false;
    const Node *test = without_parentheses(branch->node);
    EACH (op, facts->graph->ops) {
        const Symbol *counter = is_inside(op, branch->loop) ? counter_of(facts, op) : NULL;
        if (counter && mentions(test, counter)) return true;
    }
    return false;
}

const Op *guess_at(const FunctionFacts *facts, const Op *branch) {
    if (bounds_loop(facts, branch)) return NULL;
    const Op *best = NULL;
    int most = 0;
    EACH (arm, branch->successors) {
        const int own = likelihood(facts, branch, arm);
        if (own == most && arm != best) best = NULL;
        if (own <= most) continue;
        most = own;
        best = arm;
    }
    return best;
}

static bool has_label_in(const Function *function, Range scope) {
    EACH (node, function->nodes) {
        if ((node->kind == NODE_LABEL || node->kind == NODE_CASE) &&
            range_contains(scope, node->range))
            return true;
    }
    return false;
}

// The serial code comes to their declarations again, if it comes to them at all.
static ObjectSet declared_since_calls(const FunctionFacts *facts, const Op *op) {
    const Function *function = facts->graph->function;
    size_t last_call = 0;
    EACH (site, facts->graph->sites) {
        if (site->op->offset > last_call && bits_has(reachable_after(site->op), op->number))
            last_call = site->op->offset;
    }
    ObjectSet declared = 0;
    EACH (local, function->locals) {
        if (local->storage == STORAGE_RESIDENT && local->declaration && !op->loop &&
            local->declaration->range.start > last_call && is_single(object_of(local)) &&
            !has_label_in(function, local->scope))
            declared |= object_of(local);
    }
    return declared;
}

// As a loop's local is, or a block that was allocated for the next call.
static bool is_new_to_step(const FunctionFacts *facts, const Op *op, const Access *write,
                           Bits stale) {
    const Symbol *root = write->path.root;
    if (root && is_register(root) && root->storage == STORAGE_VALUE && holds_new_block(root) &&
        path_depth(write->path) == 1 && !bits_has(stale, root->number))
        return true;
    ObjectSet placed = declared_since_calls(facts, op);
    EACH (value, facts->dataflow->values) {
        if (value->storage == STORAGE_INDIRECT && !bits_has(stale, value_index) &&
            is_single(object_of(value)))
            placed |= object_of(value);
    }
    return !lies_outside(write->regions) && !(write->regions.own & ~placed);
}

bool leaves_no_trace(const FunctionFacts *facts, const Op *op, Bits stale) {
    EACH (access, effects_of(facts, op)->accesses) {
        if (access.kind != ACCESS_READ && !access.is_ordered &&
            !is_new_to_step(facts, op, &access, stale))
            return false;
    }
    return true;
}

// What the user promises to be safe: the calls, with the reads and moves that lead to them.
typedef struct {
    Bits ops;
    Bits *values;      // those that they need, on entry to each operation
    ObjectSet objects; // the activation's own that they use
    Nodes parts;       // the variables that they name, or the members of those
} Preparations;

// A variable, or a member of one.
static const Symbol *owner_of_part(const Node *node) {
    return named_symbol(is_operator(node, NODE_MEMBER, ".") ? operand(node, 0) : node);
}

static void add_parts(Nodes *parts, Node *node) {
    if (owner_of_part(node)) {
        PUSH(*parts, node);
        return;
    }
    EACH (part, node->operands) add_parts(parts, part);
}

// Whether the place lies in a member of a variable that no preparation names.
static bool is_in_other_member(const Preparations *found, const Node *place) {
    place = without_parentheses(place);
    while (!owner_of_part(place) &&
           (is_operator(place, NODE_MEMBER, ".") ||
            (place->kind == NODE_SUBSCRIPT && operand(place, 0)->type->kind == TYPE_ARRAY)))
        place = without_parentheses(operand(place, 0));
    if (place->kind != NODE_MEMBER || !owner_of_part(place)) return false;
    EACH (part, found->parts) {
        if (owner_of_part(part) == owner_of_part(place) &&
            (part->kind != NODE_MEMBER || part->member == place->member))
            return false;
    }
    return true;
}

// As `walk.size += child->size` does, if the calls are given only `walk.depth`.
static bool sets_other_member(const Preparations *found, const Op *op) {
    if (op->kind != OP_DO) return false;
    bool sets = false;
    const Nodes nodes = evaluated_nodes(op->node);
    EACH (node, nodes) {
        if (node->kind == NODE_VARIABLE) return false;
        const Nodes places = assigned_places(node);
        EACH (place, places) {
            if (!is_in_other_member(found, place)) return false;
            sets = true;
        }
    }
    return sets;
}

static bool is_preparation(const FunctionFacts *facts, const Preparations *found, const Op *op,
                           Bits needed_after) {
    if (role_of(facts, op) != ROLE_EARLY) return false;
    const Effects *effects = effects_of(facts, op);
    EACH (access, effects->accesses) {
        if (access.kind != ACCESS_READ && access.regions.own & found->objects) return true;
    }
    return op->kind == OP_CALL || effects->traits & (EFFECT_CHANGES_WORKSPACE | EFFECT_ENDS) ||
           (bits_meet(changes_of(facts, op), needed_after) && !sets_other_member(found, op)) ||
           bits_meet(facts->steering->ops[op->number].controlled, found->ops);
}

// Neither a test nor a move, so that it can wait.
static bool is_plain_statement(const FunctionFacts *facts, const Op *op) {
    return op->kind == OP_DO && !(effects_of(facts, op)->traits & EFFECT_CHANGES_WORKSPACE);
}

static Bits changed_beside(const FunctionFacts *facts, const Op *op, Bits needed) {
    Bits others = {0};
    bits_assign(&others, changes_of(facts, op));
    bits_remove_all(&others, needed);
    return others;
}

// Returns whether more was found.
static bool add_preparation(const FunctionFacts *facts, Preparations *found, const Op *op) {
    if (role_of(facts, op) == ROLE_NONE) return false;
    Bits needed = {0};
    EACH (next, op->successors) bits_add_all(&needed, found->values[next->number]);
    const bool is_new =
        !bits_has(found->ops, op->number) && is_preparation(facts, found, op, needed);
    if (is_new) {
        bits_add(&found->ops, op->number);
        if (op->node) add_parts(&found->parts, op->node);
        const Accesses accesses = all_accesses_of(facts, op);
        EACH (access, accesses) found->objects |= objects_reached(setting_at(facts, op), &access);
    }
    if (bits_has(found->ops, op->number)) {
        // A total that it keeps on the side is not needed for that.
        const Bits aside =
            is_plain_statement(facts, op) ? changed_beside(facts, op, needed) : (Bits){0};
        step_back(facts, op, &needed);
        bits_remove_all(&needed, aside);
    }
    return bits_add_all(&found->values[op->number], needed) || is_new;
}

static Preparations find_preparations(const FunctionFacts *facts) {
    const Ops ops = facts->graph->ops;
    Preparations found = {.values = NEW_ARRAY(Bits, ops.count)};
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = ops.count; i--;)
            grew = add_preparation(facts, &found, ops.items[i]) || grew;
    }
    return found;
}

// As `{ size += child->size; child = child->next; }` does, which runs as a whole or not at all.
static bool serves_two_ends(const FunctionFacts *facts, const Preparations *found, const Op *op) {
    if (!is_plain_statement(facts, op)) return false;
    if (effects_of(facts, op)->traits & (EFFECT_ORDERED | EFFECT_FOLDS) &&
        bits_meet(changes_of(facts, op), found->values[op->next->number]))
        return true;
    return bits_meet(changed_beside(facts, op, found->values[op->next->number]),
                     live_at(facts, op->next));
}

// Plain arithmetic that no call needs is left to the replay as it is, but a branch is always taken.
static bool may_crash(const FunctionFacts *facts, const Op *op) {
    const Effects *effects = effects_of(facts, op);
    EACH (access, effects->accesses) {
        if (access.kind == ACCESS_READ && !access.is_ordered) return true;
    }
    return op->successors.count > 1 ||
           (effects->traits && !(effects->traits & (EFFECT_ORDERED | EFFECT_FOLDS)));
}

Bits find_needless_risks(const FunctionFacts *facts) {
    const Preparations found = find_preparations(facts);
    Bits risks = {0};
    EACH (op, facts->graph->ops) {
        if (role_of(facts, op) == ROLE_EARLY &&
            (may_crash(facts, op) || (bits_has(found.ops, op->number) && may_divide_by_zero(op))) &&
            (!bits_has(found.ops, op->number) || serves_two_ends(facts, &found, op)))
            bits_add(&risks, op->number);
    }
    return risks;
}

// ---- What the replay runs itself ----

bool can_be_echoed(const FunctionFacts *facts, const Op *op) {
    const Effects *effects = effects_of(facts, op);
    const Traits harmless = EFFECT_LONG | EFFECT_CALLS | EFFECT_SETS_ERRNO | WORKSPACE_TRAITS;
    return op->kind != OP_PLACE && op->kind != OP_ALLOCA && !(effects->traits & ~harmless) &&
           !writes_memory(effects->accesses);
}

static bool goes_back_over_call(const Graph *graph, const Op *from, const Op *to) {
    EACH (site, graph->sites) {
        if (to->number <= site->op->number && site->op->number <= from->number) return true;
    }
    return false;
}

// The operations that may run just after `op`, or just before it: with no call between, nor a new
// trip of a loop that makes one.
static Bits close_to(const Graph *graph, const Op *op, bool is_after) {
    Bits close = {0};
    LIST(const Op *) open = {0};
    PUSH(open, op);
    EACH (at, open) {
        const Ops neighbours = is_after ? at->successors : at->predecessors;
        EACH (other, neighbours) {
            if (other->kind == OP_CALL || bits_has(close, other->number) ||
                goes_back_over_call(graph, is_after ? at : other, is_after ? other : at))
                continue;
            bits_add(&close, other->number);
            PUSH(open, other);
        }
    }
    return close;
}

static bool can_end_search(const FunctionFacts *facts, const Op *branch) {
    EACH (arm, branch->successors) {
        if (!leads_to_call(facts, arm)) return true;
    }
    const Bits close = close_to(facts->graph, branch, true);
    EACH (op, facts->graph->ops) {
        if (bits_has(close, op->number) && controls(facts, branch, op) && !leads_to_call(facts, op))
            return true;
    }
    return false;
}

// Apart from workspaces and shared state.
static bool uses_memory(const FunctionFacts *facts, const Op *op, bool writes) {
    EACH (access, effects_of(facts, op)->accesses) {
        if (!access.is_ordered && (access.kind != ACCESS_READ) == writes) return true;
    }
    return false;
}

// What it has read may come by a value; or since the last call, by memory or by a test around it.
static bool depends_on_workspace(const FunctionFacts *facts, const Op *branch) {
    Bits later = {0};
    EACH (site, facts->graph->sites) bits_add_all(&later, reachable_after(site->op));
    Bits close = close_to(facts->graph, branch, false);
    bits_keep_common(&close, later);
    Bits seen = {0};
    LIST(const Op *) sources = {0};
    PUSH(sources, branch);
    EACH (source, sources) {
        if (effects_of(facts, source)->traits & EFFECT_READS_WORKSPACE) return true;
        EACH (op, facts->graph->ops) {
            if (op->kind == OP_CALL || bits_has(seen, op->number)) continue;
            const bool feeds =
                bits_meet(changes_of(facts, op), uses_of(facts, source)) ||
                (bits_has(close, op->number) &&
                 ((controls(facts, op, source) &&
                   (source == branch || bits_has(close, source->number))) ||
                  (uses_memory(facts, source, false) && uses_memory(facts, op, true))));
            if (!feeds) continue;
            bits_add(&seen, op->number);
            PUSH(sources, op);
        }
    }
    return false;
}

bool may_see_a_hit(const FunctionFacts *facts, const Op *branch) {
    const Cycle *cycle = facts->graph->function->cycle;
    return cycle->mode == MODE_SEARCH && cycle->workspace_bit && !hb_for_around(branch) &&
           can_end_search(facts, branch) && depends_on_workspace(facts, branch);
}

bool may_set_flag(const Op *op) {
    return op->kind == OP_CALL && op->site->caller->cycle->has_flags;
}

bool guards_every_trip(const FunctionFacts *facts, const Op *op) {
    if (!op->loop || !steers(facts, op)) return false;
    for (const Op *before = op->loop->entry; before != op; before = before->next) {
        if (before->successors.count != 1 || before->site || before->next->number < before->number)
            return false;
    }
    EACH (other, facts->graph->ops) {
        const Symbols changed =
            is_inside(other, op->loop) ? values_in(facts, changes_of(facts, other)) : (Symbols){0};
        EACH (read, effects_of(facts, op)->accesses) {
            if (!read.path.root || has_unknown_index(read.path)) return false;
            EACH (variable, changed) {
                if (path_mentions(read.path, variable)) return false;
            }
        }
    }
    return true;
}

static bool is_check(const FunctionFacts *facts, const Op *op) {
    return role_of(facts, op) == ROLE_LATE && !hb_for_around(op) &&
           (is_guess(facts, op) ||
            effects_of(facts, op)->traits & (WORKSPACE_TRAITS | EFFECT_ORDERED));
}

static bool lies_between_calls(const FunctionFacts *facts, const Op *op) {
    return role_of(facts, op) != ROLE_NONE && op->kind != OP_CALL;
}

static bool is_taken(const FunctionFacts *facts, const Op *from, const Op *to) {
    return !is_guess(facts, from) || rejoin_of(facts, from) == to;
}

// The operations from which `check` can be reached without a call, itself included.
static Bits leading_to(const FunctionFacts *facts, const Op *check) {
    Bits leading = {0};
    LIST(const Op *) open = {0};
    PUSH(open, check);
    bits_add(&leading, check->number);
    EACH (op, open) {
        EACH (before, op->predecessors) {
            if (bits_has(leading, before->number) || !lies_between_calls(facts, before) ||
                !is_taken(facts, before, op))
                continue;
            bits_add(&leading, before->number);
            PUSH(open, before);
        }
    }
    return leading;
}

// Those that can be reached from the starts without a call, and without passing `check`.
static Bits following(const FunctionFacts *facts, Ops starts, const Op *check) {
    Bits reached = {0};
    EACH (op, starts) {
        if (bits_has(reached, op->number) || !lies_between_calls(facts, op)) continue;
        bits_add(&reached, op->number);
        EACH (next, op->successors) {
            if (op != check && is_taken(facts, op, next)) PUSH(starts, next);
        }
    }
    return reached;
}

// As `!found` in a loop's test is: until the next call, it goes the same way each time.
static bool is_steady(const FunctionFacts *facts, const Op *check, Bits leading) {
    if (!is_guess(facts, check) || !is_repeatable(facts, check)) return false;
    Ops after = {0};
    PUSH(after, (Op *)rejoin_of(facts, check));
    const Bits between = following(facts, after, check);
    EACH (op, facts->graph->ops) {
        if (bits_has(between, op->number) && bits_has(leading, op->number) &&
            bits_meet(changes_of(facts, op), uses_of(facts, check)))
            return false;
    }
    return true;
}

static Ops after_calls(const Graph *graph) {
    Ops after = {0};
    EACH (site, graph->sites) PUSH(after, site->op->next);
    return after;
}

Bits find_checked(const FunctionFacts *facts) {
    const Ops ops = facts->graph->ops;
    Bits checked = {0};
    EACH (check, ops) {
        const bool is_early = role_of(facts, check) == ROLE_EARLY && may_see_a_hit(facts, check);
        if (!is_early && !is_check(facts, check)) continue;
        Bits leading = leading_to(facts, check);
        if (is_early || is_steady(facts, check, leading)) {
            // Only its first outcome after a call can differ from the step's, unless it scans.
            Bits first = following(facts, after_calls(facts->graph), check);
            if (is_early) bits_add_all(&first, close_to(facts->graph, check, true));
            bits_keep_common(&leading, first);
        }
        bits_add_all(&checked, leading);
    }
    // A step skips a late branch in one go, so the replay must not take it over in the middle.
    for (bool grew = true; grew;) {
        grew = false;
        EACH (op, ops) {
            const Op *rejoin = is_guess(facts, op) ? NULL : rejoin_of(facts, op);
            EACH (next, op->successors) {
                if (!rejoin || next == rejoin || !bits_has(checked, op->number) ||
                    bits_has(checked, next->number))
                    continue;
                bits_add(&checked, next->number);
                grew = true;
            }
        }
    }
    return checked;
}
