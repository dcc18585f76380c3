/* A search with a workspace, a bound and held effects. */
#ifndef SEARCH_ROUTE_H
#define SEARCH_ROUTE_H

#include <stdbool.h>

enum { STOPS = 5 };

struct route {
    int stops[STOPS];
    bool is_taken[STOPS];
};

struct record {
    int best;
    unsigned witnesses, notes; /* hashes, which depend on the order */
};

extern struct record findings, plain_findings;

/* In search.c. */
void set_error(int error);

/* Leaves the first route through all stops that is no longer than `goal`. */
bool find_route(struct route *route, int count, int length, int goal);
bool plain_find_route(struct route *route, int count, int length, int goal);

#endif
