#include "emit/shared_effects.h"

#include "emit/flow.h"
#include "emit/placement.h"
#include "emit/template.h"

#include <stdlib.h>
#include <string.h>

// A histogram's bins share this many totals on each thread.
enum { TOTALS_OF_AN_ARRAY = 256 };

#define MAY_ABANDON "hbrt_may_abandon"

// Effects nest, so several pieces may stand at one offset.
typedef struct {
    Edit edit;
    int rank; // those that close, from the inside out; then those that open, from the outside in
    size_t number;
} Piece;

typedef struct {
    Unit *unit;
    EffectFunctions *functions;
    LIST(Piece) pieces;
    bool checks;
    int depth; // of the effect in hand
} Writer;

static const char *text_in(const Writer *writer, Range range) {
    return copy_bytes(writer->unit->code + range.start, range.end - range.start);
}

static void add_piece(Writer *writer, Edit edit, int rank) {
    PUSH(writer->pieces, (Piece){edit, rank, writer->pieces.count});
}

// What follows the range stays on its own line.
static const char *in_place_of(const Writer *writer, Range range, const char *text) {
    Text padded = {0};
    text_add(&padded, text);
    for (unsigned i = count_line_ends(writer->unit->code + range.start, range.end - range.start); i;
         i--)
        text_add(&padded, "\n");
    return text_string(&padded);
}

static void replace(Writer *writer, Range range, bool closes, const char *text) {
    const int rank = closes && range.start == range.end ? -writer->depth : writer->depth;
    add_piece(writer, (Edit){range, in_place_of(writer, range, text)},
              range.start == range.end ? rank : INT16_MAX + rank);
}

static void surround(Writer *writer, Range range, const char *before, const char *after) {
    replace(writer, (Range){range.start, range.start}, false, before);
    replace(writer, (Range){range.end, range.end}, true, after);
}

static void note_function(const Writer *writer, EffectFunction function) {
    PUSH(*writer->functions, function);
}

static void define_before(Writer *writer, const Function *function, const char *definitions) {
    const size_t start = start_of_definition(writer->unit, function);
    const bool starts_line = !start || strchr("\r\n", writer->unit->code[start - 1]);
    const char *text =
        format("%s%s%s%s", starts_line ? "" : "\n", GENERATED_LINE, definitions,
               own_line_directive(location_before(writer->unit, function->body, start)));
    add_piece(writer, (Edit){{start, start}, text}, 0);
}

// For --check, a form is done on the spot, between hooks, and at the user's line.
static void define_form(Writer *writer, const char *template, const SharedEffect *effect,
                        Map *holes) {
    define_hole(holes, "user_line", own_line_directive(effect->first->node->location));
    define_hole(holes, "generated_line", GENERATED_LINE);
    const bool has_hooks = writer->checks && !same(template, "filter");
    define_before(writer, effect->first->function,
                  fill_template(has_hooks ? format("checked_%s", template) : template, holes));
}

static const char *name_for(const Writer *writer, const char *stem, const Spot *spot) {
    return new_global_name(writer->unit, format("%s_on_line_%u", stem, spot->node->location.line));
}

// The operands stay where they stand, and the text between them becomes the rest of a call.
typedef struct {
    const char *before;
    const Spot *spot;
} Argument;

static void write_call(Writer *writer, const SharedEffect *effect, const Argument *arguments,
                       size_t count, const char *rest) {
    size_t at = effect->first->node->range.start;
    const char *closing = "";
    for (size_t i = 0; i < count; i++) {
        const Node *node = arguments[i].spot->node;
        const bool is_list = is_operator(node, NODE_BINARY, ",");
        replace(writer, (Range){at, node->range.start}, false,
                format("%s%s%s", closing, arguments[i].before, is_list ? "(" : ""));
        closing = is_list ? ")" : "";
        at = node->range.end;
    }
    replace(writer, (Range){at, text_of(effect->last).end}, true,
            format("%s%s%s", closing, rest, is_statement(effect->last) ? ";" : ""));
}

// ---- Fold ----

static void define_extreme(const Total *total, Map *holes) {
    const Type *type = total->place->node->type->writable;
    const char comparison = total->kind == TOTAL_LEAST ? '<' : '>';
    define_hole(holes, "term", declaration(type, "hbrt_term"));
    define_hole(holes, "fold",
                format("HBRT_FOLD_%s_%s", total->kind == TOTAL_LEAST ? "MIN" : "MAX",
                       type->is_signed ? "SIGNED" : "UNSIGNED"));
    define_hole(holes, "privately",
                format("if (hbrt_term %c (%s)hbrt_own->hbrt_value) hbrt_own->hbrt_value = "
                       "(hbrt_index)hbrt_term;",
                       comparison, declaration(type, "")));
    define_hole(holes, "directly",
                format("if (hbrt_term %c *hbrt_place) *hbrt_place = hbrt_term;", comparison));
}

