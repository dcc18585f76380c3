#include "analysis/marks.h"

#include "analysis/control.h"
#include "analysis/revisits.h"
#include "effects/alias.h"
#include "effects/values.h"

typedef struct {
    const FunctionFacts *facts;
    const Op *guard;
    const Op *op; // the guard, or one that sets a variable for it
    Access read;
} Test;

// Whether the function hands back what it finds there, as its result or through a pointer.
static bool is_memo(const Test *test) {
    const Bits after = reachable_after(test->guard);
    EACH (op, test->facts->graph->ops) {
        if (!op->node || !bits_has(after, op->number)) continue;
        const bool is_output = op->kind == OP_DO && is_operator(op->node, NODE_ASSIGNMENT, "=") &&
                               is_operator(operand(op->node, 0), NODE_UNARY, "*") &&
                               named_symbol(operand(operand(op->node, 0), 0)) &&
                               !leads_to_call(test->facts, op) &&
                               controls(test->facts, test->guard, op);
        if (op->kind != OP_RETURN && !is_output) continue;
        const Node *value = without_parentheses(is_output ? operand(op->node, 1) : op->node);
        const Symbol *variable = named_symbol(value);
        if (variable && test->op != test->guard && variable == overwritten_by(test->op))
            return true;
        if (!variable && is_lvalue(value) &&
            same_shape(path_of(value, READING_LIKELY), test->read.clues.path))
            return true;
    }
    return false;
}

// As `n->seen` and `n->seen[pass]` are, and not `nodes[i].seen` or `graph->seen[v]`.
static bool is_member_of_node(const FunctionFacts *facts, Path path) {
    for (size_t i = path.steps.count; i--;) {
        const Step step = path.steps.items[i];
        const bool is_last = i + 1 == path.steps.count;
        bool varies = step.index.is_unknown;
        EACH (term, step.index.terms) {
            const Symbol *name = named_symbol(term.factor);
            varies = varies || !is_last || !name ||
                     (name->kind == SYMBOL_LOCAL && !is_invariant(facts, name));
        }
        if (varies && (path.root || is_last)) return false;
        if (step.kind == STEP_POINTER) break;
    }
    return member_at(path) != NULL;
}

static bool is_followed(const FunctionFacts *facts, const Member *member) {
    for (size_t bit = 0; bit < SET_BITS; bit++) {
        if (facts->steering->descents & set_of(bit) && member &&
            same(link_at(bit)->name, member->name))
            return true;
    }
    return false;
}

static bool may_set(const Test *test, const Access *write) {
    return write->kind == ACCESS_WRITE && write->clues.evidence == EVIDENCE_SEEN &&
           lies_outside(write->regions) &&
           may_be_same_kind(test->facts->graph->function, write, &test->read);
}

// ---- In a table ----

static bool leads_to_node(const Function *function, const Access *read) {
    if (!read->type || read->type->kind != TYPE_POINTER) return false;
    EACH (parameter, function->parameters) {
        if (same_type(innermost_element(read->type), innermost_element(parameter->type)))
            return true;
    }
    return read->path.steps.count && LAST(read->path.steps).member;
}

// Any write counts here. It is for siblings.c to say whether each call has its own elements.
static void add_table_marks(const Test *test, Marks *marks) {
    const FunctionFacts *facts = test->facts;
    // A child that is tested for null and replaced is no mark, but a forwarding pointer is.
    const bool may_be_child = leads_to_node(facts->graph->function, &test->read) && !is_memo(test);
    EACH (op, facts->graph->ops) {
        EACH (write, effects_of(facts, op)->accesses) {
            if (may_set(test, &write) &&
                (!may_be_child || write.clues.depends_on.scattered_parameters) &&
                !is_member_of_node(facts, write.clues.path) &&
                share_origin(write.regions, test->read.regions) &&
                variable_at(write.path) == variable_at(test->read.path))
                PUSH(*marks, (Mark){write.clues.location, false, is_memo(test)});
        }
    }
}

// ---- In a node ----

// Whether it writes the member that is tested, or a struct around that.
static bool sets_member(const Test *test, const Access *write) {
    const Member *member = member_at(write->clues.path);
    if (!member || variable_at(write->path) || !may_set(test, write)) return false;
    EACH (step, test->read.clues.path.steps) {
        if (step.member == member && write->type && write->type->kind == TYPE_RECORD) return true;
    }
    return member == member_at(test->read.clues.path);
}

