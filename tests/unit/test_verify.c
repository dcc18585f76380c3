// Each test damages a sound graph or result in one way, and the verifier must name the invariant.
#include "analysis/verify.h"
#include "driver/rounds.h"
#include "front/read.h"
#include "optimise/plan.h"
#include "passes.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static const char program[] = "typedef struct node { int v; struct node *l, *r; } node;\n"
                              "double f(node *n, int k) {\n"
                              "    if (!n) return 0;\n"
                              "    double a = f(n->l, k);\n"
                              "    int read = n->v;\n"
                              "    if (a > 1) { a = 1; if (k) goto next; a = 2; next:; }\n"
                              "    double b = f(n->r, k);\n"
                              "    for (int i = 0; i < k; i++) b += f(0, k);\n"
                              "    return a - b + read;\n"
                              "}\n";

// The facts, with tables that a test can write.
typedef struct {
    Graph *graph;
    FunctionFacts facts;
    Dataflow dataflow;
    Roles roles;
    Slices slices;
    Forks forks;
    OpFlow *op_flows;
    SiteFlow *site_flows;
    OpRole *op_roles;
    OpSlice *op_slices;
    SiteForks *site_forks;
} Subject;

#define COPY_OF(items, count)                                                                      \
    memcpy(arena_allocate((count) * sizeof *(items)), items, (count) * sizeof *(items))

static Subject *new_subject(void) {
    Options options = {0};
    PUSH(options.selection.parallel_names, "f");
    Unit *unit = read_unit((Input){.source = source_of(program)});
    assert_non_null(unit);
    Cycle *cycle = lower_in_rounds(unit, &options).cycles.items[0];
    const FunctionFacts *facts =
        plan_cycle(cycle, &options.switches, (Findings){0})->facts.items[0];
    Graph *graph = cycle->functions.items[0]->graph;

    Subject *subject = NEW(Subject);
    *subject = (Subject){.graph = graph, .facts = *facts, .dataflow = *facts->dataflow};
    subject->dataflow.ops = subject->op_flows = COPY_OF(facts->dataflow->ops, graph->ops.count);
    subject->dataflow.sites = subject->site_flows =
        COPY_OF(facts->dataflow->sites, graph->sites.count);
    subject->roles.ops = subject->op_roles = COPY_OF(facts->roles->ops, graph->ops.count);
    subject->slices.ops = subject->op_slices = COPY_OF(facts->slices->ops, graph->ops.count);
    subject->forks.sites = subject->site_forks = COPY_OF(facts->forks->sites, graph->sites.count);
    subject->facts.dataflow = &subject->dataflow;
    subject->facts.roles = &subject->roles;
    subject->facts.slices = &subject->slices;
    subject->facts.forks = &subject->forks;
    return subject;
}

static Op *op_at(const Subject *subject, unsigned line, OpKind kind) {
    EACH (op, subject->graph->ops) {
        if (op->location.line == line && op->kind == kind) return op;
    }
    fail_msg("no such operation on line %u", line);
    abort();
}

static Violation first_violation(const Subject *subject) {
    Violation violation = check_graph(subject->graph);
    if (!violation.invariant) violation = check_dataflow(&subject->facts);
    return violation.invariant ? violation : check_overlap(&subject->facts);
}

static void assert_breaks(const Subject *subject, const char *invariant) {
    const char *broken = first_violation(subject).invariant;
    assert_holds(broken ? broken : "nothing is broken", invariant);
}

TEST(what_the_passes_make_is_sound) { assert_null(first_violation(new_subject()).invariant); }

TEST(numbers_must_follow_the_list) {
    Subject *subject = new_subject();
    op_at(subject, 4, OP_CALL)->number++;
    assert_breaks(subject, "numbered in order");
}

TEST(a_branch_must_have_both_arms) {
    Subject *subject = new_subject();
    op_at(subject, 3, OP_BRANCH)->otherwise = NULL;
    assert_breaks(subject, "edges of its kind");
}

TEST(an_assignment_must_have_a_target) {
    Subject *subject = new_subject();
    op_at(subject, 5, OP_SET)->target = NULL;
    assert_breaks(subject, "node and target of its kind");
}

TEST(an_edge_must_stay_in_the_graph) {
    Subject *subject = new_subject();
    op_at(subject, 4, OP_CALL)->next = NEW(Op);
    assert_breaks(subject, "within the graph");
}

TEST(an_edge_must_be_among_the_successors) {
    Subject *subject = new_subject();
    op_at(subject, 4, OP_CALL)->next = op_at(subject, 7, OP_CALL);
    assert_breaks(subject, "targets of the edges");
}

TEST(an_edge_must_be_known_at_both_ends) {
    Subject *subject = new_subject();
    op_at(subject, 4, OP_CALL)->next->predecessors.count = 0;
    assert_breaks(subject, "mirror");
}

TEST(no_other_operation_may_hold_a_call) {
    Subject *subject = new_subject();
    op_at(subject, 5, OP_SET)->node = op_at(subject, 4, OP_CALL)->node;
    assert_breaks(subject, "an operation of its own");
}

TEST(a_call_must_have_its_site) {
    Subject *subject = new_subject();
    op_at(subject, 4, OP_CALL)->site = NULL;
    assert_breaks(subject, "have sites");
}

