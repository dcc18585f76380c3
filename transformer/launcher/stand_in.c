// -iquote would not do for the source's neighbours: every other header would find them too, ahead
// of its own include path. So each is named by its absolute path.
#include "launcher/stand_in.h"

#include "launcher/scratch.h"
#include "support/diagnostics.h"
#include "support/files.h"
#include "syntax/tokens.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *source;
    const char *home;   // the source's folder, absolute, with a slash at its end
    const char *mirror; // the stand-in's, likewise
    bool has_computed_include;
} Place;

static const char *header_name(const char *path) {
    return strchr(path, '"') ? format("<%s>", path) : format("\"%s\"", path);
}

// Null if the operand names no file beside the source.
static const char *neighbour_named(Place *place, const char *operand) {
    const char *name = place->source;
    if (*operand == '"' && operand[1]) {
        name = copy_bytes(operand + 1, strlen(operand) - 2);
    } else if (!same(operand, "__FILE__")) {
        if (*operand != '<') place->has_computed_include = true;
        return NULL;
    }
    const char *path = format("%s%s", place->home, name);
    struct stat status;
    return *name != '/' && stat(path, &status) == 0 && !S_ISDIR(status.st_mode) ? path : NULL;
}

static const char *with_neighbours_pinned(Place *place, const char *code) {
    code += byte_order_mark(code);
    const Tokens tokens = tokenize(code, strlen(code));
    Text text = {0};
    size_t copied = 0;
    EACH (token, tokens) {
        const char *path =
            is_header_operand(tokens, token_index) ? neighbour_named(place, token.text) : NULL;
        if (!path) continue;
        text_add_bytes(&text, code + copied, token.range.start - copied);
        text_add(&text, header_name(path));
        copied = token.range.end;
    }
    text_add(&text, code + copied);
    return text_string(&text);
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part)) count++;
    return count;
}

// A name that a macro gives cannot be edited, so it finds a header that includes the real one.
static bool write_forwarders(const Place *place, Strings included, size_t depth) {
    const char *folder = format("%s/", directory_of(place->source));
    EACH (header, included) {
        if (!starts_with(header, folder)) continue;
        const char *name = header + strlen(folder);
        if (occurrences(name, "../") > depth) continue; // it would leave the scratch folder
        const char *real = header_name(format("%s%s", place->home, name));
        if (!write_scratch_file(format("%s%s", place->mirror, name), format("#include %s\n", real)))
            return false;
    }
    return true;
}

// For __TIMESTAMP__.
static void copy_times(const char *from, const char *to) {
    struct stat status;
    if (stat(from, &status) != 0) return;
    const struct timespec times[] = {{.tv_sec = status.st_atime}, {.tv_sec = status.st_mtime}};
    (void)utimensat(AT_FDCWD, to, times, 0);
}

const char *write_stand_in(StandIn stand_in, const char *folder, Aliases *aliases) {
    const char *source = stand_in.source.flag.name;
    const char *prefix = copy_bytes(source, (size_t)(base_name(source) - source));
    const char *current = *source == '/' ? "" : real_path(".");
    const char *real_folder = real_path(directory_of(source));
    if (!current || !real_folder) {
        report_error((Location){.path = source}, "cannot find the file's folder");
        return NULL;
    }
    // The "/./" tells these paths from any that the user wrote. The mirror is as deep as the real
    // folder, so that "../x.h" finds nothing by chance.
    Place place = {.source = source,
                   .home = *source == '/' ? prefix : format("%s/./%s", current, prefix),
                   .mirror = format("%s%s/", folder, real_folder)};
    const char *path = format("%s%s", place.mirror, base_name(source));
    if (!write_scratch_file(path, with_neighbours_pinned(&place, stand_in.code))) return NULL;
    if (place.has_computed_include &&
        !write_forwarders(&place, stand_in.included, occurrences(real_folder, "/")))
        return NULL;
    copy_times(source, path);

    PUSH(*aliases, {place.mirror, prefix});
    if (*source != '/') PUSH(*aliases, {place.home, prefix});
    if (same(source, "-")) PUSH(*aliases, {path, STANDARD_INPUT_NAME});
    return path;
}

// A compiler applies only one map to a path, so the user's is applied here.
static const char *as_mapped(const Command *command, const char *option, const char *path) {
    const char *mapped = path;
    EACH (argument, command->arguments) {
        const char *flag = argument.flag.name;
        if (!starts_with(flag, option) && !starts_with(flag, "-ffile-prefix-map=")) continue;
        const char *old = strchr(flag, '=') + 1;
        const size_t length = strcspn(old, "=");
        if (old[length] && strncmp(path, old, length) == 0)
            mapped = format("%s%s", old + length + 1, path + length);
    }
    return mapped;
}

void add_prefix_maps(const Command *command, Aliases aliases, Strings *words) {
    EACH (alias, aliases) {
        const char *for_debugger = as_mapped(command, "-fdebug-prefix-map=", alias.meant);
        const char *for_macros = as_mapped(command, "-fmacro-prefix-map=", alias.meant);
        PUSH(*words, format("-ffile-prefix-map=%s=%s", alias.seen, for_macros));
        if (!same(for_debugger, for_macros))
            PUSH(*words, format("-fdebug-prefix-map=%s=%s", alias.seen, for_debugger));
    }
}
