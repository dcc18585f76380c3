#include "analysis/forks.h"

#include "support/arena.h"

static void find_overlapped(const FunctionFacts *facts, const Site *site, SiteForks *found) {
    Bits seen = {0};
    Ops reached = {0};
    PUSH(reached, site->op->next);
    EACH (op, reached) {
        if (bits_has(seen, op->number) || !leads_to_call(facts, op)) continue;
        bits_add(&seen, op->number);
        if (obstacle_at(facts, op).reason) {
            PUSH(found->obstacles, obstacle_at(facts, op));
        } else if (op->kind != OP_CALL) {
            EACH (successor, op->successors) PUSH(reached, successor);
        } else if (role_of(facts, op) == ROLE_EARLY) {
            PUSH(found->overlapped, op->site);
        }
    }
}

static SiteForks forks_at(const FunctionFacts *facts, const Site *site) {
    SiteForks found = {0};
    EACH (loop, facts->graph->loops) {
        if (has_range(facts, loop) && is_in_body(site->op, loop)) PUSH(found.ranges, loop);
    }
    if (hb_for_around(site->op) || site->caller->cycle->mode == MODE_LOOPS) return found;
    found.can_fork = role_of(facts, site->op->next) != ROLE_NONE;
    find_overlapped(facts, site, &found);
    return found;
}

const Forks *find_forks(const FunctionFacts *facts) {
    SiteForks *sites = NEW_ARRAY(SiteForks, facts->graph->sites.count);
    EACH (site, facts->graph->sites) sites[site->number] = forks_at(facts, site);
    Forks *forks = NEW(Forks);
    forks->sites = sites;
    return forks;
}

const Forks *no_forks(const Graph *graph, const Forks *found) {
    SiteForks *sites = NEW_ARRAY(SiteForks, graph->sites.count);
    for (size_t i = 0; found && i < graph->sites.count; i++)
        sites[i].obstacles = found->sites[i].obstacles;
    Forks *forks = NEW(Forks);
    forks->sites = sites;
    return forks;
}
