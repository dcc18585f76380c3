// A function's body as hbgen's own tree.
#include "front/parse.h"
#include "front/reader.h"
#include "support/arena.h"
#include "support/text.h"

#include <string.h>

typedef struct {
    Unit *unit;
    Function *function;
    unsigned depth;
} Reader;

// Most cursors have no more children than this, and then their list takes no room in the arena.
enum { USUAL_CHILDREN = 8 };

static Node *read_node(Reader *reader, CXCursor cursor);

static NodeKind kind_of(enum CXCursorKind kind) {
    switch (kind) {
    case CXCursor_DeclRefExpr:
    case CXCursor_TypeRef: return NODE_NAME;
    case CXCursor_IntegerLiteral:
    case CXCursor_FloatingLiteral:
    case CXCursor_ImaginaryLiteral:
    case CXCursor_CharacterLiteral:
    case CXCursor_CXXBoolLiteralExpr:
    case CXCursor_CXXNullPtrLiteralExpr: return NODE_CONSTANT;
    case CXCursor_StringLiteral: return NODE_STRING;
    case CXCursor_ParenExpr: return NODE_PARENTHESES;
    case CXCursor_UnaryOperator: return NODE_UNARY;
    case CXCursor_BinaryOperator: return NODE_BINARY;
    case CXCursor_CompoundAssignOperator: return NODE_ASSIGNMENT;
    case CXCursor_ConditionalOperator: return NODE_CONDITIONAL;
    case CXCursor_CallExpr: return NODE_CALL;
    case CXCursor_MemberRefExpr: return NODE_MEMBER;
    case CXCursor_ArraySubscriptExpr: return NODE_SUBSCRIPT;
    case CXCursor_CStyleCastExpr: return NODE_CAST;
    case CXCursor_CompoundLiteralExpr: return NODE_COMPOUND_LITERAL;
    case CXCursor_InitListExpr: return NODE_INITIALISERS;
    case CXCursor_StmtExpr: return NODE_STATEMENT_EXPRESSION;
    case CXCursor_UnaryExpr: return NODE_SIZEOF;
    case CXCursor_GenericSelectionExpr: return NODE_CHOICE;
    case CXCursor_AddrLabelExpr: return NODE_LABEL_ADDRESS;
    case CXCursor_CompoundStmt: return NODE_BLOCK;
    case CXCursor_DeclStmt: return NODE_DECLARATION;
    case CXCursor_VarDecl:
    case CXCursor_ParmDecl: return NODE_VARIABLE;
    case CXCursor_FunctionDecl:
    case CXCursor_TypedefDecl:
    case CXCursor_StructDecl:
    case CXCursor_UnionDecl:
    case CXCursor_EnumDecl:
    case CXCursor_EnumConstantDecl: return NODE_DECLARED_NAME;
    case CXCursor_IfStmt: return NODE_IF;
    case CXCursor_WhileStmt: return NODE_WHILE;
    case CXCursor_DoStmt: return NODE_DO;
    case CXCursor_ForStmt: return NODE_FOR;
    case CXCursor_SwitchStmt: return NODE_SWITCH;
    case CXCursor_CaseStmt:
    case CXCursor_DefaultStmt: return NODE_CASE;
    case CXCursor_LabelStmt: return NODE_LABEL;
    case CXCursor_GotoStmt: return NODE_GOTO;
    case CXCursor_IndirectGotoStmt: return NODE_COMPUTED_GOTO;
    case CXCursor_BreakStmt: return NODE_BREAK;
    case CXCursor_ContinueStmt: return NODE_CONTINUE;
    case CXCursor_ReturnStmt: return NODE_RETURN;
    case CXCursor_GCCAsmStmt: return NODE_ASM;
    case CXCursor_UnexposedStmt: return NODE_ATTRIBUTED;
    default: return clang_isExpression(kind) ? NODE_BUILTIN : NODE_EMPTY;
    }
}

