// Why some code cannot overlap what comes before it, and what the user can do about that.
#ifndef HBGEN_OBSTACLE_H
#define HBGEN_OBSTACLE_H

#include "ir/graph.h"

typedef enum {
    OBSTACLE_PLAIN,    // the code as written needs the earlier call, or does more than may be moved
    OBSTACLE_CONFLICT, // two calls or iterations are seen to write one place
    OBSTACLE_UNPROVED, // two accesses could not be proved apart
    OBSTACLE_DOUBT     // there is good reason to suspect the promise
} ObstacleKind;

typedef struct {
    const char *reason; // null if there is no obstacle
    const char *way_out;
    ObstacleKind kind;
    Location where;            // of the cause, which may lie in a helper
    const Op *op;              // where running ahead stops
    const Op *earlier;         // the call that it would have run ahead of, if that is known
    bool is_for_want_of_proof; // nothing was seen to meet, so an HB_FOR's promise would do
    bool is_over_state;        // the cause is a write that could be a shared effect
    bool is_final;             // no shared effect would remove the cause, though one might hide it
} Obstacle;
typedef LIST(Obstacle) Obstacles;

// Release 1.0.0 had no warning of these kinds, so they do not fail a build under plain -Werror.
static inline bool is_new_kind(ObstacleKind kind) { return kind >= OBSTACLE_UNPROVED; }

// The way out of a doubt, for a user who knows it to be groundless.
#define IF_GROUNDLESS                                                                              \
    "if you are sure that no two calls or iterations ever touch one place, use "                   \
    "HB_PARALLEL_UNCHECKED; to keep the order without this warning, use HB_ITERATIVE"

#endif
