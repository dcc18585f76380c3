// How far the method is taken, and which optimisations are left out.
#ifndef HBGEN_SWITCHES_H
#define HBGEN_SWITCHES_H

#include <stdbool.h>

typedef enum { STAGE_HEARTBEAT, STAGE_TASKS, STAGE_ITERATIVE } Stage;

// Each is switched off by -fno-NAME: peel, tail-calls, accumulate, unroll, prefetch, native, walk.
typedef enum {
    OPTIMISE_PEEL,
    OPTIMISE_TAIL_CALLS,
    OPTIMISE_ACCUMULATE,
    OPTIMISE_UNROLL,
    OPTIMISE_PREFETCH,
    OPTIMISE_NATIVE,
    OPTIMISE_WALK,
    OPTIMISATION_COUNT
} Optimisation;

typedef struct {
    Stage stage;
    bool checks; // --check: the iterative stage, with hooks that say what the others overlap
    bool disabled[OPTIMISATION_COUNT];
} Switches;

#endif
