#include "sharing/cells.h"

#include "support/arena.h"
#include "support/map.h"
#include "support/text.h"

// Foreign objects are told apart only this far, or linked ones would never end.
enum { MAX_TARGETS = 64, MAX_REMOTENESS = 4 };
// Copies of nested structs could make exponentially many members.
enum { MAX_PARTS = 1024 };

static const char as_bytes[] = "(bytes)";
static const char as_number[] = "(number)";

static Cell *new_foreign(Contents contents, unsigned remoteness) {
    Cell *cell = NEW(Cell);
    *cell = (Cell){
        .contents = contents, .is_exposed = true, .is_foreign = true, .remoteness = remoteness};
    return cell;
}

Cells new_cells(void) { return (Cells){.anything = new_foreign(CONTENTS_BLURRED, 0)}; }

Targets target_at(Cell *cell) {
    Targets targets = {0};
    PUSH(targets, (Target){.cell = cell});
    return targets;
}

Cell *object_around(Cell *cell) {
    while (cell->whole) cell = cell->whole;
    return cell;
}

bool lies_in_cell(const Cell *inner, const Cell *outer) {
    while (inner && inner != outer) inner = inner->whole;
    return inner != NULL;
}

// ---- Giving up ----

static bool contains_target(Targets targets, Target target) {
    EACH (known, targets) {
        if (known.cell == target.cell && known.is_shifted == target.is_shifted &&
            known.was_stored == target.was_stored)
            return true;
    }
    return false;
}

bool add_targets(Cells *cells, Targets *targets, Targets more) {
    const size_t before = targets->count;
    cells->steps += more.count;
    EACH (target, more) {
        Target kept = target;
        if (targets->count >= MAX_TARGETS && !contains_target(*targets, target)) {
            expose(cells, (Targets){&target, 1, 1});
            kept = (Target){.cell = cells->anything};
        }
        if (!contains_target(*targets, kept)) PUSH(*targets, kept);
    }
    return targets->count > before;
}

void expose(Cells *cells, Targets targets) {
    EACH (target, targets) {
        Cell *object = object_around(target.cell);
        if (object->is_exposed) continue;
        cells->has_grown = object->is_exposed = true;
        open_contents(cells, target_at(object), CONTENTS_OPEN);
    }
}

static void expose_held(Cells *cells, const Cell *cell) {
    expose(cells, cell->holds);
    EACH (member, cell->members) expose_held(cells, member);
}

void open_contents(Cells *cells, Targets targets, Contents contents) {
    EACH (target, targets) {
        Cell *object = object_around(target.cell);
        if (object->contents >= contents) continue;
        object->contents = contents;
        cells->has_grown = true;
        expose_held(cells, object);
    }
}

static void blur(Cells *cells, Cell *cell) {
    open_contents(cells, target_at(cell), CONTENTS_BLURRED);
}

static bool is_blurred(Cell *cell) { return object_around(cell)->contents == CONTENTS_BLURRED; }

// ---- Types ----

static const char *use_of(const Type *type) {
    while (type->plain || type->kind == TYPE_ARRAY)
        type = type->plain ? type->plain : type->element;
    if (type->kind == TYPE_POINTER) return "(pointer)";
    if (type->kind == TYPE_RECORD || type->holds_pointers) return type->identity;
    return type->size > 1 ? as_number : as_bytes;
}

bool holds_only_numbers(const Cell *cell) {
    return cell->use == as_number || cell->use == as_bytes;
}

static void note_use(Cells *cells, Cell *cell, const char *use) {
    if (cell->use && cell->use != use && !same(cell->use, use)) blur(cells, cell);
    if (cell->use) return;
    cell->use = use;
    cells->has_grown = true;
}

void use_as(Cells *cells, Targets places, const Type *type) {
    EACH (place, places) {
        if (!place.cell->function) note_use(cells, place.cell, use_of(type));
    }
}

