// This is a list of what to keep, so a flag that no one has heard of yet cannot stop the parse.
#include "front/flags.h"

#include "front/command_words.h"
#include "support/files.h"
#include "support/text.h"

#include <string.h>

// Their value is joined to them or is the next word. Longer names precede their prefixes.
static const char *const valued_flags[] = {
    "-D",           "-U",           "-I",       "-isystem", "-iquote",  "-idirafter",
    "-isysroot",    "-include-pch", "-include", "-imacros", "-iprefix", "-iwithprefixbefore",
    "-iwithprefix", "-std=",        "-x",       "-o",       "-MF",      "-MT",
    "-MQ",          "-L",           "-l"};

// Their value is the next word, and is not a flag or an input of the command.
static const char flags_before_a_value[] =
    "-A -B -F -G -MJ -T -Tbss -Tdata -Ttext -Xanalyzer -Xassembler -Xclang -Xlinker -Xpreprocessor "
    "-arch -aux-info -dumpbase -dumpbase-ext -dumpdir -e -framework -imultiarch -imultilib "
    "-install_name -ivfsoverlay -iwithsysroot -mllvm -resource-dir -rpath -specs -u -wrapper -z "
    "--assert --config --dumpbase --dumpdir --entry --for-assembler --for-linker --force-link "
    "--param --prefix --serialize-diagnostics --specs";

typedef struct {
    const char *name, *usual;
} Synonym;

// Their value follows '=' or is the next word.
static const Synonym valued_synonyms[] = {
    {"--define-macro", "-D"},
    {"--undefine-macro", "-U"},
    {"--include", "-include"},
    {"--imacros", "-imacros"},
    {"--include-directory", "-I"},
    {"--include-directory-after", "-idirafter"},
    {"--include-prefix", "-iprefix"},
    {"--include-with-prefix", "-iwithprefix"},
    {"--include-with-prefix-after", "-iwithprefix"},
    {"--include-with-prefix-before", "-iwithprefixbefore"},
    {"--std", "-std="},
    {"--machine", "-m"},
    {"--sysroot", "--sysroot="},
    {"--gcc-toolchain", "--gcc-toolchain="},
    {"--target", "--target="},
    {"-target", "--target="},
    {"--language", "-x"},
    {"--output", "-o"},
    {"--library-directory", "-L"},
};

static const Synonym synonyms[] = {
    {"--ansi", "-ansi"},
    {"--trigraphs", "-trigraphs"},
    {"--no-standard-includes", "-nostdinc"},
    {"--no-standard-libraries", "-nostdlib"},
    {"--optimize", "-O"},
    {"--compile", "-c"},
    {"--assemble", "-S"},
    {"--preprocess", "-E"},
    {"--dependencies", "-M"},
    {"--user-dependencies", "-MM"},
    {"--write-dependencies", "-MD"},
    {"--write-user-dependencies", "-MMD"},
};

static const char plain_flags[] = "-ansi -pthread -nostdinc -nostdlibinc -undef -trigraphs";

// Each is kept as -fNAME and as -fno-NAME: it changes the language, a type or a predefined macro.
static const char dialect_features[] =
    "asm blocks builtin dollars-in-identifiers exceptions fast-math finite-math-only freestanding "
    "gnu89-inline hosted inline math-errno ms-extensions pack-struct pic PIC pie PIE short-enums "
    "short-wchar signed-char stack-protector stack-protector-all stack-protector-strong "
    "strict-aliasing unsigned-char wrapv";

typedef struct {
    const char *name, *macro;
} Sanitizer;

// Those that a source can ask about: clang by __has_feature, and gcc by a macro.
static const Sanitizer sanitizers[] = {
    {"address", "__SANITIZE_ADDRESS__"},
    {"kernel-address", "__SANITIZE_ADDRESS__"},
    {"hwaddress", "__SANITIZE_HWADDRESS__"},
    {"thread", "__SANITIZE_THREAD__"},
    {"memory", NULL},
    {"undefined", NULL},
};

static Flag with_next_word(const char *name, Strings words, size_t at) {
    return at + 1 < words.count ? (Flag){name, words.items[at + 1], 2, false}
                                : (Flag){name, NULL, 1, true};
}

static const char *usual_spelling(const char *word) {
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (same(word, synonyms[i].name)) return synonyms[i].usual;
    }
    if (starts_with(word, "--optimize=")) return format("-O%s", word + strlen("--optimize="));
    if (starts_with(word, "--machine-")) return format("-m%s", word + strlen("--machine-"));
    // gcc takes any other --NAME for -fNAME.
    return starts_with(word, "--") ? format("-f%s", word + strlen("--")) : word;
}

