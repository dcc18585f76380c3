#include "optimise/fold.h"

#include "support/arena.h"

#include <string.h>

enum { MAX_PATH_STEPS = 20000 };

typedef unsigned Results; // a bit for each call site

typedef struct {
    const FunctionFacts *facts;
    const Type *type; // of the total
    Accumulation found;
    Results *held; // by value
    Bits on_path;  // the operations that led to the present one
    size_t steps;
} Folder;

static Results evaluate(Folder *folder, const Node *node);

const char *fold_name(Fold fold) {
    static const char *const names[] = {"", "+", "*", "&", "|", "^", "min", "max"};
    return names[fold];
}

bool is_extreme(Fold fold) { return fold == FOLD_MINIMUM || fold == FOLD_MAXIMUM; }

static Results fail(Folder *folder, const char *why) {
    if (!folder->found.why_not) folder->found.why_not = why;
    return 0;
}

static bool is_carrier(const Folder *folder, const Symbol *symbol) {
    return contains_symbol(folder->found.carriers, symbol);
}

static bool carries(const Folder *folder, const Node *node) {
    return mentions_any(node, folder->found.carriers);
}

static bool is_result_width(const Folder *folder, const Type *type) {
    return type->kind == TYPE_INTEGER && !type->is_enum && !type->is_volatile &&
           !type->has_field_width && type->size == folder->type->size;
}

static Fold fold_of(const char *operator) {
    const char *const marks = "+*&|^";
    if (*operator== '-') return FOLD_ADD;
    const bool is_logical = operator[0] == operator[1] && * operator!= '+';
    return strchr(marks, *operator) && !is_logical
               ? (Fold)(FOLD_ADD + (strchr(marks, *operator) - marks))
               : FOLD_NOTHING;
}

static Results combine(Folder *folder, Fold fold, Results left, Results right) {
    if (!fold || (folder->found.fold && folder->found.fold != fold)) {
        return fail(folder,
                    "its results are not combined by one associative and commutative operation");
    }
    folder->found.fold = fold;
    return left & right && !is_extreme(fold) ? fail(folder, "it uses a result twice")
                                             : left | right;
}

static Results evaluate_term(Folder *folder, const Node *node) {
    const bool is_exact = (node->type->kind == TYPE_INTEGER || node->type->kind == TYPE_BOOL) &&
                          node->type->size <= folder->type->size;
    return is_exact ? evaluate(folder, node)
                    : fail(folder, "a term is wider than the result, or no integer");
}

static Results evaluate_operation(Folder *folder, const Node *node) {
    const Results left = evaluate_term(folder, operand(node, 0));
    const Results right = node->kind == NODE_STEP ? 0 : evaluate_term(folder, operand(node, 1));
    if (node->spelling[0] == '-' && right) return fail(folder, "it subtracts a result");
    return combine(folder, fold_of(node->kind == NODE_STEP ? "+" : node->spelling), left, right);
}

static bool is_side_effect_free(const Node *node) {
    EACH (part, node->operands) {
        if (!is_side_effect_free(part)) return false;
    }
    return !assigned_places(node).count;
}

// For `test ? chosen : other`.
static Fold extreme_of(const Node *test, const Node *chosen, const Node *other, const Type *type) {
    test = without_parentheses(test);
    if (!is_operator(test, NODE_BINARY, "< <= > >=") ||
        !same_type(operand(test, 0)->converted_type, type) || !is_side_effect_free(test)) {
        return FOLD_NOTHING;
    }
    for (size_t side = 0; side < 2; side++) {
        if (same_expression(operand(test, side), chosen) &&
            same_expression(operand(test, 1 - side), other)) {
            return (test->spelling[0] == '>') == !side ? FOLD_MAXIMUM : FOLD_MINIMUM;
        }
    }
    return FOLD_NOTHING;
}

static const Node *only_statement(const Node *node) {
    while (node->kind == NODE_BLOCK && node->operands.count == 1) node = operand(node, 0);
    return without_parentheses(node);
}

// A helper such as `static int max(int a, int b) { return a > b ? a : b; }`.
static Fold extreme_of_helper(const Function *helper, const Type *type) {
    if (!helper || !helper->body || helper->is_too_deep || helper->parameters.count != 2 ||
        !same_type(helper->result, type))
        return FOLD_NOTHING;
    const Node *statement = only_statement(helper->body);
    if (statement->kind != NODE_RETURN || !statement->operands.count) return FOLD_NOTHING;
    const Node *choice = without_parentheses(operand(statement, 0));
    if (choice->kind != NODE_CONDITIONAL || choice->operands.count != 3) return FOLD_NOTHING;
    EACH (parameter, helper->parameters) {
        const bool is_arm = named_symbol(operand(choice, 1)) == parameter ||
                            named_symbol(operand(choice, 2)) == parameter;
        if (!is_arm || !same_type(parameter->type, type)) return FOLD_NOTHING;
    }
    return extreme_of(operand(choice, 0), operand(choice, 1), operand(choice, 2), type);
}

