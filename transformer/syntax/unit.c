#include "syntax/unit.h"

#include "support/arena.h"
#include "support/text.h"

#include <ctype.h>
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
    if (!directive.is_skipped && is_one_of(directive.name, "define undef")) {
        Directives *known = map_get(&unit->redefinitions, directive.subject);
        if (!known) map_put(&unit->redefinitions, directive.subject, known = NEW(Directives));
        PUSH(*known, directive);
    }
    return end;
}

// Each with its line end. The last goes past the end of the text.
static Ranges lines_of(const Source *source) {
    const size_t count = count_line_ends(source->bytes, source->length) + 1;
    Ranges lines = {.items = NEW_ARRAY(Range, count), .capacity = count};
    for (size_t start = 0; start <= source->length; start = LAST(lines).end) {
        const char *end = source->bytes + start + strcspn(source->bytes + start, "\r\n");
        end += end[0] == '\r' && end[1] == '\n';
        PUSH(lines, (Range){start, (size_t)(end - source->bytes) + 1});
    }
    return lines;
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
    unit->lines = lines_of(source);
}

static size_t directive_from(Directives directives, size_t offset) {
    size_t low = 0;
    size_t high = directives.count;
    while (low < high) {
        const size_t middle = low + ((high - low) / 2);
        if (directives.items[middle].range.start < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static Directives those_in(Directives all, Range range) {
    const size_t first = directive_from(all, range.start);
    const size_t end = directive_from(all, range.end);
    return end > first ? (Directives){.items = all.items + first, .count = end - first}
                       : (Directives){0};
}

Directives directives_in(const Unit *unit, Range range) {
    return those_in(unit->directives, range);
}

Directives redefinitions_in(const Unit *unit, const char *name, Range range) {
    const Directives *all = map_get(&unit->redefinitions, name);
    return all ? those_in(*all, range) : (Directives){0};
}

bool is_annotation(const char *word) {
    return is_one_of(word,
                     "HB_PARALLEL HB_PARALLEL_UNCHECKED HB_SEARCH HB_ITERATIVE HB_FOR HB_SYNC "
                     "HB_ORDERED HB_WORKSPACE HB_BOUND");
}

static bool takes_prefix(const char *name, const char *prefix) {
    return name && tolower((unsigned char)*name) == *prefix &&
           strncasecmp(name, prefix, strlen(prefix)) == 0 && !is_annotation(name);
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
    Arena *scratch = new_arena();
    Arena *own = use_arena(scratch);
    const char *prefix = "hb_";
    for (unsigned n = 1; is_prefix_taken(unit, prefix); n++) prefix = format("hb%u_", n);
    unit->prefix = lasting_string(prefix);
    use_arena(own);
    free_arena(scratch);
}

const char *new_name(Map *names, const Map *other_names, const char *stem) {
    const char *name = stem;
    if (map_get(names, stem) || map_get(other_names, stem)) {
        // The search for a free number goes on from where it last stopped.
        const char *key = format("%s#", stem);
        unsigned *repeats = map_get(names, key);
        if (!repeats) map_put(names, key, repeats = NEW(unsigned));
        while (map_get(names, name) || map_get(other_names, name))
            name = format("%s_%u", stem, ++*repeats + 1);
    }
    set_add(names, name);
    return name;
}

const char *new_global_name(Unit *unit, const char *stem) {
    return new_name(&unit->generated_names, &(Map){0}, format("%s%s", unit->prefix, stem));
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

// The index of the first that ends after `offset`.
static size_t range_from(Ranges ranges, size_t offset) {
    size_t low = 0;
    size_t high = ranges.count;
    while (low < high) {
        const size_t middle = low + ((high - low) / 2);
        if (ranges.items[middle].end <= offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t invocation_from(const Unit *unit, size_t offset) {
    return range_from(unit->invocations, offset);
}

const Range *invocation_at(const Unit *unit, size_t offset) {
    const size_t index = invocation_from(unit, offset);
    if (index == unit->invocations.count || unit->invocations.items[index].start > offset)
        return NULL;
    return &unit->invocations.items[index];
}

void set_unexpanded(Unit *unit, const Unit *unexpanded, Edits expansions) {
    unit->unexpanded = unexpanded;
    size_t old_end = 0;
    size_t new_end = 0;
    EACH (edit, expansions) {
        const size_t new_start = new_end + (edit.range.start - old_end);
        new_end = new_start + strlen(edit.replacement);
        old_end = edit.range.end;
        PUSH(unit->replaced, edit.range);
        PUSH(unit->replacements, (Range){new_start, new_end});
    }
}

const Unit *text_of_expanded(const Unit *unit) {
    Source *source = NEW(Source);
    *source = *unit->source;
    source->bytes = copy_bytes(source->bytes, source->length);
    Unit *text = NEW(Unit);
    *text = (Unit){
        .source = source, .unexpanded = unit->unexpanded, .is_output_base = unit->is_output_base};
    EACH (range, unit->replaced) PUSH(text->replaced, range);
    EACH (range, unit->replacements) PUSH(text->replacements, range);
    return text;
}

static size_t unexpanded_offset(const Unit *unit, size_t offset) {
    const Ranges replacements = unit->replacements;
    size_t passed = range_from(replacements, offset);
    if (passed < replacements.count && replacements.items[passed].start < offset)
        return unit->replaced.items[passed].start;
    while (passed && replacements.items[passed - 1].start == offset) passed--;
    if (!passed) return offset;
    return unit->replaced.items[passed - 1].end + (offset - replacements.items[passed - 1].end);
}

bool holds_replacement(const Unit *unit, Range range) {
    if (!unit->unexpanded) return false;
    const size_t next = range_from(unit->replacements, range.start);
    return (next < unit->replacements.count && unit->replacements.items[next].start < range.end) ||
           holds_replacement(unit->unexpanded, (Range){unexpanded_offset(unit, range.start),
                                                       unexpanded_offset(unit, range.end)});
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
    const size_t line = range_from(unit->lines, offset);
    return (Location){unit->source->path, (unsigned)line + 1,
                      (unsigned)(offset - unit->lines.items[line].start) + 1};
}

const char *apply_edits(const char *bytes, Range range, Edits edits) {
    Text text = {.capacity = range.end - range.start + 1};
    EACH (edit, edits) text.capacity += strlen(edit.replacement);
    text.bytes = arena_allocate(text.capacity);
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
