#include "views/builds.h"

#include "support/arena.h"
#include "syntax/macros.h"
#include "views/probe.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// A choice that would make more builds is not varied, and the guards answer for it.
enum { MAX_BUILDS = 4096 };
enum { OLDEST_GCC = 5, USUAL_GCC = 12, NEWEST_GCC = 18, LAST_GCC_MINOR = 5 };
enum { OLDEST_CLANG = 9, NEWEST_CLANG = 26 };
enum { COMMON_DISTANCE = 2, GUESS_DISTANCE = 3, RARE_DISTANCE = 8 };

static const char gcc_names[] = "__GNUC__ __GNUC_MINOR__ __GNUC_PATCHLEVEL__";
static const char clang_names[] =
    "__clang__ __llvm__ __clang_major__ __clang_minor__ __clang_patchlevel__ __clang_version__ "
    "__has_warning __is_identifier __has_declspec_attribute";

static const struct {
    const char *name;
    int first_gcc;
} queries[] = {{"__has_builtin", 10},
               {"__has_attribute", 5},
               {"__has_c_attribute", 11},
               {"__has_feature", 14},
               {"__has_extension", 14}};

// Builtins and attributes whose presence need not be varied, without underscores and widths.
static const char in_both_compilers[] =
    "expect unreachable trap prefetch assume_aligned constant_p types_compatible_p choose_expr "
    "offsetof alloca memcpy memset bswap clz clzl clzll ctz ctzl ctzll ffs ffsl ffsll popcount "
    "popcountl popcountll parity add_overflow sub_overflow mul_overflow expect_with_probability "
    "always_inline noinline flatten unused used pure const noreturn cold hot aligned packed "
    "may_alias nonnull returns_nonnull malloc format warn_unused_result visibility deprecated "
    "cleanup weak fallthrough";
static const char only_in_clang[] =
    "assume unpredictable rotateleft rotateright bitreverse debugtrap readcyclecounter "
    "memcpy_inline nontemporal_load nontemporal_store optnone minsize nodebug overloadable";

// Macros that a flag defines or leaves undefined.
static const struct {
    const char *name, *value;
    unsigned distance;
} switches[] = {{"__OPTIMIZE__", "1", COMMON_DISTANCE},
                {"__NO_INLINE__", "1", COMMON_DISTANCE},
                {"__OPTIMIZE_SIZE__", "1", RARE_DISTANCE},
                {"__STRICT_ANSI__", "1", RARE_DISTANCE},
                {"__SANITIZE_ADDRESS__", "1", RARE_DISTANCE},
                {"__SANITIZE_THREAD__", "1", RARE_DISTANCE},
                {"_FORTIFY_SOURCE", "2", RARE_DISTANCE},
                {"__PIC__", "2", RARE_DISTANCE},
                {"__pic__", "2", RARE_DISTANCE},
                {"__PIE__", "2", RARE_DISTANCE},
                {"__pie__", "2", RARE_DISTANCE}};

typedef struct {
    const Program *program;
    const Slice *slice;
    Builds builds;
} Chooser;

static const char *disguised_name(const char *name) {
    char *copy = memcpy(arena_allocate(strlen(name) + 1), name, strlen(name));
    char *letter = copy + strspn(copy, "_");
    const int first = (unsigned char)*letter;
    *letter = (char)(isupper(first) ? tolower(first) : toupper(first));
    return copy;
}

static const char *replace_words(const char *text, Strings names, bool is_disguised) {
    char *copy = memcpy(arena_allocate(strlen(text) + 1), text, strlen(text));
    EACH (name, names) {
        const char *from = is_disguised ? disguised_name(name) : name;
        const char *to = disguised_name(from);
        const size_t length = strlen(name);
        for (char *at = strstr(copy, from); at; at = strstr(at + 1, from)) {
            if ((at == copy || !is_word_character(at[-1])) && !is_word_character(at[length]))
                memmove(at, to, length);
        }
    }
    return copy;
}

const char *disguise(const Builds *builds, const char *text) {
    return replace_words(text, builds->disguised, false);
}

const char *undisguise(const Builds *builds, const char *text) {
    return replace_words(text, builds->disguised, true);
}

static Strings words_of(const char *list) {
    const Tokens tokens = tokenize(list, strlen(list));
    Strings words = {0};
    EACH (token, tokens) PUSH(words, token.text);
    return words;
}

static bool asks(const Chooser *chooser, const char *names) {
    const Strings words = words_of(names);
    EACH (word, words) {
        if (map_get(&chooser->slice->has_word, word)) return true;
    }
    return false;
}

// The first definition of all, if the compiler or its command line made it.
static const Macro *told_macro(const Chooser *chooser, const char *name) {
    const Macro *macro = macro_at(chooser->program->unit, name, 0);
    return macro && !has_active_definition(chooser->program, name) ? macro : NULL;
}

