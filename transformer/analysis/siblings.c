#include "analysis/siblings.h"

#include "analysis/arguments.h"
#include "analysis/control.h"
#include "analysis/doubts.h"
#include "effects/values.h"
#include "support/arena.h"

typedef struct {
    const Bits *unchanged;    // since this site, by operation
    const Obstacle **towards; // by site; null until it is asked
} Row;

struct Siblings {
    const FunctionFacts *facts;
    Marks marks;
    Row *rows; // by site
};

// One call, as its sibling sees it.
typedef struct {
    const FunctionFacts *facts;
    Marks marks;
    const Function *callee;
    Relation relation;
} Sibling;

static bool is_node_type(const Cycle *cycle, const char *identity) {
    EACH (function, cycle->functions) {
        EACH (parameter, function->parameters) {
            const Type *pointee = innermost_element(parameter->type);
            if (pointee->kind == TYPE_VOID || same(pointee->identity, identity)) return true;
        }
    }
    return false;
}

static LinkSet side_links(const Sibling *sibling, const Access *write) {
    return write->clues.links &
           (~sibling->facts->steering->descents | sibling->relation.common_links);
}

// As `((node *)n->up)->size` is, where the children have typed links.
static bool is_behind_untyped_link(const Sibling *sibling, const Access *write) {
    const Node *holder = write->clues.holder;
    const Type *reached = write->path.steps.count ? write->path.steps.items[0].element : NULL;
    return holder && holder->type->element->kind == TYPE_VOID && reached &&
           sibling->facts->steering->descents &&
           same_type(reached, innermost_element(operand(holder, 0)->type));
}

// What a node points to may be its own, unless that points back, or is added to as a total is.
static bool climbs(const Sibling *sibling, const Access *write) {
    const LinkSet others = side_links(sibling, write);
    const bool is_total = write->clues.is_update && !write->clues.is_moved;
    for (size_t bit = 0; bit < SET_BITS && others >> bit; bit++) {
        if (!(others & set_of(bit))) continue;
        const Link *link = link_at(bit);
        const bool is_only_link = !(others & ~set_of(bit));
        if (is_node_type(sibling->callee->cycle, link->owner) &&
            ((is_total && is_only_link) || link->can_lead_back))
            return true;
    }
    return is_behind_untyped_link(sibling, write);
}

// The parameters that pick the write's place, and differ between the two calls.
static ParameterSet differing(const Sibling *sibling, const Access *write) {
    ParameterSet same = sibling->relation.same;
    if (!write->clues.is_moved && !write->regions.far) same |= sibling->relation.passed_on;
    return write->clues.depends_on.parameters & ~same;
}

static bool starts_from(const Access *write, ParameterSet parameters) {
    return write->regions.globals || (write->regions.near | write->regions.far) & parameters;
}

// Whether each call seems to have its own part of the array.
static bool is_partitioned(const Sibling *sibling, const Access *write) {
    const Relation *relation = &sibling->relation;
    const Dependence *depends_on = &write->clues.depends_on;
    const ParameterSet picking = differing(sibling, write);
    return picking & ~relation->sizes & (relation->divides | relation->branches) &&
           !depends_on->varies && !(depends_on->scattered_parameters & picking);
}

static bool is_visited_set(const Sibling *sibling, const Access *write) {
    const Relation *relation = &sibling->relation;
    const Mark *mark = mark_set_by(sibling->marks, write);
    if (!mark || (!mark->is_memo && is_partitioned(sibling, write))) return false;
    return mark->is_in_node || starts_from(write, relation->same | relation->passed_on) ||
           write->regions.near & relation->walks;
}

static Doubt doubt_of_atomic(const Sibling *sibling, const Access *write) {
    // What a node only points to would not be atomic if it were the node's own.
    const bool is_beside_node =
        write->regions.far &&
        (side_links(sibling, write) || (!write->clues.is_moved && !member_at(write->path)));
    const bool may_be_shared =
        !differing(sibling, write) || is_beside_node || starts_from(write, sibling->relation.same);
    return write->clues.atomicity == ATOMIC_FETCH || is_visited_set(sibling, write) ||
                   (may_be_shared && !is_partitioned(sibling, write) &&
                    does_order_show(sibling->callee, write, sibling->callee->summary->accesses))
               ? DOUBT_ATOMIC
               : DOUBT_NONE;
}