Flag flag_at(Strings words, size_t at) {
    const char *word = words.items[at];
    if (word[0] != '-') return (Flag){word, NULL, 1, false};
    for (size_t i = 0; i < COUNT_OF(valued_synonyms); i++) {
        if (!starts_with(word, valued_synonyms[i].name)) continue;
        const char *rest = word + strlen(valued_synonyms[i].name);
        if (*rest == '=') return (Flag){valued_synonyms[i].usual, rest + 1, 1, false};
        if (!*rest) return with_next_word(valued_synonyms[i].usual, words, at);
    }
    if (is_one_of(word, flags_before_a_value)) return with_next_word(word, words, at);
    for (size_t i = 0; i < COUNT_OF(valued_flags); i++) {
        const char *name = valued_flags[i];
        if (!starts_with(word, name)) continue;
        const char *rest = word + strlen(name);
        return *rest || strchr(name, '=') ? (Flag){name, rest, 1, false}
                                          : with_next_word(name, words, at);
    }
    return (Flag){usual_spelling(word), NULL, 1, false};
}

static bool is_meaningful(const char *flag) {
    if (is_one_of(flag, plain_flags) || starts_with(flag, "-O")) return true;
    if (starts_with(flag, "-m") || starts_with(flag, "-fpack-struct=")) return true;
    if (starts_with(flag, "-fno-")) return is_one_of(flag + strlen("-fno-"), dialect_features);
    return starts_with(flag, "-f") && is_one_of(flag + strlen("-f"), dialect_features);
}

// -Wp,A,B and -Xpreprocessor A only pass A and B along.
static void add_passed_words(Flag flag, Strings *passed) {
    if (starts_with(flag.name, "-Wp,")) {
        const Strings items = split_at(flag.name + strlen("-Wp,"), ',');
        EACH (item, items) PUSH(*passed, item);
    } else if (flag.value && is_one_of(flag.name, "-Xpreprocessor -Xclang")) {
        PUSH(*passed, flag.value);
    }
}

static void keep_sanitizers(const char *flag, Strings *kept) {
    const bool is_on = starts_with(flag, "-fsanitize=");
    if (!is_on && !starts_with(flag, "-fno-sanitize=")) return;
    const Strings names = split_at(strchr(flag, '=') + 1, ',');
    for (size_t i = 0; i < COUNT_OF(sanitizers); i++) {
        const Sanitizer sanitizer = sanitizers[i];
        if (!contains_string(names, sanitizer.name) && (is_on || !contains_string(names, "all")))
            continue;
        PUSH(*kept, format("-f%ssanitize=%s", is_on ? "" : "no-", sanitizer.name));
        if (sanitizer.macro) PUSH(*kept, format("-%c%s", is_on ? 'D' : 'U', sanitizer.macro));
    }
}

// The value as seen from the current directory. Null if the flag has no bearing.
static const char *meaningful_value(Flag flag, const char *directory) {
    const char *value = flag.value;
    if (!*value) return NULL;
    if (is_one_of(flag.name, "-D -U -m -std= --target= -iwithprefix -iwithprefixbefore"))
        return value;
    if (is_one_of(flag.name, "-include -imacros")) // or else it is sought along the include path
        return file_exists(path_from(directory, value)) ? path_from(directory, value) : value;
    if (!is_one_of(flag.name, "-I -isystem -iquote -idirafter -iprefix -isysroot --sysroot= "
                              "--gcc-toolchain="))
        return NULL;
    const bool is_in_sysroot = value[0] == '=';
    return is_in_sysroot ? value : path_from(directory, value);
}

static void keep_meaningful(Strings words, const char *directory, Strings *kept) {
    Strings passed = {0};
    for (size_t at = 0; at < words.count;) {
        const Flag flag = flag_at(words, at);
        const char *value = flag.value ? meaningful_value(flag, directory) : NULL;
        if (value) PUSH(*kept, format("%s%s", flag.name, value));
        if (!flag.value && is_meaningful(flag.name)) PUSH(*kept, flag.name);
        // Only the macro: clang would wrap the statements under each pragma in nodes of its own.
        if (same(flag.name, "-fopenmp") || starts_with(flag.name, "-fopenmp="))
            PUSH(*kept, "-D_OPENMP=201511");
        keep_sanitizers(flag.name, kept);
        add_passed_words(flag, &passed);
        at += flag.length;
    }
    // The compilers put these after the flags that were given directly.
    if (passed.count) keep_meaningful(passed, directory, kept);
}

Strings meaningful_flags(Strings command, const char *directory) {
    Strings kept = {0};
    keep_meaningful(command, directory, &kept);
    return kept;
}
