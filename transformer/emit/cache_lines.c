#include "emit/cache_lines.h"

#include "effects/summaries.h"
#include "emit/template.h"

enum { CACHE_LINE = 64 };

static bool changes_in_place(const Machine *machine) {
    EACH (effect, machine->plan->effects) {
        if (effect.form == FORM_DEFER) return true;
    }
    return machine->has_workspaces;
}

// Attributes may fix its place already.
static bool can_align(const Unit *unit, const Symbol *variable) {
    return variable->is_defined_in_main_file && !variable->is_block_scope &&
           !variable->is_thread_local && !variable->has_other_name && variable->type->size &&
           variable->type->alignment < CACHE_LINE && !is_constant_global(variable) &&
           !map_get(&unit->macros, variable->name);
}

static void add_variables(const Machine *machine, Symbols *variables) {
    const Functions reached = functions_reached(machine->cycle->functions.items[0]);
    EACH (function, reached) {
        EACH (node, function->nodes) {
            if (node->kind == NODE_NAME && node->symbol->kind == SYMBOL_GLOBAL &&
                can_align(machine->cycle->unit, node->symbol) &&
                !contains_symbol(*variables, node->symbol))
                PUSH(*variables, node->symbol);
        }
    }
}

const char *print_own_lines(Machines machines) {
    Symbols variables = {0};
    EACH (machine, machines) {
        if (machine->beats && changes_in_place(machine)) add_variables(machine, &variables);
    }
    if (variables.count < 2) return "";
    Text declarations = {0};
    EACH (variable, variables) {
        text_format(&declarations, "%s__typeof__(%s) %s __attribute__((__aligned__(%d)));\n",
                    variable->is_external ? "" : "static ", variable->name, variable->name,
                    CACHE_LINE);
    }
    Map holes = {0};
    define_hole(&holes, "declarations", text_string(&declarations));
    return fill_template("own_lines", &holes);
}
