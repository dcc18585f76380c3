// Summarises functions bottom-up, going round again where they recurse until nothing changes.
#include "effects/effects.h"
#include "front/read.h"
#include "support/arena.h"
#include "support/text.h"

// Past this, further accesses are merged into coarse ones, to keep large programs quick.
enum { MAX_DISTINCT_ACCESSES = 96 };

static bool same_optional(const char *a, const char *b) { return a == b || same(a, b); }

static bool covers(const Access *known, const Access *access) {
    return known->is_write == access->is_write && known->is_assumed == access->is_assumed &&
           known->path.root == access->path.root &&
           known->path.steps.count == access->path.steps.count &&
           !(access->origins & ~known->origins) && !(known->depends_on & ~access->depends_on) &&
           (known->is_indexed || !access->is_indexed) && same_optional(known->link, access->link) &&
           (!known->field || same(known->field, access->field)) &&
           (!known->type || (access->type && same_type(known->type, access->type)));
}

// Callers know only a global's name; every other path is reduced to the parameters it starts from.
static bool add_to_summary(Summary *summary, Access access) {
    access.origins &= ~(ORIGIN_LOCALS | ORIGIN_FRESH);
    if (!(access.origins & ORIGIN_OBJECTS)) return false;
    const bool is_global = access.path.root && access.path.root->kind == SYMBOL_GLOBAL &&
                           !path_depth(access.path) && !access.is_deep;
    access.is_indexed = access.is_indexed || access.origins & ORIGIN_OFFSET;
    // A local pointer that wanders through the parameters' memory is wherever they lead.
    if (access.path.root && !access.path.root->parameter_number && access.origins & ORIGIN_FAR)
        access.depends_on |= access.origins & ORIGIN_PARAMETERS;
    access.path = (Path){.root = is_global ? access.path.root : NULL};
    access.is_deep = false;
    if (!access.is_write || access.is_assumed) access.depends_on = 0;
    for (int attempt = 0; attempt < 2; attempt++) {
        EACH (known, summary->accesses) {
            if (covers(&known, &access)) return false;
        }
        if (summary->accesses.count < MAX_DISTINCT_ACCESSES) break;
        access.field = access.link = NULL;
        access.type = NULL;
        access.is_indexed = true;
        if (!access.is_write) access.path.root = NULL;
    }
    PUSH(summary->accesses, access);
    return true;
}

static bool update_summary(Function *function) {
    Summary *summary = function->summary;
    bool learnt = false;
    while (propagate_origins(function)) learnt = true;
    Effects effects = {.traits = summary->traits};
    add_effects(&effects, function->body);
    effects.traits &= ~(unsigned)EFFECT_CALLS;
    learnt = learnt || effects.traits != summary->traits ||
             (effects.hazard.what && !summary->hazard.what);
    summary->traits = effects.traits;
    if (!summary->hazard.what) summary->hazard = effects.hazard;
    EACH (access, effects.accesses) learnt = add_to_summary(summary, access) || learnt;
    return learnt;
}

static void find_callees(Function *function, Functions *callees_first) {
    function->summary = NEW(Summary);
    start_origins(function);
    EACH (node, function->nodes) {
        if (node->kind != NODE_CALL) continue;
        Function *callee = called_function(node);
        if (callee) read_body(callee);
        node->summary = library_summary(callee, node);
        if (node->summary || !callee) continue;
        // Recursion that is left on the C stack may take any time.
        const bool is_unfinished = callee->summary && !callee->is_summarised;
        if (is_unfinished && !callee->cycle) callee->summary->traits |= EFFECT_LONG;
        if (!callee->summary) find_callees(callee, callees_first);
        node->summary = callee->summary;
    }
    function->is_summarised = true;
    PUSH(*callees_first, function);
}

void summarise(Function *function) {
    if (function->summary) return;
    Functions functions = {0};
    find_callees(function, &functions);
    for (bool learnt = true; learnt;) {
        learnt = false;
        EACH (member, functions) learnt = update_summary(member) || learnt;
    }
}