TEST(a_loop_may_have_no_gap) {
    Subject *subject = new_subject();
    op_at(subject, 8, OP_CALL)->loop = NULL;
    assert_breaks(subject, "without a gap");
}

TEST(no_operation_may_be_unreachable) {
    Subject *subject = new_subject();
    Op *stray = NEW(Op);
    *stray = (Op){.kind = OP_RETURN, .number = subject->graph->ops.count};
    PUSH(subject->graph->ops, stray);
    assert_breaks(subject, "reachable");
}

TEST(liveness_must_solve_its_equations) {
    Subject *subject = new_subject();
    subject->op_flows[op_at(subject, 5, OP_SET)->number].live = (Bits){0};
    assert_breaks(subject, "what is live is");
}

TEST(a_frame_must_hold_all_that_is_live) {
    Subject *subject = new_subject();
    subject->site_flows[0].saved.count--;
    assert_breaks(subject, "saves all that is live");
}

TEST(a_parameter_that_changes_is_not_invariant) {
    Subject *subject = new_subject();
    PUSH(subject->dataflow.invariants, subject->graph->parameters.items[0]);
    assert_breaks(subject, "passed on unchanged");
}

TEST(a_result_may_not_be_used_early) {
    Subject *subject = new_subject();
    subject->op_roles[op_at(subject, 6, OP_BRANCH)->number].role = ROLE_EARLY;
    assert_breaks(subject, "yet to produce");
}

TEST(a_late_branch_must_rejoin) {
    Subject *subject = new_subject();
    subject->op_roles[op_at(subject, 6, OP_BRANCH)->number].rejoin = NULL;
    assert_breaks(subject, "a late branch rejoins");
}

TEST(an_arm_of_a_late_branch_must_be_late) {
    Subject *subject = new_subject();
    subject->op_roles[op_at(subject, 6, OP_BRANCH)->next->number].role = ROLE_EARLY;
    assert_breaks(subject, "all is late between");
}

TEST(a_read_that_the_replay_needs_must_be_logged) {
    Subject *subject = new_subject();
    subject->op_slices[op_at(subject, 5, OP_SET)->number].logged = (Bits){0};
    assert_breaks(subject, "recomputed or logged");
}

TEST(the_replay_may_not_read_memory_again) {
    Subject *subject = new_subject();
    subject->op_slices[op_at(subject, 5, OP_SET)->number].runs_in_replay = true;
    assert_breaks(subject, "only what is repeatable");
}

TEST(what_is_logged_must_run_ahead) {
    Subject *subject = new_subject();
    subject->op_slices[op_at(subject, 5, OP_SET)->number].runs_ahead = false;
    assert_breaks(subject, "an early operation runs ahead");
}

TEST(a_range_must_be_of_a_loop_around_the_site) {
    Subject *subject = new_subject();
    PUSH(subject->site_forks[0].ranges, subject->graph->loops.items[0]);
    assert_breaks(subject, "loops around it");
}

TEST(a_violation_ends_the_run_and_says_where) {
    const Subject *subject = new_subject();
    op_at(subject, 7, OP_CALL)->site = NULL;
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(fflush(NULL), 0);
    const pid_t child = fork();
    if (!child) {
        if (dup2(ends[1], STDERR_FILENO) >= 0)
            stop_on_violation(subject->graph, check_graph(subject->graph));
        _exit(0);
    }
    assert_int_equal(close(ends[1]), 0);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), 1);
    char said[1024] = {0};
    assert_true(read(ends[0], said, sizeof said - 1) > 0);
    assert_int_equal(close(ends[0]), 0);
    assert_holds(said, "test.c:7:");
    assert_holds(said, "internal error in 'f'");
    assert_holds(said, "have sites");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_the_passes_make_is_sound),
        cmocka_unit_test(numbers_must_follow_the_list),
        cmocka_unit_test(a_branch_must_have_both_arms),
        cmocka_unit_test(an_assignment_must_have_a_target),
        cmocka_unit_test(an_edge_must_stay_in_the_graph),
        cmocka_unit_test(an_edge_must_be_among_the_successors),
        cmocka_unit_test(an_edge_must_be_known_at_both_ends),
        cmocka_unit_test(no_other_operation_may_hold_a_call),
        cmocka_unit_test(a_call_must_have_its_site),
        cmocka_unit_test(a_loop_may_have_no_gap),
        cmocka_unit_test(no_operation_may_be_unreachable),
        cmocka_unit_test(liveness_must_solve_its_equations),
        cmocka_unit_test(a_frame_must_hold_all_that_is_live),
        cmocka_unit_test(a_parameter_that_changes_is_not_invariant),
        cmocka_unit_test(a_result_may_not_be_used_early),
        cmocka_unit_test(a_late_branch_must_rejoin),
        cmocka_unit_test(an_arm_of_a_late_branch_must_be_late),
        cmocka_unit_test(a_read_that_the_replay_needs_must_be_logged),
        cmocka_unit_test(the_replay_may_not_read_memory_again),
        cmocka_unit_test(what_is_logged_must_run_ahead),
        cmocka_unit_test(a_range_must_be_of_a_loop_around_the_site),
        cmocka_unit_test(a_violation_ends_the_run_and_says_where),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
