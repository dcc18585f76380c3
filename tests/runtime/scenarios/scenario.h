/* A scenario is a function that runs in a process of its own, and passes by returning. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include "../support.h"

#include <pthread.h>

/* Sanitizers and emulators add threads, signal handlers, system calls and memory of their own, so a
 * scenario that examines those needs the bare machine. */
enum habitat { ANYWHERE, BARE_MACHINE };

typedef struct scenario {
    const char *name;
    void (*run)(void);
    enum habitat habitat;
} scenario;

#define SCENARIO(function, habitat) {#function, function, habitat}

/* Each list ends with a null name. */
extern const scenario answer_scenarios[], task_scenarios[], thread_scenarios[], host_scenarios[],
    escape_scenarios[], fault_scenarios[], error_scenarios[], pool_scenarios[], signal_scenarios[];

/* Runs `body` in a forked child, which then calls exit(0). Returns the status from waitpid. */
int status_of_child(void (*body)(void *data), void *data);

pthread_t start_thread(void *(*main)(void *data), void *data);
void join_thread(pthread_t thread);

#endif
