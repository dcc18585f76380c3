#include "driver/depfile.h"
#include "driver/flag_files.h"
#include "driver/options.h"
#include "front/flags.h"
#include "unit.h"

static Options parsed(const char *command) {
    Options options = {0};
    assert_true(parse_options(split_words(command), &options));
    return options;
}

TEST(values_are_joined_or_apart) {
    const Options options = parsed("--stage tasks --dump=frames -oout.c -I x -Iy --parallel=f "
                                   "--parallel g --iterative h -fno-unroll a.c -- -o -w");
    assert_string_equal(options.input, "a.c");
    assert_string_equal(options.output, "out.c");
    assert_int_equal(options.switches.stage, STAGE_TASKS);
    assert_int_equal(options.dump, DUMP_FRAMES);
    assert_int_equal(options.warnings, WARNINGS_SHOWN);
    assert_string_equal(join(options.compiler_flags, " "), "-Ix -Iy -o -w");
    assert_string_equal(join(options.selection.parallel_names, " "), "f g");
    assert_string_equal(join(options.selection.iterative_names, " "), "h");
    assert_false(options.selection.iterative_all);
    for (int i = 0; i < OPTIMISATION_COUNT; i++)
        assert_int_equal(options.switches.disabled[i], i == OPTIMISE_UNROLL);
}

TEST(bad_usage_is_refused) {
    static const char *const commands[] = {
        "a.c -pthread",  "a.c -o x -o y", "a.c -o -- -O2",  "a.c --dump=",
        "a.c --stages=", "a.c -MD",       "a.c -MP -o x.c", "a.c -MD -o x.d",
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        Options options = {0};
        assert_false(parse_options(split_words(commands[i]), &options));
    }
}

static const char *depfile_for(const char *command) {
    const Options options = parsed(command);
    const Text text = depfile_text(&options.depfile, options.input, split_words("'$ #.h'"));
    return format("%s|%s", options.depfile.path, text_string(&text));
}

TEST(depfiles_follow_gcc) {
    assert_string_equal(depfile_for("a.c -MD -o 'x.y/b c.c'"),
                        "x.y/b c.d|x.y/b\\ c.c: a.c \\\n  $$\\ \\#.h\n");
    assert_string_equal(depfile_for("a.c -MF d -MT $t -MQ $q -MP"),
                        "d|$t $$q: a.c \\\n  $$\\ \\#.h\n\n$$\\ \\#.h:\n");
    assert_string_equal(escaped_for_make("a\\b\\ c"), "a\\b\\\\\\ c");
}

TEST(words_split_as_in_a_response_file) {
    assert_string_equal(join(split_words(" a\\ b \"c 'd\"e\n'' f\\"), "|"), "a b|c 'de||f\\");
}

TEST(a_written_response_file_reads_back) {
    const Strings words = split_command("'a\\b' \"c\\d\\\"\" '' \"e' f\"");
    assert_string_equal(join(words, "|"), "a\\b|c\\d\"||e' f");
    assert_string_equal(join(split_words(response_file_text(words)), "|"), join(words, "|"));
}

TEST(a_cross_compiler_is_known_by_its_name) {
    static const char *const cases[][2] = {
        {"icecc /opt/a-b-gcc/arm-none-eabi-gcc -c", "arm-none-eabi"},
        {"hbgen -w --cc x86_64-w64-mingw32-gcc-12-posix", "x86_64-w64-mingw32"},
        {"aarch64-linux-android21-clang a.c", "aarch64-linux-android21"},
        {"musl-gcc my-own-cc.c", "none"},
        {"clang-19 -o a-b-cc", "none"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *target = target_in_name(split_words(cases[i][0]));
        assert_string_equal(target ? target : "none", cases[i][1]);
    }
}

static const char *kept_of(const char *command, const char *directory) {
    return join(meaningful_flags(split_words(command), directory), " ");
}

TEST(only_flags_that_change_meaning_are_kept) {
    assert_string_equal(kept_of("cc -c a.c -o a.o -Wall -g -fipa-pta -MD -Xlinker -melf", NULL),
                        "");
    assert_string_equal(kept_of("-D A -Wp,-DB,-UC -fno-signed-char -m32 -target t -O2", NULL),
                        "-DA -fno-signed-char -m32 --target=t -O2 -DB -UC");
    assert_string_equal(kept_of("-o -DA -MT -O2 --std c99 --unsigned-char --machine-avx", NULL),
                        "-std=c99 -funsigned-char -mavx");
    assert_string_equal(kept_of("-Xclang -include-pch -Xclang a.pch -fopenmp -I", NULL),
                        "-D_OPENMP=201511");
}

TEST(relative_paths_start_at_the_compilers_folder) {
    const char *kept = kept_of("-I a -I/b -I=/c --sysroot d -include stdio.h -DE=f", "/build");
    assert_string_equal(kept, "-I/build/a -I/b -I=/c --sysroot=/build/d -includestdio.h -DE=f");
    assert_string_equal(kept_of(kept, NULL), kept);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_joined_or_apart),
        cmocka_unit_test(bad_usage_is_refused),
        cmocka_unit_test(depfiles_follow_gcc),
        cmocka_unit_test(words_split_as_in_a_response_file),
        cmocka_unit_test(a_written_response_file_reads_back),
        cmocka_unit_test(a_cross_compiler_is_known_by_its_name),
        cmocka_unit_test(only_flags_that_change_meaning_are_kept),
        cmocka_unit_test(relative_paths_start_at_the_compilers_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
