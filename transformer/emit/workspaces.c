#include "emit/workspaces.h"

#include "emit/template.h"

#include <string.h>

enum { MAX_ARRAY_COPIED_WHOLE = 4096 };

static const char *alias_of(const Unit *unit, const Symbol *global) {
    return format("%s%s_in_use", unit->prefix, global->name);
}

static const char *fill_for(const char *template, const Unit *unit, const Symbol *global) {
    Map holes = {0};
    define_hole(&holes, "name", global->name);
    define_hole(&holes, "alias", alias_of(unit, global));
    return fill_template(template, &holes);
}

const char *define_alias(const Unit *unit, const Symbol *global) {
    return fill_for("alias", unit, global);
}

const char *alias_macro(const Unit *unit, const Symbol *global) {
    return fill_for("alias_macro", unit, global);
}

static void add_null_test(Strings *tests, const char *pointer) {
    const char *test = format("(hbrt_address)%s", pointer);
    if (!contains_string(*tests, test)) PUSH(*tests, test);
}

// The text of `p`, `p->a` or `(*p).a.b`; or null for any other expression.
static const char *chain_text(const Node *node) {
    node = without_parentheses(node);
    if (node->kind == NODE_NAME) return node->symbol->name;
    const bool is_link = node->kind == NODE_MEMBER || is_operator(node, NODE_UNARY, "*");
    const char *base = is_link ? chain_text(operand(node, 0)) : NULL;
    if (!base) return NULL;
    return node->kind == NODE_MEMBER ? format("%s%s%s", base, node->spelling, node->member->name)
                                     : format("(*%s)", base);
}

static void add_null_tests(Strings *tests, const Node *node) {
    EACH (part, node->operands) add_null_tests(tests, part);
    const bool follows = is_lvalue(node) && node->operands.count &&
                         operand(node, 0)->type->kind == TYPE_POINTER &&
                         node->kind != NODE_PARENTHESES;
    if (follows && chain_text(operand(node, 0))) add_null_test(tests, chain_text(operand(node, 0)));
    const bool divides = is_operator(node, NODE_BINARY, "/ %") && !operand(node, 1)->is_constant &&
                         node->type->kind == TYPE_INTEGER;
    if (divides && chain_text(uncast(operand(node, 1))))
        add_null_test(tests, chain_text(uncast(operand(node, 1))));
}

// The test that the annotation follows no null pointer and divides by no zero; or null if it needs
// none. The plain program may never evaluate that.
static const char *reachability(Annotation declared) {
    Strings tests = {0};
    add_null_tests(&tests, declared.subject);
    if (declared.count) add_null_tests(&tests, declared.count);
    return tests.count ? join(tests, " && ") : NULL;
}

static void add_entry(Table *table, Annotation declared, const char *statement) {
    const char *entry = format("%s[%u]", table->name, table->count++);
    const char *test = reachability(declared);
    if (test)
        table->filling =
            format("%s    __builtin_memset(&%s, 0, sizeof %s);\n", table->filling, entry, entry);
    table->filling =
        format("%s    %s%s\n", table->filling, test ? format("if (%s) ", test) : "", statement);
}

static void add_workspace(Table *table, Annotation declared, const char *pointer, const char *count,
                          const Type *element, const char *holder, const char *alias) {
    add_entry(table, declared,
              format("HBRT_WORKSPACE(%s[%u], %s, %s, %d, %s, %s);", table->name, table->count,
                     pointer, count, element->holds_pointers, holder, alias));
}

// What the calls only read of a small array may lie past the count.
static const char *count_of(Annotation declared, const Symbol *named) {
    const char *pointer = declared.subject_text;
    const Type *whole = uncast(declared.subject)->type;
    if (named && named->kind == SYMBOL_GLOBAL && whole->kind == TYPE_ARRAY && whole->size &&
        whole->size <= MAX_ARRAY_COPIED_WHOLE && named_symbol(declared.subject))
        return format("sizeof %s / sizeof *%s", pointer, pointer);
    const char *count = declared.is_stored_past ? format("(hbrt_size)(%s) + 1", declared.count_text)
                                                : declared.count_text;
    return declared.is_text ? format("hbrt_if_terminated(%s, (hbrt_size)(%s))", pointer, count)
                            : count;
}

static bool can_copy(const Cycle *cycle, const Function *function) {
    return function->declares_all_workspaces && !cycle->is_pinned;
}

static Table workspace_table(const Cycle *cycle, const Function *function) {
    Table table = {format("%sworkspaces", cycle->unit->prefix), "hbrt_workspace",
                   "hbrt_use_workspaces", .filling = ""};
    EACH (declared, cycle->workspaces) {
        if (declared.function != function || !can_copy(cycle, function)) continue;
        const Node *pointer = uncast(declared.subject);
        const bool is_address = is_operator(pointer, NODE_UNARY, "&");
        const Symbol *named = named_symbol(is_address ? operand(pointer, 0) : pointer);
        const bool is_global = named && named->kind == SYMBOL_GLOBAL;
        const bool is_held = pointer->type->kind == TYPE_POINTER && !is_address &&
                             (is_global || pointer->kind == NODE_MEMBER);
        const char *alias = is_global ? format("%s_here", alias_of(cycle->unit, named)) : "0";
        const char *holder = is_held ? format("&%s", declared.subject_text) : "0";
        if (is_global && is_held)
            add_workspace(&table, declared, holder, "1", pointer->type, "0", alias);
        add_workspace(&table, declared, declared.subject_text, count_of(declared, named),
                      declared.subject->type->element, holder, is_held ? "0" : alias);
    }
    return table;
}

