// Guards stand after the code that they are about, since nothing can be put into a header. By then
// a macro may be gone, or a condition may have changed its own answer, as an include guard does. So
// each is first tried on hbgen's own parse, and kept only if it passes there.
#include "views/guards.h"

#include "support/arena.h"
#include "syntax/file_scope.h"
#include "syntax/macros.h"
#include "views/slice.h"

#include <stdlib.h>
#include <string.h>

// The empty macro keeps glibc's stand-in for _Static_assert, which drops the message, from
// expanding.
const char guard_macros[] =
    "#define HBGEN_EMPTY\n"
    "#define HBGEN_QUOTE(text) #text\n"
    "#define HBGEN_EXPANDED(text) HBGEN_QUOTE(text)\n"
    "#define HBGEN_SAME(a, b) !__builtin_strcmp(HBGEN_EXPANDED(a), HBGEN_EXPANDED(b))\n"
    "#define HBGEN_CHECK(name, holds) __extension__ _Static_assert HBGEN_EMPTY(holds, \\\n"
    "    name \" is not what hbgen saw: " REGENERATE "\")\n";
const char guards_start[] = "/* The compiler must see what hbgen saw. */\n"
                            "#pragma GCC diagnostic push\n"
                            "#pragma GCC diagnostic ignored \"-Wundef\"\n"
                            "#pragma GCC diagnostic ignored \"-Wdeprecated-declarations\"\n";
const char guards_end[] = "#pragma GCC diagnostic pop\n";

bool uses_guard_macros(const char *guard) { return strstr(guard, "HBGEN_CHECK(") != NULL; }

// A variadic macro may pass its arguments to one that takes an exact number.
enum { MAX_TRIED_ARGUMENTS = 5 };

typedef struct {
    Guard guard;
    size_t offset;
    const char *key; // of several with one key, the first that passes is kept
} Candidate;

// A cycle in the text as it was first read.
typedef struct {
    const Cycle *cycle;
    Functions functions;
    size_t end; // of the last of them
} Stand;
typedef LIST(Stand) Stands;

// The cycles that end under one conditional, or none. Their guards go when they do, and serve the
// cycles under the conditionals inside it too.
typedef struct {
    const Conditional *around;
    Stands stands; // in the order of their ends
    Map has_key;
    Entities functions; // that have been guarded
} Group;

typedef struct {
    const Program *program;
    LIST(Candidate) candidates;
    AddressMap in_cycle_body; // conditionals
    Group **groups;           // by group_number; null where no cycle ends

    Group *group;
    const Stand *stand; // after which the guards at hand go
    bool is_late;       // or else at the end of the file, for what comes after the whole group
    Map has_macro;      // there
} Guarder;

static size_t group_number(const Conditional *around) { return around ? around->number + 1 : 0; }

static size_t place_of(const Guarder *guarder) {
    return guarder->is_late ? guarder->program->unit->source->length : guarder->stand->end;
}

static void move_to(Guarder *guarder, const Stand *stand, bool is_late) {
    if (stand != guarder->stand || is_late != guarder->is_late) guarder->has_macro = (Map){0};
    guarder->stand = stand;
    guarder->is_late = is_late;
}

// The next one out, or null.
static Group *enclosing_group(const Guarder *guarder, const Group *group) {
    for (const Conditional *around = group->around; around;) {
        around = around->outer;
        if (guarder->groups[group_number(around)]) return guarder->groups[group_number(around)];
    }
    return NULL;
}

static const char *placed_key(const Guarder *guarder, const char *key) {
    return format("%s %s", guarder->is_late ? "late" : "", key);
}

static bool is_new(Guarder *guarder, const char *key) {
    key = placed_key(guarder, key);
    for (const Group *group = guarder->group; group; group = enclosing_group(guarder, group)) {
        if (map_get(&group->has_key, key)) return false;
    }
    set_add(&guarder->group->has_key, key);
    return true;
}

static void propose(Guarder *guarder, const char *key, const char *text) {
    const Cycle *cycle = guarder->stand->cycle;
    if (guarder->is_late && guarder->group->around) {
        const char *presence = format("#define HBGEN_HAS_%s\n", cycle->name);
        PUSH(guarder->candidates, (Candidate){{cycle, presence}, guarder->stand->end, presence});
        text = format("#ifdef HBGEN_HAS_%s\n%s#endif\n", cycle->name, text);
    }
    key = format("%zu %s", group_number(guarder->group->around), placed_key(guarder, key));
    PUSH(guarder->candidates,
         (Candidate){{guarder->is_late ? NULL : cycle, text}, place_of(guarder), key});
}