static long told_number(const Chooser *chooser, const char *name) {
    const Macro *macro = told_macro(chooser, name);
    return macro && macro->body.count ? strtol(macro->body.items[0].text, NULL, 10) : 0;
}

static const char *defining(const char *name, const char *value) {
    return format("#define %s %s\n", disguised_name(name), value);
}

static bool add_choice(Chooser *chooser, Choice choice, const char *names) {
    Builds *builds = &chooser->builds;
    if (builds->count * choice.count > MAX_BUILDS) return false;
    builds->count *= choice.count;
    PUSH(builds->choices, choice);
    const Strings words = words_of(names);
    EACH (word, words) PUSH(builds->disguised, word);
    return true;
}

// It answers as libclang does, except where a build has defined an answer.
static const char *defining_query(const char *query) {
    return format("#define %s(x) HBGEN_SECOND(HBGEN_ANSWER%s_##x, %s(x), )\n",
                  disguised_name(query), query, query);
}

static bool tests_presence(const Chooser *chooser, const char *name) {
    EACH (line, chooser->program->lines) {
        if (!line->own || !slice_has_line(chooser->slice, line)) continue;
        EACH (word, line->words) {
            const bool is_called = word_index + 1 < line->words.count &&
                                   same(line->words.items[word_index + 1].text, "(");
            if (same(word.text, name) && !is_called) return true;
        }
    }
    return false;
}

// Code that asks a query without testing for it is not built by a gcc that lacks it.
static Option gcc_option(const Chooser *chooser, int major, int minor) {
    Text setup = {0};
    text_add(&setup, defining("__GNUC__", format("%d", major)));
    text_add(&setup, defining("__GNUC_MINOR__", format("%d", minor)));
    text_add(&setup, defining("__GNUC_PATCHLEVEL__", "0"));
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        const bool is_missing = major < queries[i].first_gcc && asks(chooser, queries[i].name) &&
                                tests_presence(chooser, queries[i].name);
        if (!is_missing) text_add(&setup, defining_query(queries[i].name));
    }
    const char *test = minor ? format("__GNUC__ * 100 + __GNUC_MINOR__ >= %d%02d", major, minor)
                             : format("__GNUC__ >= %d", major);
    return (Option){.test = format("defined __clang__ || %s", test),
                    .setup = text_string(&setup),
                    .distance = (unsigned)abs(major - USUAL_GCC)};
}

static Option clang_option(long major, long own_major) {
    Text setup = {0};
    const Strings names = words_of(format("%s %s", gcc_names, clang_names));
    EACH (name, names)
        text_add(&setup,
                 defining(name, same(name, "__clang_major__") ? format("%ld", major) : name));
    for (size_t i = 0; i < COUNT_OF(queries); i++)
        text_add(&setup, defining_query(queries[i].name));
    return (Option){.test = format("defined __clang__ && __clang_major__ >= %ld", major),
                    .setup = text_string(&setup),
                    .distance = (unsigned)labs(major - own_major),
                    .is_clang = true};
}

static void choose_compiler(Chooser *chooser) {
    const char *names = format("%s %s", gcc_names, clang_names);
    for (size_t i = 0; i < COUNT_OF(queries); i++) names = format("%s %s", names, queries[i].name);
    if (!asks(chooser, names)) return;
    Choice choice = {0};
    const int last_minor = asks(chooser, "__GNUC_MINOR__") ? LAST_GCC_MINOR : 0;
    for (int major = OLDEST_GCC; major <= NEWEST_GCC; major++) {
        for (int minor = 0; minor <= last_minor; minor++)
            PUSH(choice, gcc_option(chooser, major, minor));
    }
    const size_t first_clang = choice.count;
    const long own = told_number(chooser, "__clang_major__");
    const bool varies = asks(chooser, "__clang_major__");
    for (long major = varies ? OLDEST_CLANG : own;
         major <= own || (varies && major <= NEWEST_CLANG); major++)
        PUSH(choice, clang_option(major, own));
    choice.items[first_clang].test = "defined __clang__";
    add_choice(chooser, choice, names);
    text_add(&chooser->builds.common, "#define HBGEN_SECOND(...) HBGEN_SECOND_OF(__VA_ARGS__)\n"
                                      "#define HBGEN_SECOND_OF(first, second, ...) second\n");
}

static void choose_switch(Chooser *chooser, const char *name, const char *value,
                          unsigned distance) {
    if (!asks(chooser, name)) return;
    const bool is_on = told_macro(chooser, name) != NULL;
    Choice choice = {0};
    PUSH(choice, (Option){.setup = "", .distance = is_on ? distance : 0});
    PUSH(choice, (Option){.test = format("defined %s", name),
                          .setup = defining(name, is_on ? name : value),
                          .distance = is_on ? 0 : distance});
    add_choice(chooser, choice, name);
}

