#include "analysis/pending.h"

#include "analysis/claims.h"
#include "analysis/reentry.h"
#include "effects/pointers.h"
#include "effects/resemblance.h"
#include "support/arena.h"

typedef enum { UNASKED, NO, YES } Answer;

typedef struct {
    const Op *op;
    const Access *access;
    const Symbol *counter; // the one whose steps leave its path comparable
    Answer is_spared;
} Entry;

struct Ledger {
    const FunctionFacts *facts;
    LIST(Entry) entries;
    size_t *first_entry; // by operation
    Symbols unrevisited;
};

static const Accesses *put_off_by(const FunctionFacts *facts, const Op *op) {
    return op->kind == OP_CALL ? &callee_effects_of(facts, op)->accesses
                               : &effects_of(facts, op)->accesses;
}

static bool access_mentions(const Access *access, const Symbol *variable) {
    return path_mentions(access->path, variable) || path_mentions(access->clues.path, variable);
}

Ledger *new_ledger(const FunctionFacts *facts) {
    const Ops ops = facts->graph->ops;
    Ledger *ledger = NEW(Ledger);
    *ledger = (Ledger){.facts = facts,
                       .first_entry = NEW_ARRAY(size_t, ops.count),
                       .unrevisited = find_unrevisited_nodes(facts)};
    LIST(const Symbol *) counters = {0};
    EACH (op, ops) {
        if (counter_of(facts, op)) PUSH(counters, counter_of(facts, op));
    }
    EACH (op, ops) {
        ledger->first_entry[op->number] = ledger->entries.count;
        const Accesses *accesses = put_off_by(facts, op);
        for (size_t i = 0; i < accesses->count; i++) {
            Entry entry = {.op = op, .access = &accesses->items[i]};
            EACH (counter, counters) {
                if (!entry.counter && access_mentions(entry.access, counter))
                    entry.counter = counter;
            }
            PUSH(ledger->entries, entry);
        }
    }
    return ledger;
}

bool merge_pending(Pending *into, const Pending *from) {
    bool grew = bits_add_all(&into->of_earlier_iterations, from->of_earlier_iterations);
    grew = bits_add_all(&into->in_older_blocks, from->in_older_blocks) || grew;
    for (PathState state = PATH_UNCHANGED; state < PATH_STATE_COUNT; state++)
        grew = bits_add_all(&into->by_state[state], from->by_state[state]) || grew;
    return grew;
}

void put_off(const Ledger *ledger, Pending *pending, const Op *op) {
    for (size_t i = 0; i < put_off_by(ledger->facts, op)->count; i++)
        bits_add(&pending->by_state[PATH_UNCHANGED], ledger->first_entry[op->number] + i);
}

// Returns whether it was pending in any state below `limit`.
static bool take_out(Pending *pending, size_t entry, PathState limit) {
    bool was_pending = false;
    for (PathState state = PATH_UNCHANGED; state < limit; state++) {
        was_pending = was_pending || bits_has(pending->by_state[state], entry);
        bits_remove(&pending->by_state[state], entry);
    }
    return was_pending;
}

bool is_renewed(const Op *op, const Access *access) {
    return op->kind == OP_PLACE && is_single(access->regions.own) &&
           access->regions.own == object_of(op->target) && !lies_outside(access->regions);
}

static bool lies_in_block_of(Path path, const Symbol *pointer) {
    return path.root == pointer && path_depth(path) == 1;
}

static bool gets_new_block(const FunctionFacts *facts, const Symbol *pointer) {
    if (!holds_new_block(pointer)) return false;
    // One that is set under a condition may have kept its block.
    EACH (op, facts->graph->ops) {
        if (contains_symbol(effects_of(facts, op)->changes, pointer)) return false;
    }
    return true;
}

void move_paths(const Ledger *ledger, Pending *pending, const Op *op) {
    const FunctionFacts *facts = ledger->facts;
    const Symbols changed = values_in(facts, changes_of(facts, op));
    EACH (variable, changed) {
        const bool is_new = !hb_for_around(op) && gets_new_block(facts, variable);
        EACH (entry, ledger->entries) {
            if (is_new && lies_in_block_of(entry.access->path, variable) &&
                lies_in_block_of(entry.access->clues.path, variable) &&
                take_out(pending, entry_index, PATH_STATE_COUNT))
                bits_add(&pending->in_older_blocks, entry_index);
            if (is_renewed(op, entry.access)) take_out(pending, entry_index, PATH_STATE_COUNT);
            if (!access_mentions(entry.access, variable)) continue;
            const bool advances = variable == entry.counter && variable == counter_of(facts, op);
            const PathState now = advances ? PATH_ADVANCED : PATH_CHANGED;
            if (take_out(pending, entry_index, now)) bits_add(&pending->by_state[now], entry_index);
        }
    }
}

// Iterations are promised to be independent, so only a write that is seen to matter is kept.
void end_iteration(const Ledger *ledger, Pending *pending) {
    EACH (entry, ledger->entries) {
        if (take_out(pending, entry_index, PATH_STATE_COUNT) && entry.access->kind != ACCESS_READ &&
            lies_outside(entry.access->regions))
            bits_add(&pending->of_earlier_iterations, entry_index);
    }
}