static void evaluate(Node *node, CXCursor cursor) {
    if (node->type->kind != TYPE_INTEGER && node->type->kind != TYPE_BOOL) return;
    CXEvalResult result = clang_Cursor_Evaluate(cursor);
    if (!result) return;
    node->is_constant = clang_EvalResult_getKind(result) == CXEval_Int;
    if (node->is_constant) node->value = clang_EvalResult_getAsLongLong(result);
    clang_EvalResult_dispose(result);
}

// Of a wider constant, libclang gives only the low bits.
static bool has_whole_value(const Node *node) {
    return node->is_constant && node->type->size <= sizeof node->value;
}

static void evaluate_leaf(Unit *unit, Node *node, CXCursor cursor) {
    evaluate(node, cursor);
    node->has_value = has_whole_value(node) && is_portable_constant(unit, cursor);
}

static void evaluate_operator(Node *node, CXCursor cursor) {
    bool is_portable = true;
    EACH (child, node->operands) {
        if (!without_parentheses(child)->is_constant) return;
        is_portable = is_portable && without_parentheses(child)->has_value;
    }
    evaluate(node, cursor);
    node->has_value = has_whole_value(node) && is_portable;
}

static void read_symbol(Reader *reader, Node *node, CXCursor cursor) {
    unsigned offset = 0;
    clang_getFileLocation(clang_getCursorLocation(cursor), NULL, NULL, NULL, &offset);
    node->name_offset = offset;
    node->symbol = symbol_of(reader->unit, clang_getCursorReferenced(cursor));
    if (node->symbol->kind == SYMBOL_LOCAL) node->type = node->symbol->type;
    if (node->kind != NODE_NAME && !node->symbol->declaration) node->symbol->declaration = node;
}

static void read_member(Unit *unit, Node *node, CXCursor cursor) {
    node->member = member_of(unit, clang_getCursorReferenced(cursor));
    node->bit_width = clang_getFieldDeclBitWidth(clang_getCursorReferenced(cursor));
    node->type = field_type(node->type, node->member->name, node->bit_width);
    node->spelling = operand(node, 0)->converted_type->kind == TYPE_POINTER ? "->" : ".";
}

static void read_operator(Node *node, CXCursor cursor) {
    if (node->kind == NODE_UNARY) {
        const enum CXUnaryOperatorKind kind = clang_getCursorUnaryOperatorKind(cursor);
        node->spelling = take_string(clang_getUnaryOperatorKindSpelling(kind));
        node->is_postfix = kind == CXUnaryOperator_PostInc || kind == CXUnaryOperator_PostDec;
        if (is_one_of(node->spelling, "++ --")) node->kind = NODE_STEP;
        if (kind == CXUnaryOperator_Extension) node->kind = NODE_PARENTHESES;
    } else {
        node->spelling = take_string(
            clang_getBinaryOperatorKindSpelling(clang_getCursorBinaryOperatorKind(cursor)));
        if (same(node->spelling, "=")) node->kind = NODE_ASSIGNMENT;
    }
}

// As in `sizeof(char[f()])`, which makes the call.
static bool calls_for_size(const Unit *unit, const Node *node, Node *child) {
    if (node->kind != NODE_SIZEOF || !same(token_before(unit, child->range.start), "["))
        return false;
    const Nodes nodes = evaluated_nodes(child);
    EACH (part, nodes) {
        if (part->kind == NODE_CALL) return true;
    }
    return false;
}

// libclang lists what a type spells out, lengths and typeof operands alike, as children.
static void add_type_child(const Unit *unit, Node *node, Node *child) {
    const bool is_length =
        is_expression(child) && !without_parentheses(child)->is_constant &&
        child->converted_type->kind == TYPE_INTEGER && node->kind != NODE_DECLARED_NAME &&
        (node->type->is_variably_modified || calls_for_size(unit, node, child)) &&
        !(child->symbol && child->symbol->kind == SYMBOL_TYPE);
    if (!is_length) {
        PUSH(node->mentions, child);
        return;
    }
    // They come innermost first.
    PUSH(node->lengths, child);
    memmove((void *)(node->lengths.items + 1), (void *)node->lengths.items,
            (node->lengths.count - 1) * sizeof(Node *));
    node->lengths.items[0] = child;
}

