/* Which signals the pool's threads accept, and what the programs that they spawn inherit. */
#include "scenario.h"

#include <dirent.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const int asynchronous[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGALRM,
                                   SIGCHLD, SIGUSR1, SIGUSR2, SIGWINCH};
enum { ASYNCHRONOUS = sizeof asynchronous / sizeof *asynchronous };

static void read_mask(void *mask) { CHECK(pthread_sigmask(SIG_BLOCK, NULL, mask) == 0); }

/* Signal 0 stands for none. */
static void block_only(int number) {
    sigset_t mask;
    sigemptyset(&mask);
    if (number) sigaddset(&mask, number);
    CHECK(pthread_sigmask(SIG_SETMASK, &mask, NULL) == 0);
}

static void do_nothing(int number) { (void)number; }
static void handle(int number) { CHECK(signal(number, do_nothing) != SIG_ERR); }

static void workers_leave_handled_signals_to_the_host(void) {
    for (size_t i = 0; i < ASYNCHRONOUS; i++) handle(asynchronous[i]);
    handle(SIGRTMIN);
    handle(SIGSEGV);
    struct sigaction before[NSIG] = {0};
    for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before[number]);
    block_only(SIGPIPE);

    sigset_t mask;
    set_schedule(2, 0);
    meet_worker(read_mask, &mask);
    for (size_t i = 0; i < ASYNCHRONOUS; i++) CHECK(sigismember(&mask, asynchronous[i]));
    CHECK(sigismember(&mask, SIGRTMIN) && sigismember(&mask, SIGPIPE));
    CHECK(!sigismember(&mask, SIGSEGV));

    read_mask(&mask);
    CHECK(!sigismember(&mask, SIGINT));
    for (int number = 1; number < NSIG; number++) {
        struct sigaction after = {0};
        sigaction(number, NULL, &after);
        CHECK(after.sa_handler == before[number].sa_handler);
    }
}

static void a_later_handler_is_noticed(void) {
    sigset_t mask;
    block_only(0);
    set_schedule(2, 0);
    meet_worker(read_mask, &mask);
    CHECK(!sigismember(&mask, SIGUSR1));
    handle(SIGUSR1);
    sleep_microseconds(20000);
    meet_worker(read_mask, &mask);
    CHECK(sigismember(&mask, SIGUSR1));
}

/* From a status file of /proc, or from what a program has printed of its own. */
static unsigned long long blocked_in(FILE *status) {
    CHECK(status != NULL);
    char line[200];
    while (fgets(line, sizeof line, status) && strncmp(line, "SigBlk:", 7) != 0) continue;
    CHECK(strncmp(line, "SigBlk:", 7) == 0 && fclose(status) == 0);
    return strtoull(line + 7, NULL, 16);
}

static unsigned long long bit_of(int number) { return 1ULL << (number - 1); }

enum launcher { POSIX_SPAWN, FORK };

struct launch {
    enum launcher launcher;
    unsigned long long blocked;
};

static void launch_a_program(void *data) {
    struct launch *launch = data;
    char *const words[] = {"grep", "SigBlk", "/proc/self/status", NULL};
    int ends[2];
    CHECK(pipe(ends) == 0);
    pid_t child = launch->launcher == FORK ? fork() : -1;
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        execvp(words[0], words);
        _exit(1);
    }
    if (launch->launcher == POSIX_SPAWN) {
        posix_spawn_file_actions_t actions;
        CHECK(posix_spawn_file_actions_init(&actions) == 0);
        CHECK(posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) == 0);
        CHECK(posix_spawnp(&child, words[0], &actions, NULL, words, environ) == 0);
        posix_spawn_file_actions_destroy(&actions);
    }
    int status = 1;
    CHECK(waitpid(child, &status, 0) == child && status == 0 && close(ends[1]) == 0);
    launch->blocked = blocked_in(fdopen(ends[0], "r"));
}

static unsigned long long blocked_after(enum launcher launcher) {
    struct launch launch = {.launcher = launcher};
    meet_worker(launch_a_program, &launch);
    return launch.blocked;
}

static void a_spawned_program_gets_the_callers_mask(void) {
    set_schedule(2, 0);
    block_only(0);
    CHECK(blocked_after(POSIX_SPAWN) == 0);
    block_only(SIGUSR2);
    CHECK(blocked_after(POSIX_SPAWN) == bit_of(SIGUSR2));
}

static void a_forked_program_gets_even_the_handled_signals(void) {
    set_schedule(2, 0);
    handle(SIGINT);
    block_only(SIGUSR2);
    CHECK(blocked_after(FORK) == bit_of(SIGUSR2));
}

static void expect_all_threads_to_block(int number) {
    DIR *threads = opendir("/proc/self/task");
    CHECK(threads != NULL);
    for (const struct dirent *entry = readdir(threads); entry; entry = readdir(threads)) {
        if (entry->d_name[0] == '.') continue;
        char path[300];
        (void)snprintf(path, sizeof path, "/proc/self/task/%s/status", entry->d_name);
        CHECK(blocked_in(fopen(path, "r")) & bit_of(number));
    }
    closedir(threads);
}

/* As a program needs that goes on to take its signals with sigwait. */
static void no_worker_accepts_a_signal_once_the_call_has_returned(void) {
    set_schedule(4, 1);
    for (int i = 0; i < 30; i++) {
        block_only(0);
        meet_worker(NULL, NULL);
        block_only(SIGTERM);
        expect_all_threads_to_block(SIGTERM);
    }
}

static void write_to_a_broken_pipe(void *unused) {
    (void)unused;
    int ends[2];
    CHECK(pipe(ends) == 0 && close(ends[0]) == 0);
    CHECK(write(ends[1], "x", 1) < 0 && close(ends[1]) == 0);
}

static void break_a_pipe_on_a_worker(void *unused) { meet_worker(write_to_a_broken_pipe, unused); }

static void a_broken_pipe_on_a_worker_acts_as_on_the_caller(void) {
    CHECK(signal(SIGPIPE, SIG_DFL) != SIG_ERR);
    set_schedule(2, 0);
    block_only(SIGPIPE);
    break_a_pipe_on_a_worker(NULL);
    block_only(0);
    meet_worker(NULL, NULL);
    const int status = status_of_child(break_a_pipe_on_a_worker, NULL);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGPIPE);
}

const scenario signal_scenarios[] = {
    SCENARIO(workers_leave_handled_signals_to_the_host, ANYWHERE),
    SCENARIO(a_later_handler_is_noticed, ANYWHERE),
    SCENARIO(a_spawned_program_gets_the_callers_mask, BARE_MACHINE),
    SCENARIO(a_forked_program_gets_even_the_handled_signals, BARE_MACHINE),
    SCENARIO(no_worker_accepts_a_signal_once_the_call_has_returned, BARE_MACHINE),
    SCENARIO(a_broken_pipe_on_a_worker_acts_as_on_the_caller, BARE_MACHINE),
    {0},
};
