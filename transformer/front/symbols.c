// Declarations as symbols, one for each thing declared.
#include "front/parse.h"
#include "front/reader.h"
#include "support/arena.h"
#include "support/text.h"

#include <string.h>

// libclang exposes few attributes, but prints them all.
static Tokens declaration_tokens(CXCursor cursor) {
    if (!clang_Cursor_hasAttrs(cursor) && clang_getCursorKind(cursor) != CXCursor_FunctionDecl) {
        return (Tokens){0};
    }
    CXPrintingPolicy policy = clang_getCursorPrintingPolicy(cursor);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_TerseOutput, 1);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_SuppressInitializers, 1);
    const char *text = take_string(clang_getCursorPrettyPrinted(cursor, policy));
    clang_PrintingPolicy_dispose(policy);
    return tokenize(text, strlen(text));
}

// The bracketed operand that starts at token `first`, brackets and all; or "".
static const char *bracketed(Tokens tokens, size_t first) {
    Text text = {0};
    int depth = 0;
    for (size_t i = first; i < tokens.count; i++) {
        const Token token = tokens.items[i];
        depth += same(token.text, "(") - same(token.text, ")");
        if (depth <= 0 && i == first) break;
        text_format(&text, "%s%s", token.follows_space ? " " : "", token.text);
        if (!depth) break;
    }
    return text_string(&text);
}

static Function *defined_function(const Unit *unit, const char *name) {
    EACH (function, unit->functions) {
        if (same(function->name, name)) return function;
    }
    return NULL;
}

static void read_variable_attributes(const Unit *unit, Symbol *symbol, CXCursor cursor) {
    const Tokens tokens = declaration_tokens(cursor);
    Text alignment = {0};
    EACH (token, tokens) {
        const bool is_attribute =
            token_index && is_one_of(tokens.items[token_index - 1].text, "( :");
        if (is_attribute && same(token.text, "cleanup") && token_index + 2 < tokens.count) {
            symbol->has_cleanup = true;
            symbol->cleanup = defined_function(unit, tokens.items[token_index + 2].text);
        }
        if (is_attribute && same(token.text, "aligned")) {
            text_format(&alignment, "__attribute__((__aligned__%s)) ",
                        bracketed(tokens, token_index + 1));
        } else if (is_one_of(token.text, "_Alignas alignas")) {
            text_format(&alignment, "_Alignas%s ", bracketed(tokens, token_index + 1));
        }
    }
    // An array or a constant may be declared again, or given room, without the typedef that aligns
    // it.
    const CXType type = clang_getCursorType(cursor);
    const long long by_typedef = clang_Type_getAlignOf(type);
    if ((symbol->type->kind == TYPE_ARRAY || !symbol->type->writable->needs_typedef) &&
        by_typedef > clang_Type_getAlignOf(clang_getCanonicalType(type)))
        text_format(&alignment, "__attribute__((__aligned__(%lld))) ", by_typedef);
    symbol->alignment = alignment.bytes;
}

static void read_function_attributes(Function *function, CXCursor cursor) {
    const Cursors children = clang_Cursor_hasAttrs(cursor) ? children_of(cursor) : (Cursors){0};
    EACH (child, children) {
        const enum CXCursorKind kind = clang_getCursorKind(child);
        if (kind == CXCursor_PureAttr) function->is_declared_pure = true;
        if (kind == CXCursor_ConstAttr) function->is_declared_const = true;
        if (kind != CXCursor_AnnotateAttr) continue;
        const char *annotation = take_string(clang_getCursorSpelling(child));
        Mode mode = MODE_NONE;
        if (same(annotation, "hbgen parallel")) mode = MODE_PARALLEL;
        if (same(annotation, "hbgen search")) mode = MODE_SEARCH;
        if (same(annotation, "hbgen unchecked")) mode = MODE_UNCHECKED;
        if (same(annotation, "hbgen iterative")) mode = MODE_ITERATIVE;
        if (mode > function->mode) function->mode = mode;
    }
}

