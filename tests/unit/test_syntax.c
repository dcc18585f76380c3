// Tokens, types and macro expansion.
#include "front/read.h"
#include "passes.h"
#include "syntax/macros.h"

static const char *tokens_of(const char *text) {
    const Tokens tokens = tokenize(text, strlen(text));
    Strings words = {0};
    EACH (token, tokens) PUSH(words, token.text);
    return join(words, "|");
}

TEST(tokens_are_cut_as_the_preprocessor_cuts_them) {
    assert_string_equal(tokens_of("a+++b>>=1e+5f"), "a|++|+|b|>>=|1e+5f");
    assert_string_equal(tokens_of("L\"a\\\"b\" 'c' 1'000"), "L\"a\\\"b\"|'c'|1'000");
    assert_string_equal(tokens_of("a/* x */b// y\nc"), "a|b|c");
    assert_string_equal(tokens_of("<% a<:0:> %>"), "{|a|[|0|]|}");
}

TEST(a_backslash_joins_lines_anywhere) {
    assert_string_equal(tokens_of("re\\\nturn -\\\r\n> x // a \\\n b\nc"), "return|->|x|c");
}

TEST(line_ends_of_each_kind_count_once) { assert_int_equal(count_line_ends("a\nb\r\nc\rd", 8), 3); }

// The expansion of the last invocation in a file.
static const char *expansion_of(const char *text) {
    const Unit *unit = read_unit((Input){.source = source_of(text)});
    assert_non_null(unit);
    return tokens_of(expand_invocation(unit, LAST(unit->invocations)));
}

TEST(inner_macros_are_kept_unless_that_changes_the_meaning) {
    assert_string_equal(
        expansion_of("#define N 7\n#define F(x) {x, sizeof #x, x##1}\nint N1, b[] = {0};\n"
                     "void f(void) { long a[] = F(N); }"),
        "{|N|,|sizeof|\"N\"|,|N1|}");
    assert_string_equal(
        expansion_of("#define N 7\n#define Q(x) #x\n#define F(x) Q(x)\nchar a[] = F(N);"),
        "Q|(|7|)");
    assert_string_equal(expansion_of("#define TWO 1, 2\n#define G(a, b) a + b\n#define F(x) G(x)\n"
                                     "int a = F(TWO);"),
                        "1|+|2");
}

TEST(empty_variable_arguments_take_their_comma_with_them) {
    assert_string_equal(expansion_of("#define F(a, ...) {a, ##__VA_ARGS__}\nint a[] = F(1);"),
                        "{|1|}");
    assert_string_equal(
        expansion_of("#define F(a, ...) {a __VA_OPT__(, (__VA_ARGS__))}\nint a[] = F(1, 2);"),
        "{|1|,|(|2|)|}");
}

TEST(a_macro_does_not_expand_again_when_its_expansion_is_read) {
    assert_string_equal(
        expansion_of("int g(int, int);\n#define g(x) g(x, 1)\nint f(void) { return g(2); }"),
        "(|g|)|(|2|,|1|)");
}

TEST(an_alias_takes_the_arguments_after_it) {
    assert_string_equal(expansion_of("#define F(x) (x + 1)\n#define G F\nint a = G(2);"),
                        "F|(|2|)");
}

TEST(system_macros_inside_an_expansion_are_left_to_the_compiler) {
    assert_string_equal(
        expansion_of("#include <stddef.h>\n#define F(x) (x ? NULL : NULL)\nvoid *a = F(1);"),
        "(|1|?|NULL|:|NULL|)");
}

TEST(the_definition_in_force_is_the_one_used) {
    assert_string_equal(expansion_of("int B;\n#define B 1\n#undef B\n#define A (B)\nint f(void) { "
                                     "return A; }\n#define B 2\n"),
                        "(|B|)");
}

static const char *redeclared(const char *parameter) {
    const Unit *unit = read_unit(
        (Input){.source = source_of(format("typedef const int fixed; void f(%s) {}", parameter))});
    read_body(unit->functions.items[0]);
    return declaration(unit->functions.items[0]->parameters.items[0]->type->writable, "x");
}

TEST(types_are_declared_again_without_their_top_const) {
    assert_string_equal(redeclared("const char *const p"), "const char *x");
    assert_string_equal(redeclared("fixed p"), "int x");
    assert_string_equal(redeclared("fixed *p"), "fixed *x");
    assert_string_equal(redeclared("int p[3][4]"), "int (*x)[4]");
    assert_string_equal(redeclared("int *p(char, ...)"), "int *(*x)(char, ...)");
    assert_string_equal(redeclared("char *const *p"), "char *const *x");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tokens_are_cut_as_the_preprocessor_cuts_them),
        cmocka_unit_test(a_backslash_joins_lines_anywhere),
        cmocka_unit_test(line_ends_of_each_kind_count_once),
        cmocka_unit_test(inner_macros_are_kept_unless_that_changes_the_meaning),
        cmocka_unit_test(empty_variable_arguments_take_their_comma_with_them),
        cmocka_unit_test(a_macro_does_not_expand_again_when_its_expansion_is_read),
        cmocka_unit_test(an_alias_takes_the_arguments_after_it),
        cmocka_unit_test(system_macros_inside_an_expansion_are_left_to_the_compiler),
        cmocka_unit_test(the_definition_in_force_is_the_one_used),
        cmocka_unit_test(types_are_declared_again_without_their_top_const),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