// The test then sees this call's own store, and not an earlier visit's.
static bool is_set_first(const Test *test, const Op *op, const Access *write) {
    const Path path = write->clues.path;
    return op->number < test->op->number && !write->clues.is_rework &&
           path.root == test->read.clues.path.root &&
           path_depth(path) == path_depth(test->read.clues.path) &&
           (path_depth(path) == 1 || same_shape(path, test->read.clues.path)) &&
           (!path.root || !is_register(path.root) || is_assigned_once(path.root));
}

typedef enum { SEAL_NONE, SEAL_FLAG, SEAL_OTHER } Seal;

// How the write shuts a second visit out: as a flag or a stamp, or by clearing or with a result.
static Seal seal_of(const Test *test, const FunctionFacts *writer, const Op *op,
                    const Access *write) {
    if (writer == test->facts && is_set_first(test, op, write)) return SEAL_NONE;
    const Store store = store_of(writer, op, write);
    const bool is_plain = !store.value || store.value->is_constant || named_symbol(store.value);
    // A helper that both tests and sets may report that in any way.
    const bool is_test_and_set =
        op == test->op && (store.is_in_helper || op->node->kind == NODE_IF) && is_plain &&
        (store.value || !store.node || is_one_of(store.node->spelling, "++ -- |= &="));
    if (!is_test_and_set && !is_turned_away(test->facts, test->guard, &test->read, store))
        return SEAL_NONE;
    const bool clears = store.value ? store.value->is_constant && !store.value->value
                                    : store.node && same(store.node->spelling, "&=");
    return is_plain && !clears ? SEAL_FLAG : SEAL_OTHER;
}

// Whether a path from `start` that avoids `stores` comes to `goal`; without one, to a return.
static bool can_avoid(const Op *start, Bits stores, const Op *goal) {
    Bits seen = {0};
    LIST(const Op *) reached = {0};
    PUSH(reached, start);
    EACH (op, reached) {
        if (bits_has(stores, op->number)) continue;
        if (goal ? op == goal : op->kind == OP_RETURN) return true;
        EACH (next, op->successors) {
            if (!bits_has(seen, next->number)) PUSH(reached, next);
            bits_add(&seen, next->number);
        }
    }
    return false;
}

// The first operation that frees, or changes a link that the recursion follows; or null.
static const Op *first_reshaping(const FunctionFacts *facts) {
    EACH (op, facts->graph->ops) {
        EACH (access, effects_of(facts, op)->accesses) {
            if (access.kind != ACCESS_READ && lies_outside(access.regions) &&
                (access.kind == ACCESS_RELEASE || is_followed(facts, member_at(access.path))))
                return op;
        }
    }
    return NULL;
}

// As a kind is, which also says what to do with the node.
static bool is_read_for_more(const Test *test) {
    const Path tested = test->read.clues.path;
    EACH (op, test->facts->graph->ops) {
        EACH (read, effects_of(test->facts, op)->accesses) {
            if (op != test->op && read.kind == ACCESS_READ && !read.clues.is_update &&
                member_at(read.path) == member_at(tested) &&
                (!is_guard(test->facts, op) || same_shape(read.clues.path, tested)))
                return true;
        }
    }
    return test->guard->kind == OP_SWITCH;
}

// Whether the node that is tested is one that the caller has just made.
static bool is_given_new_node(const Test *test, const Site *site) {
    const Symbol *root = test->read.clues.path.root;
    if (!root || !contains_symbol(site->callee->parameters, root)) return false;
    const Node *argument = operand(site->op->node, root->parameter_number);
    const Regions target = value_of(site->caller, argument).target;
    return target.own && !lies_outside(target);
}

// The operations whose stores shut a second visit out.
typedef struct {
    bool exists;
    bool precedes_calls; // one stands before them all, and leads on to one
    Bits sure, flags;    // those that always store; and of those, the ones that set a flag
} Seals;

// A mark is set on the way to a call, or always after one. Trees have stores that look alike: where
// a node is given its children, and where it is folded, pruned or cleaned after the calls.
static bool is_set_as_mark(const Test *test, const FunctionFacts *writer, Seals seals) {
    const Graph *graph = writer->graph;
    const Op *reshaping = first_reshaping(writer);
    const bool grows = reshaping && reshaping->number < graph->sites.items[0]->op->number &&
                       graph->function->summary->traits & EFFECT_ALLOCATES;
    EACH (site, graph->sites) {
        if (!site->callee || is_given_new_node(test, site)) continue;
        if (!grows &&
            (seals.precedes_calls || !can_avoid(graph->ops.items[0], seals.sure, site->op)))
            return true;
        if (!reshaping && !can_avoid(site->op, seals.flags, NULL) && !is_read_for_more(test))
            return true;
    }
    return false;
}

