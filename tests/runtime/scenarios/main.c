/* Usage: scenarios [--not-bare] [GROUP | SCENARIO]...
 * Runs the named scenarios, or all. --not-bare leaves out those that need the bare machine. */
#include "scenario.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Only there to turn a hang into a failure. */
enum { DEADLINE_SECONDS = 200 };

static const struct {
    const char *name;
    const scenario *scenarios;
} groups[] = {
    {"answers", answer_scenarios}, {"tasks", task_scenarios},     {"threads", thread_scenarios},
    {"host", host_scenarios},      {"escapes", escape_scenarios}, {"faults", fault_scenarios},
    {"errors", error_scenarios},   {"pool", pool_scenarios},      {"signals", signal_scenarios},
};

int status_of_child(void (*body)(void *data), void *data) {
    CHECK(fflush(stdout) == 0);
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        alarm(DEADLINE_SECONDS);
        body(data);
        exit(0);
    }
    int status = 0;
    CHECK(waitpid(child, &status, 0) == child);
    return status;
}

pthread_t start_thread(void *(*main)(void *data), void *data) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, main, data) == 0);
    return thread;
}

void join_thread(pthread_t thread) { CHECK(pthread_join(thread, NULL) == 0); }

static void run_scenario(void *chosen) { ((const scenario *)chosen)->run(); }

static bool is_selected(char *const *names, const char *group, const char *name) {
    for (char *const *next = names; *next; next++) {
        if (strcmp(*next, group) == 0 || strcmp(*next, name) == 0) return true;
    }
    return *names == NULL;
}

int main(int argc, char **argv) {
    const bool bare = argc < 2 || strcmp(argv[1], "--not-bare") != 0;
    char *const *names = argv + (bare ? 1 : 2);
    CHECK(setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}) == 0);
    int passed = 0;
    int failed = 0;
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
        for (const scenario *next = groups[i].scenarios; next->name; next++) {
            if (!is_selected(names, groups[i].name, next->name)) continue;
            if (!bare && next->habitat == BARE_MACHINE) continue;
            scenario chosen = *next;
            const int status = status_of_child(run_scenario, &chosen);
            printf("%s %s\n", status == 0 ? "ok  " : "FAIL", next->name);
            if (WIFSIGNALED(status)) printf("     %s\n", strsignal(WTERMSIG(status)));
            passed += status == 0;
            failed += status != 0;
        }
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0 || passed == 0;
}
