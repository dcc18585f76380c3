#include "driver/records.h"

#include "driver/depfile.h"
#include "front/command_words.h"
#include "support/files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char names_a_depfile[] = "-MD -MMD -MF"; // among the preprocessor's own flags

static const char *divert(Records *records, const char *scratch, const char *destination) {
    const char *written = format("%s/%zu.d", scratch, records->files.count);
    PUSH(records->files, {RECORD_DEPFILE, written, destination});
    return written;
}

static void keep_in_place(Records *records, RecordKind kind, const char *path) {
    PUSH(records->files, {kind, path, path});
}

static const char *depfile_beside(const char *path) {
    return format("%.*s.d", (int)(extension_of(path) - path), path);
}

static void divert_named(const Command *command, const char *scratch, Records *records,
                         Strings *words) {
    const char *last_passed = "";
    EACH (argument, command->arguments) {
        const Flag flag = argument.flag;
        const char **word = &words->items[argument.word + flag.length - 1];
        if (same(flag.name, "-MF") && flag.value) {
            *word =
                format("%s%s", flag.length == 1 ? "-MF" : "", divert(records, scratch, flag.value));
        } else if (same(flag.name, "-Xpreprocessor") && flag.value) {
            if (is_one_of(last_passed, names_a_depfile))
                *word = divert(records, scratch, flag.value);
            last_passed = flag.value;
        } else if (starts_with(flag.name, "-Wp,")) {
            const Strings items = split_at(flag.name, ',');
            for (size_t i = 1; i < items.count; i++) {
                if (is_one_of(last_passed, names_a_depfile))
                    items.items[i] = divert(records, scratch, items.items[i]);
                last_passed = items.items[i];
                if (same(last_passed, "-MP")) records->has_phony_headers = true;
            }
            *word = join(items, ",");
        }
    }
}

// Without -o, each source has its own, and compilers differ on the name.
static void expect_default_names(const Command *command, Records *records) {
    const char *folder = flag_value(command, "-dumpdir");
    EACH (argument, command->arguments) {
        if (argument.input != INPUT_C) continue;
        const char *name = depfile_beside(base_name(argument.flag.name));
        keep_in_place(records, RECORD_DEPFILE, name);
        keep_in_place(records, RECORD_DEPFILE, format("%s%s", folder ? folder : "a-", name));
    }
}

Records divert_records(const Command *command, const char *scratch, Strings *words) {
    Records records = {.has_phony_headers = has_flag(command, "-MP")};
    divert_named(command, scratch, &records, words);
    const char *output = flag_value(command, "-o");
    if (has_flag(command, "-MD -MMD") && !has_flag(command, "-MF")) {
        if (output) {
            PUSH(*words, format("-MF%s", divert(&records, scratch, depfile_beside(output))));
        } else {
            expect_default_names(command, &records);
        }
    }
    const Strings from_environment = split_at(getenv("DEPENDENCIES_OUTPUT"), ' ');
    if (from_environment.count) keep_in_place(&records, RECORD_DEPFILE, from_environment.items[0]);
    if (command->goal == GOAL_PREPROCESS) {
        records.standard_output = format("%s/output", scratch);
        PUSH(records.files, {RECORD_PREPROCESSED, records.standard_output, "-"});
        if (output && !same(output, "-")) keep_in_place(&records, RECORD_PREPROCESSED, output);
    }
    return records;
}

static Text replaced(Text text, const char *old, const char *new) {
    Text result = {0};
    const char *rest = text_string(&text);
    const char *end = rest + text.length;
    while (rest < end) {
        const char *found = strstr(rest, old);
        const size_t plain = found ? (size_t)(found - rest) : strlen(rest) + 1; // with a NUL
        text_add_bytes(&result, rest, rest + plain < end ? plain : (size_t)(end - rest));
        rest += plain;
        if (!found) continue;
        text_add(&result, new);
        rest += strlen(old);
    }
    return result;
}

static const char *as_written(RecordKind kind, const char *path) {
    if (kind == RECORD_DEPFILE) return escaped_for_make(path);
    const char *literal = quoted(path);
    return copy_bytes(literal + 1, strlen(literal) - 2);
}

static Text with_names_restored(Text text, RecordKind kind, Aliases aliases) {
    // As with the compiler's prefix maps, the last one that fits counts.
    for (size_t i = aliases.count; i--;) {
        const Alias alias = aliases.items[i];
        const bool is_no_file = kind == RECORD_DEPFILE && same(alias.meant, STANDARD_INPUT_NAME);
        const char *meant = is_no_file ? "" : alias.meant;
        while (kind == RECORD_DEPFILE && starts_with(meant, "./"))
            meant += 1 + strspn(meant + 1, "/");
        text = replaced(text, as_written(kind, alias.seen), as_written(kind, meant));
        // gcc leaves the bytes of UTF-8 as they are.
        if (kind == RECORD_PREPROCESSED) text = replaced(text, alias.seen, meant);
    }
    return text;
}

// The compiler never opened them.
static Text with_pasted_files(Text depfile, StandIn stand_in, bool has_phony_headers) {
    const char *source = escaped_for_make(stand_in.path);
    if (!stand_in.pasted.count || !strstr(text_string(&depfile), source)) return depfile;
    Strings files = {0};
    EACH (file, stand_in.pasted) PUSH(files, escaped_for_make(file));
    depfile = replaced(depfile, source, format("%s \\\n %s", source, join(files, " \\\n ")));
    if (has_phony_headers) text_format(&depfile, "%s:\n", join(files, ":\n"));
    return depfile;
}

Outputs restored_records(const Records *records, StandIns stand_ins, Aliases aliases) {
    Outputs outputs = {0};
    EACH (record, records->files) {
        struct stat status;
        Text text = {0};
        if (stat(record.written, &status) != 0 || !S_ISREG(status.st_mode) ||
            !read_file(record.written, &text))
            continue;
        Text restored = text;
        EACH (stand_in, stand_ins) {
            if (record.kind == RECORD_DEPFILE)
                restored = with_pasted_files(restored, stand_in, records->has_phony_headers);
        }
        restored = with_names_restored(restored, record.kind, aliases);
        if (same(record.written, record.destination) &&
            same(text_string(&text), text_string(&restored)))
            continue;
        PUSH(outputs, {same(record.destination, "-") ? NULL : record.destination, restored});
    }
    return outputs;
}
