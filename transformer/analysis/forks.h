// What a frame that waits at each site can give to a task.
#ifndef HBGEN_FORKS_H
#define HBGEN_FORKS_H

#include "analysis/loops.h"

typedef struct {
    bool can_fork;       // the calls that follow it can be given to a task
    Loops ranges;        // loops around it whose later iterations can be, outermost first
    Sites overlapped;    // the calls that may start next while this one runs
    Obstacles obstacles; // what keeps other later calls from starting
} SiteForks;

struct Forks {
    const SiteForks *sites;
};

const Forks *find_forks(const FunctionFacts *facts);
// Nothing forks. Obstacles that were `found` are kept, for --explain; it may be null.
const Forks *no_forks(const Graph *graph, const Forks *found);

static inline bool can_fork(const FunctionFacts *facts, const Site *site) {
    return facts->forks->sites[site->number].can_fork;
}

static inline Loops ranges_around(const FunctionFacts *facts, const Site *site) {
    return facts->forks->sites[site->number].ranges;
}

static inline Sites overlapped_with(const FunctionFacts *facts, const Site *site) {
    return facts->forks->sites[site->number].overlapped;
}

static inline Obstacles obstacles_after(const FunctionFacts *facts, const Site *site) {
    return facts->forks->sites[site->number].obstacles;
}

static inline bool is_promotable(const FunctionFacts *facts, const Site *site) {
    return can_fork(facts, site) || ranges_around(facts, site).count;
}

#endif
