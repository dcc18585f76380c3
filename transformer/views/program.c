#include "views/program.h"

#include "support/arena.h"
#include "support/files.h"

#include <string.h>

typedef struct {
    Program *program;
    const Outline *outline;
    const File **files; // by their number in the outline
    Conditional *open;
} Reader;

// In place of a number in the outline, for a file that the parse skipped.
#define NOT_READ SIZE_MAX

static File *add_file(Reader *reader, const UserFile *read, size_t entry, size_t number);

Lines definitions_of(const Program *program, const char *name) {
    const Lines *lines = map_get(&program->definitions, name);
    return lines ? *lines : (Lines){0};
}

Entities entities_named(const Program *program, const char *name) {
    const Entities *entities = map_get(&program->entities, name);
    return entities ? *entities : (Entities){0};
}

bool has_active_definition(const Program *program, const char *name) {
    const Lines lines = definitions_of(program, name);
    EACH (line, lines) {
        if (line->is_active && same(line->name, "define")) return true;
    }
    return false;
}

// The index of the first of the file's directives that starts at or after `offset`.
static size_t line_from(const File *file, size_t offset) {
    size_t low = 0;
    size_t high = file->lines.count;
    while (low < high) {
        const size_t middle = low + ((high - low) / 2);
        if (file->lines.items[middle]->range.start < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const Conditional *conditional_at(const File *file, size_t offset) {
    const size_t next = line_from(file, offset);
    return next ? file->lines.items[next - 1]->within : file->within;
}

Lines lines_in(const File *file, Range range) {
    const size_t first = line_from(file, range.start);
    const size_t end = line_from(file, range.end);
    return end > first ? (Lines){.items = file->lines.items + first, .count = end - first}
                       : (Lines){0};
}

Conditionals conditionals_in(const File *file, Range range) {
    const Lines lines = lines_in(file, range);
    Conditionals found = {0};
    EACH (line, lines) {
        if (line->own) PUSH(found, line->own);
    }
    return found;
}

Tokens tokens_in(Tokens tokens, Range range) {
    const size_t first = token_at(tokens, range.start);
    const size_t end = token_at(tokens, range.end);
    return end > first ? (Tokens){.items = tokens.items + first, .count = end - first}
                       : (Tokens){0};
}

const char *line_text(const Line *line) {
    return format("#%s%s%s\n", line->name, line->words.count ? " " : "", tokens_text(line->words));
}

static void add_branch(Reader *reader, Line *line, const Directive *directive) {
    if (is_one_of(line->name, "if ifdef ifndef")) {
        Conditional *opened = NEW(Conditional);
        *opened = (Conditional){.number = reader->program->conditional_count++,
                                .outer = reader->open,
                                .file = line->file,
                                .range = line->range,
                                .is_active = line->is_active,
                                .is_private = reader->open && reader->open->is_private};
        reader->open = opened;
    }
    Conditional *own = reader->open;
    if (!own || own->file != line->file) return;
    line->own = own;
    own->range.end = line->range.end;
    if (same(line->name, "endif")) {
        reader->open = (Conditional *)own->outer;
        return;
    }
    PUSH(own->branches, line);
    if (own->is_active && !directive->opens_skipped) own->taken = line;
    EACH (word, line->words) {
        if (map_get(&reader->program->private_macros, word.text)) own->is_private = true;
    }
}

static void add_definition(const Reader *reader, const Line *line) {
    const char *name = line->words.items[0].text;
    Lines *lines = map_get(&reader->program->definitions, name);
    if (!lines) map_put(&reader->program->definitions, name, lines = NEW(Lines));
    PUSH(*lines, line);
    if (reader->open && reader->open->is_private) set_add(&reader->program->private_macros, name);
}

// A header that this parse skipped is looked for beside its includer, and counts as all skipped.
static void add_skipped_header(Reader *reader, const Line *line, size_t entry) {
    const Token name = line->words.items[0];
    if (name.kind != TOKEN_QUOTED || strlen(name.text) < 3) return;
    const char *path = path_from(directory_of(line->file->source->path),
                                 copy_bytes(name.text + 1, strlen(name.text) - 2));
    EACH (known, reader->outline->files) {
        if (same_file(known.source.path, path)) return;
    }
    EACH (known, reader->program->files) {
        if (same_file(known->source->path, path)) return;
    }
    Text text = {0};
    if (!read_file(path, &text)) return;
    UserFile *skipped = NEW(UserFile);
    skipped->source = (Source){path, text_string(&text), text.length};
    add_file(reader, skipped, entry, NOT_READ)->skipped_include = line;
}

static void add_header(Reader *reader, const Line *line, size_t entry) {
    EACH (inclusion, reader->outline->inclusions) {
        if (!inclusion.is_forced && reader->files[inclusion.includer] == line->file &&
            line->range.start <= inclusion.offset && inclusion.offset <= line->range.end)
            add_file(reader, &reader->outline->files.items[inclusion.file], entry, inclusion.file);
    }
    if (!line->is_active) add_skipped_header(reader, line, entry);
}

static void add_line(Reader *reader, File *file, Tokens words, const Directive *directive,
                     bool is_read) {
    Line *line = NEW(Line);
    *line = (Line){.number = reader->program->lines.count,
                   .file = file,
                   .range = directive->range,
                   .name = directive->name,
                   .is_active = is_read && !directive->is_skipped};
    if (words.count > 2) line->words = (Tokens){.items = words.items + 2, .count = words.count - 2};
    PUSH(reader->program->lines, line);
    PUSH(file->lines, line);
    if (is_one_of(line->name, "if ifdef ifndef elif elifdef elifndef else endif"))
        add_branch(reader, line, directive);
    line->within = reader->open;
    if (!line->words.count) return;
    if (is_one_of(line->name, "define undef")) add_definition(reader, line);
    const bool is_main = file == reader->files[0];
    if (is_one_of(line->name, "include include_next"))
        add_header(reader, line, is_main ? line->range.start : file->entry);
}

static File *add_file(Reader *reader, const UserFile *read, size_t entry, size_t number) {
    Unit scanned = number ? (Unit){.source = &read->source} : *reader->program->unit;
    if (number) scan_source(&scanned, read->skipped);
    File *file = NEW(File);
    *file = (File){.source = &read->source, .within = reader->open, .entry = entry};
    PUSH(reader->program->files, file);
    if (number != NOT_READ) {
        reader->files[number] = file;
        file->active_code = scanned.tokens;
    }
    if (reader->program->files.count == 1) {
        EACH (inclusion, reader->outline->inclusions) {
            if (inclusion.is_forced)
                add_file(reader, &reader->outline->files.items[inclusion.file], 0, inclusion.file);
        }
    }
    const Tokens all = tokenize(read->source.bytes, read->source.length);
    file->code = (Tokens){.items = all.items, .capacity = all.count}; // behind `next`
    size_t next = 0;
    EACH (directive, scanned.directives) {
        for (; all.items[next].range.start < directive.range.start; next++)
            PUSH(file->code, all.items[next]);
        Tokens words = {0};
        for (; next < all.count && all.items[next].range.start < directive.range.end; next++)
            PUSH(words, all.items[next]);
        add_line(reader, file, words, &directive, number != NOT_READ);
    }
    for (; next < all.count; next++) PUSH(file->code, all.items[next]);
    reader->open = file->within;
    return file;
}

// libclang's range leaves out attributes and empty macros, and may end inside an invocation.
static Range whole_range(const File *file, const Declaration *declaration) {
    const Tokens code = file->code;
    size_t first = token_at(code, declaration->range.start);
    while (first && !is_one_of(code.items[first - 1].text, "; { }")) first--;
    const bool is_variable = declaration->kind == DECLARES_VARIABLE;
    size_t end = token_at(code, is_variable ? declaration->name_offset : declaration->range.end);
    const bool is_whole = declaration->kind == DEFINES_FUNCTION && end &&
                          same(code.items[end - 1].text, "}") &&
                          code.items[end - 1].range.end == declaration->range.end;
    for (int depth = 0; !is_whole && end < code.count;) {
        const char *word = code.items[end++].text;
        depth += is_one_of(word, "( [ {") - is_one_of(word, ") ] }");
        const bool ends_invocation = declaration->kind == DEFINES_FUNCTION && same(word, ")");
        if (depth <= 0 && (is_one_of(word, "; =") || ends_invocation)) break;
    }
    if (end <= first) return declaration->range;
    return (Range){code.items[first].range.start, code.items[end - 1].range.end};
}

static void add_entity(Program *program, const File *file, const Declaration *declaration) {
    Entity *entity = NEW(Entity);
    *entity = (Entity){declaration, file, whole_range(file, declaration)};
    EACH (name, declaration->names) {
        Entities *named = map_get(&program->entities, name);
        if (!named) map_put(&program->entities, name, named = NEW(Entities));
        PUSH(*named, entity);
    }
}

const Program *read_program(Unit *unit) {
    const Outline outline = read_outline(unit);
    Program *program = NEW(Program);
    program->unit = unit;
    set_add(&program->private_macros, "__HBGEN__");
    Reader reader = {program, &outline, NEW_ARRAY(const File *, outline.files.count), NULL};
    add_file(&reader, &outline.files.items[0], 0, 0);
    for (size_t i = 0; i < outline.declarations.count; i++) {
        const Declaration *declaration = &outline.declarations.items[i];
        if (reader.files[declaration->file])
            add_entity(program, reader.files[declaration->file], declaration);
    }
    return program;
}