static void read_specifiers(Function *function, CXCursor cursor) {
    const Tokens tokens = declaration_tokens(cursor);
    EACH (token, tokens) {
        const bool is_standard_attribute =
            token_index && same(tokens.items[token_index - 1].text, "[");
        if (is_one_of(token.text, "weak __weak__") && token_index &&
            is_one_of(tokens.items[token_index - 1].text, "( :"))
            function->is_weak = true;
        if (same(token.text, "_Noreturn") ||
            (is_standard_attribute && same(token.text, "noreturn")))
            function->never_returns = true;
    }
}

// A unity build may include an output of hbgen's, which is as little the user's as a system header.
static bool is_in_included_output(const Unit *unit, CXCursor definition) {
    CXFile file = NULL;
    clang_getExpansionLocation(clang_getCursorLocation(definition), &file, NULL, NULL, NULL);
    if (!file || clang_File_isEqual(file, unit->handle->main_file)) return false;
    size_t length = 0;
    const char *bytes = clang_getFileContents(unit->handle->clang_unit, file, &length);
    return bytes && is_generated(&(Source){.bytes = bytes, .length = length});
}

static Function *new_function(Unit *unit, CXCursor declared, const char *name) {
    const CXCursor definition = clang_getCursorDefinition(declared);
    const CXCursor cursor = clang_Cursor_isNull(definition) ? declared : definition;
    const CXType type = clang_getCanonicalType(clang_getCursorType(cursor));
    Function *function = NEW(Function);
    function->name = name;
    function->handle = NEW(FunctionHandle);
    *function->handle = (FunctionHandle){.unit = unit, .cursor = cursor};
    function->result = type_of(unit, clang_getCursorResultType(cursor))->writable;
    function->location = clang_location(clang_getCursorLocation(cursor));
    function->is_defined = !clang_Cursor_isNull(definition);
    function->is_declared_earlier = !clang_equalCursors(clang_getCanonicalCursor(cursor), cursor);
    function->is_system = clang_Location_isInSystemHeader(clang_getCursorLocation(cursor)) ||
                          (function->is_defined && is_in_included_output(unit, cursor));
    function->is_variadic = type.kind == CXType_FunctionProto && clang_isFunctionTypeVariadic(type);
    function->is_external = clang_getCursorLinkage(cursor) == CXLinkage_External;
    function->is_inline_definition = clang_Cursor_isFunctionInlined(cursor) &&
                                     function->is_external &&
                                     clang_Cursor_getStorageClass(cursor) != CX_SC_Extern;
    function->range = range_of(unit, clang_getCursorExtent(cursor));
    function->is_in_main_file = function->is_defined && function->range.end > 0;
    read_function_attributes(function, cursor);
    // The attribute is part of the type; _Noreturn may be on either declaration.
    function->never_returns =
        ends_with(take_string(clang_getTypeSpelling(type)), "__attribute__((noreturn))");
    read_specifiers(function, cursor);
    if (!function->is_system) read_specifiers(function, clang_getCanonicalCursor(cursor));
    return function;
}

static const char *bound_register(CXCursor variable) {
    if (clang_Cursor_getStorageClass(variable) != CX_SC_Register) return NULL;
    const Cursors children = children_of(variable);
    EACH (child, children) {
        if (clang_getCursorKind(child) == CXCursor_AsmLabelAttr)
            return take_string(clang_getCursorSpelling(child));
    }
    return NULL;
}