static bool is_evaluated(const Node *node, CXCursor cursor, Cursors children, size_t index) {
    const CXCursor child = children.items[index];
    const enum CXCursorKind kind = clang_getCursorKind(child);
    if (clang_isReference(kind) || clang_isAttribute(kind)) return false;
    switch (node->kind) {
    case NODE_VARIABLE: {
        const CXCursor initialiser = clang_Cursor_getVarDeclInitializer(cursor);
        return !clang_Cursor_isNull(initialiser) && index + 1 == children.count;
    }
    case NODE_CAST:
    case NODE_COMPOUND_LITERAL:
    case NODE_CASE: return index + 1 == children.count;
    case NODE_CHOICE: return index > 0;
    case NODE_SIZEOF:
    case NODE_CONSTANT:
    case NODE_FUNCTION_NAME:
    case NODE_DECLARED_NAME:
    case NODE_EMPTY: return false;
    default: return true;
    }
}

static void read_children(Reader *reader, Node *node, CXCursor cursor, Cursors children) {
    EACH (child_cursor, children) {
        const enum CXCursorKind kind = clang_getCursorKind(child_cursor);
        if (kind == CXCursor_LabelRef) {
            node->spelling = take_string(clang_getCursorSpelling(child_cursor));
            node->value =
                (long long)range_of(reader->unit,
                                    clang_getCursorExtent(clang_getCursorReferenced(child_cursor)))
                    .start;
            continue;
        }
        const bool declares_label = kind == CXCursor_LabelStmt && node->kind == NODE_DECLARATION;
        if (clang_isAttribute(kind) || kind == CXCursor_MemberRef || declares_label) continue;
        Node *child = read_node(reader, child_cursor);
        if (is_evaluated(node, cursor, children, child_cursor_index)) {
            PUSH(node->operands, child);
        } else {
            add_type_child(reader->unit, node, child);
        }
    }
}

static bool same_extent(CXCursor a, CXCursor b) {
    return clang_equalRanges(clang_getCursorExtent(a), clang_getCursorExtent(b));
}

// libclang gives many kinds of expression no name, so they are told apart by their children.
static void classify_unexposed(Node *node, CXCursor cursor, Cursors *children) {
    if (children->count == 1 && node->type->kind == TYPE_ARRAY &&
        clang_getCursorKind(children->items[0]) == CXCursor_StringLiteral &&
        same_extent(cursor, children->items[0])) {
        node->kind = NODE_FUNCTION_NAME;
    } else if (children->count == 4 && same_extent(children->items[0], children->items[1])) {
        node->kind = NODE_CONDITIONAL;
        children->items[1] = children->items[3];
        children->count = 2;
    } else {
        evaluate(node, cursor);
        if (node->is_constant && children->count != 3) node->kind = NODE_CONSTANT;
        node->is_constant = node->kind == NODE_CONSTANT;
    }
}

static bool is_implicit_cast(CXCursor cursor, Cursors children) {
    if (clang_getCursorKind(cursor) != CXCursor_UnexposedExpr || children.count != 1 ||
        !clang_isExpression(clang_getCursorKind(children.items[0]))) {
        return false;
    }
    // The first test is much the cheaper, and nearly always settles it.
    if (!clang_equalLocations(clang_getCursorLocation(cursor),
                              clang_getCursorLocation(children.items[0])) &&
        !same_extent(cursor, children.items[0])) {
        return false;
    }
    return clang_getCursorKind(children.items[0]) != CXCursor_StringLiteral ||
           clang_getCanonicalType(clang_getCursorType(cursor)).kind != CXType_ConstantArray;
}

