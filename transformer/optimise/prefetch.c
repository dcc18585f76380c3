#include "optimise/prefetch.h"

#include "effects/values.h"

static bool is_loaded(const Function *callee, size_t parameter) {
    EACH (caller, callee->cycle->functions) {
        EACH (site, caller->graph->sites) {
            if (site->callee == callee &&
                value_of(caller, operand(site->op->node, parameter + 1)).target.far)
                return true;
        }
    }
    return false;
}

const Symbol *node_parameter(const Function *function) {
    EACH (parameter, function->graph->parameters) {
        const Type *node = parameter->type->kind == TYPE_POINTER ? parameter->type->element : NULL;
        if (node && node->kind == TYPE_RECORD && node->size && !node->is_volatile &&
            is_loaded(function, parameter_index))
            return parameter;
    }
    return NULL;
}
