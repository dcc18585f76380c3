#include "front/command_words.h"

#include "support/diagnostics.h"
#include "support/files.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_NESTED_FILES = 16 };

typedef enum { AS_RESPONSE_FILE, AS_SHELL } Quoting;

static bool is_escape(const char *c, const char *quote, Quoting quoting) {
    if (*c != '\\' || !c[1]) return false;
    return quoting == AS_RESPONSE_FILE || !quote || (*quote == '"' && strchr("\"\\$`", c[1]));
}

static Strings split(const char *text, Quoting quoting) {
    Strings words = {0};
    for (const char *c = text; *c;) {
        if (isspace((unsigned char)*c)) {
            c++;
            continue;
        }
        Text word = {0};
        const char *quote = NULL;
        for (; *c && (quote || !isspace((unsigned char)*c)); c++) {
            if (is_escape(c, quote, quoting)) {
                text_add_bytes(&word, ++c, 1);
            } else if (quote && *c == *quote) {
                quote = NULL;
            } else if (!quote && (*c == '"' || *c == '\'')) {
                quote = c;
            } else {
                text_add_bytes(&word, c, 1);
            }
        }
        PUSH(words, text_string(&word));
    }
    return words;
}

Strings split_words(const char *text) { return split(text, AS_RESPONSE_FILE); }

Strings split_command(const char *text) { return split(text, AS_SHELL); }

Strings split_at(const char *list, char separator) {
    Strings items = {0};
    while (list) {
        const char *end = strchr(list, separator);
        PUSH(items, end ? copy_bytes(list, (size_t)(end - list)) : list);
        list = end ? end + 1 : NULL;
    }
    return items;
}

const char *response_file_text(Strings words) {
    Text text = {0};
    EACH (word, words) {
        text_add(&text, "\"");
        for (const char *c = word; *c; c++) {
            if (strchr("\"\\", *c)) text_add(&text, "\\");
            text_add_bytes(&text, c, 1);
        }
        text_add(&text, "\"\n");
    }
    return text_string(&text);
}

static bool expand(Strings words, unsigned depth, Expansion *expansion) {
    EACH (word, words) {
        if (word[0] != '@' || (expansion->keeps_unreadable &&
                               access(path_from(expansion->directory, word + 1), R_OK) != 0)) {
            PUSH(expansion->words, word);
            continue;
        }
        const Location file = {.path = path_from(expansion->directory, word + 1)};
        if (depth == MAX_NESTED_FILES) {
            report_error(file, "this response file includes itself");
            return false;
        }
        Text contents = {0};
        if (!read_file(file.path, &contents)) {
            report_error(file, "cannot read the flags: %s", strerror(errno));
            return false;
        }
        PUSH(expansion->files, file.path);
        if (!expand(split_words(text_string(&contents)), depth + 1, expansion)) return false;
    }
    return true;
}

bool expand_response_files(Strings words, Expansion *expansion) {
    return expand(words, 0, expansion);
}

static bool may_be_program(const char *word) {
    static const char inputs[] = ".c .cc .cpp .cxx .h .i .s .S .o .a .so";
    if (strchr("-@", word[0]) || is_one_of(extension_of(word), inputs) || strstr(word, ".so."))
        return false;
    struct stat status;
    return stat(word, &status) != 0 || !S_ISREG(status.st_mode) || access(word, X_OK) == 0;
}

size_t count_program_words(Strings command) {
    size_t count = command.count ? 1 : 0;
    EACH (word, command) {
        if (same(word, "--cc")) count = word_index + 1;
    }
    while (count < command.count && may_be_program(command.items[count])) count++;
    return count;
}

// ARCHITECTURE-...-DRIVER, with anything after it: x86_64-w64-mingw32-gcc-12-posix.
static const char *target_in(const char *name) {
    const char *first = strchr(name, '-');
    if (!first) return NULL;
    for (const char *dash = strchr(first + 1, '-'); dash; dash = strchr(dash + 1, '-')) {
        const char *part = copy_bytes(dash + 1, strcspn(dash + 1, "-.0123456789"));
        if (is_one_of(part, "gcc cc clang")) return copy_bytes(name, (size_t)(dash - name));
    }
    return NULL;
}

const char *target_in_name(Strings command) {
    const char *target = NULL;
    for (size_t i = count_program_words(command); !target && i--;)
        target = target_in(base_name(command.items[i]));
    return target;
}