static Results evaluate_choice(Folder *folder, const Node *node) {
    const Type *result = folder->type;
    if (node->operands.count != 3) return fail(folder, "it chooses by a result");
    const Results first = evaluate_term(folder, operand(node, 1));
    const Results second = evaluate_term(folder, operand(node, 2));
    if (node->kind == NODE_CALL)
        return combine(folder, extreme_of_helper(called_function(node), result), first, second);
    if (!carries(folder, operand(node, 0)) && first == second) return first;
    return combine(folder, extreme_of(operand(node, 0), operand(node, 1), operand(node, 2), result),
                   first, second);
}

static Results evaluate(Folder *folder, const Node *node) {
    node = without_parentheses(node);
    if (!carries(folder, node)) return 0;
    if (!is_result_width(folder, node->type))
        return fail(folder, "a partial result is converted to another type");
    switch (node->kind) {
    case NODE_NAME: return folder->held[node->symbol->number];
    case NODE_BINARY: return evaluate_operation(folder, node);
    case NODE_CALL:
    case NODE_CONDITIONAL: return evaluate_choice(folder, node);
    default:
        return fail(folder,
                    "its results are not combined by one associative and commutative operation");
    }
}

static void run_assignment(Folder *folder, const Symbol *target, const Node *value) {
    if (!is_carrier(folder, target)) {
        if (value && carries(folder, value)) fail(folder, "it stores a result");
        return;
    }
    folder->held[target->number] = value ? evaluate_term(folder, value) : 0;
}

static void run_statement(Folder *folder, const Node *node);

static void run_if(Folder *folder, const Node *node) {
    if (carries(folder, operand(node, 0))) {
        const Node *update = only_statement(operand(node, 1));
        const Symbol *best = is_operator(update, NODE_ASSIGNMENT, "=") && !operand(node, 2)
                                 ? named_symbol(operand(update, 0))
                                 : NULL;
        if (!best || !is_carrier(folder, best)) {
            fail(folder, "it branches on a result");
            return;
        }
        const Fold fold =
            extreme_of(operand(node, 0), operand(update, 1), operand(update, 0), folder->type);
        folder->held[best->number] = combine(folder, fold, folder->held[best->number],
                                             evaluate_term(folder, operand(update, 1)));
        return;
    }
    // Either arm may add terms, but neither may move a result.
    const size_t bytes = folder->facts->dataflow->values.count * sizeof(Results);
    const Results *before = memcpy(arena_allocate(bytes), folder->held, bytes);
    for (size_t arm = 1; arm < node->operands.count; arm++) {
        run_statement(folder, operand(node, arm));
        if (memcmp(before, folder->held, bytes) != 0)
            fail(folder, "it uses a result only sometimes");
    }
}

static void run_statement(Folder *folder, const Node *node) {
    node = without_parentheses(node);
    if (!carries(folder, node)) return;
    const Symbol *target = assigned_variable(node) ? named_symbol(operand(node, 0)) : NULL;
    if (node->kind == NODE_BLOCK) {
        EACH (statement, node->operands) run_statement(folder, statement);
    } else if (node->kind == NODE_IF) {
        run_if(folder, node);
    } else if (!target || !is_carrier(folder, target)) {
        fail(folder, "it does more with a result than combine it");
    } else if (same(node->spelling, "=")) {
        run_assignment(folder, target, operand(node, 1));
    } else {
        folder->held[target->number] = evaluate_operation(folder, node);
    }
}

static void run_op(Folder *folder, const Op *op, Results *made) {
    if (op->kind == OP_SET) {
        run_assignment(folder, op->target, op->node);
    } else if (op->kind == OP_DO) {
        run_statement(folder, op->node);
    } else if (op->kind == OP_RETURN) {
        if ((op->node ? evaluate(folder, op->node) : 0) != *made)
            fail(folder, "it does not return every result");
    } else if (op->node && carries(folder, op->node)) {
        fail(folder,
             op->kind == OP_CALL ? "a call needs an earlier result" : "it branches on a result");
    } else if (op->kind == OP_CALL && folder->facts->graph->function->result->kind != TYPE_VOID) {
        const Results own = 1U << op->site->number;
        *made |= own;
        if (op->target) folder->held[op->target->number] = own;
    }
}