static Table flag_table(const Cycle *cycle, const Function *function) {
    Table table = {format("%sflags", cycle->unit->prefix), "hbrt_flag", "hbrt_use_flags",
                   .filling = ""};
    EACH (declared, cycle->workspaces) {
        if (declared.function != function || !can_copy(cycle, function)) continue;
        const char *pointer = declared.subject_text;
        EACH (member, declared.flags) {
            const char *extent =
                *member ? format("__builtin_offsetof(__typeof__(*(%s)), %s), sizeof (*(%s)).%s",
                                 pointer, member, pointer, member)
                        : format("0, sizeof *(%s) * (hbrt_size)(%s)", pointer, declared.count_text);
            add_entry(
                &table, declared,
                format("HBRT_FLAG(%s[%u], %s, %s);", table.name, table.count, pointer, extent));
        }
    }
    return table;
}

static Table bound_table(const Plan *plan, const Function *function) {
    static const char *const directions[] = {
        [ANY_WAY] = "HBRT_ANY_WAY", [ONLY_DOWN] = "HBRT_ONLY_DOWN", [ONLY_UP] = "HBRT_ONLY_UP"};
    Table table = {format("%sbounds", plan->cycle->unit->prefix), "hbrt_bound", "hbrt_use_bounds",
                   .filling = ""};
    for (bool is_declared = true; is_declared;) {
        is_declared = false;
        EACH (use, plan->bounds) {
            const Annotation declared = plan->cycle->bounds.items[use_index];
            const Type *type = declared.subject->type;
            if (declared.function != function || use.number != table.count) continue;
            const char *integer = type->is_signed ? "HBRT_SIGNED" : "HBRT_UNSIGNED";
            add_entry(&table, declared,
                      format("HBRT_BOUND(%s[%u], %s, %s, %s);", table.name, table.count,
                             declared.subject_text,
                             type->kind == TYPE_FLOATING ? "HBRT_FLOATING" : integer,
                             directions[use.direction]));
            is_declared = true;
        }
    }
    return table;
}

Tables tables_of(const Machine *machine, const Function *function) {
    const Table all[] = {flag_table(machine->cycle, function),
                         workspace_table(machine->cycle, function),
                         bound_table(machine->plan, function)};
    Tables tables = {0};
    for (size_t i = 0; stands_for_overlap(machine) && i < COUNT_OF(all); i++) {
        if (all[i].count) PUSH(tables, all[i]);
    }
    return tables;
}

Code *offer_snapshot(const Machine *machine, Code *last, const char *frame) {
    if (!machine->has_workspaces) return last;
    return add_statement(last, "hbrt_offer_snapshot(%s, %s);", machine->strand, frame);
}

Code *offer_at_iteration(const Machine *machine, const Op *op, Code *last) {
    const Loop *hb_for = hb_for_around(op);
    if (!hb_for || op != hb_for->entry->next) return last;
    return offer_snapshot(machine, last, format("%s + 1", machine->top));
}

static bool may_need_moving(const Machine *machine, const Symbol *value) {
    const Type *type = value->type;
    return machine->has_workspaces && value->storage == STORAGE_VALUE &&
           type->kind == TYPE_POINTER && type->element->kind != TYPE_FUNCTION;
}

Code *move_pointers(const Machine *machine, Code *last, Origin origin, Symbols values,
                    Naming naming) {
    static const char *const origins[] = {
        [FROM_CALLER] = "CALLER", [FROM_PROMOTER] = "PROMOTER", [FROM_TASK] = "TASK"};
    EACH (value, values) {
        if (!may_need_moving(machine, value)) continue;
        last = add_statement(last, "HBRT_MOVE(%s, %s, HBRT_FROM_%s, %d);", machine->strand,
                             variable_name(naming, value), origins[origin],
                             value->at_end == END_OF_WORKSPACE);
    }
    return last;
}

static Code *check_end(const Machine *machine, Code *last, const Symbol *value, const char *text) {
    if (machine->has_workspaces && value->storage == STORAGE_VALUE &&
        value->type->kind == TYPE_RECORD && value->type->holds_pointers)
        return add_statement(last, "if (hbrt_holds_workspace(%s, &%s, sizeof %s)) return 0;",
                             machine->strand, text, text);
    if (!may_need_moving(machine, value) || value->at_end == END_IS_NEIGHBOUR) return last;
    // One that was made from a workspace and has left it, as `cells - 1` has, cannot be moved.
    if (value->at_end == END_OF_WORKSPACE || value->is_measured) {
        const char *at = format("%sat", machine->cycle->unit->prefix);
        last = add_statement(last,
                             "{ const hbrt_address %s = (hbrt_address)%s; if (%s && "
                             "!hbrt_holds_workspace(%s, &%s, sizeof %s)) return 0; }",
                             at, text, at, machine->strand, at, at);
    }
    if (value->at_end == END_OF_WORKSPACE) return last;
    return add_statement(last, "if (hbrt_is_end(%s, (hbrt_address)%s)) return 0;", machine->strand,
                         text);
}

Code *check_ends(const Machine *machine, Code *last, const Part *part, const Layout *layout,
                 Symbols fields) {
    EACH (field, fields)
        last = check_end(machine, last, field,
                         format("%s.%s.%s", machine->task, layout->member, field_name(field)));
    EACH (parameter, part->facts->dataflow->invariants)
        last = check_end(machine, last, parameter,
                         argument_text(machine, part, field_name(parameter)));
    return last;
}
