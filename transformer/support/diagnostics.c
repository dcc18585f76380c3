#include "support/diagnostics.h"

#include "support/arena.h"
#include "support/excerpt.h"
#include "support/map.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

static const struct {
    const char *label, *colour;
} severities[] = {
    [SEVERITY_ERROR] = {"error:", "1;31"},
    [SEVERITY_WARNING] = {"warning:", "1;35"},
    [SEVERITY_NOTE] = {"note:", "1;36"},
};

static WarningPolicy warning_policy;
static bool any_error;
static bool notes_hidden;
static Location last_place;
static Map warnings_given;
typedef struct {
    bool is_on;
    const char *remark, *error;
} Trial;
static Trial trial;
static LIST(Trial) outer_trials;

static bool use_colour(void) {
    const char *no_colour = getenv("NO_COLOR");
    if (no_colour && *no_colour) return false;
    return isatty(STDERR_FILENO) && !same(getenv("TERM"), "dumb");
}

static const char *painted(const char *colour, const char *words) {
    return use_colour() ? format("\033[%sm%s\033[0m", colour, words) : words;
}

static const char *place_name(Location where) {
    if (!where.path) return "hbgen:";
    if (!where.line) return format("%s:", where.path);
    return format("%s:%u:%u:", where.path, where.line, where.column);
}

static void print(Severity severity, Location where, const char *message) {
    const char *colour = severities[severity].colour;
    Text text = {0};
    text_format(&text, "%s %s %s\n", painted("1", place_name(where)),
                painted(colour, severities[severity].label), message);
    const bool repeats = severity == SEVERITY_NOTE && same_location(where, last_place);
    const char *line = repeats ? NULL : source_line(where);
    if (line) {
        const Excerpt excerpt = excerpt_of(line, where.column);
        const char *number = format("%5u", where.line);
        text_format(&text, "%s | %s\n", number, excerpt.line);
        text_format(&text, "%*s | %s%s\n", (int)strlen(number), "", excerpt.caret_indent,
                    painted(colour, "^"));
    }
    last_place = (Location){lasting_string(where.path), where.line, where.column};
    // One write, so that the messages of a parallel build do not interleave.
    (void)fputs(text_string(&text), stderr);
}

void set_warning_policy(WarningPolicy policy) { warning_policy = policy; }

void report_error(Location where, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *message = format_list(pattern, arguments);
    va_end(arguments);
    notes_hidden = trial.is_on;
    if (!trial.is_on) {
        any_error = true;
        print(SEVERITY_ERROR, where, message);
    } else if (!trial.error) {
        trial.error = lasting_string(format("%s %s", place_name(where), message));
    }
}

static void warn(Location where, const char *message, WarningPolicy is_error_from) {
    const char *key = format("%s %s", place_name(where), message);
    notes_hidden = warning_policy == WARNINGS_HIDDEN ||
                   (trial.is_on && (!trial.remark || map_get(&warnings_given, key)));
    if (notes_hidden) return;
    Arena *own = use_arena(lasting_arena());
    set_add(&warnings_given, lasting_string(key));
    use_arena(own);
    if (trial.is_on) {
        print(SEVERITY_WARNING, where, format("%s (%s)", message, trial.remark));
    } else if (warning_policy < is_error_from) {
        print(SEVERITY_WARNING, where, message);
    } else {
        report_error(where, "%s [-Werror%s]", message,
                     is_error_from == ALL_WARNINGS_ARE_ERRORS ? "=all" : "");
    }
}

void report_warning(Location where, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    warn(where, format_list(pattern, arguments), OLD_WARNINGS_ARE_ERRORS);
    va_end(arguments);
}

void report_new_warning(Location where, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    warn(where, format_list(pattern, arguments), ALL_WARNINGS_ARE_ERRORS);
    va_end(arguments);
}

void report_note(Location where, const char *pattern, ...) {
    if (notes_hidden) return;
    va_list arguments;
    va_start(arguments, pattern);
    print(SEVERITY_NOTE, where, format_list(pattern, arguments));
    va_end(arguments);
}

bool errors_reported(void) { return trial.is_on ? trial.error != NULL : any_error; }

void begin_trial(const char *remark) {
    Arena *own = use_arena(lasting_arena());
    PUSH(outer_trials, trial);
    use_arena(own);
    trial = (Trial){.is_on = true, .remark = remark};
}

const char *end_trial(void) {
    const char *error = trial.error;
    trial = outer_trials.items[--outer_trials.count];
    return error;
}