static const char *mismatch(const char *subject) {
    return format("#error %s\n", quoted(format("%s is not what hbgen saw: " REGENERATE, subject)));
}

// Whether the guards stand in the same branch, and so are skipped with it.
static bool encloses_cycle(const Guarder *guarder, const Conditional *conditional) {
    for (const Conditional *around = guarder->group->around; around; around = around->outer) {
        if (around == conditional) return true;
    }
    return !conditional;
}

static bool is_fixed_macro(const Guarder *guarder, const char *name) {
    const Lines lines = definitions_of(guarder->program, name);
    EACH (line, lines) {
        if (line->file != guarder->program->files.items[0] ||
            !encloses_cycle(guarder, line->within))
            return false;
    }
    return has_active_definition(guarder->program, name);
}

static bool is_users_macro(const Guarder *guarder, const Macro *macro) {
    return macro && !is_annotation(macro->name) &&
           (!macro->is_system || has_active_definition(guarder->program, macro->name));
}

static bool can_be_quoted(const Guarder *guarder, const Macro *macro, Strings *passed) {
    if (!macro || contains_string(*passed, macro->name)) return true;
    PUSH(*passed, macro->name);
    int depth = 0;
    EACH (token, macro->body) {
        depth += same(token.text, "(") - same(token.text, ")");
        if (depth < 0 || is_one_of(token.text, "_Pragma __COUNTER__")) return false;
        const Macro *inner = token.kind == TOKEN_WORD
                                 ? macro_at(guarder->program->unit, token.text, place_of(guarder))
                                 : NULL;
        if (!can_be_quoted(guarder, inner, passed)) return false;
    }
    return !depth;
}

// The compiler expands both the macro and a copy of it, so the system's macros in it may differ.
static void guard_replacement(Guarder *guarder, const Macro *macro) {
    Strings passed = {0};
    const char *copy = definition_line(macro, "HBGEN_SAW");
    const char *key = definition_line(macro, macro->name);
    if (!is_new(guarder, key) || !can_be_quoted(guarder, macro, &passed)) return;
    Strings arguments = {0};
    for (size_t tried = 0; tried < (macro->is_variadic ? MAX_TRIED_ARGUMENTS : 1); tried++) {
        while (arguments.count < macro->parameters.count + tried)
            PUSH(arguments, format("a%zu", arguments.count + 1));
        const char *list = macro->takes_arguments ? format("(%s)", join(arguments, ", ")) : "";
        propose(guarder, key,
                format("%sHBGEN_CHECK(\"%s\", HBGEN_SAME((%s%s), (HBGEN_SAW%s)));\n"
                       "#undef HBGEN_SAW\n",
                       copy, macro->name, macro->name, list, list));
    }
}

static void guard_macros_in(Guarder *guarder, Tokens tokens) {
    const Program *program = guarder->program;
    EACH (token, tokens) {
        const char *name = token.text;
        if (token.kind != TOKEN_WORD || map_get(&program->private_macros, name) ||
            !(map_get(&program->unit->macros, name) || definitions_of(program, name).count) ||
            map_get(&guarder->has_macro, name))
            continue;
        set_add(&guarder->has_macro, name);
        const Macro *macro = macro_at(program->unit, name, place_of(guarder));
        if (is_users_macro(guarder, macro)) {
            if (!is_fixed_macro(guarder, name)) guard_replacement(guarder, macro);
            guard_macros_in(guarder, macro->body);
        } else if (!map_get(&program->unit->macros, name) && is_new(guarder, name)) {
            propose(guarder, name, format("#ifdef %s\n%s#endif\n", name, mismatch(name)));
        }
    }
}

// Outside a body, a macro that gives no such attribute shows in the declaration's type, if at all.
static bool may_give_attribute(const Guarder *guarder, const char *name) {
    static const char attributes[] =
        "pure __pure__ const __const__ noreturn __noreturn__ _Noreturn "
        "__thread _Thread_local thread_local may_alias __may_alias__";
    const Lines lines = definitions_of(guarder->program, name);
    EACH (line, lines) {
        EACH (word, line->words) {
            if (is_one_of(word.text, attributes) || changes_code_generation(word.text)) return true;
        }
    }
    return false;
}

static bool holds_code(const Conditional *conditional, size_t branch) {
    const bool is_last = branch + 1 == conditional->branches.count;
    const Range range = {conditional->branches.items[branch]->range.end,
                         is_last ? conditional->range.end
                                 : conditional->branches.items[branch + 1]->range.start};
    if (!is_only_fallthrough(tokens_in(conditional->file->code, range))) return true;
    const Lines lines = lines_in(conditional->file, range);
    EACH (line, lines) {
        if (starts_with(line->name, "include")) return true;
    }
    return false;
}

