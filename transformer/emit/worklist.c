#include "emit/worklist.h"

#include "emit/native_entries.h"
#include "emit/operations.h"
#include "emit/promote.h"
#include "emit/totals.h"
#include "support/arena.h"

// Several small steps share one poll. The window is about as many misses as a core has in flight.
enum { UNROLLED_STEPS = 4, MAX_UNROLLED_OPS = 24, WINDOW = 16 };
static const size_t line_pair = 128;

struct Worklist {
    Machine *machine;
    Part *part;
    const Graph *graph;
    const FunctionFacts *facts;
    Kind *pending;
    Fold fold;
    const char *total; // null if there is no result
    const Type *total_type;
    Bits base_cases;
    const Op *first;                // where a step starts, given that its call is no base case
    Bits *surely_made, *maybe_made; // calls, on entry to each operation
    Code *window;
};

static Naming naming_at(const Worklist *list, size_t level) {
    return naming_of(&list->machine->variables, list->graph->function, (unsigned)level);
}

static const char *identity(const Worklist *list) {
    return identity_text(list->fold, list->total_type);
}

static const char *own(const Worklist *list, const char *stem, const Type *type) {
    return own_variable(&list->machine->variables,
                        format("%s%s", list->machine->cycle->unit->prefix, stem), type);
}

static Code *write_term(const Worklist *list, Copy *copy, const Op *op, Code *last) {
    const bool adds_nothing = op->node && !copy->has_comments && op->node->kind == NODE_CONSTANT &&
                              same(print_node(copy->naming, op->node), identity(list));
    if (!op->node || adds_nothing) return last;
    const Type *result = list->graph->function->result;
    const char *term = print_operand(copy->naming, op->node);
    if (!same_type(op->node->type, result))
        term = format("(%s)(%s)", declaration(result, ""), term);
    return from_user(
        add_statement(last, "%s",
                      folding_text(list->machine, list->fold, list->total_type, list->total, term)),
        copy->naming, op);
}

static void write_base_case_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    if (!bits_has(machine->worklist->base_cases, op->number)) {
        last->next = copy->on_leaving;
    } else if (op->kind == OP_RETURN) {
        write_term(machine->worklist, copy, op, last)->next = copy->on_return;
    } else {
        copy_op(machine, copy, op, last);
    }
}

// A call whose arguments are at `level` is folded in at once if it is a base case.
static void test_base_case(const Worklist *list, size_t level, Code *last, Code *folded,
                           Code *to_make) {
    Copy *copy = new_copy(naming_at(list, level), SECTION_SERIAL, "_base", write_base_case_op);
    copy->on_return = folded;
    copy->on_leaving = to_make;
    copy->rank = last->rank;
    last->next = point_at(list->machine, copy, list->graph->ops.items[0]);
}

static Code *hold_call(const Worklist *list, size_t level, Code *last) {
    EACH (parameter, list->pending->layout->fields) {
        last = add_statement(
            last, "%s",
            assignment(list->machine->cycle, variable_name(naming_at(list, 0), parameter),
                       stored_type(parameter), variable_name(naming_at(list, level), parameter)));
    }
    return last;
}

static Code *push_call(const Worklist *list, size_t level, Code *last) {
    return push_frame(list->machine, last, list->pending, list->pending->layout->fields,
                      naming_at(list, level));
}

static const char *made_flag(const Worklist *list, size_t site) {
    return own(list, format("made_%zu", site + 1), builtin_type(TYPE_INTEGER, "int", sizeof(int)));
}

static Code *skip_unless_made(const Worklist *list, const Op *end, size_t site, Code *last,
                              Code *skipped) {
    if (bits_has(list->surely_made[end->number], site)) return last;
    return add_branch(last, format("!%s", made_flag(list, site)), skipped,
                      new_point(NULL, last->rank))
        ->otherwise;
}