static Cell *member_cell(Cells *cells, Cell *whole, const Member *member) {
    if (member->record->is_union || member->within || !member->type ||
        object_around(whole)->part_count == MAX_PARTS ||
        (whole->members.count && whole->members.items[0]->member->record != member->record))
        blur(cells, whole);
    if (!member->type || is_blurred(whole)) return object_around(whole);
    EACH (known, whole->members) {
        if (known->member == member) return known;
    }
    Cell *cell = NEW(Cell);
    *cell = (Cell){.whole = whole, .member = member, .use = use_of(member->type)};
    PUSH(whole->members, cell);
    object_around(whole)->part_count++;
    cells->has_grown = true;
    return cell;
}

Targets members_of(Cells *cells, Targets wholes, const Member *member) {
    Targets members = {0};
    EACH (whole, wholes)
        PUSH(members,
             (Target){member_cell(cells, whole.cell, member), whole.is_shifted, whole.was_stored});
    return members;
}

Targets shifted(Cells *cells, Targets targets) {
    Targets all = {0};
    EACH (target, targets) {
        // It may leave that member for another.
        if (target.cell->member && target.cell->member->type->kind != TYPE_ARRAY)
            blur(cells, target.cell);
        PUSH(all, (Target){target.cell, true, target.was_stored});
    }
    return all;
}

// ---- Loads and stores ----

static Cell *left_by_unseen_code(const Cells *cells, Target place, const Type *type) {
    const Cell *object = object_around(place.cell);
    const bool is_link = type->element && object->use && same(use_of(type->element), object->use);
    if (is_link || place.is_shifted || object->contents == CONTENTS_BLURRED ||
        object->remoteness == MAX_REMOTENESS)
        return cells->anything;
    if (!place.cell->beyond)
        place.cell->beyond = new_foreign(CONTENTS_OPEN, object->remoteness + 1);
    return place.cell->beyond;
}

Targets load_pointer(Cells *cells, Targets places, const Type *type) {
    Targets value = {0};
    EACH (place, places) {
        Targets held = {0};
        add_targets(cells, &held, place.cell->holds);
        if (object_around(place.cell)->contents != CONTENTS_SEEN)
            PUSH(held, (Target){.cell = left_by_unseen_code(cells, place, type)});
        for (size_t i = 0; i < held.count && (place.cell->whole || place.is_shifted); i++)
            held.items[i].was_stored = true;
        add_targets(cells, &value, held);
    }
    return value;
}

// `restrict` says nothing of a pointer that is used after its function has returned.
static void lift_restriction(Cells *cells, Targets value) {
    EACH (target, value) {
        Cell *object = object_around(target.cell);
        if (!object->is_restricted) continue;
        expose(cells, target_at(object));
        object->is_foreign = true;
    }
}

static void hold(Cells *cells, Cell *cell, Targets value) {
    if (!object_around(cell)->is_local) lift_restriction(cells, value);
    if (object_around(cell)->contents != CONTENTS_SEEN) expose(cells, value);
    if (!is_blurred(cell) && add_targets(cells, &cell->holds, value)) cells->has_grown = true;
}

void store_pointer(Cells *cells, Targets places, Targets value) {
    EACH (place, places) hold(cells, place.cell, value);
}

static void copy_cell(Cells *cells, Cell *to, const Cell *from) {
    cells->steps++;
    hold(cells, to, from->holds);
    EACH (member, from->members) copy_cell(cells, member_cell(cells, to, member->member), member);
}

void copy_cells(Cells *cells, Targets places, Targets sources) {
    EACH (source, sources) {
        const Contents contents = object_around(source.cell)->contents;
        // A copy of one element of many may hold any of their pointers.
        open_contents(cells, places, contents && source.is_shifted ? CONTENTS_BLURRED : contents);
        EACH (place, places) {
            if (contents != CONTENTS_BLURRED) copy_cell(cells, place.cell, source.cell);
        }
    }
}

static void add_held(const Cell *cell, AddressMap *seen, Targets *reached) {
    EACH (held, cell->holds) {
        if (address_add(seen, held.cell)) PUSH(*reached, held);
    }
    EACH (member, cell->members) add_held(member, seen, reached);
}

Targets cells_reached(Targets starts) {
    Targets reached = {0};
    AddressMap seen = {0};
    EACH (start, starts) PUSH(reached, start);
    EACH (target, reached) add_held(target.cell, &seen, &reached);
    return reached;
}