static void describe_variable(Unit *unit, Symbol *symbol, CXCursor cursor) {
    const bool is_parameter = clang_getCursorKind(cursor) == CXCursor_ParmDecl;
    symbol->type = type_of(unit, clang_getCursorType(cursor));
    // libclang gives a parameter's type as it was written.
    if (is_parameter && (symbol->type->kind == TYPE_ARRAY || symbol->type->kind == TYPE_FUNCTION)) {
        symbol->type = value_type(symbol->type);
    }
    symbol->kind = clang_Cursor_hasVarDeclGlobalStorage(cursor) == 1 ? SYMBOL_GLOBAL : SYMBOL_LOCAL;
    symbol->is_external = clang_getCursorLinkage(cursor) == CXLinkage_External;
    symbol->is_extern = clang_Cursor_getStorageClass(cursor) == CX_SC_Extern;
    symbol->is_defined_in_main_file =
        !symbol->is_extern && clang_Location_isFromMainFile(clang_getCursorLocation(cursor));
    symbol->bound_register = bound_register(cursor);
    symbol->is_thread_local = clang_getCursorTLSKind(cursor) != CXTLS_None;
    symbol->has_other_name = symbol->kind == SYMBOL_GLOBAL && clang_Cursor_hasAttrs(cursor);
    if (symbol->kind == SYMBOL_LOCAL) read_variable_attributes(unit, symbol, cursor);
}

// Those that its underlying type does not show, as `mode` and `vector_size` are shown.
static const char *typedef_attributes(CXCursor cursor) {
    const Tokens tokens = declaration_tokens(cursor);
    Text text = {0};
    EACH (token, tokens) {
        if (!token_index || !is_one_of(tokens.items[token_index - 1].text, "( :")) continue;
        if (is_one_of(token.text, "may_alias transparent_union"))
            text_format(&text, " __attribute__((__%s__))", token.text);
        if (same(token.text, "aligned")) {
            text_format(&text, " __attribute__((__aligned__(%lld)))",
                        clang_Type_getAlignOf(clang_getCursorType(cursor)));
        }
    }
    return text_string(&text);
}

// Frames are declared at file scope, so a function's own types move there, under new names.
static void name_for_file_scope(Unit *unit, Symbol *symbol, CXCursor cursor) {
    // libclang makes up a name for an untagged type, and places it at the keyword.
    if (symbol->kind == SYMBOL_TYPE &&
        clang_equalLocations(clang_getCursorLocation(cursor),
                             clang_getRangeStart(clang_getCursorExtent(cursor)))) {
        symbol->name = "";
    }
    symbol->output_name =
        new_global_name(unit, format("local_%s", *symbol->name ? symbol->name : "type"));
}

Symbol *symbol_of(Unit *unit, CXCursor declaration) {
    const CXCursor cursor = clang_getCanonicalCursor(declaration);
    const size_t bucket = clang_hashCursor(cursor) % BUCKET_COUNT;
    EACH (known, unit->handle->symbols[bucket]) {
        if (clang_equalCursors(known.cursor, cursor)) return known.symbol;
    }
    Symbol *symbol = NEW(Symbol);
    PUSH(unit->handle->symbols[bucket], (KnownSymbol){cursor, symbol});
    symbol->name = take_string(clang_getCursorSpelling(cursor));
    symbol->is_block_scope = is_block_scope(cursor);
    symbol->is_system = clang_Location_isInSystemHeader(clang_getCursorLocation(cursor));
    switch (clang_getCursorKind(cursor)) {
    case CXCursor_VarDecl:
    case CXCursor_ParmDecl: describe_variable(unit, symbol, declaration); break;
    case CXCursor_FunctionDecl:
        symbol->kind = SYMBOL_FUNCTION;
        symbol->function = new_function(unit, declaration, symbol->name);
        break;
    default:
        symbol->kind = clang_getCursorKind(cursor) == CXCursor_EnumConstantDecl ? SYMBOL_ENUMERATOR
                                                                                : SYMBOL_TYPE;
        if (!symbol->is_block_scope) break;
        name_for_file_scope(unit, symbol, cursor);
        if (clang_getCursorKind(cursor) == CXCursor_TypedefDecl) {
            symbol->type = type_of(unit, clang_getTypedefDeclUnderlyingType(cursor));
            symbol->attributes = typedef_attributes(cursor);
        }
    }
    return symbol;
}