// This one is not disguised, since <assert.h> must see it too.
static void choose_assertions(Chooser *chooser) {
    if (!asks(chooser, "NDEBUG assert assert_perror")) return;
    const bool is_on = told_macro(chooser, "NDEBUG") != NULL;
    // The flag changes little in a file that turns assertions off by itself.
    const bool is_essential = is_on || !has_active_definition(chooser->program, "NDEBUG");
    Choice choice = {0};
    PUSH(choice, (Option){.setup = "#undef NDEBUG\n",
                          .is_essential = is_essential,
                          .distance = is_on ? COMMON_DISTANCE : 0});
    PUSH(choice, (Option){.test = "defined NDEBUG",
                          .setup = "#undef NDEBUG\n#define NDEBUG 1\n",
                          .is_essential = is_essential,
                          .distance = is_on ? 0 : COMMON_DISTANCE});
    add_choice(chooser, choice, "");
}

static void choose_standard(Chooser *chooser) {
    static const struct {
        long version;
        const char *flag;
    } standards[] = {{0, "-std=gnu89"},      {199901, "-std=gnu99"}, {201112, "-std=gnu11"},
                     {201710, "-std=gnu17"}, {202000, "-std=gnu2x"}, {202311, "-std=gnu2x"}};
    static const char name[] = "__STDC_VERSION__";
    if (!asks(chooser, name)) return;
    Choice choice = {0};
    for (size_t i = 0; i < COUNT_OF(standards); i++) {
        const long version = standards[i].version;
        const bool is_told = version == told_number(chooser, name);
        PUSH(choice, (Option){.test = format("defined %s && %s >= %ldL", name, name, version),
                              .setup = version ? defining(name, format("%ldL", version)) : "",
                              .flag = is_told ? NULL : standards[i].flag,
                              .distance = is_told ? 0 : RARE_DISTANCE + !version});
    }
    add_choice(chooser, choice, name);
}

static bool leads_to(const Program *program, const char *word, const char *query) {
    Strings start = {0};
    PUSH(start, word);
    if (!same(word, query) && !map_get(&program->unit->macros, word) &&
        !definitions_of(program, word).count)
        return false;
    for (size_t at = 0; at < start.count; at++) {
        if (same(start.items[at], query)) return true;
        Tokens reached = {0};
        const Lines lines = definitions_of(program, start.items[at]);
        EACH (line, lines) {
            EACH (token, line->words) PUSH(reached, token);
        }
        const Macro *macro =
            macro_at(program->unit, start.items[at], program->unit->source->length);
        for (size_t i = 0; macro && i < macro->body.count; i++) PUSH(reached, macro->body.items[i]);
        EACH (token, reached) {
            if (!contains_string(start, token.text)) PUSH(start, token.text);
        }
    }
    return false;
}

// Whether the word at `at` is the only argument of something, and no parameter of the line's macro.
static bool is_lone_argument(const Line *line, size_t at) {
    const Token *words = line->words.items;
    if (at < 2 || at + 1 >= line->words.count || words[at].kind != TOKEN_WORD ||
        !same(words[at - 1].text, "(") || !same(words[at + 1].text, ")"))
        return false;
    if (line->own || !same(words[1].text, "(") || words[1].follows_space) return true;
    for (size_t i = 2; i <= at && !same(words[i].text, ")"); i++) {
        if (same(words[i].text, words[at].text)) return false;
    }
    return true;
}

static Strings arguments_of(const Chooser *chooser, const char *query) {
    Strings arguments = {0};
    EACH (line, chooser->program->lines) {
        if (!slice_has_line(chooser->slice, line)) continue;
        EACH (word, line->words) {
            if (is_lone_argument(line, word_index) && !contains_string(arguments, word.text) &&
                leads_to(chooser->program, line->words.items[word_index - 2].text, query))
                PUSH(arguments, word.text);
        }
    }
    return arguments;
}

static const char *bare_name(const char *name) {
    name += starts_with(name, "__builtin_") ? strlen("__builtin_") : strspn(name, "_");
    size_t length = strlen(name);
    while (length && strchr("_0123456789", name[length - 1])) length--;
    return copy_bytes(name, length);
}

static void deny_in_gcc(Builds *builds, const char *answer) {
    text_format(&builds->common, "#undef %s\n", answer);
    Choice *compilers = &builds->choices.items[0];
    EACH (option, *compilers) {
        if (option.is_clang) continue;
        compilers->items[option_index].setup = format("%s#define %s , 0\n", option.setup, answer);
    }
}