// What is known of the place of one of the parent's accesses.
typedef struct {
    const Access *access;
    Claim claim;        // of the call beside it
    const Symbol *node; // it lies in the node of this parameter, to which no call comes back
} Place;

static Place place_of(const Ledger *ledger, const Access *access, Claim claim) {
    Place place = {.access = access, .claim = claim};
    EACH (node, ledger->unrevisited) {
        if (is_at_node(access, node)) place.node = node;
    }
    return place;
}

// Whether `inner`, which some activation within a sibling makes at `op`, cannot matter there.
static bool is_elsewhere(Place place, const FunctionFacts *facts, const Op *op,
                         const Access *inner) {
    if ((place.access->kind == ACCESS_READ && inner->kind == ACCESS_READ) ||
        !lies_outside(inner->regions) ||
        !may_be_same_kind(facts->graph->function, place.access, inner))
        return true;
    if (place.node && is_at_node(inner, place.node)) return true;
    // What a call was sure to write lies where that write does, which is judged by itself.
    if (place.node && inner->kind == ACCESS_READ &&
        claim_before(facts, op, inner->path) == CLAIM_WRITE)
        return true;
    return place.claim == CLAIM_READ &&
           (inner->kind != ACCESS_READ || is_surely_written(facts, op, inner->path));
}

// Whether the other calls keep off the place, though the alias analysis cannot tell.
static bool is_spared(const Ledger *ledger, Place place, AccessKind last_kind) {
    if (place.claim == CLAIM_WRITE) return true;
    if (!place.claim && !place.node) return false;
    EACH (facts, *ledger->facts->cycle) {
        EACH (op, facts->graph->ops) {
            EACH (inner, effects_of(facts, op)->accesses) {
                if (inner.kind <= last_kind && !is_elsewhere(place, facts, op, &inner))
                    return false;
            }
        }
    }
    return true;
}

static bool is_spared_by_later_calls(const Ledger *ledger, Entry *late) {
    const FunctionFacts *facts = ledger->facts;
    // Inside an HB_FOR the siblings are iterations, and the calls of one may share anything.
    if (late->is_spared || hb_for_around(late->op)) return late->is_spared == YES;
    const Symbol *root = late->access->path.root;
    Place place = place_of(ledger, late->access, claim_before(facts, late->op, late->access->path));
    if (!place.node && root && is_at_node(late->access, root) &&
        bars_return_to(facts, late->op, root))
        place.node = root;
    late->is_spared = is_spared(ledger, place, ACCESS_RELEASE) ? YES : NO;
    return late->is_spared == YES;
}

typedef struct {
    Entry *earlier;
    Drift drift;
    bool is_in_older_block;
    const Op *op;
    const Access *access; // of `op`, or of its callee
} Meeting;

typedef bool MustWait(const Ledger *ledger, Meeting meeting);

static bool seems_to_meet(const Ledger *ledger, Meeting at) {
    return seem_to_touch(setting_at(ledger->facts, at.op), at.earlier->access, at.drift, at.access,
                         ledger->facts->steering->descents);
}

static bool follows_only(Path path, const Symbol *pointer) {
    EACH (step, path.steps) {
        if (step.index.terms.count) return false;
    }
    return lies_in_block_of(path, pointer);
}

static bool must_op_wait(const Ledger *ledger, Meeting at) {
    const FunctionFacts *facts = ledger->facts;
    const bool is_promised = at.access->kind == ACCESS_READ && steers(facts, at.op);
    if (at.earlier->op->kind != OP_CALL) {
        const Path place = at.earlier->access->path;
        if (at.drift.state == PATH_CHANGED && follows_only(place, place.root) &&
            follows_only(at.earlier->access->clues.path, place.root) &&
            is_freed_after(facts, at.earlier->op, place))
            return false;
        return !is_promised || hb_for_around(at.op) || seems_to_meet(ledger, at) ||
               claim_before(facts, at.earlier->op, at.earlier->access->path) != CLAIM_WRITE;
    }
    // Nothing touches what was freed before it; but a loop's later calls may start first.
    const AccessKind last_kind = at.op->loop && !is_promised ? ACCESS_RELEASE : ACCESS_WRITE;
    if (at.earlier->access->kind > last_kind) return false;
    if (seems_to_meet(ledger, at)) return true;
    if (is_promised) return false;
    const Claim claim = claim_after(facts, at.op, at.access->path);
    // The other proofs go by types, and this write gives the place a new one.
    if (!may_be_same_kind(facts->graph->function, at.earlier->access, at.access))
        return claim != CLAIM_WRITE;
    return !is_spared(ledger, place_of(ledger, at.access, claim), last_kind);
}

// Two calls are the promise's own business: see analysis/siblings.h.
static bool must_callee_wait(const Ledger *ledger, Meeting at) {
    return at.earlier->op->kind != OP_CALL &&
           !is_freed_after(ledger->facts, at.earlier->op, at.earlier->access->path) &&
           (!is_spared_by_later_calls(ledger, at.earlier) || seems_to_meet(ledger, at));
}