// In a cycle's own body, the conditional stays where it is and checks itself.
static void guard_branch(Guarder *guarder, const Conditional *conditional) {
    const char *key = format("#%zu", conditional->number);
    if (!conditional->is_active || conditional->is_private ||
        encloses_cycle(guarder, conditional) || address_get(&guarder->in_cycle_body, conditional) ||
        !is_new(guarder, key))
        return;
    bool took_code = false;
    EACH (branch, conditional->branches)
        took_code =
            took_code || (branch == conditional->taken && holds_code(conditional, branch_index));
    const char *opening = line_text(conditional->branches.items[0]);
    const char *error = mismatch(copy_bytes(opening, strlen(opening) - 1));
    Text text = {0};
    bool can_fail = false;
    EACH (branch, conditional->branches) {
        const bool fails =
            branch != conditional->taken && (took_code || holds_code(conditional, branch_index));
        text_format(&text, "%s%s", line_text(branch), fails ? error : "");
        can_fail = can_fail || fails;
    }
    const bool may_take_none = took_code && !same(LAST(conditional->branches)->name, "else");
    if (may_take_none) text_format(&text, "#else\n%s", error);
    if (can_fail || may_take_none) propose(guarder, key, format("%s#endif\n", text_string(&text)));
}

static bool has_fixed_meaning(const Guarder *guarder, Tokens tokens, Strings *passed) {
    EACH (token, tokens) {
        const Macro *macro = macro_at(guarder->program->unit, token.text, place_of(guarder));
        const bool is_users =
            is_users_macro(guarder, macro) || definitions_of(guarder->program, token.text).count;
        if (!is_users || contains_string(*passed, token.text)) continue;
        PUSH(*passed, token.text);
        if (!is_fixed_macro(guarder, token.text) ||
            (macro && !has_fixed_meaning(guarder, macro->body, passed)))
            return false;
    }
    return true;
}

// Whether the compiler may read the declaration otherwise, and is not meant to.
static bool may_differ(const Guarder *guarder, const File *file, Range range) {
    const Program *program = guarder->program;
    Conditionals near = conditionals_in(file, range);
    const Conditional *around = conditional_at(file, range.start);
    if (!encloses_cycle(guarder, around)) PUSH(near, around);
    EACH (conditional, near) {
        if (conditional->is_private) return false;
    }
    const Tokens tokens = tokens_in(file->active_code, range);
    EACH (token, tokens) {
        if (map_get(&program->private_macros, token.text)) return false;
    }
    Strings passed = {0};
    return file != program->files.items[0] || near.count ||
           !has_fixed_meaning(guarder, tokens, &passed);
}

// Of all that a struct holds, only the types of the members in use are followed.
static void add_types_in(const Program *program, const char *text, Slice *slice) {
    const Tokens tokens = tokenize(text, strlen(text));
    EACH (token, tokens) {
        const Entities named = entities_named(program, token.text);
        EACH (entity, named) {
            if (entity->declaration->kind == DECLARES_TYPE &&
                address_add(&slice->has_entity, entity))
                PUSH(slice->entities, entity);
        }
    }
}

static void guard_claims(Guarder *guarder, const Entity *entity, Range head, Slice *slice) {
    const bool is_guarded = may_differ(guarder, entity->file, head);
    if (!is_guarded && entity->declaration->kind != DECLARES_TYPE) return;
    const Claims claims = claims_of(guarder->program->unit, entity->declaration, &slice->has_word);
    EACH (claim, claims) {
        add_types_in(guarder->program, claim.condition, slice);
        if (is_guarded && is_new(guarder, claim.condition))
            propose(guarder, claim.condition,
                    format("HBGEN_CHECK(\"%s\", %s);\n", claim.subject, claim.condition));
    }
}