static void choose_answer(Chooser *chooser, const char *query, const char *argument, bool is_yes) {
    const char *answer = format("HBGEN_ANSWER%s_%s", query, argument);
    if (is_one_of(query, "__has_builtin __has_attribute")) {
        if (is_one_of(bare_name(argument), in_both_compilers)) return;
        if (is_one_of(bare_name(argument), only_in_clang)) {
            deny_in_gcc(&chooser->builds, answer);
            return;
        }
    }
    Choice choice = {0};
    for (int says = 0; says < 2; says++) {
        const bool contradicts = says != is_yes;
        const char *setup = contradicts ? format("#define %s , %d\n", answer, says) : "";
        PUSH(choice, (Option){.test = format("%s(%s)", query, argument),
                              .setup = format("#undef %s\n%s", answer, setup),
                              .distance = contradicts ? GUESS_DISTANCE : 0,
                              .contradicts_clang = contradicts});
    }
    add_choice(chooser, choice, "");
}

// libclang's answer to each question is the likelier one.
static void choose_answers(Chooser *chooser, const char *query) {
    const Strings arguments = asks(chooser, query) ? arguments_of(chooser, query) : (Strings){0};
    if (!arguments.count) return;
    Text questions = {0};
    EACH (argument, arguments) {
        text_format(&questions, "#if %s(%s)\n%s#endif\n", query, argument,
                    probe_mark(argument_index));
    }
    const Marks yeses = marks_reached(chooser->program->unit, text_string(&questions));
    EACH (argument, arguments) {
        bool is_yes = false;
        EACH (yes, yeses) is_yes = is_yes || yes == argument_index;
        choose_answer(chooser, query, argument, is_yes);
    }
}

// The system's macros that are written in terms of disguised ones, as __GNUC_PREREQ is.
static void disguise_derived(Chooser *chooser) {
    Builds *builds = &chooser->builds;
    const Unit *unit = chooser->program->unit;
    for (size_t i = chooser->slice->words.count; i--;) {
        const char *name = chooser->slice->words.items[i];
        const Macro *macro = macro_at(unit, name, unit->source->length);
        if (!macro || !starts_with(name, "__") || contains_string(builds->disguised, name) ||
            has_active_definition(chooser->program, name))
            continue;
        const char *line = definition_line(macro, name);
        if (same(line, disguise(builds, line))) continue;
        PUSH(builds->disguised, name);
        text_add(&builds->common, disguise(builds, line));
    }
}

Builds builds_for(const Program *program, const Slice *slice) {
    Chooser chooser = {program, slice, {.count = 1}};
    choose_compiler(&chooser);
    choose_assertions(&chooser);
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        choose_switch(&chooser, switches[i].name, switches[i].value, switches[i].distance);
    for (size_t i = 0; i < COUNT_OF(queries); i++) choose_answers(&chooser, queries[i].name);
    choose_standard(&chooser);
    if (chooser.builds.disguised.count) disguise_derived(&chooser);
    return chooser.builds;
}

static Choice options_of(const Builds *builds, size_t build) {
    Choice options = {0};
    size_t stride = builds->count;
    EACH (choice, builds->choices) {
        stride /= choice.count;
        PUSH(options, choice.items[build / stride % choice.count]);
    }
    return options;
}

const char *build_setup(const Builds *builds, size_t build) {
    Text text = {0};
    EACH (name, builds->disguised) text_format(&text, "#undef %s\n", disguised_name(name));
    text_add(&text, text_string(&builds->common));
    const Choice options = options_of(builds, build);
    EACH (option, options) text_add(&text, option.setup);
    return text_string(&text);
}

Strings build_flags(const Builds *builds, size_t build) {
    Strings flags = {0};
    const Choice options = options_of(builds, build);
    EACH (option, options) {
        if (option.flag) PUSH(flags, option.flag);
    }
    return flags;
}

unsigned build_distance(const Builds *builds, size_t build) {
    unsigned distance = 0;
    const Choice options = options_of(builds, build);
    EACH (option, options) {
        distance += option.distance;
        if (option.contradicts_clang && options.items[0].is_clang) distance += RARE_DISTANCE;
    }
    return distance;
}

size_t essential_build_near(const Builds *builds, size_t build) {
    size_t near = 0;
    const Choice options = options_of(builds, build);
    EACH (choice, builds->choices) {
        const Option own = options.items[choice_index];
        size_t at = 0;
        while (at + 1 < choice.count &&
               (own.is_essential
                    ? choice.items[at].setup != own.setup
                    : choice.items[at].distance || choice.items[at].is_clang != own.is_clang))
            at++;
        near = (near * choice.count) + at;
    }
    return near;
}
