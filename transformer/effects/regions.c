#include "effects/regions.h"

uint64_t set_of(size_t member) {
    return (uint64_t)1 << (member < SET_BITS ? member : SET_BITS - 1);
}

bool is_single(uint64_t set) { return set && !(set & (set - 1)) && set != set_of(SET_BITS); }

Regions either_region(Regions a, Regions b) {
    return (Regions){.near = a.near | b.near,
                     .far = a.far | b.far,
                     .own = a.own | b.own,
                     .globals = a.globals || b.globals,
                     .unknown = a.unknown || b.unknown,
                     .fresh = a.fresh || b.fresh};
}

bool covers_regions(Regions outer, Regions inner) {
    return !(inner.near & ~outer.near) && !(inner.far & ~outer.far) && !(inner.own & ~outer.own) &&
           outer.globals >= inner.globals && outer.unknown >= inner.unknown &&
           outer.fresh >= inner.fresh;
}

bool widen_regions(Regions *known, Regions more) {
    if (covers_regions(*known, more)) return false;
    *known = either_region(*known, more);
    return true;
}

bool lies_outside(Regions regions) {
    return regions.near || regions.far || regions.globals || regions.unknown;
}

bool is_nowhere(Regions regions) { return !lies_outside(regions) && !regions.own; }

bool share_origin(Regions a, Regions b) {
    return a.near & b.near || a.far & b.far || a.own & b.own || (a.globals && b.globals);
}

static ParameterSet direct_parameters(Dependence a) {
    return a.parameters & ~a.scattered_parameters;
}

static LoopSet direct_loops(Dependence a) { return a.loops & ~a.scattered_loops; }

Dependence either_dependence(Dependence a, Dependence b) {
    Dependence both = scattered((Dependence){.parameters = a.parameters | b.parameters,
                                             .loops = a.loops | b.loops,
                                             .varies = a.varies || b.varies});
    both.scattered_parameters &= ~(direct_parameters(a) | direct_parameters(b));
    both.scattered_loops &= ~(direct_loops(a) | direct_loops(b));
    return both;
}

Dependence scattered(Dependence dependence) {
    dependence.scattered_parameters = dependence.parameters;
    dependence.scattered_loops = dependence.loops;
    return dependence;
}

bool covers_dependence(Dependence outer, Dependence inner) {
    return !(inner.parameters & ~outer.parameters) && !(inner.loops & ~outer.loops) &&
           !(direct_parameters(inner) & ~direct_parameters(outer)) &&
           !(direct_loops(inner) & ~direct_loops(outer)) && outer.varies >= inner.varies;
}

Value either_value(Value a, Value b) {
    return (Value){.target = either_region(a.target, b.target),
                   .depends_on = either_dependence(a.depends_on, b.depends_on),
                   .links = a.links | b.links,
                   .is_moved = a.is_moved || b.is_moved};
}

bool widen_value(Value *known, Value more) {
    const bool is_new = !covers_regions(known->target, more.target) ||
                        !covers_dependence(known->depends_on, more.depends_on) ||
                        more.links & ~known->links || more.is_moved > known->is_moved;
    *known = either_value(*known, more);
    return is_new;
}
