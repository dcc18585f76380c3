// The top level of a translation unit: its macros, its names, and which functions it defines.
#include "front/parse.h"
#include "front/reader.h"
#include "support/arena.h"
#include "support/text.h"
#include "syntax/macros.h"

#include <stdlib.h>
#include <string.h>

// A piece of the preprocessing record has plain file locations.
static bool main_file_range(const Unit *unit, CXSourceRange extent, Range *range) {
    if (!clang_Location_isFromMainFile(clang_getRangeStart(extent))) return false;
    unsigned start = 0;
    unsigned end = 0;
    CXFile file = NULL;
    clang_getFileLocation(clang_getRangeStart(extent), &file, NULL, NULL, &start);
    clang_getFileLocation(clang_getRangeEnd(extent), NULL, NULL, NULL, &end);
    *range = (Range){start, end};
    return file && clang_File_isEqual(file, unit->handle->main_file);
}

Ranges skipped_ranges(const Unit *unit, CXFile file) {
    CXSourceRangeList *list = clang_getSkippedRanges(unit->handle->clang_unit, file);
    Ranges ranges = {0};
    for (unsigned i = 0; i < list->count; i++) {
        unsigned start = 0;
        unsigned end = 0;
        clang_getFileLocation(clang_getRangeStart(list->ranges[i]), NULL, NULL, NULL, &start);
        clang_getFileLocation(clang_getRangeEnd(list->ranges[i]), NULL, NULL, NULL, &end);
        PUSH(ranges, (Range){start, end});
    }
    clang_disposeSourceRangeList(list);
    return ranges;
}

// A macro from the command line is in no file, so its text has to come from libclang's tokens.
static const char *definition_text(CXCursor cursor) {
    CXTranslationUnit clang_unit = clang_Cursor_getTranslationUnit(cursor);
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang_tokenize(clang_unit, clang_getCursorExtent(cursor), &tokens, &count);
    Text text = {0};
    CXSourceLocation last_end = clang_getNullLocation();
    for (unsigned i = 0; i < count; i++) {
        if (clang_getTokenKind(tokens[i]) == CXToken_Comment) continue;
        const CXSourceRange extent = clang_getTokenExtent(clang_unit, tokens[i]);
        if (!clang_equalLocations(last_end, clang_getRangeStart(extent))) text_add(&text, " ");
        text_add(&text, take_string(clang_getTokenSpelling(clang_unit, tokens[i])));
        last_end = clang_getRangeEnd(extent);
    }
    clang_disposeTokens(clang_unit, tokens, count);
    return text_string(&text);
}

static void read_macro(Macro *macro) {
    if (macro->is_read) return;
    const CXCursor cursor = macro->handle->cursor;
    Arena *own = use_arena(macro->handle->arena);
    const char *text = definition_text(cursor);
    macro->is_read = true;
    macro->is_system = starts_with(macro->name, "__") ||
                       clang_Location_isInSystemHeader(clang_getCursorLocation(cursor));
    parse_definition(macro, tokenize(text, strlen(text)));
    use_arena(own);
}

static void read_preprocessing(Unit *unit, Cursors top_level) {
    size_t position = 0;
    Ranges invocations = {0};
    EACH (cursor, top_level) {
        const enum CXCursorKind kind = clang_getCursorKind(cursor);
        if (!clang_isPreprocessing(kind)) continue;
        Range range;
        if (clang_Location_isFromMainFile(clang_getCursorLocation(cursor)) &&
            main_file_range(unit, clang_getCursorExtent(cursor), &range)) {
            position = range.start;
            if (kind == CXCursor_MacroExpansion) PUSH(invocations, range);
        }
        if (kind != CXCursor_MacroDefinition) continue;
        Macro *macro = NEW(Macro);
        macro->name = take_string(clang_getCursorSpelling(cursor));
        macro->position = position;
        macro->previous = map_get(&unit->macros, macro->name);
        macro->handle = NEW(MacroHandle);
        *macro->handle = (MacroHandle){current_arena(), cursor};
        map_put(&unit->macros, macro->name, macro);
    }
    EACH (range, invocations) add_invocation(unit, range);
}

static void read_names(Unit *unit, Cursors top_level) {
    EACH (cursor, top_level) {
        const enum CXCursorKind kind = clang_getCursorKind(cursor);
        if (!clang_isDeclaration(kind)) continue;
        const char *name = take_string(clang_getCursorSpelling(cursor));
        set_add(&unit->file_scope_names, name);
        if (kind == CXCursor_TypedefDecl) set_add(&unit->typedef_names, name);
        if (kind == CXCursor_EnumDecl) read_names(unit, children_of(cursor));
    }
}

static void read_functions(Unit *unit, Cursors top_level) {
    size_t previous_end = 0;
    EACH (cursor, top_level) {
        if (!clang_isDeclaration(clang_getCursorKind(cursor)) ||
            clang_Location_isInSystemHeader(clang_getCursorLocation(cursor))) {
            continue;
        }
        const Range range = range_of(unit, clang_getCursorExtent(cursor));
        if (clang_getCursorKind(cursor) == CXCursor_FunctionDecl &&
            clang_isCursorDefinition(cursor) && !symbol_of(unit, cursor)->function->is_system) {
            PUSH(unit->functions, symbol_of(unit, cursor)->function);
            LAST(unit->functions)->previous_end =
                previous_end < range.start ? previous_end : range.start;
        }
        if (range.end) previous_end = range.end;
    }
}

static Location presumed_location(const Unit *unit, size_t offset) {
    return clang_location(clang_getLocationForOffset(unit->handle->clang_unit,
                                                     unit->handle->main_file, (unsigned)offset));
}

