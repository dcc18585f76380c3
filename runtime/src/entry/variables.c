#include "entry/variables.h"

#include "observation/trace.h"
#include "platform/settings.h"
#include "platform/system.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool loaded;

void hbrt_lock_variables(void) { pthread_mutex_lock(&lock); }
void hbrt_unlock_variables(void) { pthread_mutex_unlock(&lock); }

/* Digits followed by exactly `suffix`, times `scale`. Returns 0 for all else, or above `most`. */
static uint64_t parse_amount(const char *text, const char *suffix, uint64_t scale, uint64_t most) {
    uint64_t number = 0;
    for (; *text >= '0' && *text <= '9'; text++) {
        if (number > UINT64_MAX / 16) return 0;
        number = (number * 10) + (uint64_t)(*text - '0');
    }
    return strcasecmp(text, suffix) == 0 && number <= most / scale ? number * scale : 0;
}

static bool parse_workers(const char *text) {
    const uint64_t count = parse_amount(text, "", 1, MOST_WORKERS);
    CHANGE_SETTING(workers, (unsigned)count);
    return count != 0;
}

static bool parse_beat(const char *text) {
    uint64_t time = parse_amount(text, "us", 1000, LONGEST_BEAT);
    if (!time) time = parse_amount(text, "ms", 1000000, LONGEST_BEAT);
    const uint64_t steps = parse_amount(text, "", 1, LONGEST_BEAT);
    if (time) hbrt_change_beat((int64_t)time);
    if (steps) hbrt_change_beat(-(int64_t)steps);
    return time || steps;
}

static bool parse_max_stack(const char *text) {
    static const char *const units[] = {"", "K", "M", "G", "T"};
    uint64_t bytes = 0;
    for (size_t i = 0; !bytes && i < sizeof units / sizeof *units; i++) {
        bytes = parse_amount(text, units[i], (uint64_t)1 << (10 * i), SIZE_MAX);
    }
    CHANGE_SETTING(max_stack, (size_t)bytes);
    return bytes != 0;
}

static bool is_on(const char *text) { return strcmp(text, "1") == 0; }
static bool is_switch(const char *text) { return is_on(text) || strcmp(text, "0") == 0; }

static bool parse_stats(const char *text) {
    CHANGE_SETTING(stats, is_on(text));
    return is_switch(text);
}

static bool parse_profile(const char *text) {
    hbrt_change_profile(is_on(text));
    return is_switch(text);
}

static const struct variable {
    const char *name;
    bool (*parse)(const char *text);
    const char *expected;
} variables[] = {
    {"HB_WORKERS", parse_workers, "a number from 1 to 4096"},
    {"HB_BEAT", parse_beat, "a time such as 100us or 2ms, or a number of steps"},
    {"HB_MAX_STACK", parse_max_stack, "a size such as 512K, 64M or 2G"},
    {"HB_STATS", parse_stats, "0 or 1"},
    {"HB_PROFILE", parse_profile, "0 or 1"},
    {"HB_TRACE", hbrt_open_trace, "a file that can be written"},
};

/* Not pthread_once, which ends with a system call. */
void hbrt_load_variables(void) {
    const int error = errno;
    hbrt_lock_variables();
    for (size_t i = 0; !loaded && i < sizeof variables / sizeof *variables; i++) {
        const struct variable *variable = &variables[i];
        const char *text = hbrt_variable(variable->name);
        if (text && !variable->parse(text)) {
            hbrt_say("ignoring %s=%.200s: expected %s", variable->name, text, variable->expected);
        }
    }
    loaded = true;
    hbrt_unlock_variables();
    errno = error;
}
