#include "sharing/positions.h"

Position around(Position at) {
    if (at.spot->parent || !at.instance->caller) return (Position){at.instance, at.spot->parent};
    const Instance *caller = at.instance->caller;
    EACH (spot, caller->body->spots) {
        EACH (callee, caller->visits[spot_index].callees) {
            if (callee == at.instance) return (Position){caller, spot};
        }
    }
    return (Position){0};
}

bool lies_in_any(Position at, Positions outer) {
    for (; at.spot; at = around(at)) {
        EACH (each, outer) {
            if (each.spot == at.spot) return true;
        }
    }
    return false;
}
