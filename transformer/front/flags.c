// This is a list of what to keep, so a flag that no one has heard of yet cannot stop the parse.
#include "front/flags.h"

#include "support/files.h"
#include "support/text.h"

#include <string.h>

typedef enum {
    VALUE_TEXT,
    VALUE_DIRECTORY,
    VALUE_HEADER, // sought in the compiler's directory, then along the include path
    VALUE_IGNORED
} ValueKind;

// Flags whose value is joined to them or is the next word. Longer names precede their prefixes.
static const struct {
    const char *name;
    ValueKind value;
    const char *respelled;
} valued_flags[] = {
    {"-D", VALUE_TEXT, NULL},
    {"-U", VALUE_TEXT, NULL},
    {"-I", VALUE_DIRECTORY, NULL},
    {"-isystem", VALUE_DIRECTORY, NULL},
    {"-iquote", VALUE_DIRECTORY, NULL},
    {"-idirafter", VALUE_DIRECTORY, NULL},
    {"-isysroot", VALUE_DIRECTORY, NULL},
    {"--sysroot=", VALUE_DIRECTORY, NULL},
    {"--sysroot", VALUE_DIRECTORY, "--sysroot="},
    {"-include-pch", VALUE_IGNORED, NULL},
    {"-include", VALUE_HEADER, NULL},
    {"--include=", VALUE_HEADER, "-include"},
    {"-imacros", VALUE_HEADER, NULL},
    {"-std=", VALUE_TEXT, NULL},
    {"--std=", VALUE_TEXT, "-std="},
    {"--target=", VALUE_TEXT, NULL},
    {"-target", VALUE_TEXT, "--target="},
    {"-Xlinker", VALUE_IGNORED, NULL},
    {"-Xassembler", VALUE_IGNORED, NULL},
    {"-mllvm", VALUE_IGNORED, NULL},
};

static const char plain_flags[] = "-ansi -pthread -nostdinc -undef -trigraphs";

// Each is kept as -fNAME and as -fno-NAME: it changes the language, a type or a predefined macro.
static const char dialect_features[] =
    "asm blocks builtin dollars-in-identifiers fast-math finite-math-only freestanding "
    "gnu89-inline hosted math-errno ms-extensions pack-struct pic PIC pie PIE short-enums "
    "short-wchar signed-char strict-aliasing unsigned-char wrapv";

static bool is_meaningful(const char *flag) {
    if (is_one_of(flag, plain_flags) || starts_with(flag, "-O")) return true;
    if (starts_with(flag, "-m") || starts_with(flag, "-fpack-struct=")) return true;
    if (starts_with(flag, "-fno-")) return is_one_of(flag + strlen("-fno-"), dialect_features);
    return starts_with(flag, "-f") && is_one_of(flag + strlen("-f"), dialect_features);
}

// -Wp,A,B and -Xpreprocessor A only pass A and B along.
static Strings unwrapped(Strings command) {
    Strings words = {0};
    EACH (word, command) {
        if (starts_with(word, "-Wp,")) {
            for (const char *comma = word + strlen("-Wp"); comma; comma = strchr(comma + 1, ','))
                PUSH(words, copy_bytes(comma + 1, strcspn(comma + 1, ",")));
        } else if (!is_one_of(word, "-Xpreprocessor -Xclang")) {
            PUSH(words, word);
        }
    }
    return words;
}

static const char *located(const char *value, ValueKind kind, const char *directory) {
    const bool is_in_sysroot = value[0] == '=';
    if (kind == VALUE_DIRECTORY && !is_in_sysroot) return path_from(directory, value);
    if (kind == VALUE_HEADER && file_exists(path_from(directory, value)))
        return path_from(directory, value);
    return value;
}

// Returns how many words it took from `words` at `at`: none if that flag has no value.
static size_t take_valued_flag(Strings words, size_t at, const char *directory, Strings *kept) {
    for (size_t i = 0; i < COUNT_OF(valued_flags); i++) {
        const char *name = valued_flags[i].name;
        if (!starts_with(words.items[at], name)) continue;
        const char *value = words.items[at] + strlen(name);
        const bool is_next_word = !*value && !strchr(name, '=') && at + 1 < words.count;
        if (is_next_word) value = words.items[at + 1];
        if (valued_flags[i].respelled) name = valued_flags[i].respelled;
        if (*value && valued_flags[i].value != VALUE_IGNORED)
            PUSH(*kept, format("%s%s", name, located(value, valued_flags[i].value, directory)));
        return is_next_word ? 2 : 1;
    }
    return 0;
}

Strings meaningful_flags(Strings command, const char *directory) {
    const Strings words = unwrapped(command);
    Strings kept = {0};
    for (size_t at = 0; at < words.count;) {
        const size_t taken = take_valued_flag(words, at, directory, &kept);
        const char *flag = words.items[at];
        if (!taken && is_meaningful(flag)) PUSH(kept, flag);
        // Only the macro: clang would wrap the statements under each pragma in nodes of its own.
        if (same(flag, "-fopenmp")) PUSH(kept, "-D_OPENMP=201511");
        at += taken ? taken : 1;
    }
    return kept;
}