// Takes the calls from last to first, so that they are made from first to last. Without `if_held`,
// all are pushed.
static Code *schedule_calls(const Worklist *list, const Copy *step, const Op *end) {
    const size_t rank = step->rank;
    Code *if_none = step->on_return;
    Code *if_held = step->on_leaving;
    for (size_t site = 0; site < list->graph->sites.count; site++) {
        if (!bits_has(list->maybe_made[end->number], site)) continue;
        Code *none = new_point("no_call_yet", rank);
        Code *held = new_point("holding_a_call", rank);
        Code *take = new_point("take_call", rank);
        Code *made = skip_unless_made(list, end, site, none, if_none);
        if (step->depth) {
            test_base_case(list, site + 1, made, if_none, take);
        } else {
            made->next = take;
        }
        if (if_held) {
            Code *replace = new_point("push_call", rank);
            hold_call(list, site + 1, take)->next = if_held;
            test_base_case(list, site + 1, skip_unless_made(list, end, site, held, if_held),
                           if_held, replace);
            push_call(list, 0, replace)->next = take;
            if_held = held;
        } else {
            push_call(list, site + 1, take)->next = if_none;
        }
        if_none = none;
    }
    return if_none;
}

static bool is_conditional(const Worklist *list, size_t site) {
    EACH (op, list->graph->ops) {
        if (op->kind == OP_RETURN && bits_has(list->maybe_made[op->number], site) &&
            !bits_has(list->surely_made[op->number], site))
            return true;
    }
    return false;
}

static void write_step_op(Machine *machine, Copy *copy, const Op *op, Code *last) {
    const Worklist *list = machine->worklist;
    if (op->kind == OP_RETURN) {
        last = write_term(list, copy, op, last);
        if (follows_long_step(list->facts, op) && machine->beats) {
            machine->has_long_steps = true;
            last = add_statement(last, "HBRT_CHARGE(%s);", machine->fuel);
        }
        last->next = schedule_calls(list, copy, op);
        return;
    }
    last = write_plain_op(machine, copy, op, last);
    if (op->kind == OP_CALL) {
        const size_t site = op->site->number;
        last = write_arguments(machine, last, copy->naming, op, (unsigned)site + 1);
        if (is_conditional(list, site))
            last = add_statement(last, "%s = 1;", made_flag(list, site));
        if (op->target)
            last = add_statement(last, "%s = %s;", variable_name(copy->naming, op->target),
                                 identity(list));
    }
    if (last) last->next = point_at(machine, copy, op->next);
}

typedef enum { STEP_AS_WRITTEN, STEP_PEELED } StepForm;

static void write_step(const Worklist *list, Code *start, Code *if_none, Code *if_held,
                       StepForm form) {
    Copy *copy = new_copy(naming_at(list, 0), SECTION_SERIAL, "", write_step_op);
    copy->on_return = if_none;
    copy->on_leaving = if_held;
    copy->has_comments = form == STEP_AS_WRITTEN;
    copy->depth = form == STEP_PEELED;
    copy->rank = start->rank;
    for (size_t site = 0; site < list->graph->sites.count; site++) {
        if (is_conditional(list, site))
            start = add_statement(start, "%s = 0;", made_flag(list, site));
    }
    start->next = point_at(list->machine, copy,
                           form == STEP_PEELED ? list->first : list->graph->ops.items[0]);
}

static const char *is_pending(const Worklist *list) {
    return format("%s->%s == %s", list->machine->top, list->machine->kind, list->pending->name);
}

static Code *take_pending(const Worklist *list, Code *last) {
    return pop_frame(list->machine, last, list->pending, list->pending->layout->fields,
                     naming_at(list, 0));
}

static Code *beat_if_due(const Worklist *list, Code *last, unsigned pushed, Code **after_beat) {
    last = add_test(last, runs_out(list->machine, poll_cost(list->machine, pushed, false)),
                    after_beat);
    *after_beat = add_beat(list->machine, *after_beat);
    return last;
}

static Code *add_stream(const Worklist *list, Code *last, Code **after_beat) {
    Machine *machine = list->machine;
    const Symbol *node = list->part->node;
    if (!node || !bits_has(live_at(list->facts, list->first), node->number)) return last;
    const char *name = variable_name(naming_at(list, 0), node);
    *after_beat =
        add_statement(*after_beat, "hbrt_aim_stream(&%s, %s);", stream_name(machine), name);
    // A processor fetches lines in pairs, so one prefetch serves that many bytes of nodes.
    const size_t bytes = machine->unrolled_steps * node->type->element->size;
    for (size_t offset = 0; offset < bytes && offset < 4 * line_pair; offset += line_pair) {
        last = add_statement(last, "HBRT_STREAM(%s, %s, %zu);", stream_name(machine), name, offset);
    }
    return last;
}