static void add_seal(Seals *seals, const FunctionFacts *writer, const Op *op, Seal seal) {
    if (!seal) return;
    seals->exists = true;
    if (leads_to_call(writer, op) && op->number < writer->graph->sites.items[0]->op->number)
        seals->precedes_calls = true;
    if (op->node && op->node->kind == NODE_IF) return;
    bits_add(&seals->sure, op->number);
    if (seal == SEAL_FLAG) bits_add(&seals->flags, op->number);
}

static void add_node_marks(const Test *test, const FunctionFacts *writer, Marks *marks) {
    Locations writes = {0};
    Seals seals = {0};
    EACH (op, writer->graph->ops) {
        EACH (write, effects_of(writer, op)->accesses) {
            if (!sets_member(test, &write)) continue;
            PUSH(writes, write.clues.location);
            add_seal(&seals, writer, op, seal_of(test, writer, op, &write));
        }
    }
    if (!seals.exists) return;
    const bool is_child = is_followed(writer, member_at(test->read.clues.path));
    if (!is_memo(test) && (is_child || !is_set_as_mark(test, writer, seals))) return;
    // A summary keeps only one of the writes to a place.
    EACH (where, writes) PUSH(*marks, (Mark){where, true, is_memo(test)});
}

// ---- The tests ----

// The variables that it tests, and those that they are worked out from without a call.
static Bits tested_by(const FunctionFacts *facts, const Op *guard) {
    Bits tested = {0};
    bits_add_all(&tested, uses_of(facts, guard));
    for (size_t i = guard->number; i--;) {
        const Op *op = facts->graph->ops.items[i];
        if (op->kind != OP_CALL && !effects_of(facts, op)->accesses.count &&
            bits_meet(changes_of(facts, op), tested))
            bits_add_all(&tested, uses_of(facts, op));
    }
    return tested;
}

static bool calls(const FunctionFacts *caller, const FunctionFacts *callee) {
    EACH (site, caller->graph->sites) {
        if (site->callee == callee->graph->function) return true;
    }
    return false;
}

static void add_marks(const Test *test, Marks *marks) {
    if (!is_member_of_node(test->facts, test->read.clues.path)) {
        add_table_marks(test, marks);
        return;
    }
    EACH (writer, *test->facts->cycle) {
        if (writer->graph->sites.count && (writer == test->facts || calls(test->facts, writer)))
            add_node_marks(test, writer, marks);
    }
}

static void add_tests(const FunctionFacts *facts, const Op *guard, Marks *marks) {
    const Bits tested = tested_by(facts, guard);
    EACH (op, facts->graph->ops) {
        const bool feeds = op->kind != OP_CALL && bits_meet(changes_of(facts, op), tested);
        if (op != guard && !feeds) continue;
        EACH (access, effects_of(facts, op)->accesses) {
            if (access.clues.evidence == EVIDENCE_HANDED && !access.clues.is_descriptor)
                PUSH(*marks, (Mark){.write = access.clues.location});
            if (access.kind == ACCESS_READ && access.clues.evidence == EVIDENCE_SEEN)
                add_marks(&(Test){facts, guard, op, access}, marks);
        }
    }
}

// Unlike a guard, it may stand before an HB_FOR or an HB_SYNC.
static bool decides_on_call(const FunctionFacts *facts, const Op *op) {
    EACH (site, facts->graph->sites) {
        if (site->callee && controls(facts, op, site->op)) return true;
    }
    return false;
}

Marks find_marks(CycleFacts cycle) {
    Marks marks = {0};
    EACH (facts, cycle) {
        EACH (op, facts->graph->ops) {
            if (decides_on_call(facts, op)) add_tests(facts, op, &marks);
        }
    }
    return marks;
}

const Mark *mark_set_by(Marks marks, const Access *write) {
    const Location where = write->clues.location;
    const Mark *found = NULL;
    for (size_t i = 0; i < marks.count; i++) {
        const Mark *mark = &marks.items[i];
        if (same_location(mark->write, where) && (!found || mark->is_memo)) found = mark;
    }
    return found;
}
