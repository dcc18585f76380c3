#include "scheduler/tasks.h"

#include "memory/memory.h"
#include "observation/trace.h"
#include "scheduler/scheduler.h"

struct task_scope {
    struct call *call;
    hbrt_task *deferred; /* ready, but the deque could not grow: this thread runs them next */
    struct task_scope *outer;
};

/* Set while a hand-written task runs. */
static _Thread_local struct task_scope *this_scope HBRT_FAST_TLS;

static void enter_scope(struct task_scope *scope, struct call *call) {
    *scope = (struct task_scope){.call = call, .outer = this_scope};
    this_scope = scope;
}

static void run_body(hbrt_task *task) {
    void (*body)(void *) = task->body;
    void *data = task->data;
    hbrt_discard_task(task);
    const uint64_t start = hbrt_trace_clock();
    body(data);
    hbrt_trace_slice("task", "task", start);
}

static void leave_scope(struct task_scope *scope) {
    while (scope->deferred) {
        hbrt_task *task = scope->deferred;
        scope->deferred = task->next_deferred;
        run_body(task);
    }
    this_scope = scope->outer;
}

void hbrt_run_task(struct job *job) {
    struct task_scope scope;
    enter_scope(&scope, job->call);
    hbrt_this_branch = &job->call->branch;
    run_body((hbrt_task *)job);
    leave_scope(&scope);
    hbrt_this_branch = NULL;
}

void hbrt_run_root_task(struct call *call, void (*root)(void *data, hbrt_task *done), void *data,
                        hbrt_task *done) {
    *done = (hbrt_task){.job.call = call, .dependencies = 1};
    struct task_scope scope;
    enter_scope(&scope, call);
    root(data, done);
    leave_scope(&scope);
}

hbrt_task *hbrt_make_task(void (*body)(void *data), void *data) {
    hbrt_task *task = hbrt_allocate(sizeof *task, ESSENTIAL);
    if (!task) return NULL;
    task->job = (struct job){.call = this_scope->call};
    atomic_init(&task->dependencies, 1);
    task->body = body;
    task->data = data;
    return task;
}

void hbrt_discard_task(hbrt_task *task) {
    if (task) hbrt_release(task, sizeof *task);
}

void hbrt_join_task(hbrt_task *task) {
    hbrt_note_handing_over(task);
    /* Release: what this dependency did. Acquire: the last passes everyone's on to the task. */
    if (atomic_fetch_sub_explicit(&task->dependencies, 1, memory_order_acq_rel) != 1) return;
    hbrt_note_taking_over(task);
    if (!task->body) {
        hbrt_end_call(task->job.call);
    } else if (hbrt_can_submit()) {
        hbrt_submit(&task->job);
    } else {
        struct task_scope *scope = this_scope;
        task->next_deferred = scope->deferred;
        scope->deferred = task;
    }
}

void hbrt_fork_task(hbrt_task *child, hbrt_task *continuation) {
    /* Relaxed: the forker holds a dependency of its own, so the count cannot reach zero. */
    atomic_fetch_add_explicit(&continuation->dependencies, 1, memory_order_relaxed);
    hbrt_join_task(child);
}

void hbrt_fork2join(hbrt_task *left, hbrt_task *right, hbrt_task *continuation) {
    hbrt_fork_task(right, continuation);
    hbrt_fork_task(left, continuation); /* the newest job runs first */
    hbrt_join_task(continuation);
}
