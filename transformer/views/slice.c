#include "views/slice.h"

#include "support/arena.h"
#include "support/text.h"
#include "syntax/macros.h"

enum { MAX_PASTED_PIECES = 5 };

typedef struct {
    const Program *program;
    Reach reach;
    Slice slice;
    const AddressMap *left_out;
    Map has_number;
    bool pastes;
} Slicer;

static void add_word(Slicer *slicer, const char *word) {
    if (map_get(&slicer->slice.has_word, word)) return;
    set_add(&slicer->slice.has_word, word);
    PUSH(slicer->slice.words, word);
}

static void add_words(Slicer *slicer, Tokens tokens) {
    EACH (token, tokens) {
        if (token.kind == TOKEN_NUMBER) set_add(&slicer->has_number, token.text);
        if (token.kind == TOKEN_WORD) add_word(slicer, token.text);
    }
}

static void add_conditional(Slicer *slicer, const Conditional *conditional) {
    for (; conditional && !slicer->slice.has_conditional[conditional->number];
         conditional = conditional->outer) {
        slicer->slice.has_conditional[conditional->number] = true;
        EACH (branch, conditional->branches) add_words(slicer, branch->words);
    }
}

static void add_text(Slicer *slicer, const File *file, Range range) {
    add_words(slicer, tokens_in(slicer->reach == AS_READ ? file->active_code : file->code, range));
    if (slicer->reach == AS_READ) return;
    const Conditionals inside = conditionals_in(file, range);
    EACH (conditional, inside) add_conditional(slicer, conditional);
    EACH (header, slicer->program->files) {
        const Line *line = header->skipped_include;
        if (line && line->file == file && range_contains(range, line->range))
            add_text(slicer, header, (Range){0, header->source->length});
    }
}

// The other branches around a declaration may declare the same name otherwise.
static void add_alternatives(Slicer *slicer, const Conditional *around) {
    add_conditional(slicer, around);
    for (; around; around = around->outer) {
        EACH (branch, around->branches) {
            const bool is_last = branch == LAST(around->branches);
            const size_t end =
                is_last ? around->range.end : around->branches.items[branch_index + 1]->range.start;
            if (branch != around->taken)
                add_text(slicer, around->file, (Range){branch->range.end, end});
        }
    }
}

// An enumerator of the main file may take its value from one of a header's.
static bool computes_enumerators(const Slicer *slicer, const Entity *type) {
    if (type->file != slicer->program->files.items[0]) return false;
    const Tokens tokens = tokens_in(type->file->active_code, type->range);
    EACH (token, tokens) {
        if (same(token.text, "=")) return true;
    }
    return false;
}

static void add_entity(Slicer *slicer, const Entity *entity) {
    if (address_get(slicer->left_out, entity) || !address_add(&slicer->slice.has_entity, entity))
        return;
    PUSH(slicer->slice.entities, entity);
    if (slicer->reach == EVERY_BRANCH || entity->declaration->kind != DECLARES_TYPE ||
        computes_enumerators(slicer, entity))
        add_text(slicer, entity->file, entity->range);
    if (slicer->reach == EVERY_BRANCH)
        add_alternatives(slicer, conditional_at(entity->file, entity->range.start));
}

static void follow(Slicer *slicer, const char *word) {
    const Program *program = slicer->program;
    const Lines definitions = definitions_of(program, word);
    EACH (line, definitions) {
        if (line->is_active || slicer->reach == EVERY_BRANCH) add_words(slicer, line->words);
        if (slicer->reach == EVERY_BRANCH) add_conditional(slicer, line->within);
        EACH (token, line->words) slicer->pastes = slicer->pastes || same(token.text, "##");
    }
    const Macro *macro = macro_at(program->unit, word, program->unit->source->length);
    if (macro && !is_annotation(word)) add_words(slicer, macro->body);
    const Entities entities = entities_named(program, word);
    EACH (entity, entities) add_entity(slicer, entity);
}

// `name` is cut short for each lookup, and mended.
static bool is_made_of_words(const Slicer *slicer, char *name, unsigned pieces) {
    if (!*name) return true;
    for (size_t length = 1; pieces && name[length - 1]; length++) {
        const char next = name[length];
        name[length] = '\0';
        const bool is_piece =
            map_get(&slicer->slice.has_word, name) || map_get(&slicer->has_number, name);
        name[length] = next;
        if (is_piece && is_made_of_words(slicer, name + length, pieces - 1)) return true;
    }
    return false;
}

// ## can spell a name that appears nowhere.
static void add_pasted(Slicer *slicer, const Map *names) {
    Text copy = {0};
    for (size_t i = 0; i < names->capacity; i++) {
        const char *name = names->entries[i].key;
        if (!name || !*name || map_get(&slicer->slice.has_word, name)) continue;
        copy.length = 0;
        text_add(&copy, name);
        if (!is_made_of_words(slicer, copy.bytes, MAX_PASTED_PIECES)) continue;
        PUSH(slicer->slice.pasted, (Token){.kind = TOKEN_WORD, .text = name});
        add_word(slicer, name);
    }
}

Slice slice_of(const Program *program, Strings functions, Reach reach) {
    return slice_without(program, functions, reach, &(AddressMap){0});
}

Slice slice_without(const Program *program, Strings functions, Reach reach,
                    const AddressMap *left_out) {
    Slicer slicer = {.program = program, .reach = reach, .left_out = left_out};
    slicer.slice.has_conditional = NEW_ARRAY(bool, program->conditional_count + 1);
    EACH (name, functions) add_word(&slicer, name);
    for (size_t next = 0; next < slicer.slice.words.count; next++) {
        follow(&slicer, slicer.slice.words.items[next]);
        if (!slicer.pastes || next + 1 < slicer.slice.words.count) continue;
        add_pasted(&slicer, &program->definitions);
        add_pasted(&slicer, &program->entities);
    }
    return slicer.slice;
}

bool slice_has_line(const Slice *slice, const Line *line) {
    if (line->own) return slice->has_conditional[line->own->number];
    return is_one_of(line->name, "define undef") && line->words.count &&
           map_get(&slice->has_word, line->words.items[0].text);
}
