#include "effects/alias.h"

#include "effects/pointers.h"
#include "front/read.h"
#include "support/text.h"

Setting setting_of(const Function *function) {
    return (Setting){.function = function, .escaped = function->activation->escaped};
}

// ---- By effective type ----

static size_t indirections(const Type **type) {
    size_t count = 0;
    for (; (*type)->kind == TYPE_POINTER; count++) *type = (*type)->element;
    return count;
}

// C tells all pointer types apart, but programs often pass a `struct leaf **` as a `struct node
// **`.
static bool may_pointers_alias(const Type *a, const Type *b) {
    const size_t depths[] = {indirections(&a), indirections(&b)};
    const Type *shallower = depths[0] < depths[1] ? a : b;
    return depths[0] == depths[1] || shallower->kind == TYPE_VOID || shallower->size == 1;
}

static bool is_simple(const Type *type) {
    return type && is_scalar(type) && !type->may_alias && !starts_with(type->identity, "_Complex");
}

static bool may_types_alias(const Type *a, const Type *b) {
    if (!is_simple(a) || !is_simple(b) || a->size == 1 || b->size == 1) return true;
    if (a->kind == TYPE_POINTER && b->kind == TYPE_POINTER) return may_pointers_alias(a, b);
    return a->kind == b->kind && a->size == b->size;
}

// ---- By member ----

// The members and elements after the last pointer.
typedef struct {
    const Step *steps;
    size_t count;
    const Member *innermost;
    bool is_in_union;
    bool is_in_tail; // an open-ended array, in which further structs may lie
} Leg;

static Leg leg_of(Path path) {
    size_t first = path.steps.count;
    while (first && path.steps.items[first - 1].kind != STEP_POINTER) first--;
    Leg leg = {.steps = path.steps.items + first, .count = path.steps.count - first};
    for (size_t i = 0; i < leg.count; i++) {
        if (leg.steps[i].kind != STEP_MEMBER) continue;
        leg.innermost = leg.steps[i].member;
        leg.is_in_tail = leg.is_in_tail || leg.innermost->is_open_ended;
        leg.is_in_union = leg.is_in_union || leg.innermost->record->is_union;
    }
    return leg;
}

typedef enum { LEGS_APART, LEGS_MAY_MEET, LEGS_UNRELATED } LegRelation;

static LegRelation compare_from(Leg a, size_t i, Leg b, size_t j) {
    for (; i < a.count && j < b.count; i++, j++) {
        const Step left = a.steps[i];
        const Step right = b.steps[j];
        if (left.kind != right.kind) return LEGS_MAY_MEET;
        if (left.kind == STEP_MEMBER) {
            const StepRelation relation = compare_members(left.member, right.member);
            if (relation != STEPS_AGREE) return relation == STEPS_PART ? LEGS_APART : LEGS_MAY_MEET;
        } else if (is_constant_index(left.index) && is_constant_index(right.index) &&
                   left.index.constant != right.index.constant) {
            return LEGS_APART;
        }
    }
    return LEGS_MAY_MEET;
}

// Two structs of one type are the same object, or share no byte.
static LegRelation compare_legs(Leg a, Leg b) {
    if (a.is_in_tail || b.is_in_tail) return LEGS_UNRELATED;
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count; j++) {
            if (a.steps[i].member && b.steps[j].member &&
                a.steps[i].member->record == b.steps[j].member->record)
                return compare_from(a, i, b, j);
        }
    }
    return LEGS_UNRELATED;
}

// A struct may be laid over an array, but not over a lone number.
static bool is_scalar_variable(const Access *access) {
    const Symbol *variable = variable_at(access->path);
    return variable && is_simple(variable->type);
}

// An array in a struct may be storage for other structs.
static bool is_plain_member(Leg leg, const Type *type) {
    return leg.innermost && leg.count && leg.steps[leg.count - 1].member && is_simple(type);
}

bool may_be_same_kind(const Function *function, const Access *a, const Access *b) {
    const Leg left = leg_of(a->path);
    const Leg right = leg_of(b->path);
    const LegRelation relation = compare_legs(left, right);
    if (relation != LEGS_UNRELATED) return relation == LEGS_MAY_MEET;
    if (!unit_of(function)->has_strict_aliasing || left.is_in_union || right.is_in_union)
        return true;
    if (a->path.is_punned || b->path.is_punned) return true;
    if (a->is_text || b->is_text) {
        const Type *other = a->is_text ? b->type : a->type;
        return !is_simple(other) || other->size == 1 || other->kind == TYPE_INTEGER;
    }
    // Structs that start alike are often cast to one another.
    if (is_plain_member(left, a->type) && is_plain_member(right, b->type))
        return same(left.innermost->name, right.innermost->name);
    if ((left.innermost && is_simple(a->type) && is_scalar_variable(b)) ||
        (right.innermost && is_simple(b->type) && is_scalar_variable(a)))
        return false;
    return may_types_alias(a->type, b->type);
}

// ---- By region ----

static bool reaches_escaped(Regions regions) {
    return regions.far || regions.globals || regions.unknown;
}

ObjectSet objects_reached(Setting setting, const Access *access) {
    const bool may_be_any = reaches_escaped(access->regions) && !variable_at(access->path);
    return access->regions.own | (may_be_any ? setting.escaped : 0);
}

