// Decides which calls may run ahead of an earlier one, and divides the code between them into what
// runs ahead with them and what waits for the replay.
#ifndef HBGEN_OVERLAP_H
#define HBGEN_OVERLAP_H

#include "analysis/forks.h"

typedef struct {
    bool is_parallel;
    Obstacle why_not;    // where the user asked for it
    Obstacles doubts;    // that keep some calls of a parallel cycle in order
    Locations contested; // of a serial one: see analysis/races.h
} Verdict;

typedef struct {
    Verdict verdict;
    CycleFacts facts; // where the verdict is serial, nothing has a role and no site forks
} Overlap;

// The optimisations that change what is found.
typedef struct {
    bool drops_tail_frames, walks_headers;
} Liberties;

// Runs every analysis on the cycle's graphs. If `bar` has a reason, the verdict is serial for it.
Overlap analyse_cycle(const Cycle *cycle, Liberties liberties, Obstacle bar);

#endif
