#include "front/parse.h"

#include "front/flags.h"
#include "front/header_paths.h"
#include "support/diagnostics.h"
#include "support/files.h"

#include <string.h>

const char *take_string(CXString string) {
    const char *bytes = clang_getCString(string);
    const char *copy = bytes ? copy_bytes(bytes, strlen(bytes)) : "";
    clang_disposeString(string);
    return copy;
}

// libclang cannot say which copy of a file a macro was expanded in. So a file that includes itself
// is parsed under another name, and its other copies are headers like any other.
static const char outermost_suffix[] = ".hbgen-outermost";

const char *users_path(const char *path) {
    return ends_with(path, outermost_suffix)
               ? copy_bytes(path, strlen(path) - strlen(outermost_suffix))
               : path;
}

// `input.flags` are libclang's own arguments.
static CXTranslationUnit run_libclang(Input input, unsigned options) {
    static CXIndex index;
    if (!index) index = clang_createIndex(0, 0);
    Sources sources = gcc_header_forwarders();
    EACH (header, input.headers) PUSH(sources, header);
    PUSH(sources, *input.source);
    LIST(struct CXUnsavedFile) files = {0};
    EACH (file, sources) PUSH(files, {file.path, file.bytes, file.length});
    CXTranslationUnit unit = NULL;
    const enum CXErrorCode status = clang_parseTranslationUnit2(
        index, input.source->path, input.flags.items, (int)input.flags.count, files.items,
        (unsigned)files.count, CXTranslationUnit_DetailedPreprocessingRecord | options, &unit);
    return status == CXError_Success ? unit : NULL;
}

static bool is_error(CXDiagnostic diagnostic) {
    return clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error;
}

static bool has_errors(CXTranslationUnit unit) {
    CXDiagnosticSet diagnostics = clang_getDiagnosticSetFromTU(unit);
    for (unsigned i = 0; i < clang_getNumDiagnosticsInSet(diagnostics); i++) {
        if (is_error(clang_getDiagnosticInSet(diagnostics, i))) return true;
    }
    return false;
}

static bool parses_empty_file(Strings arguments) {
    const Source empty = {"empty.c", "", 0};
    CXTranslationUnit unit = run_libclang((Input){.source = &empty, .flags = arguments}, 0);
    const bool parses = unit && !has_errors(unit);
    clang_disposeTranslationUnit(unit);
    return parses;
}

// Which machine and optimisation flags gcc and clang share depends on the target and on their
// versions, so clang is asked.
static Strings without_foreign_flags(Strings flags) {
    Strings target = {0};
    EACH (flag, flags) {
        if (starts_with(flag, "--target=")) PUSH(target, flag);
    }
    Strings known = {0};
    EACH (flag, flags) {
        PUSH(target, flag);
        const bool is_doubtful = starts_with(flag, "-m") || starts_with(flag, "-O");
        if (!is_doubtful || parses_empty_file(target)) PUSH(known, flag);
        target.count--;
    }
    return known;
}

static void add_user_flag(Strings *arguments, const char *flag) {
    if (starts_with(flag, "-include")) {
        // Past clang's driver, which would take gcc's precompiled header for one of its own.
        PUSH(*arguments, "-Xclang");
        PUSH(*arguments, flag);
    } else if (is_one_of(flag, "-std=c23 -std=iso9899:2024")) {
        PUSH(*arguments, "-std=c2x"); // the name that every supported libclang knows
    } else {
        PUSH(*arguments, same(flag, "-std=gnu23") ? "-std=gnu2x" : flag);
    }
}

static Strings libclang_arguments(Strings flags) {
    static const char *const fixed[] = {
        "-xc",
        "-D__HBGEN__",
        // Unlike -w, this covers what clang makes an error by default, and gcc only a warning.
        "-Wno-everything",
        // For clang, the C library's checked functions are macros that gcc would not see.
        "-U_FORTIFY_SOURCE",
        "-fbracket-depth=4096",
        "-fno-spell-checking",
    };
    Strings arguments = {0};
    EACH (flag, flags) add_user_flag(&arguments, flag);
    for (size_t i = 0; i < COUNT_OF(fixed); i++) PUSH(arguments, fixed[i]);
    const Strings header_paths = header_path_flags();
    EACH (flag, header_paths) PUSH(arguments, flag);
    return arguments;
}

