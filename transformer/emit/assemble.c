#include "emit/assemble.h"

#include "emit/shared_effects.h"
#include "emit/template.h"

#include <stdlib.h>
#include <string.h>

// The name that generated lines go by. The output's own would make its bytes depend on -o.
static const char generated_file[] = "\"<hbgen>\"";

typedef struct {
    Text text;
    bool has_line_directives;
    unsigned lines;
    // What the compiler takes the next line to be; no file while it is a generated one.
    const char *file;
    unsigned line;
    unsigned line_directives;
    const char *open_test; // of the #if that is open around some views' text, or null
    unsigned line_directives_before_test;
} Output;

static void put(Output *output, const char *bytes, size_t length) {
    const unsigned lines = count_line_ends(bytes, length);
    text_add_bytes(&output->text, bytes, length);
    output->lines += lines;
    output->line += lines;
}

static void put_line_directive(Output *output, unsigned line, const char *file) {
    const bool is_current = file ? same(file, output->file) && line == output->line : !output->file;
    if (is_current || !output->has_line_directives) return;
    const char *directive =
        format("#line %u %s\n", file ? line : output->lines + 2, file ? file : generated_file);
    put(output, directive, strlen(directive));
    output->line_directives++;
    output->file = file;
    output->line = line;
}

// Turns the marks in generated text into the #line directives that are needed.
static void put_generated(Output *output, const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        length += text[length] == '\n';
        if (*text == *USER_LINE_MARK) {
            char *file = NULL;
            const unsigned line = (unsigned)strtoul(text + 1, &file, 10);
            put_line_directive(output, line,
                               copy_bytes(file + 1, (size_t)(text + length - file) - 2));
        } else if (*text == *GENERATED_LINE_MARK) {
            if (text[length] != *USER_LINE_MARK) put_line_directive(output, 0, NULL);
        } else {
            put(output, text, length);
        }
        text += length;
    }
}

// The compiler may have skipped a #line.
static void forget_line(Output *output) { output->file = ""; }

// The user's text, with the directives that were added to it for pasted files and shared effects.
static void put_base(Output *output, const char *bytes, size_t length) {
    const char *text = copy_bytes(bytes, length);
    for (const char *end = strstr(text, OWN_DIRECTIVE); end; end = strstr(text, OWN_DIRECTIVE)) {
        const char *start = end;
        while (start > text && !strchr("\r\n", start[-1])) start--;
        const char *line = copy_bytes(start, (size_t)(end - start));
        put(output, text, (size_t)(start - text));
        text = end + strlen(OWN_DIRECTIVE);
        if (*line != '#') {
            put(output, start, (size_t)(text - start));
        } else if (starts_with(line, "#line ") && !starts_with(text, GENERATED_LINE)) {
            forget_line(output);
            put_generated(output, strchr(line, '"')
                                      ? format(USER_LINE_MARK "%s\n", line + strlen("#line "))
                                      : GENERATED_LINE_MARK);
        }
    }
    put(output, text, strlen(text));
}

// Views with the same rewrite are one variant. This is a set of them, by their index.
typedef uint64_t Variants;

typedef struct {
    Splice splice;
    Variants variants;
    size_t order;
} SharedSplice;
typedef LIST(SharedSplice) SharedSplices;

static void put_text(Output *output, const char *text) { put(output, text, strlen(text)); }

static void end_line(Output *output) {
    if (output->text.length && output->text.bytes[output->text.length - 1] != '\n')
        put_text(output, "\n");
}

static const char *test_for(Variants variants) {
    Strings tests = {0};
    for (unsigned i = 0; i < MAX_VIEWS; i++) {
        if (variants >> i & 1) PUSH(tests, format(VIEW_MACRO " == %u", i + 1));
    }
    return join(tests, " || ");
}

static void set_test(Output *output, const char *test) {
    if (same(test, output->open_test)) return;
    if (output->open_test) {
        end_line(output);
        put_text(output, "#endif\n");
        if (output->line_directives != output->line_directives_before_test) forget_line(output);
    }
    output->open_test = test;
    if (!test) return;
    end_line(output);
    put_line_directive(output, 0, NULL);
    put_text(output, format("#if %s\n", test));
    output->line_directives_before_test = output->line_directives;
}

static bool same_splice(Splice a, Splice b) {
    return a.range.start == b.range.start && a.range.end == b.range.end && a.kind == b.kind &&
           same(a.text, b.text);
}

static bool same_rewrite(Rewrite a, Rewrite b) {
    if (!same(a.base, b.base) || a.splices.count != b.splices.count) return false;
    EACH (splice, a.splices) {
        if (!same_splice(splice, b.splices.items[splice_index])) return false;
    }
    return true;
}

// Rewrites can share one copy of the file if they have the same base, and replace the same parts.
static const char *replaced_parts(Rewrite rewrite) {
    Text text = {0};
    EACH (splice, rewrite.splices) {
        if (splice.kind == SPLICE_ENTANGLED_BODY) text_add(&text, splice.text);
        if (splice.kind >= SPLICE_PROTOTYPE)
            text_format(&text, "%zu-%zu ", splice.range.start, splice.range.end);
    }
    return text_string(&text);
}