// What is written through a restrict pointer is reached through no other.
static bool is_restricted(const Function *function, Regions a, Regions b) {
    const ParameterSet pointer = a.near;
    if (!is_single(pointer) || !(pointer & function->activation->restricted) ||
        reaches_escaped(a) || b.near & pointer)
        return false;
    return !reaches_escaped(b) || !(function->summary->escapes.near & pointer);
}

static bool may_share_region(Setting setting, const Access *a, const Access *b) {
    const Symbol *left = variable_at(a->path);
    const Symbol *right = variable_at(b->path);
    if (left && right && (left == right || (!left->has_other_name && !right->has_other_name)))
        return left == right;
    if (a->regions.own & objects_reached(setting, b) ||
        b->regions.own & objects_reached(setting, a))
        return true;
    return lies_outside(a->regions) && lies_outside(b->regions) &&
           !is_restricted(setting.function, a->regions, b->regions) &&
           !is_restricted(setting.function, b->regions, a->regions);
}

// ---- By path ----

static bool is_steady_load(Setting setting, const Node *load) {
    if (!load) return true;
    if (!setting.writes || load->type->is_volatile) return false;
    const Access read = access_to(setting.function, load, ACCESS_READ);
    const Setting at_any_time = setting_of(setting.function);
    EACH (write, *setting.writes) {
        if (write.kind == ACCESS_WRITE && may_share_region(at_any_time, &write, &read) &&
            may_be_same_kind(setting.function, &write, &read))
            return false;
    }
    return true;
}

// An open-ended array in one element runs on over the next.
static bool may_lead_out_of(Path path, size_t position) {
    for (size_t i = position + 1; i < path.steps.count; i++) {
        const Step step = path.steps.items[i];
        if (step.kind == STEP_POINTER ||
            (step.member && step.member->is_open_ended && !path.steps.items[position].member))
            return true;
    }
    return false;
}

static bool do_paths_part(Setting setting, Path a, Drift drift, Path b) {
    if (!a.root || a.root != b.root) return false;
    // A register may have been given another pointer, unless it only counted on.
    if (drift.state == PATH_CHANGED && is_register(a.root) && !is_fixed_parameter(a.root))
        return false;
    bool may_have_parted = false;
    for (size_t i = 0; i < a.steps.count && i < b.steps.count; i++) {
        const Step step = a.steps.items[i];
        if (step.kind == STEP_POINTER && (may_have_parted || !is_steady_load(setting, step.load)))
            return false;
        if (may_have_parted && step.member && step.member->is_open_ended) return false;
        const StepRelation relation = compare_steps(a, b, i, drift);
        if (relation == STEPS_UNRELATED) return false;
        if (relation == STEPS_PART) return !may_lead_out_of(a, i) && !may_lead_out_of(b, i);
        may_have_parted = may_have_parted || relation == STEPS_MAY_MEET;
    }
    return false;
}

// A store gives allocated memory a new type, as when an array is converted in place.
static bool may_retype(const Access *earlier, const Access *later) {
    return later->kind == ACCESS_WRITE && earlier->type && later->type &&
           earlier->type->size == later->type->size && !leg_of(earlier->path).count &&
           !leg_of(later->path).count && !variable_at(earlier->path) && !variable_at(later->path);
}

bool may_meet_by_type(const Function *function, const Access *earlier, const Access *later) {
    return may_be_same_kind(function, earlier, later) || may_retype(earlier, later);
}

bool may_take_over(const Access *earlier, const Access *later) {
    return later->kind == ACCESS_WRITE && !variable_at(earlier->path) &&
           !variable_at(later->path) &&
           compare_legs(leg_of(earlier->path), leg_of(later->path)) == LEGS_UNRELATED;
}

static Path path_covered(const Access *access) {
    return access->overrun == OVERRUN_ROWS ? in_any_row(access->path) : access->path;
}

bool may_touch(Setting setting, const Access *earlier, Drift drift, const Access *later) {
    return may_share_region(setting, earlier, later) &&
           may_meet_by_type(setting.function, earlier, later) &&
           !do_paths_part(setting, path_covered(earlier), drift, path_covered(later));
}

bool may_reuse(Setting setting, const Access *earlier, const Access *later) {
    return may_take_over(earlier, later) && may_share_region(setting, earlier, later);
}

bool may_conflict(Setting setting, const Access *earlier, Drift drift, const Access *later) {
    return (earlier->kind != ACCESS_READ || later->kind != ACCESS_READ) &&
           !(earlier->is_ordered && later->is_ordered) && may_touch(setting, earlier, drift, later);
}

bool surely_holds(Setting setting, Path whole, Path part) {
    if (!whole.root || whole.root != part.root || whole.steps.count > part.steps.count ||
        path_depth(whole) != path_depth(part) || whole.is_punned || part.is_punned)
        return false;
    EACH (step, whole.steps) {
        if (compare_steps(whole, part, step_index, (Drift){0}) != STEPS_AGREE ||
            !is_steady_load(setting, step.load))
            return false;
    }
    EACH (step, part.steps) {
        if (step_index >= whole.steps.count && step.member && step.member->is_open_ended)
            return false;
    }
    return true;
}
