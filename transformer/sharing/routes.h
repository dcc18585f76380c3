// A route names memory by the way that code reaches it: a root, and the members and pointers that
// lead on. The elements of an array share one route. Shared state is a set of routes, which is what
// lets the promise be "no call reaches it by another route".
#ifndef HBGEN_ROUTES_H
#define HBGEN_ROUTES_H

#include "syntax/tree.h"

typedef enum {
    ROOT_GLOBAL,
    ROOT_PARAMETER, // what a parameter that every call passes on points to
    ROOT_ORDER,     // no memory: the streams, the C library's own state, or HB_ORDERED
    ROOT_LOCAL,
    ROOT_BLOCK,    // what one call in the text allocates
    ROOT_ELSEWHERE // the rest, such as the nodes that the recursion walks
} RootKind;

typedef enum { ROUTE_ROOT, ROUTE_MEMBER, ROUTE_POINTER, ROUTE_ONWARD } RouteStep;

typedef struct Route Route;
typedef LIST(Route *) Routes;
typedef struct Instance Instance;

typedef struct {
    RootKind kind;
    const char *name; // for messages
    const Symbol *variable;
    const Instance *owner; // of a local
    bool is_shared;        // all siblings mean the same memory by it
    Routes keepers;        // where pointers to it were stored
    Routes routes;         // all that start here
} Root;

struct Route {
    Root *root;
    Route *parent;
    RouteStep step;
    const Member *member;
    size_t bytes; // of that member, or 0 if it may have any number
    size_t length;
    Routes holds; // where the pointers that were stored in it lead
    bool is_state;
};

Route *new_root(Root root);
Route *route_to_member(Route *route, const Node *selection);
// An access of this many bytes from a smaller member is one of the struct around it.
Routes spanning(Routes starts, size_t bytes);
// What the pointer in this place leads to, if it was there before the cycle began.
Route *route_through(Route *place);
// The route and all that can be reached from it.
Route *route_onward(Route *route);

bool contains_route(Routes routes, const Route *route);
// Each returns whether the set grew.
bool add_route(Routes *routes, Route *route);
bool add_routes(Routes *routes, Routes more);

bool routes_overlap(const Route *a, const Route *b);
// Whether it is `whole`, or a member of that at any depth.
bool is_part_of(const Route *route, const Route *whole);
bool follows_pointer(const Route *route);
bool overlaps_state(const Route *route);
// Where the pointers in these places may lead.
Routes loaded_from(Routes places, bool holds_pointers);
// These places, and all that can be reached from them.
Routes reachable_from(Routes places);

#endif