static UnitHandle *new_handle(Input input, CXTranslationUnit clang_unit) {
    UnitHandle *handle = NEW(UnitHandle);
    handle->input = input;
    handle->type_of_statements = builtin_type(TYPE_VOID, "void", 0);
    handle->clang_unit = clang_unit;
    handle->main_file =
        clang_getFile(clang_unit, take_string(clang_getTranslationUnitSpelling(clang_unit)));
    return handle;
}

static LIST(CXTranslationUnit *) parsed; // each is null once it has been disposed of

static void dispose(void *held) {
    CXTranslationUnit *clang_unit = (CXTranslationUnit *)held;
    clang_disposeTranslationUnit(*clang_unit);
    *clang_unit = NULL;
}

void forget_units(void) {
    EACH (held, parsed) dispose((void *)held);
    parsed.count = 0;
}

static void hold(CXTranslationUnit clang_unit) {
    Arena *own = use_arena(lasting_arena());
    PUSH(parsed, NEW(CXTranslationUnit));
    *LAST(parsed) = clang_unit;
    use_arena(own);
    on_arena_freed(dispose, (void *)LAST(parsed));
}

static Unit *read_parsed(Input input, CXTranslationUnit clang_unit) {
    if (!clang_unit) return NULL;
    hold(clang_unit);
    Unit *unit = NEW(Unit);
    unit->source = input.source;
    unit->read_macro = read_macro;
    unit->presumed_location = presumed_location;
    unit->handle = new_handle(input, clang_unit);
    const Cursors top_level = children_of(clang_getTranslationUnitCursor(clang_unit));
    scan_source(unit, skipped_ranges(unit, unit->handle->main_file));
    read_preprocessing(unit, top_level);
    read_names(unit, top_level);
    choose_prefix(unit);
    read_functions(unit, top_level);
    return unit;
}

// A pragma or an attribute can switch the rule off as well.
static bool keeps_strict_aliasing(const Source *source, Strings compiler_flags) {
    bool is_strict = true;
    EACH (flag, compiler_flags) {
        if (is_one_of(flag, "-fstrict-aliasing -fno-strict-aliasing"))
            is_strict = same(flag, "-fstrict-aliasing");
    }
    return is_strict && !strstr(source->bytes, "no-strict-aliasing\"");
}

Unit *read_unit(Input input) {
    Unit *unit = read_parsed(input, parse_source(input, REPORT_PARSE_ERRORS));
    if (unit) unit->has_strict_aliasing = keeps_strict_aliasing(input.source, input.flags);
    return unit;
}

// The functions' names take the prefix, which is no reason to choose another.
static void keep_effect_functions(Unit *unit, const char *prefix, EffectFunctions functions) {
    unit->effect_functions = functions;
    if (functions.count) unit->prefix = prefix;
    EACH (function, functions) set_add(&unit->generated_names, function.name);
}

Unit *read_expanded_unit(const Unit *unit, Edits expansions) {
    Source *source = NEW(Source);
    source->path = unit->source->path;
    source->bytes = apply_edits(unit->source->bytes, (Range){0, unit->source->length}, expansions);
    source->length = strlen(source->bytes);
    Input input = input_of(unit);
    input.source = source;
    Unit *expanded = read_parsed(input, parse_source(input, HIDE_PARSE_ERRORS));
    if (!expanded) return NULL;
    set_unexpanded(expanded, unit, expansions);
    expanded->has_direct_calls = unit->has_direct_calls;
    expanded->has_strict_aliasing = unit->has_strict_aliasing;
    keep_effect_functions(expanded, unit->prefix, unit->effect_functions);
    return expanded;
}

Unit *read_unit_with_effects(const Unit *unit, Edits edits, EffectFunctions functions) {
    Unit *edited = read_expanded_unit(unit, edits);
    if (!edited) return NULL;
    edited->is_output_base = true;
    keep_effect_functions(edited, unit->prefix, functions);
    return edited;
}

Unit *read_again(const Unit *unit) {
    Unit *again = NEW(Unit);
    *again = *unit;
    again->functions = (Functions){0};
    again->nodes_read = 0;
    again->generated_names = (Map){0};
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    again->handle = new_handle(input_of(unit), clang_unit);
    read_functions(again, children_of(clang_getTranslationUnitCursor(clang_unit)));
    keep_effect_functions(again, unit->prefix, unit->effect_functions);
    return again;
}

const Unit *unit_of(const Function *function) { return function->handle->unit; }

const char *preprocessed_function(const Function *function) {
    return pretty_printed(function->handle->cursor);
}

bool has_word_in_file(const Function *function, const char *word) {
    const CXSourceRange extent = clang_getCursorExtent(function->handle->cursor);
    CXFile file = NULL;
    unsigned start = 0;
    unsigned end = 0;
    clang_getExpansionLocation(clang_getRangeStart(extent), &file, NULL, NULL, &start);
    clang_getExpansionLocation(clang_getRangeEnd(extent), NULL, NULL, NULL, &end);
    size_t length = 0;
    const char *bytes =
        file ? clang_getFileContents(unit_of(function)->handle->clang_unit, file, &length) : NULL;
    if (!bytes || end < start || end > length) return false;
    const char *text = copy_bytes(bytes + start, end - start);
    const Tokens tokens = strstr(text, word) ? tokenize(text, strlen(text)) : (Tokens){0};
    EACH (token, tokens) {
        if (same(token.text, word)) return true;
    }
    return false;
}

Input input_of(const Unit *unit) { return unit->handle->input; }

Strings headers_read(const Unit *unit) { return included_files(unit->handle->clang_unit); }
