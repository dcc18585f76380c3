#include "runner.h"

#include "workloads.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

// A warm sample repeats a shorter call until this much time has passed.
static const double shortest_sample = 0.01;

static void set_alarm(double seconds) {
    const long microseconds = (long)(seconds * 1e6);
    const struct itimerval timer = {
        .it_value = {.tv_sec = microseconds / 1000000, .tv_usec = microseconds % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

static Sample time_calls(const Runner *runner, bool is_first) {
    Implementation *const run = runner->column->run;
    const Input *input = runner->input;
    const bool may_repeat = !is_first && !changes_input(input) && !runner->column->measures_span;
    if (changes_input(input)) reset_input(input);
    if (runner->column->measures_span) hbrt_reset_stats();
    set_alarm(runner->time_limit);
    now(); // pages the clock in

    const double start = now();
    Sample sample = {.result = run(input, runner->settings)};
    double elapsed = now() - start;
    long calls = 1;
    for (; may_repeat && elapsed < shortest_sample; calls *= 2) {
        for (long i = 0; i < calls; i++) {
            sample.results_vary |= run(input, runner->settings) != sample.result;
        }
        elapsed = now() - start;
    }

    set_alarm(0);
    sample.seconds = elapsed / (double)calls;
    hbrt_get_stats(&sample.stats);
    if (changes_input(input)) sample.result = checksum_of_input(input);
    return sample;
}

static _Noreturn void *serve_samples(void *argument) {
    const Runner *runner = argument;
    for (bool is_first = true;; is_first = false) {
        *runner->shared = time_calls(runner, is_first);
        raise(SIGSTOP);
    }
}

static _Noreturn void become_child(Runner *runner) {
    setpgid(0, 0); // job control must not wake every column at once
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    const Column *column = runner->column;
    hbrt_set_workers((unsigned)runner->settings.workers);
    if (column->beat_microseconds != 0) hbrt_set_beat_microseconds(column->beat_microseconds);
    hbrt_set_profile(column->measures_span);
    if (column->thread_stack_bytes == 0) serve_samples(runner);

    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) == 0 &&
        pthread_attr_setstacksize(&attributes, column->thread_stack_bytes) == 0 &&
        pthread_create(&thread, &attributes, serve_samples, runner) == 0) {
        pthread_join(thread, NULL);
    }
    _exit(EXIT_FAILURE);
}

static void start_child(Runner *runner) {
    runner->shared =
        mmap(NULL, sizeof(Sample), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (runner->shared == MAP_FAILED) fail("mmap");
    fflush(NULL); // or a child that exits would write the buffers again
    runner->child = fork();
    if (runner->child < 0) fail("fork");
    if (runner->child == 0) become_child(runner);
}

static Outcome cause_of_death(const Runner *runner, int status) {
    const int signal_number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (signal_number == SIGALRM) return OUTCOME_TOO_SLOW;
    return signal_number == SIGSEGV && !runner->column->is_hbgen ? OUTCOME_OVERFLOW : OUTCOME_CRASH;
}

Outcome take_sample(Runner *runner, Sample *sample) {
    if (runner->child == 0) {
        start_child(runner);
    } else {
        kill(runner->child, SIGCONT);
    }
    int status = 0;
    if (waitpid(runner->child, &status, WUNTRACED) < 0) fail("waitpid");
    if (!WIFSTOPPED(status)) {
        runner->child = 0;
        return cause_of_death(runner, status);
    }
    *sample = *runner->shared;
    return sample->results_vary ? OUTCOME_WRONG : OUTCOME_OK;
}

void end_runner(Runner *runner) {
    if (runner->child != 0) {
        kill(runner->child, SIGKILL);
        waitpid(runner->child, NULL, 0);
    }
    if (runner->shared != NULL) munmap(runner->shared, sizeof(Sample));
    *runner = (Runner){0};
}
