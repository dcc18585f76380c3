#include "emit/totals.h"

const char *identity_text(Fold fold, const Type *type) {
    const char *name = declaration(type, "");
    const char *largest = type->is_signed
                              ? format("(%s)((hbrt_index)-1 >> (65 - 8 * sizeof(%s)))", name, name)
                              : format("(%s)-1", name);
    switch (fold) {
    case FOLD_MULTIPLY: return "1";
    case FOLD_AND:
    case FOLD_MINIMUM: return largest;
    case FOLD_MAXIMUM: return type->is_signed ? format("-%s - 1", largest) : "0";
    default: return "0";
    }
}

const char *folding_text(const Machine *machine, Fold fold, const Type *type, const char *total,
                         const char *term) {
    if (!is_extreme(fold)) return format("%s %s= %s;", total, fold_name(fold), term);
    const char *held = format("%sterm", machine->cycle->unit->prefix);
    return format("{ %s = %s; if (%s %c %s) %s = %s; }", declaration(type, held), term, held,
                  fold == FOLD_MINIMUM ? '<' : '>', total, total, held);
}

Code *fold_from_log(const Machine *machine, Code *last, Fold fold, const Type *type,
                    const char *total) {
    const char *other = format("%sother", machine->cycle->unit->prefix);
    return add_statement(last, "{ %s; HBRT_REPLAY(%s, %s); %s }", declaration(type, other),
                         machine->strand, other, folding_text(machine, fold, type, total, other));
}

Naming naming_in_range(Naming naming, const ReducedLoop *reduced) {
    naming.reduced = reduced;
    return naming;
}

// A range logs its totals, and whether another range follows; the last one logs where the header
// ended too.
void end_range(Machine *machine, Naming naming, bool is_last, Code *last) {
    EACH (reduction, naming.reduced->reductions) {
        last = add_statement(last, "HBRT_LOG(%s, %s);", machine->strand,
                             variable_name(naming, reduction.total));
    }
    last = add_statement(last, "hbrt_log_branch(%s, %d);", machine->strand, !is_last);
    const Symbols moved = is_last ? naming.reduced->moved : (Symbols){0};
    EACH (value, moved)
        last =
            add_statement(last, "HBRT_LOG(%s, %s);", machine->strand, variable_name(naming, value));
    last->next = machine->join;
}

Code *combine_ranges(Machine *machine, Naming naming, const ReducedLoop *reduced, Code *last) {
    const Naming in_range = naming_in_range(naming, reduced);
    Code *next_range = new_point(format("%s_next_range", naming.function->name), last->rank);
    EACH (reduction, reduced->reductions) {
        const Type *type = total_type(reduction.fold, reduction.total->type);
        last = add_statement(last, "%s = %s;", variable_name(in_range, reduction.total),
                             identity_text(reduction.fold, type));
    }
    last = last->next = next_range;
    EACH (reduction, reduced->reductions) {
        last = fold_from_log(machine, last, reduction.fold,
                             total_type(reduction.fold, reduction.total->type),
                             variable_name(in_range, reduction.total));
    }
    last = add_branch(last, format("hbrt_replay_branch(%s)", machine->strand), next_range,
                      new_point(NULL, last->rank))
               ->otherwise;
    EACH (reduction, reduced->reductions) {
        last = add_statement(last, "%s = (%s)%s;", variable_name(naming, reduction.total),
                             declaration(stored_type(reduction.total), ""),
                             variable_name(in_range, reduction.total));
    }
    EACH (value, reduced->moved)
        last = add_statement(last, "HBRT_REPLAY(%s, %s);", machine->strand,
                             variable_name(naming, value));
    return last;
}
