/* Hand-written tasks, as declared in <hbgen/tasks.h>. They share the scheduler with promotions. */
#ifndef HBRT_TASKS_H
#define HBRT_TASKS_H

#include "scheduler/job.h"

#include <hbgen/tasks.h>

struct hbrt_task {
    struct job job; /* first, so that the two pointers convert */
    atomic_size_t dependencies;
    void (*body)(void *data); /* null in the task that ends the call */
    void *data;
    hbrt_task *next_deferred;
};

/* Makes `done` the task that ends the shared call, and runs `root`. */
void hbrt_run_root_task(struct call *call, void (*root)(void *data, hbrt_task *done), void *data,
                        hbrt_task *done);

void hbrt_run_task(struct job *job);

#endif