static void define_sum(const Total *total, Map *holes) {
    static const char *const folds[] = {[TOTAL_ADD] = "ADD",
                                        [TOTAL_MULTIPLY] = "MULTIPLY",
                                        [TOTAL_AND] = "AND",
                                        [TOTAL_OR] = "OR",
                                        [TOTAL_XOR] = "XOR"};
    define_hole(holes, "term", "hbrt_index hbrt_term");
    define_hole(holes, "fold", format("HBRT_FOLD_%s", folds[total->kind]));
    define_hole(holes, "privately", format("hbrt_own->hbrt_value %s hbrt_term;", total->spelling));
    define_hole(holes, "directly",
                format("*hbrt_place = (%s)((hbrt_index)*hbrt_place %c hbrt_term);",
                       declaration(total->place->node->type->writable, ""), total->spelling[0]));
}

static void write_fold(Writer *writer, const SharedEffect *effect) {
    const Total *total = &effect->total;
    const bool is_extreme = total->kind >= TOTAL_LEAST;
    const char *name = name_for(writer, "total", effect->first);
    Map holes = {0};
    define_hole(&holes, "name", name);
    define_hole(&holes, "what", commented(text_in(writer, text_of(effect->first))));
    define_hole(&holes, "place",
                declaration(pointer_to(total->place->node->type->writable), "hbrt_place"));
    define_hole(&holes, "count", format("%d", total->has_many_places ? TOTALS_OF_AN_ARRAY : 1));
    define_hole(&holes, "slot",
                total->has_many_places
                    ? format("(hbrt_size)hbrt_place / sizeof *hbrt_place %% %d", TOTALS_OF_AN_ARRAY)
                    : "0");
    (is_extreme ? define_extreme : define_sum)(total, &holes);
    define_form(writer, "total", effect, &holes);
    note_function(writer, (EffectFunction){
                              name, "-", .order = effect->is_order_free ? ORDER_FREE : ORDER_KEPT});

    const char *start =
        format("%s(&%s, ", name, source_text(writer->unit, total->place->node->range));
    if (total->term && is_extreme) {
        write_call(writer, effect, &(Argument){start, total->term}, 1, ")");
        return;
    }
    const Argument arguments[] = {{format("%s(&", name), total->place},
                                  {", (hbrt_index)(", total->term}};
    write_call(writer, effect, arguments, total->term ? 2 : 1, total->term ? "))" : ", 1)");
}

// ---- Defer ----

typedef struct {
    Strings parameters, names, taken, bytes;
    Text declaring, taking, putting, uses;
    bool holds_workspaces;
} Fields;

static void add_field(Fields *fields, const char *name, const Type *type, CaptureKind kind) {
    const Type *passed = kind == CAPTURE_VALUE ? type->writable : pointer_to(type);
    const bool is_array = kind == CAPTURE_ARRAY;
    const char *held = format(is_array ? "*%s" : "%s", name);
    PUSH(fields->parameters, declaration(passed, name));
    PUSH(fields->names, name);
    PUSH(fields->taken, is_array ? format("(%s)&%s", declaration(passed, ""), name) : name);
    PUSH(fields->bytes, format("sizeof %s", held));
    text_format(&fields->declaring, "    %s;\n",
                declaration(is_array ? type->writable : passed, name));
    text_format(&fields->taking, "    HBRT_TAKE(hbrt_next, %s);\n", name);
    if (fields->holds_workspaces && kind == CAPTURE_VALUE && type->kind == TYPE_POINTER &&
        type->element->kind != TYPE_FUNCTION)
        text_format(&fields->putting, "    HBRT_TO_HELD(%s);\n", name);
    text_format(&fields->putting, "    HBRT_PUT(hbrt_next, %s);\n", held);
    text_add(&fields->uses, is_array ? "r" : "-");
}

static const char *operand_name(const Writer *writer, size_t index) {
    return format("%soperand_%zu", writer->unit->prefix, index + 1);
}

