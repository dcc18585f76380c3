/* Reads the line tables of DWARF 2 to 5 from a module's file, so that a report needs no tool. */
#include "lines.h"

#include "modules.h"

#include <fcntl.h>
#include <inttypes.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OP_EXTENDED, OP_COPY, OP_ADVANCE_PC, OP_ADVANCE_LINE, OP_SET_FILE };
enum { OP_CONST_ADD_PC = 8, OP_FIXED_ADVANCE_PC };
enum { OP_END_SEQUENCE = 1, OP_SET_ADDRESS };
enum { CONTENT_PATH = 1, CONTENT_FOLDER };
enum { FORM_DATA2 = 5, FORM_DATA4, FORM_DATA8, FORM_STRING, FORM_BLOCK };
enum { FORM_DATA1 = 0x0b, FORM_STRP = 0x0e, FORM_DATA16 = 0x1e, FORM_LINE_STRP = 0x1f };

/* ---- Bytes. Past their end, all reads give zero. ---- */

struct bytes {
    const unsigned char *at;
    size_t left;
};

static struct bytes take(struct bytes *from, uint64_t count) {
    const struct bytes taken = {from->at, count < from->left ? (size_t)count : from->left};
    if (taken.left) from->at += taken.left;
    from->left -= taken.left;
    return taken;
}

static struct bytes part_of(struct bytes whole, uint64_t offset, uint64_t count) {
    (void)take(&whole, offset);
    return take(&whole, count);
}

static uint64_t take_number(struct bytes *from, size_t width) {
    const struct bytes taken = take(from, width);
    const bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    uint64_t value = 0;
    for (size_t i = 0; i < taken.left; i++)
        value = value << 8 | taken.at[is_big_endian ? i : taken.left - 1 - i];
    return value;
}

static uint64_t take_leb128(struct bytes *from, bool is_signed) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        const uint64_t byte = take_number(from, 1);
        value |= (byte & 0x7f) << shift;
        if (byte & 0x80) continue;
        return is_signed && byte & 0x40 ? value | ~(uint64_t)0x7f << shift : value;
    }
    return value;
}

static const char *take_text(struct bytes *from) {
    const unsigned char *end = from->left ? memchr(from->at, 0, from->left) : NULL;
    const struct bytes text = take(from, end ? (size_t)(end - from->at) + 1 : from->left);
    return end ? (const char *)text.at : "";
}

static const char *text_at(struct bytes strings, uint64_t offset) {
    (void)take(&strings, offset);
    return take_text(&strings);
}

static struct bytes section_named(struct bytes file, const char *name) {
    if (file.left < sizeof(ElfW(Ehdr))) return (struct bytes){0};
    const ElfW(Ehdr) *header = (const void *)file.at;
    const struct bytes table = part_of(file, header->e_shoff, header->e_shnum * sizeof(ElfW(Shdr)));
    const ElfW(Shdr) *sections = (const void *)table.at;
    const size_t count = table.left / sizeof *sections;
    for (size_t i = 0; i < count && header->e_shstrndx < count; i++) {
        const uint64_t offset = sections[header->e_shstrndx].sh_offset + sections[i].sh_name;
        if (strcmp(text_at(file, offset), name) == 0 && !(sections[i].sh_flags & SHF_COMPRESSED))
            return part_of(file, sections[i].sh_offset, sections[i].sh_size);
    }
    return (struct bytes){0};
}

/* ---- One source file's table ---- */

struct table {
    struct bytes file;
    size_t offset_width;
    uint64_t version, least_step, line_range, first_special;
    int64_t line_base;
    struct bytes operand_counts, names, program;
};

static struct table take_table(struct bytes *section, struct bytes file) {
    struct table table = {.file = file, .offset_width = 4};
    uint64_t length = take_number(section, 4);
    if (length == UINT32_MAX) length = take_number(section, table.offset_width = 8);
    table.program = take(section, length);
    table.version = take_number(&table.program, 2);
    if (table.version >= 5) (void)take(&table.program, 2); /* the sizes of an address */
    const uint64_t header_length = take_number(&table.program, table.offset_width);
    table.names = take(&table.program, header_length);
    table.least_step = take_number(&table.names, 1);
    (void)take(&table.names, table.version >= 4 ? 2 : 1); /* for VLIW, and for breakpoints */
    const int64_t line_base = (int64_t)take_number(&table.names, 1);
    table.line_base = line_base > INT8_MAX ? line_base - 256 : line_base;
    table.line_range = take_number(&table.names, 1);
    table.first_special = take_number(&table.names, 1);
    table.operand_counts = take(&table.names, table.first_special - 1);
    return table;
}

struct row {
    uint64_t address, file, line;
};

enum step { NO_ROW, ROW, LAST_ROW };

static enum step take_step(struct table *table, struct row *row) {
    struct bytes *program = &table->program;
    const uint64_t op = take_number(program, 1);
    if (op >= table->first_special) {
        const uint64_t special = op - table->first_special;
        row->address += special / table->line_range * table->least_step;
        row->line += (uint64_t)table->line_base + (special % table->line_range);
        return ROW;
    }
    switch (op) {
    case OP_EXTENDED: {
        struct bytes rest = take(program, take_leb128(program, false));
        const uint64_t extended = take_number(&rest, 1);
        if (extended == OP_SET_ADDRESS) row->address = take_number(&rest, rest.left);
        return extended == OP_END_SEQUENCE ? LAST_ROW : NO_ROW;
    }
    case OP_COPY: return ROW;
    case OP_ADVANCE_PC: row->address += take_leb128(program, false) * table->least_step; break;
    case OP_ADVANCE_LINE: row->line += take_leb128(program, true); break;
    case OP_SET_FILE: row->file = take_leb128(program, false); break;
    case OP_CONST_ADD_PC:
        row->address += (255 - table->first_special) / table->line_range * table->least_step;
        break;
    case OP_FIXED_ADVANCE_PC: row->address += take_number(program, 2); break;
    default: {
        struct bytes count = part_of(table->operand_counts, op - 1, 1);
        for (uint64_t i = take_number(&count, 1); i; i--) (void)take_leb128(program, false);
    }
    }
    return NO_ROW;
}

