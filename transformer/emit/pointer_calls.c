// A call becomes `p == f ? f(x) : p == g ? g(x) : p(x)`. Done in place, that repeats text and grows
// with calls times methods, so an iterative cycle has it once, in a function that it calls instead.
// A parallel one cannot: the promise would then cover `p(x)`, which may be anybody's callback.
#include "emit/pointer_calls.h"

#include "emit/placement.h"
#include "front/addresses.h"
#include "support/arena.h"
#include "syntax/macros.h"

#include <string.h>

typedef struct {
    const Unit *unit;
    DirectCalls result;
    Map insertions; // by offset, to the Text that goes there
    LIST(size_t) offsets;
    Map names;

    Function *function;
    Nodes calls;     // of that function, outer ones first
    Map dispatchers; // of its cycle, by type
} Writer;

static void insert(Writer *writer, size_t offset, const char *text) {
    const char *key = format("%zu", offset);
    if (!map_get(&writer->insertions, key)) {
        map_put(&writer->insertions, key, NEW(Text));
        PUSH(writer->offsets, offset);
    }
    text_add(map_get(&writer->insertions, key), text);
}

static void declare(Writer *writer, const char *text) {
    insert(writer, start_of_definition(writer->unit, writer->function), format("%s; ", text));
}

// It lacks the unit's prefix, since the next reading would then choose another.
static const char *unused_name(Writer *writer, const char *stem) {
    const Unit *unit = writer->unit;
    const char *name = stem;
    for (unsigned n = 2; strstr(unit->source->bytes, name) || map_get(&unit->macros, name) ||
                         map_get(&unit->file_scope_names, name) || map_get(&writer->names, name);
         n++)
        name = format("%s_%u", stem, n);
    set_add(&writer->names, name);
    return name;
}

static bool is_exact(const Function *target, const Node *call) {
    return same(signature_of(target).exact, signature_of_call(call).exact);
}

// A function whose address was cast has pointers of other types.
static const char *direct_call(const Node *call, const Function *target, Strings arguments) {
    Strings passed = {0};
    EACH (argument, arguments) {
        const Type *type = operand(call, argument_index + 1)->converted_type;
        const Type *wanted = target->parameters.items[argument_index]->type->writable;
        const bool differs =
            type->kind == TYPE_POINTER && !same_type(type, wanted) && wanted->before;
        PUSH(passed, differs ? format("(%s)(%s)", declaration(wanted, ""), argument) : argument);
    }
    const char *text = format("%s(%s)", target->name, join(passed, ", "));
    return same_type(call->type, target->result)
               ? text
               : format("(%s)%s", declaration(call->type, ""), text);
}

static const char *test_for(const Node *call, const Function *target, const char *pointer) {
    const char *type = operand(call, 0)->converted_type->identity;
    const bool is_plain = is_exact(target, call) && !strstr(type, "...") && !strstr(type, "__attr");
    return format(is_plain ? "%s == %s" : "(void (*)(void))%s == (void (*)(void))%s", pointer,
                  target->name);
}

static const char *tested_calls(const Writer *writer, const Node *call, const char *pointer,
                                Strings arguments, const char *otherwise) {
    const Functions targets = targets_in_cycle(writer->function, call);
    // A conditional would promote a narrow result.
    const bool is_narrow = call->type->size < sizeof(int) && is_scalar(call->type);
    Text text = {0};
    text_format(&text, "(%s(", is_narrow ? format("(%s)", declaration(call->type, "")) : "");
    EACH (target, targets) {
        text_format(&text, "%s ? %s : ", test_for(call, target, pointer),
                    direct_call(call, target, arguments));
    }
    text_format(&text, "%s))", otherwise);
    return text_string(&text);
}

static bool has_named_types(const Node *call) {
    EACH (part, call->operands) {
        if (!part->converted_type->before || part->converted_type->is_variably_modified)
            return false;
    }
    return call->type->before != NULL;
}

// It is defined after the cycle's last function, where all the others have been declared.
static const char *dispatcher_for(Writer *writer, const Node *call) {
    const Cycle *cycle = writer->function->cycle;
    const Type *type = operand(call, 0)->converted_type;
    const char *key = format("%s %s", type->identity, signature_of_call(call).exact);
    const char *name = map_get(&writer->dispatchers, key);
    if (name) return name;
    name = unused_name(writer, format("%s_through_%s", cycle->name, called_pointer(call)));
    map_put(&writer->dispatchers, key, (void *)name);
    const char *pointer = unused_name(writer, "function_called");
    Strings parameters = {0};
    Strings arguments = {0};
    PUSH(parameters, declaration(type, pointer));
    for (size_t i = 1; i < call->operands.count; i++) {
        PUSH(arguments, format("%s_argument_%zu", pointer, i));
        PUSH(parameters, declaration(operand(call, i)->converted_type, LAST(arguments)));
    }
    const char *head = format(
        "static %s", declaration(call->type, format("%s(%s)", name, join(parameters, ", "))));
    declare(writer, head);
    insert(writer, LAST(cycle->functions)->range.end,
           format(" %s { %s%s; }", head, call->type->kind == TYPE_VOID ? "" : "return ",
                  tested_calls(writer, call, pointer, arguments,
                               format("%s(%s)", pointer, join(arguments, ", ")))));
    writer->result.has_functions = true;
    return name;
}

