#include "emit/turns.h"

#include "effects/endings.h"
#include "effects/summaries.h"
#include "emit/template.h"
#include "emit/workspaces.h"

bool has_search(const Machine *machine) {
    bool has_steps = false;
    EACH (facts, machine->plan->facts) has_steps = has_steps || facts->roles->has_steps;
    return stands_for_overlap(machine) && (has_steps || machine->plan->bounds.count);
}

bool takes_turns(const Machine *machine) {
    const Traits traits = machine->cycle->functions.items[0]->summary->traits;
    const bool may_end = traits & EFFECT_ENDS &&
                         (machine->cycle->mode != MODE_UNCHECKED || can_wait_unchecked(traits));
    return has_search(machine) ||
           (stands_for_overlap(machine) && (may_end || traits & (EFFECT_ORDERED | EFFECT_FOLDS)));
}

void add_awaiting(const Machine *machine, Functions *awaiting) {
    if (!takes_turns(machine)) return;
    const Functions reached = functions_reached(machine->cycle->functions.items[0]);
    EACH (function, reached) {
        bool is_known = !awaited_names(function).count;
        EACH (known, *awaiting) is_known = is_known || known == function;
        if (!is_known) PUSH(*awaiting, function);
    }
}

static const char *opening(Strings names) {
    Text text = {0};
    EACH (name, names) {
        Map holes = {0};
        define_hole(&holes, "name", name);
        text_add(&text, fill_template("turn", &holes));
    }
    return text_string(&text);
}

static const char *closing(Strings names) {
    Text text = {0};
    EACH (name, names) text_format(&text, "#pragma pop_macro(\"%s\")\n", name);
    return text_string(&text);
}

static Turns turns_of(const Unit *unit, Strings names, Symbols globals) {
    Turns turns = {opening(names), closing(names)};
    EACH (global, globals) {
        turns.opening = format("%s%s", turns.opening, alias_macro(unit, global));
        turns.closing = format("%s#pragma pop_macro(\"%s\")\n", turns.closing, global->name);
    }
    return turns;
}

Turns turns_of_cycle(const Cycle *cycle, Functions awaiting) {
    Strings names = {0};
    Symbols globals = {0};
    EACH (function, cycle->functions) {
        const Strings own =
            contains_function(awaiting, function) ? awaited_names(function) : (Strings){0};
        EACH (name, own) {
            if (!contains_string(names, name)) PUSH(names, name);
        }
        EACH (global, function->copied_globals) {
            if (!contains_symbol(globals, global)) PUSH(globals, global);
        }
    }
    return turns_of(cycle->unit, names, globals);
}

Turns turns_of_body(const Unit *unit, const Function *function, Functions awaiting) {
    return turns_of(unit,
                    contains_function(awaiting, function) ? awaited_names(function) : (Strings){0},
                    function->copied_globals);
}
