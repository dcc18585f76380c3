#include "syntax/unit.h"

#include "support/arena.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *own_line_directive(Location where) {
    return format("#line %u %s" OWN_DIRECTIVE, where.line, quoted(where.path));
}

static void blank(char *code, Range range) {
    for (size_t i = range.start; i < range.end; i++) {
        if (code[i] != '\n' && code[i] != '\r') code[i] = ' ';
    }
}

// Reads the directive whose # is token `first`, and returns the index of the token after it.
static size_t scan_directive(Unit *unit, Tokens tokens, size_t first, const Range *skipped) {
    size_t end = first + 1;
    while (end < tokens.count && !tokens.items[end].starts_line) end++;
    Directive directive = {
        .range = {tokens.items[first].range.start, tokens.items[end - 1].range.end},
        .name = first + 1 < end ? tokens.items[first + 1].text : "",
        .subject = first + 2 < end ? tokens.items[first + 2].text : "",
        .precedes_code = end < tokens.count && !same(tokens.items[end].text, "#")};
    if (skipped && skipped->start <= directive.range.start) {
        directive.opens_skipped =
            end < tokens.count && tokens.items[end].range.start < skipped->end;
        directive.is_skipped = directive.opens_skipped && skipped->start < directive.range.start;
    }
    PUSH(unit->directives, directive);
    const Range range = directive.range;
    if (same(directive.name, "line") && !directive.is_skipped &&
        starts_with(unit->source->bytes + range.end, OWN_DIRECTIVE))
        PUSH(unit->own_lines, {range.start, range.end + strlen(OWN_DIRECTIVE)});
    return end;
}

void scan_source(Unit *unit, Ranges skipped) {
    const Source *source = unit->source;
    const Tokens tokens = tokenize(source->bytes, source->length);
    char *code = memcpy(arena_allocate(source->length + 1), source->bytes, source->length);
    size_t passed = 0;
    unit->tokens = (Tokens){.items = tokens.items, .capacity = tokens.capacity};
    for (size_t i = 0; i < tokens.count;) {
        const Token token = tokens.items[i];
        while (passed < skipped.count && skipped.items[passed].end <= token.range.start) passed++;
        const Range *next_skipped = passed < skipped.count ? &skipped.items[passed] : NULL;
        if (token.starts_line && same(token.text, "#")) {
            i = scan_directive(unit, tokens, i, next_skipped);
            blank(code, LAST(unit->directives).range);
            continue;
        }
        if (!next_skipped || token.range.start < next_skipped->start) PUSH(unit->tokens, token);
        i++;
    }
    EACH (range, skipped) blank(code, range);
    unit->code = code;
}

bool is_annotation(const char *word) {
    return is_one_of(word,
                     "HB_PARALLEL HB_PARALLEL_UNCHECKED HB_SEARCH HB_ITERATIVE HB_FOR HB_SYNC "
                     "HB_ORDERED HB_WORKSPACE HB_BOUND");
}

static bool takes_prefix(const char *name, const char *prefix) {
    return name && strncasecmp(name, prefix, strlen(prefix)) == 0 && !is_annotation(name);
}

static bool key_takes_prefix(const Map *names, const char *prefix) {
    for (size_t i = 0; i < names->capacity; i++) {
        if (takes_prefix(names->entries[i].key, prefix)) return true;
    }
    return false;
}

static bool is_prefix_taken(const Unit *unit, const char *prefix) {
    if (key_takes_prefix(&unit->macros, prefix) ||
        key_takes_prefix(&unit->file_scope_names, prefix)) {
        return true;
    }
    // Directives too, for a name that only a macro's body spells.
    EACH (directive, unit->directives) {
        const Range range = directive.range;
        const Tokens words = tokenize(unit->source->bytes + range.start, range.end - range.start);
        EACH (word, words) {
            if (takes_prefix(word.text, prefix)) return true;
        }
    }
    EACH (token, unit->tokens) {
        if (takes_prefix(token.text, prefix)) return true;
    }
    return false;
}

