// Runs hbgen's passes on a program given as a string.
#ifndef HBGEN_PASSES_H
#define HBGEN_PASSES_H

#include "driver/transform.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "unit.h"

#include <stdlib.h>
#include <string.h>

static inline const Source *source_of(const char *text) {
    Source *source = NEW(Source);
    *source = (Source){.path = "test.c", .bytes = text, .length = strlen(text)};
    return source;
}

// `code` starts on line 2.
static inline Transformed transformed(const char *code, Options options) {
    PUSH(options.compiler_flags, "-include");
    PUSH(options.compiler_flags, "hbgen.h");
    assert_int_equal(setenv("HBGEN_VERIFY", "1", 1), 0);
    set_warning_policy(WARNINGS_HIDDEN);
    const char *node =
        "typedef struct node { int v, size, count; struct node *l, *r, *up, **kids; } node;";
    const Transformed result = transform(&options, source_of(format("%s\n%s", node, code)));
    assert_false(errors_reported());
    return result;
}

static inline const char *explained(const char *code) {
    const Transformed result = transformed(code, (Options){.explain = true});
    return text_string(&result.explanation);
}

static inline void assert_holds(const char *text, const char *part) {
    if (!strstr(text, part)) fail_msg("expected \"%s\" in:\n%s", part, text);
}

static inline void assert_lacks(const char *text, const char *part) {
    if (strstr(text, part)) fail_msg("did not expect \"%s\" in:\n%s", part, text);
}

#endif
