#include "columns.h"

#ifndef HAVE_OPENMP
#define run_openmp NULL
#endif
#ifndef HAVE_TBB
#define run_tbb NULL
#endif
#ifndef HAVE_LACE
#define run_lace NULL
#endif

const Column columns[] = {
    [COLUMN_PLAIN] = {"plain", run_plain, .workers = 1},
    [COLUMN_STACK] = {"stack", run_explicit_stack, .workers = 1},
    [COLUMN_TASKS] = {"tasks", run_tasks, .is_hbgen = true, .may_be_slow = true},
    [COLUMN_ITERATIVE] = {"iterative", run_iterative, .workers = 1, .is_hbgen = true},
    [COLUMN_HEARTBEAT_1] = {"hb-1", run_heartbeat, .workers = 1, .is_hbgen = true},
    [COLUMN_HEARTBEAT] = {"hb-all", run_heartbeat, .is_hbgen = true},
    [COLUMN_HEARTBEAT_8] = {"hb-8", run_heartbeat, .workers = 8, .is_hbgen = true},
    [COLUMN_OPENMP] = {"omp", run_openmp, .may_be_slow = true},
    [COLUMN_OPENMP_CUTOFF] = {"omp-cutoff", run_openmp, .may_be_slow = true, .tunes_cutoff = true},
    [COLUMN_TBB] = {"tbb", run_tbb, .may_be_slow = true},
    [COLUMN_TBB_CUTOFF] = {"tbb-cutoff", run_tbb, .may_be_slow = true, .tunes_cutoff = true},
    [COLUMN_LACE] = {"lace", .run = run_lace},
    [COLUMN_LACE_CUTOFF] = {"lace-cutoff", run_lace, .may_be_slow = true, .tunes_cutoff = true},
};