static int compare_splices(const void *a, const void *b) {
    const SharedSplice *left = a;
    const SharedSplice *right = b;
    if (left->splice.range.start != right->splice.range.start)
        return left->splice.range.start < right->splice.range.start ? -1 : 1;
    if (left->splice.kind != right->splice.kind)
        return left->splice.kind < right->splice.kind ? -1 : 1;
    return left->order < right->order ? -1 : 1;
}

static void share_splices(SharedSplices *shared, Rewrite rewrite, Variants variant) {
    const size_t earlier = shared->count;
    EACH (splice, rewrite.splices) {
        size_t at = 0;
        while (at < earlier && !same_splice(shared->items[at].splice, splice)) at++;
        if (at < earlier) {
            shared->items[at].variants |= variant;
        } else {
            PUSH(*shared, (SharedSplice){splice, variant, shared->count});
        }
    }
}

static void put_file(Output *output, const char *path, Rewrites variants, Variants members) {
    SharedSplices shared = {0};
    const char *base = "";
    EACH (rewrite, variants) {
        if (!(members >> rewrite_index & 1)) continue;
        base = rewrite.base;
        share_splices(&shared, rewrite, (Variants)1 << rewrite_index);
    }
    if (shared.count) qsort(shared.items, shared.count, sizeof(SharedSplice), compare_splices);
    size_t copied = byte_order_mark(base);
    put_generated(output, user_line_mark((Location){.path = path, .line = 1}));
    EACH (part, shared) {
        const Range range = part.splice.range;
        if (range.start > copied) {
            set_test(output, NULL);
            put_base(output, base + copied, range.start - copied);
        }
        // The test around a turn moves the user's lines in every view.
        const bool is_common = part.variants == members || part.splice.kind == SPLICE_TURN_LINE;
        set_test(output, is_common ? NULL : test_for(part.variants));
        put_generated(output, part.splice.text);
        if (range.end > copied) copied = range.end;
    }
    set_test(output, NULL);
    put_base(output, base + copied, strlen(base + copied));
}

static void put_files(Output *output, const char *path, Rewrites variants) {
    const Variants all = ((Variants)1 << variants.count) - 1;
    Variants done = 0;
    EACH (first, variants) {
        if (done >> first_index & 1) continue;
        Variants members = 0;
        EACH (other, variants) {
            if (same(first.base, other.base) && same(replaced_parts(first), replaced_parts(other)))
                members |= (Variants)1 << other_index;
        }
        done |= members;
        if (members != all) put_text(output, format("#if %s\n", test_for(members)));
        put_file(output, path, variants, members);
        if (members == all) return;
        put_text(output, "\n\n#endif\n");
        forget_line(output);
    }
}

// Adds the distinct rewrites to `variants`, and returns the directives that choose between them.
static const char *choose_variants(const Views *views, Rewrites rewrites, Rewrites *variants) {
    Strings choices = {0};
    bool has_failure = false;
    EACH (rewrite, rewrites) {
        size_t at = 0;
        while (!rewrite.failure && at < variants->count &&
               !same_rewrite(variants->items[at], rewrite))
            at++;
        if (at == variants->count) PUSH(*variants, rewrite);
        const char *choice = format("#define " VIEW_MACRO " %zu\n", at + 1);
        if (rewrite.failure) {
            const char *why = format("hbgen cannot transform the file as this compiler and its "
                                     "flags see it: %s",
                                     rewrite.failure);
            choice = format("#error %s\n%s", quoted(why), choice);
            has_failure = true;
        }
        PUSH(choices, choice);
    }
    if (variants->count == 1 && !has_failure) return "";
    return format("/* The code below differs with the compiler and its flags. */\n"
                  "#undef " VIEW_MACRO "\n%s",
                  view_selector(views, choices));
}

Text assemble_output(const Views *views, Rewrites rewrites, bool has_line_directives) {
    const Source *source = views->program->unit->source;
    Output output = {.has_line_directives = has_line_directives};
    Rewrites variants = {0};
    const char *selector = choose_variants(views, rewrites, &variants);
    bool is_changed = *selector;
    bool has_checks = false;
    bool calls_checker = false;
    unsigned abi = 1;
    EACH (rewrite, variants) {
        is_changed = is_changed || rewrite.splices.count;
        calls_checker = calls_checker || rewrite.checks;
        if (rewrite.abi > abi) abi = rewrite.abi;
        EACH (splice, rewrite.splices)
            has_checks =
                has_checks || (splice.kind == SPLICE_GUARD && uses_guard_macros(splice.text));
    }
    put(&output, source->bytes, byte_order_mark(source->bytes));
    Map holes = {0};
    define_hole(&holes, "source", commented(quoted(source->path)));
    define_hole(&holes, "abi", format("%u", abi));
    if (is_changed) put_generated(&output, fill_template("preamble", &holes));
    if (calls_checker) put_text(&output, "#include <hbgen/check.h>\n");
    if (has_checks) put_text(&output, guard_macros);
    put_text(&output, selector);
    put_files(&output, source->path, variants);
    return output.text;
}