static bool is_tally(const Sibling *sibling, const Access *write) {
    const ParameterSet picking = differing(sibling, write);
    // Left and then right leads where right and then left does.
    if (picking && !(picking & ~sibling->relation.strides) && !write->regions.far &&
        !write->clues.depends_on.varies && write->clues.evidence == EVIDENCE_SEEN)
        return true;
    if (!write->clues.is_rework || !starts_from(write, sibling->relation.same)) return false;
    return write->clues.depends_on.scattered_parameters & picking ||
           (picking && !(picking & ~sibling->relation.walks));
}

static bool has_copy_of(const Node *list, const Member *member) {
    const Nodes nodes = evaluated_nodes((Node *)list);
    EACH (node, nodes) {
        EACH (part, node->operands) {
            if (node->kind == NODE_INITIALISERS && uncast(part)->member == member) return true;
        }
    }
    return false;
}

// Whether the cycle makes a struct for each call, and only ever copies this pointer into it.
static bool is_handed_down(const Cycle *cycle, const Node *held) {
    const Member *holder = held->member;
    const Type *owner = innermost_element(operand(held, 0)->type);
    bool is_copied = false;
    EACH (function, cycle->functions) {
        EACH (node, function->nodes) {
            const Nodes places = assigned_places(node);
            if (places.count && uncast(places.items[0])->member == holder) {
                if (!is_operator(node, NODE_ASSIGNMENT, "=") ||
                    uncast(operand(node, 1))->member != holder)
                    return false;
                is_copied = true;
            }
            const bool is_copy = node->kind == NODE_VARIABLE && node->operands.count &&
                                 is_lvalue(uncast(operand(node, 0)));
            const bool makes_one = (is_copy || node->kind == NODE_INITIALISERS) &&
                                   same_type(is_copy ? node->symbol->type : node->type, owner);
            if (makes_one && node->kind == NODE_INITIALISERS && !has_copy_of(node, holder))
                return false;
            is_copied = is_copied || makes_one;
        }
    }
    return is_copied;
}

static Doubt doubt_of(const Sibling *sibling, const Access *write) {
    const Relation *relation = &sibling->relation;
    const Clues *clues = &write->clues;
    const ParameterSet picking = differing(sibling, write);
    const bool is_fixed = !clues->depends_on.varies;
    if (write->kind != ACCESS_WRITE || write->is_ordered || clues->evidence == EVIDENCE_ASSUMED ||
        write->in_workspace & sibling->callee->cycle->workspace_bit)
        return DOUBT_NONE;
    if (covers_regions((Regions){.near = relation->nulls}, write->regions)) return DOUBT_NONE;
    if (clues->atomicity) return doubt_of_atomic(sibling, write);
    if (clues->evidence == EVIDENCE_SEEN) {
        if (variable_at(write->path) && !is_partitioned(sibling, write)) return DOUBT_GLOBAL;
        if (is_fixed && !picking) return DOUBT_SAME_PLACE;
    } else if (is_fixed && !(picking & ~relation->sizes)) {
        return DOUBT_HANDED;
    }
    if (is_fixed && picking & relation->crossed &&
        !(picking & ~relation->crossed & ~relation->sizes))
        return DOUBT_OUTPUT_IS_INPUT;
    if (is_visited_set(sibling, write))
        return clues->evidence == EVIDENCE_SEEN ? DOUBT_VISITED : DOUBT_HANDED;
    if (climbs(sibling, write) || (clues->holder && !clues->is_moved &&
                                   is_handed_down(sibling->callee->cycle, clues->holder)))
        return DOUBT_LINK;
    return is_tally(sibling, write) ? DOUBT_TALLY : DOUBT_NONE;
}

