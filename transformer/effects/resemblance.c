#include "effects/resemblance.h"

static bool paths_seem_to_meet(const Clues *a, Drift drift, const Clues *b) {
    const Symbol *root = a->path.root;
    const size_t depths[] = {path_depth(a->path), path_depth(b->path)};
    const bool root_moved =
        drift.state != PATH_UNCHANGED && is_register(root) && !is_fixed_parameter(root);
    // The same path from the next node of a walk is another place.
    if (root_moved && drift.counter != root) return !a->is_deep && depths[0] > depths[1];
    for (size_t i = 0; i < a->path.steps.count && i < b->path.steps.count; i++) {
        const StepRelation relation = compare_steps(a->path, b->path, i, drift);
        if (relation == STEPS_UNRELATED) return true;
        if (relation == STEPS_PART) return false;
        const Index index = a->path.steps.items[i].index;
        const Index other = b->path.steps.items[i].index;
        if (drift.state == PATH_CHANGED && index.terms.count && have_same_terms(index, other) &&
            index.constant == other.constant && i + 1 < a->path.steps.count)
            return false; // and so is the next child
    }
    if (a->is_deep && b->is_deep) return true;
    if (a->is_deep || b->is_deep) return a->is_deep ? depths[1] > depths[0] : depths[0] > depths[1];
    return depths[0] == depths[1];
}

bool seem_to_touch(Setting setting, const Access *earlier, Drift drift, const Access *later,
                   LinkSet descents) {
    const Clues *a = &earlier->clues;
    const Clues *b = &later->clues;
    if (!may_touch(setting, earlier, drift, later)) return false;
    if (earlier->regions.own & later->regions.own & setting.function->activation->locals)
        return true;
    if (a->evidence != EVIDENCE_SEEN || b->evidence != EVIDENCE_SEEN) return false;
    const Regions regions[] = {earlier->regions, later->regions};
    const bool climbs = (a->links | b->links) & ~descents;
    if (climbs && (regions[0].near | regions[0].far) & (regions[1].near | regions[1].far))
        return true;
    if (!share_origin(regions[0], regions[1])) return false;
    if (a->path.root && a->path.root == b->path.root) return paths_seem_to_meet(a, drift, b);
    // One global is not taken to lead to another.
    return regions[0].near & regions[1].near || regions[0].far & regions[1].far ||
           regions[0].own & regions[1].own || !a->path.root || !b->path.root;
}

bool seem_equal(const Node *a, const Node *b) {
    if (same_expression(a, b)) return true;
    if (a->type->element && b->type->element) {
        const Path left = pointee_path(a, READING_LIKELY);
        return left.root && !has_unknown_index(left) &&
               same_shape(left, pointee_path(b, READING_LIKELY));
    }
    return a->type->kind == TYPE_INTEGER && b->type->kind == TYPE_INTEGER &&
           is_zero_index(add_indexes(index_of(a, READING_LIKELY), index_of(b, READING_LIKELY), -1));
}
