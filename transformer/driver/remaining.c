#include "driver/remaining.h"

#include "support/diagnostics.h"

Recursions recursion_around(Unit *unit, const Selection *selection) {
    Functions roots = {0};
    EACH (function, unit->functions) {
        if (function->mode || function->cycle || selection->iterative_all) PUSH(roots, function);
    }
    CallGraph graph = {0};
    add_to_call_graph(&graph, unit, roots);
    return find_recursion(&graph);
}

static bool has_refused_member(const Recursion *recursion) {
    EACH (member, recursion->members) {
        if (member->is_left_alone) return true;
    }
    return false;
}

static bool was_asked_for(const Recursion *recursion, const Selection *selection) {
    EACH (member, recursion->members) {
        if (member->is_annotated || member->loop) return true;
    }
    return selection->iterative_all;
}

static const char *route_of(const Recursion *recursion) {
    const char *through = recursion->link->through;
    return format(recursion->link->kind == HANDS_OVER ? "'%s' may call '%s' back"
                                                      : "the pointer '%s' may lead to '%s'",
                  through, recursion->callee->name);
}

static void warn_of_possible(const Recursion *recursion, const Selection *selection) {
    const Location where = recursion->link->where;
    const Routine *callee = recursion->callee;
    report_new_warning(where, "recursion may remain on the C stack, in %s: %s",
                       member_names(recursion), route_of(recursion));
    if (recursion->link->kind == HANDS_OVER) {
        report_note(where,
                    "to remove it, include the definition of '%s' in this file, and annotate '%s'",
                    recursion->link->through, callee->name);
    } else if (!callee->is_annotated && !selection->iterative_all) {
        report_note(callee->location, "annotate '%s', and hbgen follows the pointer there",
                    callee->name);
    } else if (!recursion->caller->is_annotated && !recursion->caller->loop && callee->loop &&
               !callee->is_iterative) {
        report_note(where, "annotate '%s' too, if your promise covers its calls",
                    recursion->caller->name);
    } else {
        report_note(where, "to remove it, test the pointer and call '%s' by name", callee->name);
    }
}

void warn_of_recursion(Recursions all, const Selection *selection) {
    EACH (recursion, all) {
        if (recursion.kind == RECURSION_POSSIBLE && was_asked_for(&recursion, selection) &&
            !has_refused_member(&recursion))
            warn_of_possible(&recursion, selection);
        if (recursion.kind != RECURSION_REMAINS || !recursion.is_called_by_iterative ||
            has_refused_member(&recursion))
            continue;
        const Routine *first = recursion.members.items[0];
        report_new_warning(
            first->location,
            "recursion remains on the C stack, in %s, which an iterative function calls",
            member_names(&recursion));
        report_note(first->location, "put HB_ITERATIVE before '%s' too", first->name);
    }
}

static const char *fate_of(const Recursion *recursion) {
    const Location where = recursion->link->where;
    switch (recursion->kind) {
    case RECURSION_REMAINS:
        return has_refused_member(recursion) ? "remains, after a refusal" : "remains";
    case RECURSION_ACROSS_FILES: {
        Strings files = {0};
        EACH (member, recursion->members) {
            if (!contains_string(files, member->file)) PUSH(files, member->file);
        }
        return format("remains, across %s", join(files, ", "));
    }
    case RECURSION_POSSIBLE:
        return format("may remain, since at %s:%u %s", where.path, where.line, route_of(recursion));
    default: return "is transformed";
    }
}

const char *describe_recursion(const Recursion *recursion) {
    const Location first = recursion->members.items[0]->location;
    return format("%s:%u: the cycle of %s %s\n", first.path, first.line, member_names(recursion),
                  fate_of(recursion));
}
