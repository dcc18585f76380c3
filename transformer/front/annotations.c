#include "front/annotations.h"

#include "front/parse.h"
#include "front/reader.h"
#include "support/files.h"

#include <string.h>

static bool is_annotated(CXCursor function) {
    const Cursors children = children_of(function);
    EACH (child, children) {
        if (clang_getCursorKind(child) == CXCursor_AnnotateAttr &&
            starts_with(take_string(clang_getCursorSpelling(child)), "hbgen "))
            return true;
    }
    return false;
}

static bool is_in_header(CXCursor cursor) {
    CXFile file = NULL;
    clang_getExpansionLocation(clang_getCursorLocation(cursor), &file, NULL, NULL, NULL);
    return same(extension_of(take_string(clang_getFileName(file))), ".h");
}

bool spells_annotated_code(const Source *source) {
    const Tokens tokens = tokenize(source->bytes, source->length);
    bool is_in_directive = false;
    bool is_in_annotated_head = false;
    EACH (token, tokens) {
        if (token.starts_line) is_in_directive = same(token.text, "#");
        if (is_in_directive) continue;
        if (same(token.text, "HB_FOR") || (is_in_annotated_head && same(token.text, "{")))
            return true;
        if (is_one_of(token.text, "HB_PARALLEL HB_PARALLEL_UNCHECKED HB_ITERATIVE HB_SEARCH"))
            is_in_annotated_head = true;
        if (same(token.text, ";")) is_in_annotated_head = false;
    }
    return false;
}

bool seems_annotated(Input input) {
    if (spells_annotated_code(input.source)) return true;
    CXTranslationUnit unit = parse_declarations(input);
    if (!unit) return true;
    const Strings headers = included_files(unit);
    EACH (path, headers) {
        Text text = {0};
        if (read_file(path, &text) && strstr(text_string(&text), "HB_") &&
            spells_annotated_code(&(Source){path, text_string(&text), text.length}))
            return true;
    }
    const Cursors top_level = children_of(clang_getTranslationUnitCursor(unit));
    Strings names = {0};
    EACH (cursor, top_level) {
        if (clang_getCursorKind(cursor) != CXCursor_FunctionDecl) continue;
        const char *name = take_string(clang_getCursorSpelling(cursor));
        if (is_annotated(cursor)) PUSH(names, name);
        if (contains_string(names, name) && !is_in_header(cursor)) return true;
    }
    return false;
}
