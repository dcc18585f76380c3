// The constructs that cannot be transformed correctly, each with its way out.
#include "front/read.h"
#include "prepare/cycle.h"
#include "syntax/macros.h"

#include <string.h>

// The race checks compare every pair of them.
enum { MAX_OVERLAPPED_CALLS = 200 };

void refuse(Function *function, size_t offset, const char *reason, const char *way_out) {
    if (function->refusal.reason) return;
    const Location where = function->is_in_main_file && offset
                               ? location_of(function->cycle->unit, offset)
                               : function->location;
    function->refusal = (Refusal){where, reason, way_out, false};
}

static void leave_on_stack(Function *function, size_t offset, const char *reason,
                           const char *way_out) {
    if (function->refusal.reason) return;
    refuse(function, offset, reason, way_out);
    function->refusal.may_stay = true;
}

static void check_definition(Function *function) {
    if (!function->is_in_main_file) {
        leave_on_stack(function, 0, "its header cannot be copied into the output",
                       "include it with #include, not -include, and keep #include_next, "
                       "__INCLUDE_LEVEL__ and macros that name a neighbour for __has_include out "
                       "of it and of the files that lead to it");
    } else if (function->is_too_deep) {
        refuse(function, 0, format("its nesting is deeper than the limit of %d", MAX_NESTING),
               "split the statement or expression into smaller ones");
    } else if (function->is_variadic) {
        leave_on_stack(
            function, 0, "it is variadic",
            "let it start a va_list, and recurse in a function that takes a pointer to that");
    } else if (function->is_inline_definition) {
        leave_on_stack(function, 0, "it is inline with external linkage",
                       "make it static, or drop 'inline'");

    } else if (!function->result->before) {
        refuse(function, 0, "its result type has no name", "give the type a tag or a typedef");
    }
}

static void check_call(Function *function, const Node *call) {
    const Function *callee = called_function(call);
    if (!callee) return;
    if (is_one_of(
            callee->name,
            "setjmp _setjmp sigsetjmp __sigsetjmp __builtin_setjmp vfork getcontext savectx")) {
        refuse(function, call->range.start,
               format("it calls %s, which needs a frame on the C stack",
                      token_from(function->cycle->unit, call->range.start)),
               format("call %s in a function outside the recursion", callee->name));
    } else if (is_one_of(callee->name, "__builtin_frame_address __builtin_return_address")) {
        refuse(function, call->range.start,
               format("it calls %s, and has no C frame of its own", callee->name),
               "remove the call: depth no longer needs watching");
    } else if (starts_with(callee->name, "__builtin_alloca_")) {
        refuse(function, call->range.start,
               format("it calls %s, and has no C frame of its own", callee->name), "use alloca");
    } else if (is_recursive_call(function, call) && !callee->is_variadic &&
               call->operands.count != callee->parameters.count + 1) {
        refuse(function, call->range.start,
               format("it calls '%s' with the wrong number of arguments", callee->name),
               "give the function a prototype, and correct the call");
    }
    EACH (argument, call->operands) {
        if (is_recursive_call(function, call) &&
            is_converted_to_union(function->cycle->unit, argument))
            refuse(function, argument->range.start, "it passes itself a transparent union",
                   "pass the union, as a compound literal");
    }
}

static bool holds_recursion(const Function *function, Nodes nodes) {
    EACH (root, nodes) {
        const Nodes inside = evaluated_nodes(root);
        EACH (node, inside) {
            if (is_recursive_call(function, node)) return true;
        }
    }
    return false;
}

// libclang takes a builtin that only gcc has for a function that returns int.
static void check_foreign_builtin(Function *function, const Node *call) {
    const Function *callee = called_function(call);
    if (!callee || !starts_with(callee->name, "__builtin_") ||
        operand(call, 0)->type->kind != TYPE_FUNCTION || !same(call->type->identity, "int") ||
        !same_type(call->type, call->converted_type))
        return;
    EACH (outer, function->nodes) {
        if (outer == call || !is_expression(outer) || outer->kind == NODE_ASSIGNMENT ||
            outer->kind == NODE_PARENTHESES || !range_contains(outer->range, call->range) ||
            !holds_recursion(function, outer->operands))
            continue;
        refuse(function, call->range.start,
               format("it recurses beside %s, whose type libclang does not know", callee->name),
               "give the builtin's result to a variable first, in a statement of its own");
    }
}

static bool is_asm_goto(const Unit *unit, const Node *statement) {
    return contains_string(words_reached(unit, statement->range), "goto");
}