// To the first cycle that ends after it.
static void move_after(Guarder *guarder, const Entity *entity) {
    const bool is_in_main_file = entity->file == guarder->program->files.items[0];
    const size_t offset = is_in_main_file ? entity->range.start : entity->file->entry;
    const Stands stands = guarder->group->stands;
    size_t low = 0;
    size_t high = stands.count - 1;
    while (low < high) {
        const size_t middle = low + ((high - low) / 2);
        if (stands.items[middle].end <= offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    move_to(guarder, &stands.items[low], stands.items[low].end <= offset);
}

static void guard_entity(Guarder *guarder, const Entity *entity, Slice *slice) {
    const File *file = entity->file;
    move_after(guarder, entity);
    Range head = entity->range;
    if (entity->declaration->kind == DEFINES_FUNCTION) {
        PUSH(guarder->group->functions, entity);
        head.end = entity->declaration->body_offset;
        guard_macros_in(guarder,
                        tokens_in(file->active_code, (Range){head.end, entity->range.end}));
    }
    guard_claims(guarder, entity, head, slice);
    // A type may gain a member or come from another branch, as long as its claims hold.
    if (entity->declaration->kind == DECLARES_TYPE) return;
    const Tokens words = tokens_in(file->active_code, head);
    EACH (word, words) {
        if (may_give_attribute(guarder, word.text))
            guard_macros_in(guarder, (Tokens){.items = &word, .count = 1});
    }
    const Conditionals inside = conditionals_in(file, entity->range);
    EACH (conditional, inside) guard_branch(guarder, conditional);
    for (const Conditional *around = conditional_at(file, entity->range.start); around;
         around = around->outer)
        guard_branch(guarder, around);
}

static void guard_condition(Guarder *guarder, const char *subject, const char *condition) {
    if (is_new(guarder, condition))
        propose(guarder, condition, format("HBGEN_CHECK(%s, %s);\n", quoted(subject), condition));
}

// A type that comes from a macro such as __INT_FAST16_TYPE__ keeps no name.
static void guard_predefined_types(Guarder *guarder, Strings functions, const AddressMap *guarded) {
    const Program *program = guarder->program;
    const Slice slice = slice_without(program, functions, EVERY_BRANCH, guarded);
    EACH (word, slice.words) {
        if (!starts_with(word, "__") || !ends_with(word, "_TYPE__")) continue;
        const Macro *macro = macro_at(program->unit, word, 0);
        if (!macro) continue;
        guard_condition(
            guarder, word,
            format("__builtin_types_compatible_p(%s, %s)", word, tokens_text(macro->body)));
    }
}

// Whether a variable of the loop is declared with this array's length as a plain number.
static bool is_length_copied(const Cycle *cycle, const Type *array, size_t length) {
    const char *written = format("[%zu]", length);
    EACH (declared, cycle->variable_types) {
        if (!declared->before || !*declared->after || !strstr(declared->after, written)) continue;
        for (const Type *part = declared; part; part = part->element) {
            if (same_type(part, array)) return true;
        }
    }
    return false;
}

// The node as it can be written at file scope, if it brings a type in from outside the function.
static const char *outside_source(const Unit *unit, Node *node) {
    if (node->kind == NODE_NAME) return node->symbol->is_block_scope ? NULL : node->symbol->name;
    if (node->kind == NODE_MEMBER) {
        const Type *whole = operand(node, 0)->converted_type;
        if (whole->kind != TYPE_POINTER) whole = pointer_to(whole);
        if (whole->before) return format("((%s)0)->%s", declaration(whole, ""), node->member->name);
    }
    const size_t next = invocation_from(unit, node->range.start);
    const bool has_macro =
        next < unit->invocations.count && unit->invocations.items[next].start < node->range.end;
    const bool is_source = node->kind == NODE_MEMBER || node->kind == NODE_CALL ||
                           node->kind == NODE_CAST || (node->kind == NODE_STRING && has_macro);
    return is_source ? text_at_file_scope(unit, node) : NULL;
}

static bool has_array(const Type *type) {
    while (type && type->kind != TYPE_ARRAY) type = type->element;
    return type != NULL;
}

// Through typeof, __auto_type or a temporary, a variable may take its length from another array.
static void guard_copied_lengths(Guarder *guarder, const Function *function) {
    const Nodes nodes = all_nodes(function->body);
    EACH (node, nodes) {
        const char *subscripts = "";
        for (const Type *type = node->type; has_array(type); type = type->element) {
            const char *outer = subscripts;
            subscripts = format("%s[0]", outer);
            if (type->kind != TYPE_ARRAY || !type->element->size) continue;
            const size_t length = type->size / type->element->size;
            const char *source = is_length_copied(guarder->stand->cycle, type, length)
                                     ? outside_source(guarder->program->unit, node)
                                     : NULL;
            if (!source) continue;
            const char *object = format("(*(__typeof__(%s) *)0)", source);
            guard_condition(guarder, format("the length of %s", source),
                            format("sizeof %s%s == %zu * sizeof %s%s", object, outer, length,
                                   object, subscripts));
        }
    }
}

static void guard_group(Guarder *guarder, Group *group) {
    guarder->group = group;
    AddressMap guarded = {0};
    for (const Group *outer = group; outer; outer = enclosing_group(guarder, outer)) {
        EACH (function, outer->functions) address_add(&guarded, function);
    }
    Strings names = {0};
    EACH (stand, group->stands) {
        EACH (function, stand.functions) PUSH(names, function->name);
    }
    Slice slice = slice_without(guarder->program, names, AS_READ, &guarded);
    EACH (entity, slice.entities) guard_entity(guarder, entity, &slice);
    EACH (stand, group->stands) {
        move_to(guarder, &group->stands.items[stand_index], false);
        guard_macros_in(guarder, slice.pasted);
        if (!stand_index) guard_predefined_types(guarder, names, &guarded);
        EACH (function, stand.functions) guard_copied_lengths(guarder, function);
    }
}

static Stands stands_of(const Unit *unit, Cycles cycles) {
    Map cycle_of = {0};
    EACH (cycle, cycles) {
        Stand *stand = NEW(Stand);
        stand->cycle = cycle;
        EACH (function, cycle->functions) map_put(&cycle_of, function->name, stand);
    }
    Stands stands = {0};
    EACH (function, unit->functions) {
        Stand *stand = map_get(&cycle_of, function->name);
        if (!stand) continue;
        read_body(function);
        PUSH(stand->functions, function);
        stand->end = function->range.end;
        if (stand->functions.count == stand->cycle->functions.count) PUSH(stands, *stand);
    }
    return stands;
}

static void add_to_group(Guarder *guarder, Stand stand) {
    const File *file = guarder->program->files.items[0];
    const Conditional *around = conditional_at(file, stand.end);
    Group **group = &guarder->groups[group_number(around)];
    if (!*group) *group = NEW(Group);
    (*group)->around = around;
    PUSH((*group)->stands, stand);
    EACH (function, stand.functions) {
        const Conditionals inside = conditionals_in(file, function->body->range);
        EACH (conditional, inside) {
            if (range_contains(function->body->range, conditional->range))
                address_add(&guarder->in_cycle_body, conditional);
        }
    }
}

static int compare_candidates(const void *a, const void *b) {
    const Candidate *left = *(const Candidate *const *)a;
    const Candidate *right = *(const Candidate *const *)b;
    if (left->offset != right->offset) return left->offset < right->offset ? -1 : 1;
    return left < right ? -1 : 1;
}

// Each candidate is given a file name of its own, by which its errors are known.
static Map failing_candidates(const Guarder *guarder) {
    const Unit *unit = guarder->program->unit;
    Text text = {0};
    text_add(&text, guard_macros);
    size_t copied = byte_order_mark(unit->source->bytes);
    LIST(const Candidate *) in_order = {0};
    for (size_t i = 0; i < guarder->candidates.count; i++)
        PUSH(in_order, &guarder->candidates.items[i]);
    qsort((void *)in_order.items, in_order.count, sizeof(Candidate *), compare_candidates);
    const char *path = quoted(unit->source->path);
    EACH (candidate, in_order) {
        text_add_bytes(&text, unit->source->bytes + copied, candidate->offset - copied);
        text_format(&text, "\n#line 1 \"<%td>\"\n%s#line 1 %s\n",
                    candidate - guarder->candidates.items, candidate->guard.text, path);
        copied = candidate->offset;
    }
    text_add(&text, unit->source->bytes + copied);
    const Source source = {unit->source->path, text_string(&text), text.length};
    Input input = input_of(unit);
    input.source = &source;
    const Locations errors = places_of_errors(input);
    Map failing = {0};
    EACH (error, errors) set_add(&failing, error.path);
    return failing;
}

Guards find_guards(const Program *program, Cycles cycles) {
    Guarder guarder = {program, .groups = NEW_ARRAY(Group *, program->conditional_count + 1)};
    const Stands stands = stands_of(program->unit, cycles);
    EACH (stand, stands) add_to_group(&guarder, stand);
    // An outer conditional has the lower number.
    for (size_t i = 0; i <= program->conditional_count; i++) {
        if (guarder.groups[i]) guard_group(&guarder, guarder.groups[i]);
    }
    Guards guards = {0};
    if (!guarder.candidates.count) return guards;
    const Map failing = failing_candidates(&guarder);
    Map kept = {0};
    EACH (candidate, guarder.candidates) {
        if (map_get(&failing, format("<%zu>", candidate_index)) || map_get(&kept, candidate.key))
            continue;
        set_add(&kept, candidate.key);
        PUSH(guards, candidate.guard);
    }
    return guards;
}