static Location place_of(CXDiagnostic diagnostic) {
    CXFile file = NULL;
    Location where = {0};
    clang_getFileLocation(clang_getDiagnosticLocation(diagnostic), &file, &where.line,
                          &where.column, NULL);
    if (!file) return (Location){0};
    where.path = users_path(take_string(clang_getFileName(file)));
    return where;
}

static void report_parse_error(CXDiagnostic error) {
    const Location where = place_of(error);
    const char *message = take_string(clang_getDiagnosticSpelling(error));
    report_error(where, "%s", message);
    CXDiagnosticSet notes = clang_getChildDiagnostics(error);
    for (unsigned i = 0; i < clang_getNumDiagnosticsInSet(notes); i++) {
        CXDiagnostic note = clang_getDiagnosticInSet(notes, i);
        report_note(place_of(note), "%s", take_string(clang_getDiagnosticSpelling(note)));
    }
    if (strstr(message, "file not found"))
        report_note(where, "give hbgen the compiler's include paths, with -I or -p");
    if (strstr(message, "unknown type name 'HB_"))
        report_note(where, "the annotations come from '#include <hbgen.h>'");
}

static void report_parse_errors(CXTranslationUnit unit) {
    CXDiagnosticSet diagnostics = clang_getDiagnosticSetFromTU(unit);
    for (unsigned i = 0; i < clang_getNumDiagnosticsInSet(diagnostics); i++) {
        CXDiagnostic diagnostic = clang_getDiagnosticInSet(diagnostics, i);
        if (is_error(diagnostic)) report_parse_error(diagnostic);
    }
}

// libclang gives no reason when it cannot start, so the flags are tried one by one.
static void report_failure_to_parse(const Source *source, Strings flags) {
    EACH (flag, flags) {
        if (!starts_with(flag, "-std=") && !starts_with(flag, "--target=")) continue;
        Strings alone = {0};
        add_user_flag(&alone, flag);
        if (parses_empty_file(alone)) continue;
        report_error((Location){0}, "libclang does not accept '%s' for C", flag);
        return;
    }
    report_error((Location){.path = source->path}, "libclang failed on this file");
}

static bool includes_itself(CXTranslationUnit unit, const Source *source) {
    const Strings headers = included_files(unit);
    EACH (header, headers) {
        if (same_file(header, source->path)) return true;
    }
    return false;
}

static CXTranslationUnit parse_outermost(Input input, unsigned options) {
    input.flags = libclang_arguments(input.flags);
    if (options & CXTranslationUnit_KeepGoing) PUSH(input.flags, "-ferror-limit=0");
    CXTranslationUnit unit = run_libclang(input, options);
    if (!unit || !includes_itself(unit, input.source)) return unit;
    clang_disposeTranslationUnit(unit);
    Source outermost = *input.source;
    outermost.path = format("%s%s", outermost.path, outermost_suffix);
    PUSH(input.flags, format("-fmacro-prefix-map=%s=%s", outermost.path, input.source->path));
    input.source = &outermost;
    return run_libclang(input, options);
}

CXTranslationUnit parse_source(Input input, ParseErrors errors) {
    input.flags = meaningful_flags(input.flags, NULL);
    CXTranslationUnit unit = parse_outermost(input, 0);
    if (unit && !has_errors(unit)) return unit;

    const Strings known = without_foreign_flags(input.flags);
    if (known.count < input.flags.count) {
        clang_disposeTranslationUnit(unit);
        input.flags = known;
        return parse_source(input, errors);
    }
    if (errors == REPORT_PARSE_ERRORS && unit) report_parse_errors(unit);
    if (errors == REPORT_PARSE_ERRORS && !unit) report_failure_to_parse(input.source, input.flags);
    clang_disposeTranslationUnit(unit);
    return NULL;
}

CXTranslationUnit parse_declarations(Input input) {
    input.flags = without_foreign_flags(meaningful_flags(input.flags, NULL));
    return parse_outermost(input,
                           CXTranslationUnit_SkipFunctionBodies | CXTranslationUnit_KeepGoing);
}

static void add_inclusion(CXFile file, CXSourceLocation *stack, unsigned depth, CXClientData data) {
    (void)stack;
    Strings *headers = data;
    const char *path = take_string(clang_getFileName(file));
    if (depth > 0 && !contains_string(*headers, path) && file_exists(path)) PUSH(*headers, path);
}

Strings included_files(CXTranslationUnit unit) {
    Strings headers = {0};
    clang_getInclusions(unit, add_inclusion, &headers);
    return headers;
}
