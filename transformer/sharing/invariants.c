#include "sharing/invariants.h"

#include "effects/summary.h"

// The caller's own parameter, if the argument is that, perhaps converted or under another name.
static Symbol *parameter_passed(const Node *argument) {
    Symbol *variable = named_symbol(uncast(argument));
    if (!variable || variable->kind != SYMBOL_LOCAL) return NULL;
    if (variable->parameter_number) return is_fixed_parameter(variable) ? variable : NULL;
    return lasting_definition(variable) ? parameter_passed(lasting_definition(variable)) : NULL;
}

// Adds the parameters that pass their values to `names`. Returns false if anything else is passed.
static bool add_passers(const Cycle *cycle, Symbols *names) {
    EACH (caller, cycle->functions) {
        EACH (node, caller->nodes) {
            if (!is_recursive_call(caller, node)) continue;
            EACH (parameter, called_function(node)->parameters) {
                const Node *argument = operand(node, parameter_index + 1);
                Symbol *passed = argument ? parameter_passed(argument) : NULL;
                const bool has[] = {contains_symbol(*names, parameter),
                                    passed && contains_symbol(*names, passed)};
                if (has[0] && !passed) return false;
                if (has[0] && !has[1]) PUSH(*names, passed);
            }
        }
    }
    return true;
}

// Two parameters of one function that trade places are not one value.
static bool has_one_each(const Cycle *cycle, Symbols names) {
    EACH (function, cycle->functions) {
        size_t count = 0;
        EACH (parameter, function->parameters) count += contains_symbol(names, parameter);
        if (count > 1) return false;
    }
    return true;
}

static bool is_invariant(const Cycle *cycle, Symbols *names) {
    for (size_t known = 0; known < names->count;) {
        known = names->count;
        if (!add_passers(cycle, names)) return false;
    }
    return has_one_each(cycle, *names);
}

Invariants find_invariants(const Cycle *cycle) {
    Invariants found = {0};
    Symbols placed = {0};
    EACH (function, cycle->functions) {
        EACH (parameter, function->parameters) {
            Symbols names = {0};
            PUSH(names, parameter);
            if (contains_symbol(placed, parameter) || !is_invariant(cycle, &names)) continue;
            PUSH(found, names);
            EACH (name, names) PUSH(placed, name);
        }
    }
    return found;
}

bool is_invariant_parameter(const Cycle *cycle, const Symbol *parameter) {
    const Invariants invariants = find_invariants(cycle);
    EACH (names, invariants) {
        if (contains_symbol(names, parameter)) return true;
    }
    return false;
}
