#include "driver/launch.h"

#include "driver/records.h"
#include "driver/sources.h"
#include "front/command_words.h"
#include "launcher/checking.h"
#include "launcher/process.h"
#include "launcher/scratch.h"
#include "launcher/target.h"

#include <stdio.h>

static const Ending failed = {.status = 1};

static Strings followed_by(Strings words, Strings more) {
    Strings all = {0};
    EACH (word, words) PUSH(all, word);
    EACH (word, more) PUSH(all, word);
    return all;
}

// The words that came from response files may be too many for a command line.
static bool fold_into_response_file(const Command *command, const char *scratch, Strings *words) {
    size_t first = 0;
    while (first < command->given.count && command->given.items[first][0] != '@') first++;
    if (first == command->given.count) return true;
    const char *path = format("%s/arguments", scratch);
    const Strings rest = {.items = words->items + first, .count = words->count - first};
    if (!write_scratch_file(path, response_file_text(rest))) return false;
    words->count = first;
    PUSH(*words, format("@%s", path));
    return true;
}

// Under -E, standard input is C without a word, but its stand-in has no extension to say so.
static Strings with_language(const Command *command, Strings words, Argument source) {
    if (!same(source.flag.name, "-") || has_flag(command, "-x")) return words;
    Strings all = {0};
    EACH (word, words) {
        if (word_index == source.word) PUSH(all, "-xc");
        PUSH(all, word);
    }
    return all;
}

// Adds to `outputs` the records that are yet to be written.
static Ending run_on_stand_ins(const Command *command, const Preparation *preparation,
                               Strings additions, Outputs *outputs) {
    const char *scratch = create_scratch();
    Strings words = followed_by(command->words, additions);
    if (!scratch || !words.count) return failed;
    Aliases aliases = {0};
    EACH (stand_in, preparation->stand_ins) {
        const char *folder = format("%s/%zu", scratch, stand_in_index);
        const char *path = write_stand_in(stand_in, folder, &aliases);
        words.items[stand_in.source.word] = preparation->stand_ins.items[stand_in_index].path =
            path;
        if (errors_reported()) return failed;
    }
    add_prefix_maps(command, aliases, &words);
    const Records records = divert_records(command, scratch, &words);
    EACH (stand_in, preparation->stand_ins) words = with_language(command, words, stand_in.source);
    if (!fold_into_response_file(command, scratch, &words)) return failed;
    const Ending ending = run_program(words, records.standard_output);
    *outputs = restored_records(&records, preparation->stand_ins, aliases);
    return ending;
}

static void print_reports(const Command *command, Text reports) {
    const bool is_taken = command->goal == GOAL_PREPROCESS || same(flag_value(command, "-o"), "-");
    (void)fputs(text_string(&reports), is_taken ? stderr : stdout);
    (void)fflush(stdout);
}

int launch_compiler(const Options *options) {
    Command command;
    if (!read_command(options->compiler_command, &command)) return failed.status;
    if (command.goal == GOAL_ANSWER) return replace_process(command.given).status;
    const Preparation preparation = prepare_sources(options, &command);
    if (errors_reported()) return failed.status;
    print_reports(&command, preparation.reports);

    // All that hbgen adds to the user's command, apart from what the stand-ins need.
    Strings additions = preparation.needs_headers ? header_flags(&command) : (Strings){0};
    if (options->switches.checks && !add_checking(&command, &additions)) return failed.status;
    const bool lacks_runtime = command.goal == GOAL_LINK && !add_runtime(&command, &additions);
    const bool has_stand_ins = preparation.stand_ins.count > 0;
    const Strings words = followed_by(command.given, additions);
    if (!has_stand_ins && !lacks_runtime && !preparation.expected_failure)
        return replace_process(words).status;

    hold_interrupts();
    Outputs records = {0};
    const Ending ending = has_stand_ins
                              ? run_on_stand_ins(&command, &preparation, additions, &records)
                              : run_program(words, NULL);
    remove_scratch();
    if (ending.status && !ending.signal && lacks_runtime) {
        report_note((Location){0},
                    "no runtime was linked, since there is no libhbrt.a for this "
                    "target: build one with this compiler, and add -L for its folder");
    }
    EACH (record, records) {
        // One that the compiler wrote in place must not go on naming a stand-in.
        if (ending.signal && record.path)
            (void)write_outputs((Outputs){&record, 1, 1}, (Strings){0});
    }
    release_interrupts(ending);
    (void)write_outputs(records, (Strings){0});
    if (!ending.status && preparation.expected_failure)
        report_error((Location){0}, "a file was not transformed: %s", preparation.expected_failure);
    return !ending.status && errors_reported() ? failed.status : ending.status;
}