static const char *deferred_text(const Writer *writer, const SharedEffect *effect) {
    const Unit *unit = writer->unit;
    Edits edits = {0};
    EACH (operand, effect->deferral.operands) {
        const Range range = operand->node->range;
        const bool follows_word = is_word_character(unit->code[range.start - 1]);
        const char *name =
            format("%s%s", follows_word ? " " : "", operand_name(writer, operand_index));
        PUSH(edits, (Edit){range, in_place_of(writer, range, name)});
    }
    EACH (name, effect->deferral.respelled) {
        PUSH(edits, (Edit){unit->tokens.items[token_at(unit->tokens, name->name_offset)].range,
                           format("(*%s)", name->symbol->name)});
    }
    sort_edits(&edits);
    const Range range = {effect->first->node->range.start, text_of(effect->last).end};
    Text text = {0};
    EACH (local, effect->deferral.scratch)
        text_format(&text, "    %s;\n", declaration(local->type, local->name));
    const Function *function = effect->first->function;
    Map holes = {0};
    define_hole(&holes, "name", quoted(function->name));
    define_hole(&holes, "pretty_name",
                function->pretty_name ? function->pretty_name : quoted(function->name));
    if (effect->deferral.names_function)
        text_add(&text, fill_template("own_function_name", &holes));
    // What it declares may hide one of the parameters.
    const bool declares = effect->first->node->kind == NODE_DECLARATION;
    if (declares) text_add(&text, "    {\n");
    text_format(&text, "%s    %s%s\n%s", own_line_directive(effect->first->node->location),
                apply_edits(unit->code, range, edits), is_statement(effect->last) ? "" : ";",
                GENERATED_LINE);
    if (declares) text_add(&text, "    }\n");
    if (effect->deferral.names_function)
        text_add(&text, fill_template("end_function_name", &holes));
    return text_string(&text);
}

static void write_deferral(Writer *writer, const SharedEffect *effect) {
    const char *name = name_for(writer, "effect", effect->first);
    Fields fields = {.holds_workspaces = effect->deferral.needs_workspaces};
    LIST(Argument) arguments = {0};
    // A local that has moved out with the statement must not be left unused.
    const char *call = format("%s(", name);
    EACH (local, effect->deferral.scratch) call = format("(void)sizeof %s, %s", local->name, call);
    Strings captured = {0};
    EACH (operand, effect->deferral.operands) {
        add_field(&fields, operand_name(writer, operand_index), operand_type(operand),
                  CAPTURE_VALUE);
        PUSH(arguments, (Argument){operand_index ? ", " : call, operand});
    }
    EACH (capture, effect->deferral.captures) {
        add_field(&fields, capture.variable->name, capture.variable->type, capture.kind);
        PUSH(captured,
             format(capture.kind == CAPTURE_VALUE ? "%s" : "&%s", capture.variable->name));
    }
    Map holes = {0};
    define_hole(&holes, "name", name);
    define_hole(&holes, "line", format("%u", effect->first->node->location.line));
    define_hole(&holes, "attributes", attributes_of(writer->unit, effect->first->function));
    define_hole(&holes, "parameters", fields.names.count ? join(fields.parameters, ", ") : "void");
    define_hole(&holes, "statement", deferred_text(writer, effect));
    define_hole(&holes, "taking",
                format("%s%s", text_string(&fields.declaring), text_string(&fields.taking)));
    define_hole(&holes, "hold",
                fields.holds_workspaces ? "hbrt_hold_with_workspaces" : "hbrt_hold");
    define_hole(&holes, "taken", join(fields.taken, ", "));
    define_hole(&holes, "bytes", fields.names.count ? join(fields.bytes, " + ") : "0");
    define_hole(&holes, "arguments", join(fields.names, ", "));
    define_hole(&holes, "putting", text_string(&fields.putting));
    define_form(writer, "deferral", effect, &holes);
    note_function(writer, (EffectFunction){name, format("%s-", text_string(&fields.uses)),
                                           .is_long = effect->deferral.is_long,
                                           .own_memory = effect->deferral.own_memory});
    const char *opening = captured.count ? ", " : "";
    write_call(writer, effect, arguments.items, arguments.count,
               format("%s%s)", arguments.count ? opening : call, join(captured, ", ")));
}

// ---- Bounds ----

static const char *define_for_bound(Writer *writer, const char *template,
                                    const SharedEffect *effect, const Type *type) {
    const bool is_floating = type->kind == TYPE_FLOATING;
    const char *name = name_for(writer, template, effect->first);
    Map holes = {0};
    define_hole(&holes, "name", name);
    define_hole(&holes, "line", format("%u", effect->first->node->location.line));
    define_hole(&holes, "number", format("%u", effect->bound));
    define_hole(&holes, "type", declaration(type->writable, ""));
    define_hole(&holes, "decoded", is_floating ? "hbrt_bits_to_double(hbrt_bits)" : "hbrt_bits");
    define_hole(&holes, "encoded",
                is_floating ? "hbrt_double_to_bits((double)hbrt_found)" : "(hbrt_index)hbrt_found");
    define_form(writer, template, effect, &holes);
    const EffectOrder order = same(template, "view") ? ORDER_OF_VIEW : ORDER_KEPT;
    note_function(writer, (EffectFunction){name, "-", .order = order});
    return name;
}