static const char *describe(const Access *access) {
    const char *what = access->kind == ACCESS_READ ? "read" : "write";
    if (access->kind == ACCESS_RELEASE) what = "free";
    if (access->clues.is_deferred && access->clues.evidence != EVIDENCE_SEEN)
        return format("the shared effect on line %u", access->clues.location.line);
    if (access->clues.evidence != EVIDENCE_SEEN)
        return format("the code that hbgen cannot see into on line %u",
                      access->clues.location.line);
    const char *place = "";
    if (access->clues.through) {
        place =
            format(variable_at(access->path) ? " of '%s'" : " through '%s'", access->clues.through);
    }
    return format("the %s%s on line %u", what, place, access->clues.location.line);
}

Obstacle obstacle_of_accesses(const Access *earlier, const Access *later, const Op *op,
                              bool seem_to_meet) {
    const char *const names[] = {describe(earlier), describe(later)};
    if (seem_to_meet) {
        return (Obstacle){format("%s must come before %s", names[0], names[1]),
                          "if the later code does not need what the earlier code leaves there, "
                          "give each a place of its own; or else use HB_ITERATIVE",
                          OBSTACLE_UNPROVED, .op = op};
    }
    return (Obstacle){format("%s and %s may touch the same memory", names[0], names[1]),
                      "if they never do, read into locals before the calls and store after them, "
                      "or declare the pointers 'restrict'; or else use HB_ITERATIVE",
                      OBSTACLE_UNPROVED, .op = op, .is_for_want_of_proof = true};
}

// Both go through one variable, which has been given a new block in between.
static bool are_different_blocks(Meeting at) {
    return at.is_in_older_block && lies_in_block_of(at.access->path, at.earlier->access->path.root);
}

// `at` lacks only its access, which is tried with each of these.
static Obstacle first_meeting(const Ledger *ledger, Meeting at, const Accesses *accesses,
                              MustWait *must_wait) {
    const Setting setting = setting_at(ledger->facts, at.op);
    const bool are_own = at.earlier->op->kind != OP_CALL && must_wait == must_op_wait;
    for (size_t i = 0; i < accesses->count; i++) {
        at.access = &accesses->items[i];
        const bool is_handed_on = at.earlier->access->regions.own & at.access->regions.own;
        const bool may_meet =
            may_conflict(setting, at.earlier->access, at.drift, at.access) ||
            ((are_own || is_handed_on) && may_reuse(setting, at.earlier->access, at.access) &&
             !may_be_same_kind(setting.function, at.earlier->access, at.access));
        if (may_meet && !are_different_blocks(at) && must_wait(ledger, at))
            return obstacle_of_accesses(at.earlier->access, at.access, at.op,
                                        seems_to_meet(ledger, at));
    }
    return (Obstacle){0};
}

static Obstacle collision(Ledger *ledger, const Pending *pending, const Op *op,
                          const Accesses *accesses, MustWait *must_wait) {
    Obstacle found = {0};
    for (size_t i = 0; accesses->count && i < ledger->entries.count && !found.reason; i++) {
        Entry *earlier = &ledger->entries.items[i];
        if (must_wait == must_callee_wait && earlier->op->kind == OP_CALL) continue;
        // Nothing later touches what is freed, so the freeing may as well wait.
        if (earlier->op->kind != OP_CALL && earlier->access->kind == ACCESS_RELEASE) continue;
        Meeting at = {.earlier = earlier, .drift.counter = earlier->counter, .op = op};
        for (PathState state = PATH_UNCHANGED; state < PATH_STATE_COUNT && !found.reason; state++) {
            at.drift.state = state;
            if (bits_has(pending->by_state[state], i))
                found = first_meeting(ledger, at, accesses, must_wait);
        }
        at.drift.state = PATH_CHANGED;
        if (!found.reason && bits_has(pending->of_earlier_iterations, i))
            found = first_meeting(ledger, at, accesses, seems_to_meet);
        at.is_in_older_block = true;
        if (!found.reason && bits_has(pending->in_older_blocks, i))
            found = first_meeting(ledger, at, accesses, must_wait);
    }
    return found;
}

Obstacle collision_of_op(Ledger *ledger, const Pending *pending, const Op *op) {
    return collision(ledger, pending, op, &effects_of(ledger->facts, op)->accesses, must_op_wait);
}

Obstacle collision_of_callee(Ledger *ledger, const Pending *pending, const Op *call) {
    return collision(ledger, pending, call, &callee_effects_of(ledger->facts, call)->accesses,
                     must_callee_wait);
}

static bool seems_to_be_read(const Ledger *ledger, Meeting at) {
    return at.earlier->access->kind == ACCESS_WRITE && at.access->kind == ACCESS_READ &&
           seems_to_meet(ledger, at);
}

bool seems_to_read_pending(Ledger *ledger, const Pending *pending, const Op *op) {
    const Accesses *accesses = &effects_of(ledger->facts, op)->accesses;
    return collision(ledger, pending, op, accesses, seems_to_be_read).reason != NULL;
}
