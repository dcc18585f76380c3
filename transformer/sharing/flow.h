// Follows pointers through a cycle and the helpers that it can see, and finds the routes of every
// access. A helper is followed once for each call of it, so that `push(&shared, x)` and
// `push(&own, x)` stay apart.
#ifndef HBGEN_SHARING_FLOW_H
#define HBGEN_SHARING_FLOW_H

#include "effects/access.h"
#include "prepare/cycle.h"
#include "sharing/routes.h"
#include "sharing/spots.h"

typedef struct {
    const Spot *spot; // the lvalue, or the call of code without a body
    const Instance *instance;
    Routes routes;
    Access access; // its kind, its evidence, and its type
} Touch;
typedef LIST(Touch) Touches;

typedef struct Body Body;
typedef LIST(Instance *) Instances;

struct Body {
    Function *function;
    Spots spots;
    Instances instances;
    bool is_called_back; // by code that has no body, or as a cleanup handler
};

// What is known of one spot in one instance.
typedef struct {
    Routes value; // where it may point
    Instances callees;
    Route *block;
    size_t first_touch, touches_end; // its own lie between these, in the instance's list
    bool calls_outside;              // code that is neither in this file nor in the C library
} Visit;

struct Instance {
    Body *body;
    const Instance *caller; // the first one
    Visit *visits;          // by position
    Routes locals, result;
    Touches touches;
    bool may_overlap; // with a sibling, at some time
    bool may_run_alone;
};

typedef struct {
    const Cycle *cycle;
    bool recurses; // otherwise only its HB_FORs overlap, and nothing outside them is a touch
    LIST(Body *) bodies;
    Instances instances; // those of the cycle first
    Routes globals;
    Route *elsewhere, *streams, *generators, *marks;
    Routes workspaces, bounds; // see sharing/declared.h
    const Spot *second_route;  // the first that sharing/aliases.c found
    bool calls_outside;
    bool calls_unknown_code; // outside code that is no move
    bool changes_rounding;
    bool changes_settings; // of the C library
    bool has_grown, is_tangled;
} Flow;

// Null if the pointers may lead to too many places.
Flow *follow_pointers(const Cycle *cycle);
const Body *body_of(const Flow *flow, const Function *function);
// All the touches at or under the spot in that instance, those of helpers included.
Touches touches_under(const Instance *instance, const Spot *spot);
// Whoever removes touches calls this.
void index_touches(const Instance *instance);
bool is_local_touch(const Touch *touch);
// Such a call waits for its turn by itself, so it is no use of state.
bool is_of_last_words(const Touch *touch);

// A local needs its instance.
Route *variable_route(Flow *flow, Instance *instance, const Symbol *variable);

// For sharing/bodiless.c.
bool may_overlap_at(const Instance *instance, const Spot *spot);
void store_pointers(Flow *flow, Routes places, Routes targets);
void add_touch(const Flow *flow, Instance *instance, const Spot *spot, Routes routes,
               Access access);

#endif
