#include "support/source.h"

#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/files.h"

#include <errno.h>
#include <string.h>

// A file that messages quote. It is read once, since it may be a pipe.
typedef struct {
    Source source;
    LIST(size_t) line_starts; // filled by the first message
} LoadedFile;

static LIST(LoadedFile *) loaded;

static LoadedFile *load(const char *path) {
    Text contents = {0};
    if (!read_file(path, &contents)) return NULL;
    LoadedFile *file = NEW(LoadedFile);
    file->source = (Source){path, text_string(&contents), contents.length};
    PUSH(loaded, file);
    return file;
}

static bool begins(const Source *source, const char *bytes, size_t length) {
    return source->length >= length && memcmp(source->bytes, bytes, length) == 0;
}

// Without a byte-order mark, the NULs around the first character tell: C starts in ASCII.
static const char *wide_encoding(const Source *source) {
    if (begins(source, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
    if (begins(source, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
    if (begins(source, "\xFF\xFE", 2)) return "UTF-16LE";
    if (begins(source, "\xFE\xFF", 2)) return "UTF-16BE";
    if (source->length < 4) return NULL;
    unsigned nuls = 0;
    for (size_t i = 0; i < 4; i++) nuls = nuls << 4U | (source->bytes[i] == '\0');
    switch (nuls) {
    case 0x0111: return "UTF-32LE";
    case 0x1110: return "UTF-32BE";
    case 0x0101: return "UTF-16LE";
    case 0x1010: return "UTF-16BE";
    default: return NULL;
    }
}

// Compilers skip a stray NUL, but text that holds one cannot be copied safely as strings.
static Location first_nul(const Source *source) {
    Location where = {source->path, 1, 1};
    for (const char *c = source->bytes; *c; c++) {
        where.line += *c == '\n';
        where.column = *c == '\n' ? 1 : where.column + 1;
    }
    return where;
}

const Source *source_read(const char *path) {
    const Location whole_file = {.path = path};
    const LoadedFile *file = load(path);
    if (!file) {
        report_error(whole_file, "cannot read the file: %s", strerror(errno));
        return NULL;
    }
    const char *encoding = wide_encoding(&file->source);
    if (encoding) {
        report_error(whole_file, "the file is in %s, which C compilers do not read", encoding);
        report_note(whole_file, "save it as UTF-8, or convert it with 'iconv -f %s -t UTF-8'",
                    encoding);
        return NULL;
    }
    if (strlen(file->source.bytes) != file->source.length) {
        report_error(first_nul(&file->source), "a NUL byte: remove it, if this is a C source file");
        return NULL;
    }
    return &file->source;
}

// As in the compilers, a line ends at LF, CRLF or a lone CR.
static void index_lines(LoadedFile *file) {
    const char *bytes = file->source.bytes;
    PUSH(file->line_starts, 0);
    for (size_t i = 0; i < file->source.length; i++) {
        const bool ends_line = bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n');
        if (ends_line) PUSH(file->line_starts, i + 1);
    }
}

const char *source_line(Location where) {
    if (!where.path || !where.line) return NULL;
    LoadedFile *file = NULL;
    EACH (candidate, loaded) {
        if (same(candidate->source.path, where.path)) file = candidate;
    }
    if (!file) file = load(where.path);
    if (!file) return NULL;
    if (!file->line_starts.count) index_lines(file);
    if (where.line > file->line_starts.count) return NULL;
    const char *start = file->source.bytes + file->line_starts.items[where.line - 1];
    return copy_bytes(start, strcspn(start, "\r\n"));
}

bool same_location(Location a, Location b) {
    return a.line == b.line && a.column == b.column && same(a.path, b.path);
}

bool has_location(Locations locations, Location where) {
    EACH (known, locations) {
        if (same_location(known, where)) return true;
    }
    return false;
}
