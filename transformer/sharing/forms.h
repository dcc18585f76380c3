// Finds a cycle's shared effects, and gives each the cheapest form that is sure to be right.
#ifndef HBGEN_FORMS_H
#define HBGEN_FORMS_H

#include "analysis/obstacle.h"
#include "prepare/cycle.h"
#include "sharing/effect.h"

typedef struct {
    const Cycle *cycle;
    Locations contested;
    // The helpers that other cycles call from their own branches. Those of the first kind may wait
    // and print in order, and the others must stay as they are.
    Functions also_overlapped, untouchable;
} SharingRequest;

typedef struct {
    SharedEffects effects; // none if there is no state, or there is an obstacle
    BoundUses bounds;
    Obstacle obstacle; // to add to the analysis's own; it may lack a way out
} Sharing;

Sharing find_sharing(SharingRequest request);
// Whether HB_ORDERED stands anywhere that the cycle could reach.
bool has_marks(const Cycle *cycle);

#endif