// An expression that came from an array parameter is reported with the array's type.
static void correct_type(Node *node) {
    if (node->kind == NODE_PARENTHESES) node->type = operand(node, 0)->type;
    const bool is_never_array = node->kind == NODE_BINARY || node->kind == NODE_ASSIGNMENT ||
                                node->kind == NODE_CONDITIONAL || node->kind == NODE_STEP ||
                                node->kind == NODE_STATEMENT_EXPRESSION;
    if (is_never_array) node->type = value_type(node->type);
    if (!is_expression(node) || node->kind == NODE_CAST || node->kind == NODE_CALL) return;
    EACH (child, node->operands) node->type = inheriting_lengths(node->type, child->type);
}

static void keep_only(Node *node, const Node *chosen) {
    const Nodes choices = node->operands;
    node->kind = NODE_CHOICE;
    node->operands = (Nodes){0};
    EACH (choice, choices) {
        Nodes *list = choice == chosen ? &node->operands : &node->mentions;
        PUSH(*list, choice);
    }
}

// libclang does not say which association _Generic chose, but often only one has the right type.
static void resolve_generic(Node *node) {
    const Node *chosen = NULL;
    EACH (choice, node->operands) {
        if (!same_type(choice->type, node->type)) continue;
        if (chosen) return;
        chosen = choice;
    }
    if (chosen) keep_only(node, chosen);
}

static void resolve_builtin(Node *node) {
    const Node *condition = node->operands.count ? without_parentheses(operand(node, 0)) : NULL;
    if (node->operands.count == 3 && node->type->kind != TYPE_VOID && condition->is_constant) {
        keep_only(node, operand(node, condition->value ? 1 : 2)); // __builtin_choose_expr
        return;
    }
    // An atomic operation lists its operands in an order of its own.
    Node **operands = node->operands.items;
    for (size_t i = 1; i < node->operands.count; i++) {
        for (size_t j = i; j && operands[j]->range.start < operands[j - 1]->range.start; j--) {
            Node *earlier = operands[j];
            operands[j] = operands[j - 1];
            operands[j - 1] = earlier;
        }
    }
}

static void mark_designated(Node *member) {
    member->kind = NODE_INITIALISERS;
    member->spelling = "=";
    while (member->operands.count > 1) {
        PUSH(member->mentions, *member->operands.items++);
        member->operands.capacity = --member->operands.count;
    }
}

// As it is spelled, in a macro's body if need be.
static const char *first_word(const Unit *unit, CXCursor cursor) {
    CXTranslationUnit clang_unit = unit->handle->clang_unit;
    const CXSourceLocation start = clang_getRangeStart(clang_getCursorExtent(cursor));
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang_tokenize(clang_unit, clang_getRange(start, start), &tokens, &count);
    const char *word = count ? take_string(clang_getTokenSpelling(clang_unit, tokens[0])) : "";
    clang_disposeTokens(clang_unit, tokens, count);
    return word;
}

// `__auto_type` and `typeof` take the type of an expression, and so the way that it is spelled.
static const Type *deduced_type(const Node *variable, CXType written) {
    const Nodes sources = written.kind == CXType_Auto ? variable->operands : variable->mentions;
    const Type *type = variable->type;
    if (sources.count != 1 || type->has_written_length) return type;
    const Type *source = sources.items[0]->type;
    if (source->is_volatile != type->is_volatile) return type;
    const bool is_whole = written.kind == CXType_Auto || written.kind == CXType_Unexposed;
    if (is_whole && source->has_field_width && same_type(source, type)) return source;
    while (written.kind == CXType_Pointer) written = clang_getPointeeType(written);
    return is_whole || written.kind == CXType_Unexposed ? inheriting_lengths(type, source) : type;
}

