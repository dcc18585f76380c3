#include "effects/turns.h"
#include "entry/lifecycle.h"
#include "scheduler/scheduler.h"
#include "scheduler/tasks.h"
#include "strands/roots.h"
#include "strands/serve.h"
#include "strands/wait.h"

static int run_tasks(void (*root)(void *data, hbrt_task *done), void *data) {
    struct call call = {0};
    if (!hbrt_enter_runtime()) return -1;
    if (!hbrt_share_call(&call, NULL, hbrt_is_in_call(HBRT_TAKES_TURNS))) return -1;
    hbrt_task done;
    hbrt_run_root_task(&call, root, data, &done);
    hbrt_await_call(&call);
    return 0;
}

/* These tasks have no order among themselves, and so no stretches. They start with every turn. */
int hbrt_run_tasks(void (*root)(void *data, hbrt_task *done), void *data) {
    hbrt_await_every_turn();
    const struct place place = hbrt_leave_place();
    hbrt_this_place.enclosing = NULL;
    const int result = run_tasks(root, data);
    hbrt_enter_place(place);
    return result;
}
