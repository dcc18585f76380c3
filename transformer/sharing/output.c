#include "sharing/output.h"

#include "effects/summary.h"
#include "front/read.h"
#include "sharing/bodiless.h"
#include "sharing/state.h"
#include "syntax/macros.h"

#include <string.h>

static const char *twin_name(const char *name) {
    if (ends_with(name, "_unlocked")) name = copy_bytes(name, strlen(name) - strlen("_unlocked"));
    if (same(name, "putc")) name = "fputc";
    const bool has_twin = is_one_of(
        name, "printf fprintf vprintf vfprintf puts fputs putchar fputc fwrite fflush perror");
    return has_twin ? format("hbrt_%s", name) : NULL;
}

// A stream of the call's own would be closed before the text reached it.
static bool has_shared_streams(const Instance *instance, const Spot *call) {
    EACH (argument, call->parts) {
        if (!is_stream(argument->node->type)) continue;
        EACH (route, instance->visits[argument->position].value) {
            if (!route->root->is_shared) return false;
        }
    }
    return true;
}

static bool needs_only_streams(const Flow *flow, const Instance *instance, const Spot *call) {
    EACH (touch, instance->touches) {
        const bool is_own = touch.spot == call;
        if (!lies_in(touch.spot, call) || (is_own && touch.routes.items[0] == flow->streams))
            continue;
        // Under HB_ORDERED, what it prints is read in order too.
        if (touches_state(&touch) || (is_own && touch.access.kind != ACCESS_READ)) return false;
    }
    return true;
}

const char *twin_of(const Flow *flow, const Spot *spot) {
    const Node *node = spot->node;
    const Function *callee = called_function(node);
    // A branch that runs ahead cannot know whether the write will fail.
    if (!callee || !callee->is_system || !spot->uses_state || !spot->is_cuttable ||
        !is_dropped(spot))
        return NULL;
    // Under _FORTIFY_SOURCE the name is a macro, for a function with more arguments.
    const char *written = token_from(unit_of(spot->function), node->range.start);
    if (!same(written, callee->name) && !strstr(callee->name, format("__%s_chk", written)))
        return NULL;
    // The twin would take the place of the user's own macro too.
    const Macro *macro = macro_at(unit_of(spot->function), written, node->range.start);
    if (macro && !macro->is_system) return NULL;
    EACH (instance, body_of(flow, spot->function)->instances) {
        if (!has_shared_streams(instance, spot) || !needs_only_streams(flow, instance, spot))
            return NULL;
    }
    return twin_name(written);
}