static bool holds_kind(Node *root, NodeKind kind) {
    const Nodes nodes = evaluated_nodes(root);
    EACH (node, nodes) {
        if (node->kind == kind) return true;
    }
    return false;
}

static bool only_reads(Node *expression) {
    const Nodes nodes = evaluated_nodes(expression);
    EACH (node, nodes) {
        if (node->kind == NODE_CALL || node->kind == NODE_BUILTIN || node->kind == NODE_STEP ||
            node->kind == NODE_ASSIGNMENT || !is_expression(node) || node->type->is_volatile ||
            node->type->is_atomic)
            return false;
    }
    return true;
}

static bool is_hidden(const Function *caller, const Function *target) {
    const Nodes lists[] = {caller->parameter_declarations, all_nodes(caller->body)};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (node, lists[i]) {
            if (node->symbol && !node->symbol->function && same(node->symbol->name, target->name))
                return true;
        }
    }
    return false;
}

static bool can_test_in_place(const Writer *writer, Node *call) {
    const Unit *unit = writer->unit;
    const Range range = call->range;
    const Functions targets = targets_in_cycle(writer->function, call);
    EACH (target, targets) {
        if (is_hidden(writer->function, target) ||
            !(is_exact(target, call) || is_declared_before(target, writer->function->range.start)))
            return false;
    }
    // The copies go on one line. A block round them would end a compound literal's life early.
    const size_t length = range.end - range.start;
    return !memcmp(unit->code + range.start, unit->source->bytes + range.start, length) &&
           !(count_line_ends(unit->code + range.start, length) &&
             contains_string(words_reached(unit, range), "__LINE__")) &&
           !holds_kind(call, NODE_LABEL) &&
           !(holds_kind(call, NODE_VARIABLE) &&
             contains_string(words_reached(unit, range), "static")) &&
           (only_reads(operand(call, 0)) || !holds_kind(call, NODE_COMPOUND_LITERAL));
}

static const char *call_text(Writer *writer, Node *call);

static Edits edits_in(Writer *writer, Range range) {
    Edits edits = {0};
    EACH (call, writer->calls) {
        bool is_outermost = range_contains(range, call->range);
        EACH (edit, edits) is_outermost = is_outermost && !range_contains(edit.range, call->range);
        if (is_outermost) PUSH(edits, {call->range, call_text(writer, call)});
    }
    sort_edits(&edits);
    return edits;
}

static const char *text_in(Writer *writer, Range range) {
    return apply_edits(writer->unit->source->bytes, range, edits_in(writer, range));
}

static const char *on_one_line(const char *text) {
    return tokens_text(tokenize(text, strlen(text)));
}

static const char *tested_in_place(Writer *writer, Node *call, const char *callee,
                                   const char *rest) {
    const Functions targets = targets_in_cycle(writer->function, call);
    const Type *type = operand(call, 0)->converted_type;
    EACH (target, targets) {
        if (is_declared_before(target, writer->function->range.start)) continue;
        declare(writer, format("%s%s", target->is_external ? "" : "static ",
                               declaration(type->element, target->name)));
    }
    Strings arguments = {0};
    for (size_t i = 1; i < call->operands.count; i++)
        PUSH(arguments, on_one_line(text_in(writer, operand(call, i)->range)));
    if (only_reads(operand(call, 0)))
        return tested_calls(writer, call, on_one_line(callee), arguments,
                            format("%s(%s", callee, rest));
    const char *pointer = unused_name(writer, "function_called");
    return format("__extension__({ %s = %s; %s; })", declaration(type, pointer), callee,
                  tested_calls(writer, call, pointer, arguments, format("%s(%s", pointer, rest)));
}

static const char *call_text(Writer *writer, Node *call) {
    const Unit *unit = writer->unit;
    const Range bracket =
        unit->tokens.items[token_at(unit->tokens, operand(call, 0)->range.end)].range;
    const char *callee = text_in(writer, (Range){call->range.start, bracket.start});
    const char *rest = text_in(writer, (Range){bracket.end, call->range.end});
    const bool may_overlap = may_overlap_calls(writer->function->cycle);
    const bool is_simple =
        targets_in_cycle(writer->function, call).count == 1 && only_reads(operand(call, 0));
    if (has_named_types(call) && (may_overlap || is_simple) && can_test_in_place(writer, call))
        return tested_in_place(writer, call, callee, rest);
    if (has_named_types(call) && !may_overlap)
        return format("%s(%s%s%s", dispatcher_for(writer, call), callee,
                      call->operands.count > 1 ? ", " : "", rest);
    refuse(writer->function, call->range.start, "a call through a pointer cannot be made direct",
           "give the pointer and the arguments to variables first");
    return "";
}

DirectCalls write_direct_calls(Cycles cycles) {
    Writer writer = {.unit = cycles.items[0]->unit};
    EACH (cycle, cycles) {
        writer.dispatchers = (Map){0};
        EACH (function, cycle->functions) {
            writer.function = function;
            writer.calls = followed_calls(function);
            const Edits edits = edits_in(&writer, function->body->range);
            EACH (edit, edits) PUSH(writer.result.edits, edit);
        }
    }
    EACH (offset, writer.offsets) {
        const Text *text = map_get(&writer.insertions, format("%zu", offset));
        PUSH(writer.result.edits, {{offset, offset}, text_string(text)});
    }
    sort_edits(&writer.result.edits);
    return writer.result;
}
