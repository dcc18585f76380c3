#include "launcher/mentions.h"

#include "front/command_words.h"
#include "front/flags.h"
#include "support/files.h"
#include "support/map.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Strings folders; // the include path
    Strings waiting; // files that are yet to be read
    Map sought, found;
} Scan;

static bool mentions_hbgen(const char *text) {
    return strstr(text, "hbgen") || strstr(text, "HBGEN") || strstr(text, "HB_FOR");
}

static void add_file(Scan *scan, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) return;
    // A file with links in two folders has two sets of neighbours.
    struct stat folder;
    if (stat(directory_of(path), &folder) != 0) return;
    const char *key = format("%ju %ju %ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino,
                             (uintmax_t)folder.st_ino);
    if (map_get(&scan->found, key)) return;
    set_add(&scan->found, key);
    PUSH(scan->waiting, path);
}

// Every file of that name counts, which covers #include_next and any order of the folders.
static void add_header(Scan *scan, const char *name, const char *beside) {
    if (beside) add_file(scan, path_from(beside, name));
    if (map_get(&scan->sought, name)) return;
    set_add(&scan->sought, name);
    EACH (folder, scan->folders) add_file(scan, path_from(folder, name));
}

static bool follows_hash(const char *text, const char *word) {
    while (word > text && strchr(" \t", word[-1])) word--;
    if (word == text || word[-1] != '#') return false;
    for (word--; word > text && strchr(" \t", word[-1]);) word--;
    return word == text || strchr("\r\n\xBF", word[-1]);
}

// Returns false at an #include whose name a macro gives.
static bool add_includes(Scan *scan, const char *path, const char *text) {
    for (const char *word = strstr(text, "include"); word; word = strstr(word + 1, "include")) {
        const char *operand = word + strlen("include");
        if (starts_with(operand, "_next")) operand += strlen("_next");
        operand += strspn(operand, " \t");
        if (*operand == '"' || *operand == '<') {
            const char *name = copy_bytes(operand + 1, strcspn(operand + 1, "\">\r\n"));
            add_header(scan, name, *operand == '"' ? directory_of(path) : NULL);
        } else if (follows_hash(text, word)) {
            return false;
        }
    }
    return true;
}

static bool is_plain(Scan *scan, Source file) {
    const bool has_nul = strlen(file.bytes) < file.length;
    return !has_nul && !mentions_hbgen(file.bytes) && add_includes(scan, file.path, file.bytes);
}

static Strings include_path(Strings flags) {
    Strings folders = split_at(getenv("CPATH"), ':');
    const Strings for_c = split_at(getenv("C_INCLUDE_PATH"), ':');
    EACH (folder, for_c) PUSH(folders, folder);
    const char *root = "";
    const char *prefix = "";
    for (size_t at = 0; at < flags.count; at++) {
        const Flag flag = flag_at(flags, at);
        if (is_one_of(flag.name, "--sysroot= -isysroot")) root = flag.value;
        if (same(flag.name, "-iprefix")) prefix = flag.value;
        if (starts_with(flag.name, "-iwithprefix"))
            PUSH(folders, format("%s%s", prefix, flag.value));
        if (is_one_of(flag.name, "-I -iquote -isystem -idirafter")) PUSH(folders, flag.value);
    }
    PUSH(folders, "=/usr/local/include");
    PUSH(folders, "=/usr/include");
    EACH (folder, folders) {
        if (*folder == '=') folders.items[folder_index] = format("%s%s", root, folder + 1);
        if (!*folder) folders.items[folder_index] = ".";
    }
    return folders;
}

bool may_use_hbgen(const Source *source, Strings flags) {
    Scan scan = {.folders = include_path(flags)};
    for (size_t at = 0; at < flags.count; at++) {
        const Flag flag = flag_at(flags, at);
        const bool is_header = is_one_of(flag.name, "-include -imacros");
        if (is_header) add_header(&scan, flag.value, ".");
        if (is_header && same(base_name(flag.value), "hbgen.h")) return true;
        if (same(flag.name, "-D") && strstr(flag.value, "HB_FOR")) return true;
    }
    if (!is_plain(&scan, *source)) return true;
    EACH (path, scan.waiting) {
        Text text = {0};
        if (read_file(path, &text) &&
            !is_plain(&scan, (Source){path, text_string(&text), text.length}))
            return true;
    }
    return false;
}
