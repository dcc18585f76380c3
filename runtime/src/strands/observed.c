#include "strands/observed.h"

#include "observation/profile.h"
#include "observation/trace.h"

void hbrt_run_observed(struct strand *strand, uint64_t span) {
    const char *category = strand->call->caller ? "task" : "call";
    const uint64_t start = hbrt_trace_clock();
    if (strand->call->profiled) hbrt_start_stopwatch(span);
    strand->machine->hbrt_run(&strand->abi);
    uint64_t *reached = strand->ended ? &strand->ended->span : &strand->call->span;
    if (strand->awaited) reached = &strand->awaited->join->span;
    *reached = hbrt_suspend_stopwatch().span;
    hbrt_trace_slice(strand->machine->hbrt_name, category, start);
}