void choose_prefix(Unit *unit) {
    unit->prefix = "hb_";
    for (unsigned n = 1; is_prefix_taken(unit, unit->prefix); n++)
        unit->prefix = format("hb%u_", n);
}

const char *new_global_name(Unit *unit, const char *stem) {
    const char *name = format("%s%s", unit->prefix, stem);
    for (unsigned n = 2; map_get(&unit->generated_names, name); n++) {
        name = format("%s%s_%u", unit->prefix, stem, n);
    }
    set_add(&unit->generated_names, name);
    return name;
}

const char *source_text(const Unit *unit, Range range) {
    const size_t first = token_at(unit->tokens, range.start);
    return tokens_text((Tokens){.items = unit->tokens.items + first,
                                .count = token_at(unit->tokens, range.end) - first});
}

const char *token_from(const Unit *unit, size_t offset) {
    const size_t index = token_at(unit->tokens, offset);
    return index < unit->tokens.count ? unit->tokens.items[index].text : "";
}

const char *token_before(const Unit *unit, size_t offset) {
    const size_t index = token_at(unit->tokens, offset);
    return index ? unit->tokens.items[index - 1].text : "";
}

size_t invocation_from(const Unit *unit, size_t offset) {
    size_t low = 0;
    size_t high = unit->invocations.count;
    while (low < high) {
        const size_t middle = low + ((high - low) / 2);
        if (unit->invocations.items[middle].end <= offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const Range *invocation_at(const Unit *unit, size_t offset) {
    const size_t index = invocation_from(unit, offset);
    if (index == unit->invocations.count || unit->invocations.items[index].start > offset)
        return NULL;
    return &unit->invocations.items[index];
}

static size_t unexpanded_offset(const Unit *unit, size_t offset) {
    size_t old_end = 0;
    size_t new_end = 0;
    EACH (edit, unit->expansions) {
        const size_t new_start = new_end + (edit.range.start - old_end);
        if (offset <= new_start) break;
        new_end = new_start + strlen(edit.replacement);
        old_end = edit.range.end;
        if (offset < new_end) return edit.range.start;
    }
    return old_end + (offset - new_end);
}

static bool is_base(const Unit *unit) { return !unit->unexpanded || unit->is_output_base; }

const Source *output_base(const Unit *unit) {
    return is_base(unit) ? unit->source : output_base(unit->unexpanded);
}

size_t offset_in_base(const Unit *unit, size_t offset) {
    return is_base(unit) ? offset
                         : offset_in_base(unit->unexpanded, unexpanded_offset(unit, offset));
}

Location location_of(const Unit *unit, size_t offset) {
    if (unit->unexpanded) return location_of(unit->unexpanded, unexpanded_offset(unit, offset));
    if (unit->own_lines.count && unit->own_lines.items[0].end <= offset)
        return unit->presumed_location(unit, offset);
    const Source *source = unit->source;
    size_t line_start = offset;
    while (line_start && !strchr("\r\n", source->bytes[line_start - 1])) line_start--;
    return (Location){source->path, 1 + count_line_ends(source->bytes, line_start),
                      (unsigned)(offset - line_start) + 1};
}

const char *apply_edits(const char *bytes, Range range, Edits edits) {
    Text text = {0};
    size_t copied = range.start;
    EACH (edit, edits) {
        text_add_bytes(&text, bytes + copied, edit.range.start - copied);
        text_add(&text, edit.replacement);
        copied = edit.range.end;
    }
    text_add_bytes(&text, bytes + copied, range.end - copied);
    return text_string(&text);
}

static int compare_edits(const void *a, const void *b) {
    const size_t left = ((const Edit *)a)->range.start;
    const size_t right = ((const Edit *)b)->range.start;
    return (left > right) - (left < right);
}

// A macro may use an argument twice, so one place can be edited twice: the repeats go.
void sort_edits(Edits *edits) {
    if (!edits->count) return;
    qsort(edits->items, edits->count, sizeof(Edit), compare_edits);
    size_t kept = 1;
    EACH (edit, *edits) {
        if (edit.range.start != edits->items[kept - 1].range.start) edits->items[kept++] = edit;
    }
    edits->count = kept;
}
