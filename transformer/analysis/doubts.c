#include "analysis/doubts.h"

#include "effects/alias.h"

static const char if_locked[] = "HB_PARALLEL_UNCHECKED is right only if a lock guards it and the "
                                "order cannot change the result";

static const char *pointer_name(const Access *access) {
    const char *name = access->clues.through;
    return name ? format("the pointer '%s'", name) : "a pointer";
}

static const char *place_name(const Access *access) {
    return access->clues.through ? format("'%s'", access->clues.through) : "memory";
}

static Obstacle seen(const char *reason, const char *way_out) {
    return (Obstacle){reason, format("%s; %s", way_out, if_locked), .kind = OBSTACLE_CONFLICT};
}

static Obstacle suspected(const char *reason, const char *way_out) {
    return (Obstacle){reason, format("%s; " IF_GROUNDLESS, way_out), .kind = OBSTACLE_DOUBT};
}

static Obstacle words_for(Doubt doubt, const Access *access) {
    const Symbol *global = access->path.root;
    switch (doubt) {
    case DOUBT_NONE: break;
    case DOUBT_GLOBAL:
        return seen(format("it writes the %s variable '%s'",
                           global->is_block_scope ? "static" : "global", global->name),
                    "return the value instead, and combine the results in the caller");
    case DOUBT_SAME_PLACE:
        return seen(format("it writes through %s, which sibling calls share, at the same place in "
                           "each",
                           pointer_name(access)),
                    "return the value instead, or give each call a place of its own");
    case DOUBT_SAME_PLACE_IN_LOOP:
        return seen(format("every iteration of an HB_FOR writes through %s, at the same place",
                           pointer_name(access)),
                    "accumulate into a local, and store it after the loop");
    case DOUBT_NEIGHBOUR:
        return (Obstacle){
            format("an iteration of its HB_FOR %s an element of %s that another one writes",
                   access->kind == ACCESS_READ ? "reads" : "writes", place_name(access)),
            "use a plain 'for'; or, if each iteration is meant to see the old elements, write to a "
            "second array",
            .kind = OBSTACLE_CONFLICT};
    case DOUBT_VISITED:
        return (Obstacle){format("%s looks like a visited set or a memo table, which sibling calls "
                                 "would test and set in the same places",
                                 place_name(access)),
                          IF_GROUNDLESS, .kind = OBSTACLE_DOUBT};
    case DOUBT_HANDED:
        if (access->clues.is_descriptor)
            return suspected("siblings read or write one file descriptor",
                             "put HB_ORDERED before each statement that uses it");
        return suspected(format("siblings hand %s to code that hbgen cannot see into, which may "
                                "write the same place for each",
                                pointer_name(access)),
                         "if that code only reads, make its parameter a pointer to const; if not, "
                         "give each sibling a place of its own, or put HB_SYNC between the calls");
    case DOUBT_OUTPUT_IS_INPUT:
        return suspected(format("what one call writes through %s is given to the other as well",
                                pointer_name(access)),
                         "put HB_SYNC between the two calls");
    case DOUBT_LINK:
        return suspected(format("it writes through a link from %s that the recursion does not "
                                "follow, and that siblings may have in common",
                                place_name(access)),
                         "return the value, and let the caller store it");
    case DOUBT_HEADER:
        return (Obstacle){
            format("an iteration of its HB_FOR writes, through %s, what the loop's "
                   "header may read to find a later one",
                   pointer_name(access)),
            "use a plain 'for'; or, if the writes never change which iterations there "
            "are, put the items in an array first and count through that",
            .kind = OBSTACLE_DOUBT, .is_final = true};
    case DOUBT_ATOMIC:
        return suspected(format("the value of the atomic at %s depends on the order in which "
                                "siblings reach it",
                                place_name(access)),
                         "return the value instead, or give each sibling a place of its own");
    case DOUBT_SAME_ELEMENT:
    case DOUBT_TALLY:
        return suspected(
            format("siblings may well reach the same element of %s", place_name(access)),
            "if they only add to it, let each keep a table of its own, and sum those");
    }
    return (Obstacle){0};
}

Obstacle obstacle_of_doubt(Doubt doubt, const Access *access) {
    Obstacle obstacle = words_for(doubt, access);
    obstacle.where = access->clues.location;
    obstacle.is_over_state = doubt == DOUBT_GLOBAL || doubt == DOUBT_SAME_PLACE ||
                             doubt == DOUBT_SAME_PLACE_IN_LOOP || doubt == DOUBT_TALLY;
    return obstacle;
}

static const char *reason_of(Hazard hazard) {
    switch (hazard.kind) {
    case HAZARD_NONE: break;
    case HAZARD_STREAM: return format("it uses a stdio stream, through '%s'", hazard.name);
    case HAZARD_LIBRARY_STATE:
        return format("'%s' writes a global variable of the C library", hazard.name);
    case HAZARD_THREAD_LOCAL: return format("it uses the thread-local '%s'", hazard.name);
    case HAZARD_JUMP: return format("'%s' cannot leave one thread for another", hazard.name);
    case HAZARD_ERRNO: return "it uses errno, which sibling calls share in the serial program";
    case HAZARD_ENDING:
        return format("it may end the program, and hbgen cannot make '%s' wait for its turn here",
                      hazard.name);
    }
    return NULL;
}

Obstacle obstacle_of_hazard(Hazard hazard) {
    Obstacle obstacle = {reason_of(hazard),
                         "move that out of the recursion, or use HB_ITERATIVE to keep the order",
                         OBSTACLE_PLAIN, .where = hazard.location};
    if (hazard.kind == HAZARD_ERRNO) {
        obstacle.kind = OBSTACLE_DOUBT;
        obstacle.way_out = "if each call sets errno before it reads it, and no caller does, use "
                           "HB_PARALLEL_UNCHECKED; or else use HB_ITERATIVE";
    } else if (hazard.kind == HAZARD_ENDING) {
        obstacle.kind = OBSTACLE_DOUBT;
        obstacle.way_out = "call it by its plain name, from a function that is defined in this "
                           "file; or else use HB_ITERATIVE";
    }
    return obstacle;
}

bool does_order_show(const Function *function, const Access *write, Accesses others) {
    if (write->clues.atomicity <= ATOMIC_REPLACE) return true;
    EACH (other, others) {
        if (other.clues.evidence == EVIDENCE_SEEN &&
            (other.clues.atomicity || (other.kind == ACCESS_READ && variable_at(other.path))) &&
            other.clues.atomicity != write->clues.atomicity &&
            share_origin(write->regions, other.regions) &&
            variable_at(write->path) == variable_at(other.path) &&
            may_be_same_kind(function, write, &other))
            return true;
    }
    return false;
}
