#include "support/diagnostics.h"

#include "support/excerpt.h"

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

static bool same_place(Location a, Location b) {
    return same(a.path, b.path) && a.line == b.line && a.column == b.column;
}

static void print(Severity severity, Location where, const char *message) {
    const char *colour = severities[severity].colour;
    Text text = {0};
    text_format(&text, "%s %s %s\n", painted("1", place_name(where)),
                painted(colour, severities[severity].label), message);
    const bool repeats = severity == SEVERITY_NOTE && same_place(where, last_place);
    const char *line = repeats ? NULL : source_line(where);
    if (line) {
        const Excerpt excerpt = excerpt_of(line, where.column);
        const char *number = format("%5u", where.line);
        text_format(&text, "%s | %s\n", number, excerpt.line);
        text_format(&text, "%*s | %s%s\n", (int)strlen(number), "", excerpt.caret_indent,
                    painted(colour, "^"));
    }
    last_place = where;
    // One write, so that the messages of a parallel build do not interleave.
    (void)fputs(text_string(&text), stderr);
}

void set_warning_policy(WarningPolicy policy) { warning_policy = policy; }

void report_error(Location where, const char *pattern, ...) {
    any_error = true;
    notes_hidden = false;
    va_list arguments;
    va_start(arguments, pattern);
    print(SEVERITY_ERROR, where, format_list(pattern, arguments));
    va_end(arguments);
}

static void warn(Location where, const char *message, WarningPolicy is_error_from) {
    notes_hidden = warning_policy == WARNINGS_HIDDEN;
    if (notes_hidden) return;
    if (warning_policy < is_error_from) {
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

bool errors_reported(void) { return any_error; }
