// Frames, overlap and optimisations, as --explain and --dump report them.
#include "passes.h"

// A function that writes `n->v`, with this code between its two calls.
static const char *between(const char *code) {
    const Transformed result = transformed(
        format("HB_PARALLEL double f(node *n) { if (!n) return 0; double x = 0, a = f(n->l);\n%s\n"
               "double b = f(n->r); n->v = 1; return a + b + x; }",
               code),
        (Options){.dump = DUMP_CPS});
    return text_string(&result.dump);
}

TEST(a_frame_holds_only_what_is_live) {
    const char *text = explained(
        "HB_PARALLEL double f(node *n, int depth, int scale) { if (!n) return scale;\n"
        "double a = f(n->l, depth + 1, scale), b = f(n->r, depth, scale); return a - b; }");
    assert_holds(text, "frame of 16 bytes: depth, n\n");
    assert_holds(text, "frame of 16 bytes: a\n");
    assert_holds(text, "'scale' is the same in every call");
}

TEST(a_tail_call_takes_no_frame_unless_a_local_must_outlive_it) {
    assert_holds(explained("HB_ITERATIVE int f(node *n) { n->v++; return n->l ? f(n->l) : 0; }"),
                 "is a tail call");
    assert_lacks(explained("HB_ITERATIVE int f(int *p) { int q = *p - 1; return q ? f(&q) : 0; }"),
                 "is a tail call");
}

TEST(a_read_of_what_the_earlier_call_writes_waits_for_the_replay) {
    assert_holds(between("x = n->l->v;"), "x = n->l->v  [replayed]");
}

TEST(a_read_of_what_the_later_call_writes_runs_before_it) {
    assert_holds(between("x = n->r->v;"), "x = n->r->v  [runs ahead]");
}

TEST(a_read_of_what_both_calls_write_keeps_them_apart) {
    assert_lacks(between("x = n->l->v + n->r->v;"), "[runs ahead]");
}

TEST(a_branch_on_a_result_is_skipped_only_if_it_rejoins) {
    assert_holds(between("if (a < 0) goto skip; x = a; skip:;"), "x = a  [replayed]");
    assert_lacks(between("if (a < 0) return a;"), "[runs ahead]");
}

static const char *storing_from(const char *index) {
    return explained(format("HB_PARALLEL node *f(node *n) { for (int i = 1; i < n->count; i++)\n"
                            "n->kids[i] = f(n->kids[%s]); return n; }",
                            index));
}

TEST(a_stored_result_that_the_next_iteration_reads_keeps_the_loop_serial) {
    assert_holds(storing_from("i"), "promoted by halves");
    assert_holds(storing_from("i - 1"), "stays serial");
}

TEST(a_link_back_up_is_not_taken_to_lead_elsewhere) {
    assert_holds(explained("HB_PARALLEL int f(node *n) { if (!n) return 0;\n"
                           "n->size = f(n->l); return f(n->r) ^ (n->up ? n->up->size : 0); }"),
                 "stays serial");
}

TEST(a_race_is_seen_through_a_helper_and_through_equal_arguments) {
    assert_holds(
        explained("static void put(int *at, int v) { *at = v; }\n"
                  "HB_PARALLEL void f(node *n, int *path, int depth) { if (!n) return;\n"
                  "put(path + depth, n->v); f(n->l, path, depth + 1); f(n->r, path, depth + 1); }"),
        "shared effect on line 2 in 'put', on what 'path' leads to");
}

static const char *folding(const char *type, const char *value) {
    return explained(format(
        "HB_PARALLEL %s f(node *n) { if (!n) return 1; %s a = f(n->l), b = f(n->r); return %s; }",
        type, type, value));
}

TEST(exact_folds_are_accumulated) {
    assert_holds(folding("long", "a + b - n->v"), "combined with +");
    assert_holds(folding("unsigned", "a * 3 * b"), "combined with *");
    assert_holds(folding("int", "a < b ? a : b"), "combined with min");
}

TEST(other_folds_keep_their_order) {
    assert_lacks(folding("double", "a + b"), "accumulate");
    assert_lacks(folding("short", "a + b"), "accumulate");
    assert_lacks(folding("long", "a - b"), "accumulate");
    assert_lacks(folding("long", "a + a + b"), "accumulate");
    assert_lacks(folding("long", "(a + b) * 2"), "accumulate");
    assert_lacks(folding("long", "(int)a + b"), "accumulate");
    assert_lacks(folding("long", "n->v ? a : a + b"), "accumulate");
}

TEST(a_loop_keeps_totals_per_range_only_for_integers) {
    assert_holds(explained("long f(int *a, int n) { long s = 0; HB_FOR (int i = 0; i < n; i++) s "
                           "+= a[i]; return s; }"),
                 "each keeps its own 's'");
    assert_lacks(explained("float f(int *a, int n) { float s = 0; HB_FOR (int i = 0; i < n; i++) s "
                           "+= a[i]; return s; }"),
                 "each keeps its own");
}

// Not a case, because no one attribute of this kind works with every compiler and processor.
TEST(attributes_that_steer_the_compiler_follow_the_code) {
    const Transformed result = transformed(
        "#define WRAPPING __attribute__((cold, optimize(\"wrapv\")))\n"
        "HB_PARALLEL WRAPPING __attribute__((no_sanitize(\"address\"))) int f(node *n) { "
        "return n ? f(n->l) - f(n->r) : 1; }",
        (Options){.no_line = true});
    const char *attributes =
        "__attribute__((optimize(\"wrapv\")))\n__attribute__((no_sanitize(\"address\")))\n";
    assert_holds(text_string(&result.code), format("%sstatic void hb_f_run(", attributes));
    assert_holds(text_string(&result.code), format("%sstatic int hb_f_promote(", attributes));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_holds_only_what_is_live),
        cmocka_unit_test(a_tail_call_takes_no_frame_unless_a_local_must_outlive_it),
        cmocka_unit_test(a_read_of_what_the_earlier_call_writes_waits_for_the_replay),
        cmocka_unit_test(a_read_of_what_the_later_call_writes_runs_before_it),
        cmocka_unit_test(a_read_of_what_both_calls_write_keeps_them_apart),
        cmocka_unit_test(a_branch_on_a_result_is_skipped_only_if_it_rejoins),
        cmocka_unit_test(a_stored_result_that_the_next_iteration_reads_keeps_the_loop_serial),
        cmocka_unit_test(a_link_back_up_is_not_taken_to_lead_elsewhere),
        cmocka_unit_test(a_race_is_seen_through_a_helper_and_through_equal_arguments),
        cmocka_unit_test(exact_folds_are_accumulated),
        cmocka_unit_test(other_folds_keep_their_order),
        cmocka_unit_test(a_loop_keeps_totals_per_range_only_for_integers),
        cmocka_unit_test(attributes_that_steer_the_compiler_follow_the_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