/* Its line is zero if the table does not cover the address. */
static struct row row_at(struct table table, uint64_t address) {
    const struct row first = {.file = 1, .line = 1};
    struct row row = first, found = {0};
    bool has_begun = false, is_discarded = false;
    while (table.program.left && table.line_range) {
        const enum step step = take_step(&table, &row);
        if (step == NO_ROW) continue;
        if (!has_begun) is_discarded = !row.address; /* by the linker */
        has_begun = true;
        if (row.address > address && found.line && !is_discarded) return found;
        if (row.address <= address && row.line) found = row;
        if (step != LAST_ROW) continue;
        row = first;
        found = (struct row){0};
        has_begun = false;
    }
    return (struct row){0};
}

/* ---- Its names ---- */

struct name {
    const char *path;
    uint64_t folder;
};

static void take_field(struct table *table, uint64_t content, uint64_t form, struct name *name) {
    struct bytes *names = &table->names;
    const char *text = "";
    uint64_t number = 0;
    switch (form) {
    case FORM_STRING: text = take_text(names); break;
    case FORM_STRP:
    case FORM_LINE_STRP: {
        const char *section = form == FORM_STRP ? ".debug_str" : ".debug_line_str";
        text =
            text_at(section_named(table->file, section), take_number(names, table->offset_width));
        break;
    }
    case FORM_DATA1: number = take_number(names, 1); break;
    case FORM_DATA2: number = take_number(names, 2); break;
    case FORM_DATA4: number = take_number(names, 4); break;
    case FORM_DATA8: number = take_number(names, 8); break;
    case FORM_DATA16: (void)take(names, 16); break;
    case FORM_BLOCK: (void)take(names, take_leb128(names, false)); break;
    default: number = take_leb128(names, false);
    }
    if (content == CONTENT_PATH) name->path = text;
    if (content == CONTENT_FOLDER) name->folder = number;
}

/* Each of these takes a whole list, of folders or of files, and returns one entry. */
static struct name take_described_list(struct table *table, uint64_t index) {
    const uint64_t field_count = take_number(&table->names, 1);
    const struct bytes fields = table->names;
    for (uint64_t i = 0; i < 2 * field_count; i++) (void)take_leb128(&table->names, false);
    const uint64_t count = take_leb128(&table->names, false);
    struct name found = {.path = ""};
    for (uint64_t i = 0; i < count && field_count && table->names.left; i++) {
        struct name name = {.path = ""};
        struct bytes rest = fields;
        for (uint64_t field = 0; field < field_count; field++) {
            const uint64_t content = take_leb128(&rest, false);
            take_field(table, content, take_leb128(&rest, false), &name);
        }
        if (i == index) found = name;
    }
    return found;
}

static struct name take_old_list(struct table *table, uint64_t index, bool are_files) {
    struct name found = {.path = ""};
    for (uint64_t i = 1;; i++) {
        struct name name = {.path = take_text(&table->names)};
        if (!*name.path) return found;
        if (are_files) name.folder = take_leb128(&table->names, false);
        for (int skipped = 0; are_files && skipped < 2; skipped++)
            (void)take_leb128(&table->names, false); /* its time and size */
        if (i == index) found = name;
    }
}

static struct name take_list(struct table *table, uint64_t index, bool are_files) {
    return table->version >= 5 ? take_described_list(table, index)
                               : take_old_list(table, index, are_files);
}

/* Folder 0 is where the compiler ran. Without it, the path is the one that the user gave. */
static void describe(struct table table, struct row row, struct source_line *line) {
    struct table again = table;
    (void)take_list(&table, 0, false);
    const struct name file = take_list(&table, row.file, true);
    const bool has_folder = file.folder && *file.path != '/';
    const char *folder = has_folder ? take_list(&again, file.folder, false).path : "";
    (void)snprintf(line->text, sizeof line->text, "%s%s%s:%" PRIu64, folder, *folder ? "/" : "",
                   file.path, row.line);
}

static void search_file(struct bytes file, uint64_t address, struct source_line *line) {
    for (struct bytes section = section_named(file, ".debug_line"); section.left;) {
        const struct table table = take_table(&section, file);
        const struct row row = row_at(table, address);
        if (!row.line) continue;
        describe(table, row, line);
        return;
    }
}

void hbck_find_line(uintptr_t instruction, struct source_line *line) {
    const struct module module = hbck_module_at(instruction);
    const uintptr_t address = instruction - module.base;
    (void)snprintf(line->text, sizeof line->text, "%s+%#" PRIxPTR, module.path ? module.path : "?",
                   address);
    const int file = module.path ? open(module.path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0) return;
    struct stat status;
    const size_t size = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
    void *mapped = size ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    (void)close(file);
    if (mapped == MAP_FAILED) return;
    search_file((struct bytes){mapped, size}, address, line);
    (void)munmap(mapped, size);
}
