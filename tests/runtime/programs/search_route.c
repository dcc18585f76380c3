#include "search_route.h"

#include <hbgen.h>

/* No route this short is ever pruned, so what it does is the same under any view of the bound. */
enum { NOTED_STOPS = 3 };

struct record findings;

static unsigned hash_route(unsigned hash, const struct route *route, int count) {
    for (int i = 0; i < count; i++) hash = (hash * 31) + (unsigned)route->stops[i];
    return hash;
}

static void note(const struct route *route, int count, bool is_found) {
    findings.notes = hash_route(findings.notes + is_found, route, count);
}

static int distance(int from, int to) { return 30 + (((from * to * 37) + (from * 11) + to) % 29); }

HB_SEARCH bool find_route(struct route *route, int count, int length, int goal) {
    HB_WORKSPACE(route, 1);
    HB_BOUND(findings.best);
    if (count == 2) set_error(1 + (int)hash_route(0, route, count));
    if (length >= findings.best) return false;
    if (count == STOPS) {
        if (length < findings.best) {
            findings.best = length;
            findings.witnesses = hash_route(findings.witnesses, route, STOPS);
        }
        return length <= goal;
    }
    for (int stop = 0; stop < STOPS; stop++) {
        if (route->is_taken[stop]) continue;
        route->is_taken[stop] = true;
        route->stops[count] = stop;
        const int leg = count ? distance(route->stops[count - 1], stop) : 0;
        const bool is_found = find_route(route, count + 1, length + leg, goal);
        if (count < NOTED_STOPS) HB_ORDERED
            note(route, count + 1, is_found);
        if (is_found) return true;
        route->is_taken[stop] = false;
    }
    return false;
}
