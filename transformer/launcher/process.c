#include "launcher/process.h"

#include "support/arena.h"
#include "support/diagnostics.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// A shell's.
enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_AFTER_SIGNAL = 128 };

static sigset_t held;
static sigset_t mask_before;

static char *const *vector_of(Strings words) {
    char **vector = NEW_ARRAY(char *, words.count + 1);
    memcpy((void *)vector, (const void *)words.items, words.count * sizeof(char *));
    return vector;
}

static Ending failure_to_start(Strings words, int cause) {
    report_error((Location){0}, "cannot run '%s': %s", words.items[0], strerror(cause));
    return (Ending){.status = cause == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN};
}

Ending replace_process(Strings words) {
    (void)execvp(words.items[0], vector_of(words));
    return failure_to_start(words, errno);
}

static void do_nothing(int number) { (void)number; }

// If SIGCHLD is ignored, a child's status is lost; by default, the signal may be.
static void notice_children(void) {
    const struct sigaction action = {.sa_handler = do_nothing, .sa_flags = SA_RESTART};
    (void)sigaction(SIGCHLD, &action, NULL);
}

void hold_interrupts(void) {
    static const int endings[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE,
                                  SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
    notice_children();
    (void)sigemptyset(&held);
    (void)sigaddset(&held, SIGCHLD);
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction action;
        (void)sigaction(endings[i], NULL, &action);
        if (action.sa_handler != SIG_IGN) (void)sigaddset(&held, endings[i]);
    }
    (void)pthread_sigmask(SIG_BLOCK, &held, &mask_before);
}

static bool redirect(int stream, const char *path) {
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    return file >= 0 && dup2(file, stream) >= 0;
}

static Ending wait_for(pid_t child) {
    Ending ending = {0};
    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0) {
        int number = SIGCHLD;
        (void)sigwait(&held, &number);
        if (number == SIGCHLD) continue;
        (void)kill(child, number);
        ending.signal = number;
    }
    if (WIFSIGNALED(status)) ending.signal = WTERMSIG(status);
    ending.status = ending.signal ? STATUS_AFTER_SIGNAL + ending.signal : WEXITSTATUS(status);
    return ending;
}

Ending run_program(Strings words, const char *output) {
    const pid_t child = fork();
    if (child < 0) return failure_to_start(words, errno);
    if (child > 0) return wait_for(child);
    (void)pthread_sigmask(SIG_SETMASK, &mask_before, NULL);
    if (output && !redirect(STDOUT_FILENO, output)) _exit(failure_to_start(words, errno).status);
    _exit(replace_process(words).status);
}

void release_interrupts(Ending ending) {
    if (ending.signal) {
        // A core file of hbgen would only replace the compiler's.
        (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        (void)signal(ending.signal, SIG_DFL);
        (void)raise(ending.signal);
    }
    (void)pthread_sigmask(SIG_SETMASK, &mask_before, NULL);
}

const char *answer_of(Strings words) {
    notice_children();
    int ends[2];
    if (pipe(ends) != 0) return NULL;
    const pid_t child = fork();
    if (child == 0) {
        (void)dup2(ends[1], STDOUT_FILENO);
        (void)close(ends[0]);
        (void)close(ends[1]);
        _exit(redirect(STDERR_FILENO, "/dev/null") ? replace_process(words).status
                                                   : STATUS_CANNOT_RUN);
    }
    (void)close(ends[1]);
    Text text = {0};
    char block[BUFSIZ];
    for (ssize_t length = 0; (length = read(ends[0], block, sizeof block)) > 0;)
        text_add_bytes(&text, block, (size_t)length);
    (void)close(ends[0]);
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0) return NULL;
    return copy_bytes(text_string(&text), strcspn(text_string(&text), "\r\n"));
}