static void choose_loop(const Worklist *list, Code *last, Code *plain) {
    if (list->window) {
        add_branch(last, format("hbrt_prefetching(%s)", list->machine->strand), list->window,
                   plain);
    } else {
        last->next = plain;
    }
}

static unsigned pushes_per_step(const Worklist *list) {
    return list->graph->sites.count > 2 ? (unsigned)list->graph->sites.count - 1 : 1;
}

static Code *write_steps(const Worklist *list) {
    Machine *machine = list->machine;
    const unsigned count = machine->unrolled_steps;
    const size_t rank = rank_of(machine, SECTION_SERIAL, list->graph->function, 3);
    Code *poll =
        new_point(format("%s_poll", list->graph->function->name), rank + 2 * (size_t)count);
    Code *next = poll;
    for (unsigned n = count; n; n--) {
        Code *step = new_point(format("%s_step_%u", list->graph->function->name, n),
                               rank + 2 * (size_t)(n - 1));
        Code *pop = new_point(format("%s_pop_%u", list->graph->function->name, n), step->rank + 1);
        step->stands_apart = true;
        Code *popping = add_branch(pop, format("HBRT_UNLIKELY(!(%s))", is_pending(list)),
                                   machine->dispatch, new_point(NULL, pop->rank))
                            ->otherwise;
        take_pending(list, popping)->next = next;
        if (n == 1)
            PUSH(step->comments, "The same, but base cases are folded in at once, and the first "
                                 "call is made without a push.");
        write_step(list, step, pop, next, STEP_PEELED);
        next = step;
    }
    Code *after_beat = NULL;
    Code *last = beat_if_due(list, poll, count * pushes_per_step(list), &after_beat);
    add_stream(list, last, &after_beat)->next = next;
    choose_loop(list, after_beat, next);
    machine->slack = count * pushes_per_step(list) + (list->window ? 2 * WINDOW : 0) + 1;
    return poll;
}

// Calls wait in a ring between being prefetched and being made, so that their misses overlap.
static void write_window(const Worklist *list) {
    Machine *machine = list->machine;
    const Layout *layout = list->pending->layout;
    const Type *counter = builtin_type(TYPE_INTEGER, "unsigned", sizeof(unsigned));
    const char *ring = format("%sring", machine->cycle->unit->prefix);
    const char *in = own(list, "ring_in", counter);
    const char *out = own(list, "ring_out", counter);
    PUSH(machine->variables.declarations, format("%s %s[%d];", machine->frame_type, ring, WINDOW));
    Code *refill = new_point("refill_window", list->window->rank + 1);
    write_step(list, list->window, refill, NULL, STEP_PEELED);

    Code *last = NULL;
    Code *full =
        add_test(refill, format("%s - %s < %d && %s", in, out, WINDOW, is_pending(list)), &last);
    last = take_pending(list, last);
    last = add_statement(last, "HBRT_PREFETCH(%s);",
                         variable_name(naming_at(list, 0), list->part->node));
    last = save_fields(machine, last, format("%s[%s %% %d].", ring, in, WINDOW), layout,
                       layout->fields, naming_at(list, 0));
    add_statement(last, "%s++;", in)->next = refill;

    Code *after_beat = NULL;
    Code *take = new_point("take_from_window", refill->rank + 1);
    last = add_branch(full, format("%s == %s", in, out), machine->dispatch,
                      new_point(NULL, refill->rank))
               ->otherwise;
    beat_if_due(list, last, pushes_per_step(list), &after_beat)->next = take;
    last = add_branch(after_beat, format("hbrt_prefetching(%s)", machine->strand), take,
                      new_point(NULL, refill->rank))
               ->otherwise;
    last = add_statement(last,
                         "while (%s != %s) { %s++; HBRT_COPY(*%s, &%s[--%s %% %d]); %s->%s = %s; }",
                         in, out, machine->top, machine->top, ring, in, WINDOW, machine->top,
                         machine->kind, list->pending->name);
    last->next = machine->dispatch;
    last = load_fields(machine, take, format("%s[%s %% %d].", ring, out, WINDOW), layout,
                       layout->fields, naming_at(list, 0));
    add_statement(last, "%s++;", out)->next = list->window;
}

