#include "emit/turns.h"

#include "effects/endings.h"
#include "effects/summaries.h"
#include "emit/template.h"

bool takes_turns(const Machine *machine) {
    const Traits traits = machine->cycle->functions.items[0]->summary->traits;
    const bool may_end = traits & EFFECT_ENDS &&
                         (machine->cycle->mode != MODE_UNCHECKED || can_wait_unchecked(traits));
    return machine->forks && (may_end || traits & (EFFECT_ORDERED | EFFECT_FOLDS));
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

Turns turns_of_cycle(const Cycle *cycle, Functions awaiting) {
    Strings names = {0};
    EACH (function, awaiting) {
        const Strings own = function->cycle == cycle ? awaited_names(function) : (Strings){0};
        EACH (name, own) {
            if (!contains_string(names, name)) PUSH(names, name);
        }
    }
    return (Turns){opening(names), closing(names)};
}

Turns turns_of_helper(const Function *helper) {
    const Strings names = awaited_names(helper);
    return (Turns){opening(names), closing(names)};
}