static void check_node(Function *function, const Node *node) {
    const size_t at = node->range.start;
    if (node->kind == NODE_CALL) check_call(function, node);
    if (node->kind == NODE_CALL) check_foreign_builtin(function, node);
    if (node->kind == NODE_ASM && is_asm_goto(function->cycle->unit, node)) {
        refuse(function, at, "it uses asm goto",
               "move the asm statement into a function of its own");
    }
    if (!node->operands.count && node->type->kind == TYPE_POINTER && node->kind != NODE_NAME &&
        contains_string(words_reached(function->cycle->unit, node->range), "__builtin_FUNCTION")) {
        refuse(function, at, "it uses __builtin_FUNCTION, which would name the loop",
               "use __func__");
    }
    if (node->kind != NODE_VARIABLE && holds_recursion(function, node->lengths)) {
        refuse(function, at, "it recurses inside an array length in a type name",
               "make the call first, and use a variable as the length");
    }
}

// A conditional is resolved by hbgen and checked again by the compiler; these cannot be.
static void check_directive(Function *function, const Directive *directive) {
    if (is_one_of(directive->name, "include include_next embed import")) {
        leave_on_stack(function, directive->range.start,
                       format("it has an #%s inside its body, of a file that cannot be copied",
                              directive->name),
                       "move the included text into this file, or into a function of its own");
    } else if (same(directive->name, "pragma") &&
               !is_one_of(
                   directive->subject,
                   "GCC clang unroll nounroll message mark region endregion warning ivdep")) {
        refuse(function, directive->range.start,
               format("'#pragma %s' inside its body would no longer apply to the same code",
                      directive->subject),
               "move the code that needs the pragma into a function of its own");
    }
}

static void check_call_count(Function *function) {
    size_t calls = 0;
    EACH (node, function->nodes) calls += is_recursive_call(function, node);
    if (calls <= MAX_OVERLAPPED_CALLS || !may_overlap_calls(function->cycle)) return;
    refuse(function, 0,
           format("it has more than the limit of %d recursive calls", MAX_OVERLAPPED_CALLS),
           "make the calls in a loop, or use HB_ITERATIVE");
}

// By its syntax, since nothing has been summarised yet.
static bool may_have_effects(Node *code, Functions *seen, bool is_in_helper) {
    const Nodes nodes = evaluated_nodes(code);
    EACH (node, nodes) {
        const Symbol *set = assigned_variable(node);
        if ((node->kind == NODE_ASSIGNMENT || node->kind == NODE_STEP) &&
            !(is_in_helper && set && set->kind == SYMBOL_LOCAL))
            return true;
        if (node->kind == NODE_BUILTIN || node->kind == NODE_ASM) return true;
        Function *callee = called_function(node);
        if (node->kind != NODE_CALL ||
            (callee && (callee->is_declared_pure || callee->is_declared_const ||
                        contains_function(*seen, callee))))
            continue;
        if (!callee || !callee->is_defined) return true;
        PUSH(*seen, callee);
        read_body(callee);
        if (!callee->body || may_have_effects(callee->body, seen, true)) return true;
    }
    return false;
}

// A call from outside computes them twice, and one in the loop drops the first.
static void check_parameter_lengths(Function *function, const Node *parameter) {
    const Nodes lists[] = {parameter->lengths, parameter->mentions};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (length, lists[i]) {
            if (length->type->kind == TYPE_INTEGER &&
                may_have_effects(length, &(Functions){0}, false))
                refuse(function, length->range.start,
                       "an array length in its parameters may have side effects",
                       "pass the length as a parameter");
        }
    }
}

// Such a type has one of hbgen's names, which the function's own header does not declare.
static void check_parameter_type(Function *function, const Node *parameter) {
    const Type *type = parameter->symbol->type;
    const char *spelling = type->before ? declaration(type, "") : "";
    const Tokens words = tokenize(spelling, strlen(spelling));
    EACH (word, words) {
        if (map_get(&function->cycle->unit->generated_names, word.text))
            refuse(function, parameter->range.start, "it declares a type in its parameter list",
                   "declare the type at file scope");
    }
}

// The emitters use these as marks in their text.
static void check_control_characters(Function *function) {
    const char *code = function->cycle->unit->code;
    for (size_t at = function->range.start; at < function->range.end; at++) {
        if (code[at] >= '\001' && code[at] <= '\004')
            refuse(function, at, "its text holds a control character",
                   "write it as an escape sequence");
    }
}

void refuse_unsupported(Function *function) {
    check_definition(function);
    if (function->refusal.reason) return;
    check_call_count(function);
    check_control_characters(function);
    EACH (parameter, function->parameter_declarations) {
        check_parameter_lengths(function, parameter);
        check_parameter_type(function, parameter);
    }
    EACH (node, function->nodes) check_node(function, node);
    const Directives directives = directives_in(function->cycle->unit, function->body->range);
    EACH (directive, directives) {
        if (!directive.is_skipped) check_directive(function, &directive);
    }
}