// Returns where an optimised build goes on instead.
static Code *unless_unoptimised(Code *last, Code *plain) {
    return add_branch(last, "!HBRT_OPTIMISING", plain, new_point(NULL, last->rank))->otherwise;
}

static Code *new_plain_step(const Worklist *list) {
    Machine *machine = list->machine;
    const Function *function = list->graph->function;
    Code *step =
        new_point(format("%s_step", function->name), rank_of(machine, SECTION_SERIAL, function, 2));
    Code *pushed = new_point("pushed", step->rank);
    step->stands_apart = true;
    PUSH(step->comments,
         list->total
             ? "One activation: its own term joins the total, and its calls are pushed, last first."
             : "One activation: its calls are pushed, last first.");
    add_poll(machine, pushed, poll_cost(machine, (unsigned)list->graph->sites.count, false))->next =
        machine->dispatch;
    write_step(list, step, pushed, NULL, STEP_AS_WRITTEN);
    return step;
}

static void write_forks(const Worklist *list, Code *resume) {
    Machine *machine = list->machine;
    const Function *function = list->graph->function;
    const Layout *layout = list->pending->layout;
    const size_t rank = rank_of(machine, SECTION_AHEAD, function, 0);
    const Kind *branch =
        new_kind(machine, format("%s_branch", function->name), NULL,
                 "Promoted: a parallel branch, which logs its total and joins.", rank);
    const Kind *task = new_kind(machine, format("%s_task", function->name), layout,
                                "The other branch: a task that makes the call.", rank);
    const Kind *joined = new_kind(machine, format("%s_joined", function->name), NULL,
                                  "Both have joined: combine their totals.",
                                  rank_of(machine, SECTION_REPLAY, function, 1));

    Code *last = load_fields(machine, task->resume, format("%s->", machine->top), layout,
                             layout->fields, naming_at(list, 0));
    add_statement(last, "%s->%s = %s;", machine->top, machine->kind, branch->name)->next = resume;

    last = add_statement(branch->resume, "%s--;", machine->top);
    if (list->total) last = add_statement(last, "HBRT_LOG(%s, %s);", machine->strand, list->total);
    last->next = machine->join;

    last = add_statement(joined->resume, "%s--;", machine->top);
    if (list->total) {
        last = add_statement(last, "HBRT_REPLAY(%s, %s);", machine->strand, list->total);
        last = fold_from_log(machine, last, list->fold, list->total_type, list->total);
    }
    add_statement(last, "hbrt_end_replay(%s);", machine->strand)->next = machine->dispatch;

    Code *other_kind = NULL;
    machine->promotion = new_point(NULL, 0);
    last = add_test(machine->promotion,
                    format("%s->%s != %s", machine->frame, machine->kind, list->pending->name),
                    &other_kind);
    add_exit(other_kind, "return 0;");
    write_spawn(machine, add_statement(last, "HBRT_COPY(%s, %s);", machine->task, machine->frame),
                task, joined, branch, "0, 0");
}

static void find_made_calls(Worklist *list) {
    const Ops ops = list->graph->ops;
    list->surely_made = NEW_ARRAY(Bits, ops.count);
    list->maybe_made = NEW_ARRAY(Bits, ops.count);
    EACH (op, ops) {
        EACH (before, op->predecessors) {
            Bits sure = {0};
            bits_assign(&sure, list->surely_made[before->number]);
            if (before->kind == OP_CALL) bits_add(&sure, before->site->number);
            if (before_index) bits_keep_common(&sure, list->surely_made[op->number]);
            list->surely_made[op->number] = sure;
            bits_add_all(&list->maybe_made[op->number], list->maybe_made[before->number]);
            if (before->kind == OP_CALL)
                bits_add(&list->maybe_made[op->number], before->site->number);
        }
    }
}