static void run_paths(Folder *folder, const Op *op, Results made) {
    if (++folder->steps > MAX_PATH_STEPS) fail(folder, "it has too many paths");
    if (folder->found.why_not) return;
    run_op(folder, op, &made);
    const size_t bytes = folder->facts->dataflow->values.count * sizeof(Results);
    const Results *before =
        op->successors.count > 1 ? memcpy(arena_allocate(bytes + 1), folder->held, bytes) : NULL;
    bits_add(&folder->on_path, op->number);
    EACH (successor, op->successors) {
        if (before) memcpy(folder->held, before, bytes);
        // Loops lie before the first call, where going round again moves no result.
        if (!bits_has(folder->on_path, successor->number)) run_paths(folder, successor, made);
    }
    bits_remove(&folder->on_path, op->number);
}

static void find_carriers(Folder *folder) {
    Bits carrying = {0};
    for (bool grew = true; grew;) {
        grew = false;
        EACH (op, folder->facts->graph->ops) {
            if (op->kind == OP_CALL || bits_meet(uses_of(folder->facts, op), carrying))
                grew = bits_add_all(&carrying, changes_of(folder->facts, op)) || grew;
        }
    }
    folder->found.carriers = values_in(folder->facts, carrying);
    EACH (carrier, folder->found.carriers) {
        if (!is_result_width(folder, carrier->type) ||
            contains_symbol(folder->facts->graph->parameters, carrier)) {
            fail(folder, "a result is kept in a parameter, or in a variable of another type");
        }
    }
}

// Sums and products run in unsigned variables; a minimum or maximum needs the result's own sign.
static void check_carriers(Folder *folder) {
    const Function *function = folder->facts->graph->function;
    EACH (carrier, folder->found.carriers) {
        if (is_extreme(folder->found.fold) && !same_type(carrier->type, function->result)) {
            fail(folder, "a partial result is converted to another type");
        }
        EACH (local, function->locals) {
            if (local != carrier && same(local->name, carrier->name) && !local->output_name &&
                !carrier->output_name && !is_carrier(folder, local)) {
                fail(folder,
                     format("'%s' holds a result in one block and something else in another",
                            local->name));
            }
        }
    }
}

static bool wraps_exactly(const Type *type) {
    return type->kind == TYPE_INTEGER && !type->is_enum && !type->is_volatile &&
           type->size >= sizeof(int) && type->size <= sizeof(long long);
}

static bool any_names(Nodes roots, const Symbol *symbol) {
    EACH (root, roots) {
        const Nodes nodes = all_nodes(root);
        EACH (node, nodes) {
            if (node->symbol == symbol) return true;
        }
    }
    return false;
}

// A total becomes unsigned and partial, which typeof, _Generic and an array's length would notice.
static bool is_type_observed(const Function *function, const Symbol *total) {
    EACH (node, function->nodes) {
        if (node->kind == NODE_SIZEOF && node->is_constant) continue;
        if (any_names(node->mentions, total) || any_names(node->lengths, total)) return true;
    }
    return false;
}

static Folder new_folder(const FunctionFacts *facts, const Type *type) {
    return (Folder){.facts = facts,
                    .type = type,
                    .held = NEW_ARRAY(Results, facts->dataflow->values.count + 1)};
}

Fold fold_into(const FunctionFacts *facts, const Op *op, Symbol *total) {
    if (!wraps_exactly(total->type) || is_type_observed(facts->graph->function, total) ||
        (op->kind != OP_DO && op->kind != OP_SET))
        return FOLD_NOTHING;
    Folder folder = new_folder(facts, total->type);
    Results none = 0;
    PUSH(folder.found.carriers, total);
    folder.held[total->number] = 1;
    run_op(&folder, op, &none);
    return folder.found.why_not || folder.held[total->number] != 1 ? FOLD_NOTHING
                                                                   : folder.found.fold;
}

Accumulation find_fold(const FunctionFacts *facts) {
    const Type *result = facts->graph->function->result;
    Folder folder = new_folder(facts, result);
    if (result->kind != TYPE_VOID && !wraps_exactly(result)) {
        fail(&folder,
             "its result is not an integer of int's width or more, so order could change it");
    }
    find_carriers(&folder);
    EACH (carrier, folder.found.carriers) {
        if (is_type_observed(facts->graph->function, carrier))
            fail(&folder, "it takes the type of a partial result");
    }
    run_paths(&folder, facts->graph->ops.items[0], 0);
    check_carriers(&folder);
    if (result->kind != TYPE_VOID && !folder.found.fold)
        fail(&folder, "it has no results to combine");
    folder.found.applies = !folder.found.why_not;
    return folder.found;
}
