// What is said when siblings are seen to share a place, or suspected to. Each way out must leave
// the user with the serial program's answer.
#ifndef HBGEN_DOUBTS_H
#define HBGEN_DOUBTS_H

#include "analysis/obstacle.h"

typedef enum {
    DOUBT_NONE,
    // Seen.
    DOUBT_GLOBAL,
    DOUBT_SAME_PLACE,
    DOUBT_SAME_PLACE_IN_LOOP,
    DOUBT_NEIGHBOUR,
    // Suspected.
    DOUBT_VISITED,
    DOUBT_HANDED,
    DOUBT_OUTPUT_IS_INPUT,
    DOUBT_LINK,
    DOUBT_HEADER,
    DOUBT_ATOMIC,
    DOUBT_SAME_ELEMENT,
    DOUBT_TALLY
} Doubt;

Obstacle obstacle_of_doubt(Doubt doubt, const Access *access);
Obstacle obstacle_of_hazard(Hazard hazard);
// Whether the order of an atomic write shows, given all that siblings do and that they all reach
// it.
bool does_order_show(const Function *function, const Access *write, Accesses others);

#endif