// What is seen is told before what is suspected.
static Obstacle surest_doubt(const Sibling *siblings, size_t count) {
    Obstacle found = {0};
    for (size_t i = 0; i < count; i++) {
        EACH (write, siblings[i].callee->summary->accesses) {
            const Doubt doubt = doubt_of(&siblings[i], &write);
            if (!doubt) continue;
            const Obstacle obstacle = obstacle_of_doubt(doubt, &write);
            if (obstacle.kind == OBSTACLE_CONFLICT) return obstacle;
            if (!found.reason) found = obstacle;
        }
    }
    return found;
}

Siblings *new_siblings(const FunctionFacts *facts, Marks marks) {
    Siblings *siblings = NEW(Siblings);
    *siblings = (Siblings){facts, marks, NEW_ARRAY(Row, facts->graph->sites.count)};
    return siblings;
}

Obstacle conflict_between(Siblings *siblings, const Site *earlier, const Site *later) {
    const FunctionFacts *facts = siblings->facts;
    if (earlier->caller->cycle->mode == MODE_UNCHECKED ||
        !(writes_memory(earlier->callee->summary->accesses) ||
          writes_memory(later->callee->summary->accesses)))
        return (Obstacle){0};
    Row *row = &siblings->rows[earlier->number];
    if (!row->towards) {
        *row = (Row){find_unchanged_since(facts, earlier->op),
                     NEW_ARRAY(const Obstacle *, facts->graph->sites.count)};
    }
    if (!row->towards[later->number]) {
        const Bits unchanged = row->unchanged[later->op->number];
        const Sibling both[] = {{facts, siblings->marks, earlier->callee,
                                 relate_arguments(facts, earlier->op, later->op, unchanged)},
                                {facts, siblings->marks, later->callee,
                                 relate_arguments(facts, later->op, earlier->op, unchanged)}};
        Obstacle *obstacle = NEW(Obstacle);
        *obstacle = surest_doubt(both, COUNT_OF(both));
        obstacle->op = later->op;
        row->towards[later->number] = obstacle;
    }
    return *row->towards[later->number];
}

Obstacle conflict_across_iterations(const FunctionFacts *facts, Marks marks, const Op *call) {
    const Sibling itself = {facts, marks, call->site->callee,
                            relate_iterations(facts, call, hb_for_around(call))};
    Obstacle obstacle = surest_doubt(&itself, 1);
    obstacle.op = call;
    return obstacle;
}

typedef struct {
    Locations doubted, cleared;
} Tally;

static void tally_writes(Tally *tally, const Sibling *sibling) {
    Locations doubted = {0};
    const Accesses writes = sibling->callee->summary->accesses;
    EACH (write, writes) {
        const Doubt doubt = doubt_of(sibling, &write);
        if (doubt && obstacle_of_doubt(doubt, &write).is_over_state)
            PUSH(doubted, write.clues.location);
    }
    EACH (write, writes) {
        const Location where = write.clues.location;
        Locations *list = has_location(doubted, where) ? &tally->doubted : &tally->cleared;
        if (write.kind == ACCESS_WRITE && !has_location(*list, where)) PUSH(*list, where);
    }
}

static void tally_site(Tally *tally, const FunctionFacts *facts, Marks marks, const Site *site) {
    const Loop *hb_for = hb_for_around(site->op);
    if (hb_for) {
        tally_writes(tally, &(Sibling){facts, marks, site->callee,
                                       relate_iterations(facts, site->op, hb_for)});
        return;
    }
    const Bits after = reachable_after(site->op);
    const Bits *unchanged = find_unchanged_since(facts, site->op);
    EACH (later, facts->graph->sites) {
        if (!later->callee || !bits_has(after, later->op->number)) continue;
        const Relation relation =
            relate_arguments(facts, site->op, later->op, unchanged[later->op->number]);
        tally_writes(tally, &(Sibling){facts, marks, site->callee, relation});
    }
}

Locations contested_by_calls(CycleFacts cycle, Marks marks) {
    Tally tally = {0};
    EACH (facts, cycle) {
        EACH (site, facts->graph->sites) {
            if (site->callee && writes_memory(site->callee->summary->accesses))
                tally_site(&tally, facts, marks, site);
        }
    }
    Locations contested = {0};
    EACH (where, tally.doubted) {
        if (!has_location(tally.cleared, where)) PUSH(contested, where);
    }
    return contested;
}
