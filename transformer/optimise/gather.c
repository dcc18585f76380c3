#include "optimise/gather.h"

#include "effects/summaries.h"

bool is_plain_free(const Unit *unit, const Node *node) {
    if (!is_free(node) || node->replaces_text || invocation_at(unit, node->range.start))
        return false;
    const Token *name = &unit->tokens.items[token_at(unit->tokens, node->range.start)];
    return same(name[0].text, "free") && same(name[1].text, "(");
}

// A function that allocates would miss the blocks, and might free large ones again and again.
static bool may_allocate(const Function *function) {
    EACH (node, function->nodes) {
        if (!node->call || is_free(node)) continue;
        EACH (callee, node->call->callees) {
            if (!callee.function && callee.summary->traits & (EFFECT_ALLOCATES | EFFECT_UNSEEN))
                return true;
        }
    }
    return false;
}

bool gathers_frees(const Overlap *overlap) {
    const Cycle *cycle = overlap->facts.items[0]->graph->function->cycle;
    bool frees = false;
    EACH (function, cycle->functions) {
        EACH (node, function->nodes) frees = frees || is_plain_free(cycle->unit, node);
    }
    if (!frees || !overlap->verdict.is_parallel) return false;
    const Functions reached = functions_reached(cycle->functions.items[0]);
    EACH (function, reached) {
        if (may_allocate(function)) return false;
    }
    return true;
}