static void read_details(Unit *unit, Node *node, CXCursor cursor) {
    switch (node->kind) {
    case NODE_MEMBER: read_member(unit, node, cursor); break;
    case NODE_LABEL:
        node->spelling = take_string(clang_getCursorSpelling(cursor));
        node->value = (long long)node->range.start;
        break;
    case NODE_NAME:
        if (node->symbol->kind == SYMBOL_ENUMERATOR) evaluate_leaf(unit, node, cursor);
        break;
    case NODE_CONSTANT:
    case NODE_SIZEOF: evaluate_leaf(unit, node, cursor); break;
    case NODE_VARIABLE:
        if (node->symbol->kind != SYMBOL_LOCAL) break;
        node->type = with_written_lengths(unit, node, node->type);
        node->type = node->symbol->type = deduced_type(node, clang_getCursorType(cursor));
        break;
    case NODE_INITIALISERS:
        EACH (member, node->operands) {
            if (member->kind == NODE_BUILTIN && member->type->kind == TYPE_VOID)
                mark_designated(member);
        }
        if (node->type->kind == TYPE_RECORD && node->type->holds_pointers)
            match_initialisers(unit, node, cursor);
        break;
    case NODE_COMPOUND_LITERAL:
        node->type = with_written_lengths(unit, node, node->type);
        node->symbol = NEW(Symbol);
        *node->symbol = (Symbol){
            .kind = SYMBOL_LOCAL, .name = "literal", .type = node->type, .declaration = node};
        break;
    case NODE_DECLARATION: // clang starts it after any __extension__
        while (same(token_before(unit, node->range.start), "__extension__"))
            node->range.start =
                unit->tokens.items[token_at(unit->tokens, node->range.start) - 1].range.start;
        break;
    case NODE_CHOICE: resolve_generic(node); break;
    case NODE_BUILTIN:
        node->spelling = first_word(unit, cursor);
        resolve_builtin(node);
        break;
    case NODE_UNARY:
    case NODE_BINARY:
    case NODE_CAST: evaluate_operator(node, cursor); break;
    default: break;
    }
}

static void note_own_name(Function *function, CXCursor literal) {
    const char *text = take_string(clang_getCursorSpelling(literal));
    function->uses_own_name = true;
    if (strchr(text, '(')) function->pretty_name = text;
}

static Node *read_node(Reader *reader, CXCursor cursor) {
    CXCursor room[USUAL_CHILDREN];
    Cursors children = {.items = room, .capacity = USUAL_CHILDREN};
    add_children(cursor, &children);
    const Type *type = type_of(reader->unit, clang_getCursorType(cursor));
    if (is_implicit_cast(cursor, children)) {
        Node *converted = read_node(reader, children.items[0]);
        if (converted->type->has_field_width && same_type(type, converted->type))
            type = converted->type;
        converted->converted_type = inheriting_lengths(value_type(type), converted->type);
        return converted;
    }
    Node *node = NEW(Node);
    node->kind = kind_of(clang_getCursorKind(cursor));
    node->type = type;
    const CXSourceRange extent = clang_getCursorExtent(cursor);
    node->range = range_of(reader->unit, extent);
    node->location = clang_location(clang_getRangeStart(extent));
    if (reader->depth == MAX_NESTING) reader->function->is_too_deep = true;
    if (reader->function->is_too_deep) {
        node->kind = NODE_EMPTY;
        node->converted_type = type;
        return node;
    }
    if (node->kind == NODE_BUILTIN) classify_unexposed(node, cursor, &children);
    if (node->kind == NODE_FUNCTION_NAME) note_own_name(reader->function, children.items[0]);
    if (node->kind == NODE_UNARY || node->kind == NODE_BINARY || node->kind == NODE_ASSIGNMENT) {
        read_operator(node, cursor);
    }
    if (node->kind == NODE_NAME || node->kind == NODE_VARIABLE ||
        node->kind == NODE_DECLARED_NAME) {
        read_symbol(reader, node, cursor);
    }
    reader->depth++;
    read_children(reader, node, cursor, children);
    reader->depth--;
    node->converted_type = node->type;
    if (reader->function->is_too_deep) return node;
    read_details(reader->unit, node, cursor);
    correct_type(node);
    inherit_field_width(node);
    node->converted_type = node->type;
    return node;
}

