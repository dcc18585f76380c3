#include "emit/checks.h"

#include "emit/operations.h"

static bool overlaps(const FunctionFacts *facts, const Site *site) {
    return !hb_for_around(site->op) &&
           (role_of(facts, site->op) == ROLE_EARLY || is_promotable(facts, site));
}

// Whether some frame can give the loop's later iterations away.
static bool is_divided(const FunctionFacts *facts, const Loop *loop) {
    EACH (site, facts->graph->sites) {
        EACH (range, ranges_around(facts, site)) {
            if (range == loop) return true;
        }
    }
    return false;
}

static bool leaves_divided_loop(const FunctionFacts *facts, const Op *from, const Op *to) {
    return from->loop && !is_inside(to, from->loop) && is_divided(facts, from->loop);
}

static bool is_wrong_guess(const FunctionFacts *facts, const Op *from, const Op *to) {
    return is_guess(facts, from) && to != rejoin_of(facts, from);
}

static bool may_end_search(const Machine *machine) { return machine->cycle->mode == MODE_SEARCH; }

// What may hold on the way to an operation.
typedef struct {
    bool is_ahead, is_late, is_not_late, is_undecided;
} Arrival;

static Arrival arrival_at(const FunctionFacts *facts, const Op *op) {
    Arrival arrival = {0};
    EACH (before, op->predecessors) {
        const Role role = role_of(facts, before);
        const bool is_running = before->kind == OP_CALL && overlaps(facts, before->site);
        arrival.is_ahead = arrival.is_ahead || is_running || role != ROLE_NONE;
        arrival.is_late = arrival.is_late || role == ROLE_LATE;
        arrival.is_not_late = arrival.is_not_late || role != ROLE_LATE;
        arrival.is_undecided = arrival.is_undecided || is_running || is_checked(facts, before);
    }
    return arrival;
}

Code *check_arrival(const Machine *machine, const Copy *copy, const Op *op, Code *last) {
    if (!machine->is_checked) return last;
    const FunctionFacts *facts = copy->naming.facts;
    const Role role = role_of(facts, op);
    const Arrival arrival = arrival_at(facts, op);
    if (role == ROLE_NONE && !hb_for_around(op))
        return arrival.is_ahead ? add_statement(last, "hbrt_check_sync();") : last;
    if (role == ROLE_LATE && arrival.is_not_late) last = add_statement(last, "hbrt_check_late();");
    if (role != ROLE_LATE && arrival.is_late) last = add_statement(last, "hbrt_check_early();");
    // This is where the replay would take over the next step, with that one's workspaces.
    if (machine->cycle->workspace_bit && may_end_search(machine) && arrival.is_undecided &&
        !is_checked(facts, op))
        last = add_statement(last, "hbrt_check_expect_restored();");
    return last;
}

Code *check_call(const Machine *machine, const Site *site, Code *last) {
    if (!machine->is_checked) return last;
    return add_statement(last, "hbrt_check_enter(%d);",
                         overlaps(part_of(machine, site->caller)->facts, site));
}

Code *check_return(const Machine *machine, Code *last) {
    if (!machine->is_checked) return last;
    last = add_statement(last, "hbrt_check_leave();");
    return machine->cycle->workspace_bit && !may_end_search(machine)
               ? add_statement(last, "hbrt_check_expect_restored();")
               : last;
}

// An edge from the copy's `call` to `op`.
static void write_edge(Machine *machine, Copy *edges, const Op *op, Code *last) {
    const FunctionFacts *facts = edges->naming.facts;
    const Op *from = edges->call;
    if (leaves_divided_loop(facts, from, op))
        last = add_statement(last, "hbrt_check_end_loop(%u);", from->loop->number);
    if (is_wrong_guess(facts, from, op)) last = add_statement(last, "hbrt_check_sync();");
    last->next = point_at(machine, edges->caller, op);
}

static Copy *edges_from(Copy *copy, const Op *op) {
    const FunctionFacts *facts = copy->naming.facts;
    EACH (next, op->successors) {
        if (!leaves_divided_loop(facts, op, next) && !is_wrong_guess(facts, op, next)) continue;
        Copy *edges = new_copy(copy->naming, copy->section, "_edge", write_edge);
        edges->caller = copy;
        edges->call = op;
        return edges;
    }
    return copy;
}

// Any other loop is divided only from a call in it, so the start of its first iteration comes
// before all the rest.
static const Loop *iteration_begun(const FunctionFacts *facts, const Op *op) {
    EACH (loop, facts->graph->loops) {
        if ((op == loop->latch || (op == loop->entry && loop->is_hb_for)) &&
            is_divided(facts, loop))
            return loop;
    }
    return NULL;
}

void copy_checked_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Naming naming = copy->naming;
    Copy *edges = edges_from(copy, op);
    last = write_plain_op(machine, edges, op, last);
    if (!last) return;
    const Loop *loop = iteration_begun(naming.facts, op);
    if (loop) last = add_statement(last, "hbrt_check_iterate(%u);", loop->number);
    if (op->kind == OP_PLACE) {
        last = add_statement(last, "hbrt_check_renew((hbrt_address)%s, sizeof(%s));",
                             variable_name(naming, op->target),
                             type_name(naming, op->target->type, op->target));
    }
    last->next = point_at(machine, edges, op->next);
}
