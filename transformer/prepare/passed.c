// A function's code moves to after the last one of its cycle. prepare/expose.c sees to the #define
// and #undef lines that it passes on the way. This refuses where a pragma or a header changes it.
#include "front/undefined.h"
#include "prepare/cycle.h"
#include "syntax/macros.h"

#include <string.h>

typedef struct {
    size_t offset;
    Tokens words; // after `#pragma`
} Pragma;
typedef LIST(Pragma) Pragmas;

static const char *word_at(Tokens words, size_t index) {
    return index < words.count ? words.items[index].text : "";
}

// Whether it sets how the functions after it are compiled.
static bool sets_options(Tokens words) {
    const char *second = word_at(words, 1);
    if (same(word_at(words, 0), "GCC")) return is_one_of(second, "optimize target reset_options");
    if (same(word_at(words, 0), "clang")) return is_one_of(second, "fp optimize");
    return is_one_of(word_at(words, 0), "STDC float_control");
}

typedef struct {
    int depth;        // of the options that have been saved, and not yet restored
    bool is_changed;  // for good
    Strings saved;    // the macros that push_macro has been given
    Strings restored; // and those that pop_macro gives an older meaning
} Passed;

static void pass_macro(Passed *passed, const char *verb, const char *literal) {
    if (strlen(literal) < 2) return;
    const char *name = copy_bytes(literal + 1, strlen(literal) - 2);
    if (same(verb, "push_macro")) {
        PUSH(passed->saved, name);
        return;
    }
    EACH (saved, passed->saved) {
        if (!same(saved, name)) continue;
        passed->saved.items[saved_index] = "";
        return;
    }
    PUSH(passed->restored, name);
}

static void pass(Passed *passed, Tokens words) {
    const bool is_attribute = same(word_at(words, 1), "attribute");
    const char *verb = word_at(words, is_attribute ? 2 : 1);
    if (is_one_of(word_at(words, 0), "push_macro pop_macro")) {
        pass_macro(passed, word_at(words, 0), word_at(words, 2));
    } else if (same(verb, is_attribute ? "push" : "push_options")) {
        passed->depth++;
    } else if (same(verb, is_attribute ? "pop" : "pop_options")) {
        passed->is_changed = passed->is_changed || !passed->depth;
        passed->depth -= passed->depth > 0;
    } else if (sets_options(words) && !passed->depth) {
        passed->is_changed = true;
    }
}

static void add_pragma(Pragmas *pragmas, size_t offset, const char *text, size_t skipped_words) {
    const Tokens all = tokenize(text, strlen(text));
    PUSH(*pragmas,
         {offset, {.items = all.items + skipped_words, .count = all.count - skipped_words}});
}

static const char *without_quotes(const char *literal) {
    Text text = {0};
    for (const char *c = literal + 1; *c && c[1]; c++) {
        if (*c != '\\') text_add_bytes(&text, c, 1);
    }
    return text_string(&text);
}

static void add_pragmas_in(const Unit *unit, Range range, Pragmas *pragmas) {
    const Directives directives = directives_in(unit, range);
    EACH (directive, directives) {
        const Range own = directive.range;
        if (!directive.is_skipped && same(directive.name, "pragma"))
            add_pragma(pragmas, own.start,
                       copy_bytes(unit->source->bytes + own.start, own.end - own.start), 2);
    }
    for (size_t i = invocation_from(unit, range.start);
         i < unit->invocations.count && unit->invocations.items[i].start < range.end; i++) {
        const Range invocation = unit->invocations.items[i];
        // The range of a bare _Pragma stops short of its operand.
        const size_t first = token_at(unit->tokens, invocation.start);
        const bool is_bare = same(unit->tokens.items[first].text, "_Pragma");
        const Strings words = words_reached(
            unit, is_bare ? (Range){invocation.start, unit->tokens.items[first + 2].range.end}
                          : invocation);
        if (!contains_string(words, "_Pragma")) continue;
        EACH (word, words) {
            if (*word == '"') add_pragma(pragmas, invocation.start, without_quotes(word), 0);
        }
    }
}

// One inside a function's body ends with its block.
static Pragmas pragmas_between_functions(const Unit *unit, Range span) {
    Pragmas pragmas = {0};
    size_t from = span.start;
    EACH (function, unit->functions) {
        if (!function->is_in_main_file || !range_contains(span, function->range)) continue;
        if (from < function->range.start)
            add_pragmas_in(unit, (Range){from, function->range.start}, &pragmas);
        from = function->range.end;
    }
    return pragmas;
}

static void check_pragmas(Function *function, Pragmas pragmas) {
    Passed passed = {0};
    EACH (pragma, pragmas) {
        if (pragma.offset >= function->range.end) pass(&passed, pragma.words);
    }
    bool differs = passed.is_changed || passed.depth;
    EACH (name, passed.restored) {
        differs =
            differs || contains_string(words_reached(function->cycle->unit, function->range), name);
    }
    if (!differs) return;
    refuse(function, 0, "a #pragma changes options or macros before the end of its cycle",
           "put all the functions that call each other on the same side of the pragma");
}

// A system header's macro with arguments does what the function of that name does.
static bool captures(const Unit *unit, const Macro *macro) {
    if (macro->takes_arguments)
        return !macro->is_system && map_get(&unit->file_scope_names, macro->name);
    return macro->body.count != 1 || !same(macro->body.items[0].text, macro->name);
}

static bool is_changed_by_header(const Unit *unit, const char *word, Range passed,
                                 Undefinitions undefined) {
    const Macro *before = macro_at(unit, word, passed.start);
    const Macro *after = macro_at(unit, word, passed.end);
    if (redefinitions_in(unit, word, passed).count || !after) return false;
    if (!before) return captures(unit, after);
    EACH (line, undefined) {
        if (same(line.name, word) && line.offset >= passed.start && line.offset > after->position)
            return true;
    }
    return before != after && !same(definition_line(before, word), definition_line(after, word));
}

static void check_headers(Function *function, size_t end, Undefinitions undefined) {
    const Unit *unit = function->cycle->unit;
    const Strings words = words_reached(unit, function->range);
    EACH (word, words) {
        if (!is_changed_by_header(unit, word, (Range){function->range.end, end}, undefined))
            continue;
        refuse(function, 0,
               format("a header changes the meaning of '%s' before the end of its cycle", word),
               "include the header before or after all the functions that call each other");
    }
}

void refuse_changed_meanings(const Cycle *cycle) {
    const Unit *unit = cycle->unit;
    const Range span = {cycle->functions.items[0]->range.end, LAST(cycle->functions)->range.end};
    const Pragmas pragmas = pragmas_between_functions(unit, span);
    const Directives directives = directives_in(unit, span);
    size_t last_include = 0;
    EACH (directive, directives) {
        if (!directive.is_skipped && is_one_of(directive.name, "include include_next import"))
            last_include = directive.range.start;
    }
    const Undefinitions undefined =
        last_include ? undefined_by_headers(unit, span) : (Undefinitions){0};
    EACH (function, cycle->functions) {
        check_pragmas(function, pragmas);
        if (function->range.end <= last_include) check_headers(function, span.end, undefined);
    }
}