static bool takes_address(const Node *parent, const Node *child) {
    const bool decays = child->type->kind == TYPE_ARRAY && is_expression(child) &&
                        parent->kind != NODE_PARENTHESES && parent->kind != NODE_SUBSCRIPT;
    return decays || is_operator(parent, NODE_UNARY, "&");
}

static void mark_addressed(const Node *place) {
    Symbol *variable = enclosing_variable(place);
    if (variable) variable->is_address_taken = true;
    // _Generic may choose a variable.
    const bool is_part = place->kind == NODE_CHOICE || place->kind == NODE_PARENTHESES ||
                         is_operator(place, NODE_MEMBER, ".");
    EACH (whole, place->operands) {
        if (!variable && (is_part || whole->type->kind == TYPE_ARRAY)) mark_addressed(whole);
    }
}

static void mark_addresses(const Function *function) {
    EACH (node, function->nodes) {
        EACH (child, node->operands) {
            if (takes_address(node, child)) mark_addressed(child);
        }
    }
}

void read_body(Function *function) {
    if (function->body || !function->is_defined) return;
    const CXCursor cursor = function->handle->cursor;
    Reader reader = {.unit = function->handle->unit, .function = function};
    for (int i = 0; i < clang_Cursor_getNumArguments(cursor); i++) {
        Node *parameter = read_node(&reader, clang_Cursor_getArgument(cursor, (unsigned)i));
        if (!parameter->symbol) break;
        parameter->symbol->parameter_number = (unsigned)i + 1;
        PUSH(function->parameters, parameter->symbol);
        PUSH(function->parameter_declarations, parameter);
    }
    const Cursors children = children_of(cursor);
    EACH (child, children) {
        if (clang_getCursorKind(child) == CXCursor_CompoundStmt)
            function->body = read_node(&reader, child);
    }
    function->end = clang_location(clang_getRangeEnd(clang_getCursorExtent(cursor)));
    function->is_defined = function->body != NULL;
    if (function->body && !function->is_too_deep) function->nodes = evaluated_nodes(function->body);
    reader.unit->nodes_read += function->nodes.count;
    mark_addresses(function);
}

static enum CXChildVisitResult find_address(CXCursor cursor, CXCursor parent, CXClientData found) {
    (void)parent;
    if (clang_getCursorKind(cursor) == CXCursor_CompoundLiteralExpr ||
        (clang_getCursorKind(cursor) == CXCursor_DeclRefExpr &&
         clang_getCursorKind(clang_getCursorReferenced(cursor)) != CXCursor_EnumConstantDecl))
        *(bool *)found = true;
    return *(bool *)found ? CXChildVisit_Break : CXChildVisit_Recurse;
}

Initialisers initialisers_with_addresses(const Unit *unit) {
    const Cursors declared = children_of(clang_getTranslationUnitCursor(unit->handle->clang_unit));
    Initialisers all = {0};
    EACH (cursor, declared) {
        if (clang_getCursorKind(cursor) != CXCursor_VarDecl) continue;
        const CXCursor value = clang_Cursor_getVarDeclInitializer(cursor);
        bool has_address = false;
        if (!clang_Cursor_isNull(value)) clang_visitChildren(cursor, find_address, &has_address);
        if (!has_address) continue;
        // Reading only adds to the unit's caches.
        Reader reader = {.unit = (Unit *)unit, .function = NEW(Function)};
        Node *node = read_node(&reader, value);
        PUSH(all, (Initialiser){symbol_of(reader.unit, cursor),
                                reader.function->is_too_deep ? NULL : node});
    }
    return all;
}