static void write_view(Writer *writer, const SharedEffect *effect) {
    const Node *read = effect->first->node;
    const bool follows_word = is_word_character(writer->unit->code[read->range.start - 1]);
    surround(writer, read->range,
             format("%s%s(&", follows_word ? " " : "",
                    define_for_bound(writer, "view", effect, read->type)),
             ")");
}

// The test is made twice: by the view here, and by the true value in the effect itself.
static void write_filter(Writer *writer, const SharedEffect *effect) {
    const Unit *unit = writer->unit;
    const Range test = operand(effect->first->node, 0)->range;
    const Node *place = effect->total.place->node;
    const char *bound = source_text(unit, place->range);
    const char *before = format("{ if (%s %s(&%s) %s && %s(&%s, %s)) ",
                                source_text(unit, (Range){test.start, place->range.start}),
                                define_for_bound(writer, "view", effect, place->type), bound,
                                source_text(unit, (Range){place->range.end, test.end}),
                                define_for_bound(writer, "filter", effect, place->type), bound,
                                source_text(unit, effect->total.term->node->range));
    writer->depth--;
    surround(writer, text_of(effect->first), format("%s{ ", before), " } }");
}

// ---- All forms ----

static void write_effect(Writer *writer, const SharedEffect *effect) {
    const Spot *spot = effect->first;
    const Tokens tokens = writer->unit->tokens;
    switch (effect->form) {
    case FORM_FOLD: write_fold(writer, effect); break;
    case FORM_DEFER: write_deferral(writer, effect); break;
    case FORM_OUTPUT:
        replace(writer, tokens.items[token_at(tokens, spot->node->range.start)].range, false,
                effect->twin);
        note_function(writer, (EffectFunction){effect->twin, "p", .is_long = false});
        break;
    case FORM_VIEW: write_view(writer, effect); break;
    case FORM_FILTER: write_filter(writer, effect); break;
    case FORM_CHECK:
        writer->depth -= 2;
        surround(writer, text_of(spot), "{ " MAY_ABANDON "(); ", " }");
        break;
    case FORM_CATCH_UP: surround(writer, text_of(spot), "{ ", " " AWAIT_TURN "(); }"); break;
    case FORM_WAIT:
        if (is_expression(spot->node) && !(spot->is_marked && is_statement(spot))) {
            surround(writer, spot->node->range, "(" AWAIT_TURN "(), ", ")");
        } else {
            surround(writer, text_of(spot), "{ " AWAIT_TURN "(); ", " }");
        }
        break;
    }
}

static int compare_pieces(const void *a, const void *b) {
    const Piece *left = a;
    const Piece *right = b;
    if (left->edit.range.start != right->edit.range.start)
        return left->edit.range.start < right->edit.range.start ? -1 : 1;
    if (left->rank != right->rank) return left->rank < right->rank ? -1 : 1;
    return left->number < right->number ? -1 : 1;
}

// With room for a check and a filter around what is done at the spot itself.
static int depth_of(const Spot *spot) { return 3 + (spot->parent ? depth_of(spot->parent) : 0); }

// Two cycles may ask the same of one helper.
static bool is_repeated(SharedEffects effects, size_t index) {
    for (size_t i = 0; i < index; i++) {
        if (effects.items[i].first->node == effects.items[index].first->node &&
            effects.items[i].form == effects.items[index].form)
            return true;
    }
    return false;
}

Edits write_effects_out(Unit *unit, SharedEffects effects, bool checks,
                        EffectFunctions *functions) {
    Writer writer = {.unit = unit, .checks = checks, .functions = functions};
    note_function(&writer, (EffectFunction){AWAIT_TURN, "-", .is_long = false});
    bool has_search = false;
    EACH (effect, effects)
        has_search = has_search || effect.form >= FORM_VIEW || effect.deferral.needs_workspaces;
    if (has_search)
        note_function(&writer,
                      (EffectFunction){MAY_ABANDON, "-", ORDER_NONE, .is_of_search = true});
    const size_t top = byte_order_mark(unit->source->bytes);
    const char *abi = has_search ? "abi3" : "abi2";
    const char *inclusion =
        format("#include <hbgen/%s.h>" OWN_DIRECTIVE "%s", checks ? "check" : abi,
               own_line_directive((Location){unit->source->path, 1, 1}));
    add_piece(&writer, (Edit){{top, top}, inclusion}, -1);
    EACH (effect, effects) {
        writer.depth = depth_of(effect.first);
        if (!is_repeated(effects, effect_index)) write_effect(&writer, &effect);
    }
    qsort(writer.pieces.items, writer.pieces.count, sizeof(Piece), compare_pieces);
    Edits edits = {0};
    EACH (piece, writer.pieces) PUSH(edits, piece.edit);
    return edits;
}