// Where base cases are told by branches alone, with one way past them, a step can start there.
static const Op *first_of_step(const Worklist *list) {
    const Op *entry = list->graph->ops.items[0];
    const Op *past = NULL;
    LIST(const Op *) reached = {0};
    PUSH(reached, entry);
    EACH (op, reached) {
        if (!bits_has(list->base_cases, op->number)) {
            if (past && past != op) return entry;
            past = op;
        } else if (!bits_empty(changes_of(list->facts, op)) || reached.count > MAX_UNROLLED_OPS) {
            return entry;
        } else {
            EACH (successor, op->successors) PUSH(reached, successor);
        }
    }
    return past ? past : entry;
}

static void choose_optimisations(Worklist *list) {
    Machine *machine = list->machine;
    const Function *function = list->graph->function;
    const bool *disabled = machine->switches->disabled;
    size_t size = 0;
    EACH (op, list->graph->ops) size += op->kind != OP_NOTHING;
    const bool is_small =
        size <= MAX_UNROLLED_OPS &&
        !(function->summary->traits & (EFFECT_LONG | EFFECT_UNSEEN | EFFECT_ALLOCATES));
    machine->unrolled_steps =
        is_small && list->graph->sites.count <= 2 && !disabled[OPTIMISE_UNROLL] ? UNROLLED_STEPS
                                                                                : 1;
    // The window makes calls in another order than the serial program's.
    machine->prefetches = list->part->node && is_small && list->graph->sites.count > 1 &&
                          !(function->summary->traits & EFFECT_ORDERED);
    if (!disabled[OPTIMISE_PEEL])
        list->base_cases = arithmetic_base_case_ops(&machine->plan->peeling, function);
    list->part->is_peeled = bits_has(list->base_cases, 0);
    list->first = first_of_step(list);
}

static void start_total(Worklist *list) {
    const Accumulation *accumulation = &list->machine->plan->accumulation;
    const Type *result = list->graph->function->result;
    if (result->kind == TYPE_VOID) return;
    list->fold = accumulation->fold;
    list->total_type = total_type(list->fold, result);
    list->total = format("%stotal", list->machine->cycle->unit->prefix);
    PUSH(list->machine->variables.declarations,
         format("%s = %s;", declaration(list->total_type, list->total), identity(list)));
}

void write_worklist(Machine *machine) {
    Part *part = &machine->parts[0];
    const Function *function = part->function;
    Worklist *list = machine->worklist = NEW(Worklist);
    *list = (Worklist){
        .machine = machine, .part = part, .graph = function->graph, .facts = part->facts};
    Symbols fields = {0};
    EACH (parameter, list->graph->parameters) {
        if (!is_invariant(list->facts, parameter)) PUSH(fields, parameter);
    }
    Strings calls = {0};
    EACH (site, list->graph->sites) PUSH(calls, describe_site(site));
    list->pending = new_kind(machine, format("%s_pending_%s", function->name, function->name),
                             new_layout(machine, "call", fields),
                             format("Not started yet: %s.", join(calls, ", or ")),
                             rank_of(machine, SECTION_SERIAL, function, 1));
    part->refused = list->pending;
    add_spilled_kind(machine, part, list->pending->resume->rank);
    start_total(list);
    find_made_calls(list);
    choose_optimisations(list);
    if (machine->prefetches) {
        list->window = new_point(format("%s_prefetching", function->name),
                                 rank_of(machine, SECTION_SERIAL, function, MAX_OPERATIONS));
        list->window->stands_apart = true;
        PUSH(list->window->comments, "The same step, for nodes that are scattered in memory. The "
                                     "runtime picks by the time per step.");
        write_window(list);
    }

    Code *resume = new_point(format("%s_resume", function->name), list->pending->resume->rank);
    Code *steps = write_steps(list);
    Code *plain = new_plain_step(list);
    choose_loop(list, unless_unoptimised(resume, plain), steps);
    take_pending(list, list->pending->resume)->next = resume;
    Code *called = load_arguments(machine, part->started->resume, part, naming_at(list, 0));
    test_base_case(list, 0, unless_unoptimised(called, plain), machine->dispatch, resume);
    finish_call(machine, part,
                list->total && !same_type(list->total_type, function->result)
                    ? format("(%s)%s", declaration(function->result, ""), list->total)
                    : list->total);
    if (machine->forks) write_forks(list, resume);
}
