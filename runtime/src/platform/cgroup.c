/* Reads control-group limits. /proc/self/cgroup names the process's group in each hierarchy, and
 * /proc/self/mountinfo says where, and from which group down, that hierarchy is mounted. On a
 * system without these files there is simply no limit. */
#include "platform/cgroup.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_SIZE = 1024, PATH_SIZE = 3 * LINE_SIZE };
static const uint64_t NO_LIMIT = UINT64_MAX;

/* Gives the limit that one group's directory sets. */
typedef uint64_t limit_reader(const char *directory);

static FILE *open_under(const char *directory, const char *name) {
    char path[PATH_SIZE];
    const int length = snprintf(path, sizeof path, "%s/%s", directory, name);
    return length > 0 && (size_t)length < sizeof path ? fopen(path, "re") : NULL;
}

/* The positive number in a file's given field. Anything else, such as "max" or -1, is no limit. */
static uint64_t read_field(const char *directory, const char *name, int field) {
    FILE *file = open_under(directory, name);
    if (!file) return NO_LIMIT;
    char line[LINE_SIZE];
    char *next = fgets(line, sizeof line, file);
    (void)fclose(file);
    long long number = 0;
    for (int i = 0; next && i <= field; i++) number = strtoll(next, &next, 10);
    return number > 0 ? (uint64_t)number : NO_LIMIT;
}

static uint64_t whole_cpus(uint64_t quota, uint64_t period) {
    return quota == NO_LIMIT || period == NO_LIMIT ? NO_LIMIT : (quota + period - 1) / period;
}

static uint64_t cpus_v1(const char *directory) {
    return whole_cpus(read_field(directory, "cpu.cfs_quota_us", 0),
                      read_field(directory, "cpu.cfs_period_us", 0));
}

static uint64_t cpus_v2(const char *directory) {
    return whole_cpus(read_field(directory, "cpu.max", 0), read_field(directory, "cpu.max", 1));
}

static uint64_t memory_v1(const char *directory) {
    return read_field(directory, "memory.limit_in_bytes", 0);
}

static uint64_t memory_v2(const char *directory) { return read_field(directory, "memory.max", 0); }

static uint64_t tighter(uint64_t a, uint64_t b) { return a < b ? a : b; }

static bool list_has(const char *list, const char *word) {
    for (;; list++) {
        const size_t length = strcspn(list, ",");
        if (length == strlen(word) && strncmp(list, word, length) == 0) return true;
        list += length;
        if (!*list) return false;
    }
}

/* Lines read "id:controllers:group". Version 2 is the one whose list of controllers is empty. */
static bool find_group(const char *root, const char *controller, char group[LINE_SIZE]) {
    FILE *file = open_under(root, "proc/self/cgroup");
    if (!file) return false;
    bool found = false;
    char line[LINE_SIZE];
    while (!found && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *name = controllers ? strchr(++controllers, ':') : NULL;
        if (!name) continue;
        *name++ = '\0';
        found = list_has(controllers, controller);
        if (found) memcpy(group, name, strlen(name) + 1);
    }
    (void)fclose(file);
    return found;
}

struct mount {
    char top_group[LINE_SIZE];
    char directory[LINE_SIZE];
};

static bool is_octal(char digit) { return digit >= '0' && digit <= '7'; }

/* mountinfo writes a path's spaces, tabs, newlines and backslashes as \ooo. */
static void unescape(char *path) {
    const char *next = path;
    for (; *next; path++) {
        if (next[0] == '\\' && is_octal(next[1]) && is_octal(next[2]) && is_octal(next[3])) {
            *path = (char)(((next[1] - '0') * 64) + ((next[2] - '0') * 8) + (next[3] - '0'));
            next += 4;
        } else {
            *path = *next++;
        }
    }
    *path = '\0';
}

static bool parse_mount(const char *line, const char *controller, struct mount *mount) {
    char type[16];
    char options[LINE_SIZE];
    const char *tail = strstr(line, " - ");
    if (!tail || sscanf(tail, " - %15s %*s %1023s", type, options) != 2) return false;
    if (sscanf(line, "%*s %*s %*s %1023s %1023s", mount->top_group, mount->directory) != 2) {
        return false;
    }
    unescape(mount->top_group);
    unescape(mount->directory);
    if (!*controller) return strcmp(type, "cgroup2") == 0;
    return strcmp(type, "cgroup") == 0 && list_has(options, controller);
}

static uint64_t limit_in_mount(const char *root, const struct mount *mount, const char *group,
                               limit_reader *read_limit) {
    const size_t hidden = strcmp(mount->top_group, "/") == 0 ? 0 : strlen(mount->top_group);
    if (strncmp(group, mount->top_group, hidden) != 0) return NO_LIMIT;
    if (group[hidden] != '/' && group[hidden] != '\0') return NO_LIMIT;

    char path[PATH_SIZE];
    const int length =
        snprintf(path, sizeof path, "%s%s%s", root, mount->directory, group + hidden);
    if (length < 0 || (size_t)length >= sizeof path) return NO_LIMIT;
    char *below_mount = path + strlen(root) + strlen(mount->directory);
    uint64_t limit = read_limit(path);
    for (char *slash = strrchr(below_mount, '/'); slash; slash = strrchr(below_mount, '/')) {
        *slash = '\0';
        limit = tighter(limit, read_limit(path));
    }
    return limit;
}

static uint64_t limit_in_hierarchy(const char *root, const char *controller,
                                   limit_reader *read_limit) {
    char group[LINE_SIZE];
    if (!find_group(root, controller, group)) return NO_LIMIT;
    FILE *file = open_under(root, "proc/self/mountinfo");
    if (!file) return NO_LIMIT;
    uint64_t limit = NO_LIMIT;
    char line[LINE_SIZE];
    struct mount mount;
    while (fgets(line, sizeof line, file)) {
        if (!parse_mount(line, controller, &mount)) continue;
        limit = tighter(limit, limit_in_mount(root, &mount, group, read_limit));
    }
    (void)fclose(file);
    return limit;
}

uint64_t hbrt_cgroup_cpus(const char *root) {
    return tighter(limit_in_hierarchy(root, "cpu", cpus_v1), limit_in_hierarchy(root, "", cpus_v2));
}

uint64_t hbrt_cgroup_memory(const char *root) {
    return tighter(limit_in_hierarchy(root, "memory", memory_v1),
                   limit_in_hierarchy(root, "", memory_v2));
}
