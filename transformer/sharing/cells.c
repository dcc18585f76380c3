#include "sharing/cells.h"

#include "support/arena.h"

enum { MAX_DEPTH = 5, MAX_COPIED = 256 };

Targets target_at(Cell *cell) {
    Targets targets = {0};
    PUSH(targets, (Target){cell, false});
    return targets;
}

static bool contains_target(Targets targets, Target target) {
    EACH (known, targets) {
        if (known.cell == target.cell && known.is_shifted == target.is_shifted) return true;
    }
    return false;
}

bool add_targets(Targets *targets, Targets more) {
    const size_t before = targets->count;
    EACH (target, more) {
        if (targets->count < MAX_CELL_TARGETS && !contains_target(*targets, target))
            PUSH(*targets, target);
    }
    return targets->count > before;
}

Targets shifted(Targets targets) {
    Targets all = {0};
    EACH (target, targets) PUSH(all, (Target){target.cell, true});
    return all;
}

Cell *object_around(Cell *cell) {
    while (cell->whole) cell = cell->whole;
    return cell;
}

Cell *cell_at(Cell *whole, size_t position) {
    EACH (known, whole->members) {
        if (known->position == position) return known;
    }
    size_t depth = 0;
    for (const Cell *outer = whole; outer->whole; outer = outer->whole) depth++;
    if (depth == MAX_DEPTH) return whole;
    Cell *cell = NEW(Cell);
    *cell = (Cell){.whole = whole, .position = position};
    PUSH(whole->members, cell);
    return cell;
}

static Cell *member_cell(Cell *whole, const Member *member) {
    // No struct holds its own type, so this is a cast from a member back to the struct around it.
    for (const Cell *inner = whole; inner->whole; inner = inner->whole) {
        if (inner->record == member->record) return cell_at(inner->whole, member->position);
    }
    Cell *cell = cell_at(whole, member->position);
    if (!cell->record) cell->record = member->record;
    return cell;
}

Targets members_of(Targets wholes, const Member *member) {
    Targets members = {0};
    EACH (whole, wholes) PUSH(members, (Target){member_cell(whole.cell, member), whole.is_shifted});
    return members;
}

bool lies_in_cell(const Cell *inner, const Cell *outer) {
    while (inner && inner != outer) inner = inner->whole;
    return inner != NULL;
}

Targets held_by_cell(const Cell *cell) {
    Targets held = {0};
    for (; cell; cell = cell->whole) add_targets(&held, cell->holds);
    return held;
}

Targets held_under(const Cell *cell) {
    Targets held = held_by_cell(cell);
    EACH (member, cell->members) add_targets(&held, held_under(member));
    return held;
}

static bool copy_members(Cell *to, const Cell *from, size_t *copied) {
    bool grew = false;
    for (size_t i = 0; *copied < MAX_COPIED && i < from->members.count; i++) {
        const Cell *member = from->members.items[i];
        ++*copied;
        Cell *copy = cell_at(to, member->position);
        grew = add_targets(&copy->holds, member->holds) || grew;
        grew = copy_members(copy, member, copied) || grew;
    }
    return grew;
}

bool copy_cell(Cell *to, const Cell *from, size_t *steps) {
    size_t copied = 0;
    bool grew = add_targets(&to->holds, held_by_cell(from));
    grew = copy_members(to, from, &copied) || grew;
    *steps += 1 + copied;
    return grew;
}
