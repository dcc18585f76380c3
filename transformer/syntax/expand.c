// Macro expansion, as C11 6.10.3 has it, with __VA_OPT__ and GNU's comma before __VA_ARGS__. Each
// token carries the macros that it came through, which may not expand again inside it. The caller
// checks the result against clang's own reading of the function.
#include "support/arena.h"
#include "support/text.h"
#include "syntax/macros.h"

#include <string.h>

typedef struct Ancestry Ancestry;
struct Ancestry {
    const Macro *macro;
    const Ancestry *outer;
};

typedef struct {
    Token token;
    const Ancestry *ancestry;
} Piece;
typedef LIST(Piece) Pieces;
typedef LIST(Pieces) Arguments;

typedef struct {
    const Unit *unit;
    size_t offset;
    bool expands_system_macros, keeps_user_macros;
} Expander;

static Pieces expand(Expander expander, Pieces input, bool must_expand_first);

static bool came_through(Piece piece, const Macro *macro) {
    for (const Ancestry *step = piece.ancestry; step; step = step->outer) {
        if (step->macro == macro) return true;
    }
    return false;
}

static const Ancestry *with(const Ancestry *ancestry, const Macro *macro) {
    Ancestry *longer = NEW(Ancestry);
    *longer = (Ancestry){macro, ancestry};
    return longer;
}

static Piece piece_of(TokenKind kind, const char *text) {
    return (Piece){.token = {.kind = kind, .text = text}};
}

static void append(Pieces *pieces, Pieces more, bool follows_space) {
    EACH (piece, more) {
        if (!piece_index) piece.token.follows_space = follows_space;
        PUSH(*pieces, piece);
    }
}

static Piece stringized(Pieces argument) {
    Text text = {0};
    text_add(&text, "\"");
    EACH (piece, argument) {
        if (piece_index && piece.token.follows_space) text_add(&text, " ");
        for (const char *c = piece.token.text; *c; c++) {
            if (piece.token.kind == TOKEN_QUOTED && (*c == '"' || *c == '\\'))
                text_add(&text, "\\");
            text_add_bytes(&text, c, 1);
        }
    }
    text_add(&text, "\"");
    return piece_of(TOKEN_QUOTED, text_string(&text));
}

static void paste(Pieces *pieces, Pieces right) {
    Token *left = &LAST(*pieces).token;
    left->text = format("%s%s", left->text, right.items[0].token.text);
    const Tokens relexed = tokenize(left->text, strlen(left->text));
    if (relexed.count) left->kind = relexed.items[0].kind;
    for (size_t i = 1; i < right.count; i++) PUSH(*pieces, right.items[i]);
}

static const Pieces *argument_for(const Macro *macro, Arguments arguments, const char *name) {
    static const Pieces none;
    EACH (parameter, macro->parameters) {
        if (same(parameter, name)) {
            return parameter_index < arguments.count ? &arguments.items[parameter_index] : &none;
        }
    }
    return NULL;
}

// The body with each __VA_OPT__(...) kept or dropped.
static Tokens chosen_body(const Macro *macro, Arguments arguments) {
    if (!macro->is_variadic) return macro->body;
    const bool keeps = argument_for(macro, arguments, LAST(macro->parameters))->count > 0;
    Tokens body = {0};
    int depth = -1;
    EACH (token, macro->body) {
        if (same(token.text, "__VA_OPT__")) {
            depth = 0;
        } else if (depth < 0) {
            PUSH(body, token);
        } else {
            const int before = depth;
            depth += same(token.text, "(") - same(token.text, ")");
            if (keeps && before && depth) PUSH(body, token);
            if (!depth) depth = -1;
        }
    }
    return body;
}

// An argument that a user's macro goes on to paste or quote must be expanded all the way first.
static bool forwards_to_spelling(const Expander *expander, const Macro *macro) {
    EACH (token, macro->body) {
        const Macro *inner = macro_at(expander->unit, token.text, expander->offset);
        if (!inner || inner->is_system) continue;
        EACH (inner_token, inner->body) {
            if (is_one_of(inner_token.text, "# ##")) return true;
        }
    }
    return false;
}

typedef struct {
    Expander expander;
    const Macro *macro;
    Arguments arguments;
    Tokens body;
    size_t next;
} Substitution;

static bool takes(Substitution *at, const char *mark) {
    const bool is_there =
        at->next + 1 < at->body.count && same(at->body.items[at->next].text, mark);
    at->next += is_there;
    return is_there;
}

// What the next token of the body, with any # before it, stands for.
static Pieces take_operand(Substitution *at, bool is_pasted) {
    const bool is_quoted = at->macro->takes_arguments && takes(at, "#");
    const Token token = at->body.items[at->next++];
    const Pieces *argument = argument_for(at->macro, at->arguments, token.text);
    const bool precedes_paste =
        at->next < at->body.count && same(at->body.items[at->next].text, "##");
    if (argument && !is_quoted)
        return is_pasted || precedes_paste ? *argument : expand(at->expander, *argument, false);
    Pieces one = {0};
    PUSH(one, argument ? stringized(*argument) : (Piece){.token = token});
    return one;
}

static Pieces substitute(Expander expander, const Macro *macro, Arguments arguments) {
    if (forwards_to_spelling(&expander, macro)) expander.expands_system_macros = true;
    Substitution at = {expander, macro, arguments, chosen_body(macro, arguments), 0};
    Pieces result = {0};
    bool left_is_empty = true;
    while (at.next < at.body.count) {
        const bool is_pasted = takes(&at, "##");
        const Token token = at.body.items[at.next];
        const Pieces next = take_operand(&at, is_pasted);
        const bool follows_comma = is_pasted && !left_is_empty && macro->is_variadic &&
                                   same(token.text, LAST(macro->parameters)) &&
                                   same(LAST(result).token.text, ",");
        if (follows_comma && !next.count) result.count--;
        if (is_pasted && !left_is_empty && next.count && !follows_comma) {
            paste(&result, next);
        } else {
            append(&result, next, token.follows_space);
        }
        left_is_empty = !next.count && (!is_pasted || left_is_empty || follows_comma);
    }
    return result;
}

// `pending` is a stack whose top is the next token, here an opening bracket.
static Arguments take_arguments(const Macro *macro, Pieces *pending) {
    Arguments arguments = {0};
    PUSH(arguments, (Pieces){0});
    pending->count--;
    for (int depth = 1; pending->count;) {
        const Piece piece = pending->items[--pending->count];
        depth += same(piece.token.text, "(") - same(piece.token.text, ")");
        if (!depth) break;
        if (depth == 1 && same(piece.token.text, ",") &&
            !(macro->is_variadic && arguments.count == macro->parameters.count)) {
            PUSH(arguments, (Pieces){0});
        } else {
            PUSH(LAST(arguments), piece);
        }
    }
    return arguments;
}

static void copy_arguments(Pieces *pending, Pieces *output) {
    int depth = 0;
    do {
        PUSH(*output, pending->items[--pending->count]);
        depth += same(LAST(*output).token.text, "(") - same(LAST(*output).token.text, ")");
    } while (depth && pending->count);
}

static void push_expansion(Pieces *pending, Pieces expansion, Piece name, const Macro *macro) {
    for (size_t i = expansion.count; i--;) {
        Piece piece = expansion.items[i];
        piece.ancestry = with(piece.ancestry, macro);
        for (const Ancestry *step = name.ancestry; step; step = step->outer) {
            if (!came_through(piece, step->macro))
                piece.ancestry = with(piece.ancestry, step->macro);
        }
        if (!i) piece.token.follows_space = name.token.follows_space;
        PUSH(*pending, piece);
    }
}

// The result is parsed again, where a macro's own name would expand once more. Brackets stop that.
static void add_unexpandable(Pieces *output, Piece name) {
    PUSH(*output, piece_of(TOKEN_PUNCTUATOR, "("));
    LAST(*output).token.follows_space = name.token.follows_space;
    name.token.follows_space = false;
    PUSH(*output, name);
    PUSH(*output, piece_of(TOKEN_PUNCTUATOR, ")"));
}

static Pieces expand(Expander expander, Pieces input, bool must_expand_first) {
    Pieces pending = {0};
    Pieces output = {0};
    for (size_t i = input.count; i--;) PUSH(pending, input.items[i]);
    for (bool is_forced = must_expand_first; pending.count; is_forced = false) {
        Piece piece = pending.items[--pending.count];
        const char *word = piece.token.text;
        const Macro *macro = macro_at(expander.unit, word, expander.offset);
        const bool has_arguments =
            macro && macro->takes_arguments && pending.count && same(LAST(pending).token.text, "(");
        if (expander.expands_system_macros && same(word, "__LINE__")) {
            piece.token.text = format("%u", location_of(expander.unit, expander.offset).line);
        }
        if (!macro || has_arguments != macro->takes_arguments || is_annotation(word)) {
            PUSH(output, piece);
        } else if (came_through(piece, macro) && has_arguments) {
            add_unexpandable(&output, piece);
        } else if (came_through(piece, macro) ||
                   ((macro->is_system || expander.keeps_user_macros) && !is_forced &&
                    !expander.expands_system_macros)) {
            PUSH(output, piece);
            if (has_arguments) copy_arguments(&pending, &output);
        } else {
            const Arguments arguments =
                has_arguments ? take_arguments(macro, &pending) : (Arguments){0};
            push_expansion(&pending, substitute(expander, macro, arguments), piece, macro);
        }
    }
    return output;
}

static bool means_the_same(Expander expander, Pieces shallow, Pieces full) {
    Pieces reread = {0};
    EACH (piece, shallow) PUSH(reread, (Piece){.token = piece.token});
    reread = expand(expander, reread, false);
    if (reread.count != full.count) return false;
    EACH (piece, reread) {
        if (!same(piece.token.text, full.items[piece_index].token.text)) return false;
    }
    return true;
}

// The macros inside an invocation are kept if they can be. Any that is in the way costs one more
// reading of the file, so that is tried only a few times, and only where a reading is quick.
static Pieces expand_outermost(Expander expander, Pieces input) {
    enum { MAX_SHALLOW_ROUNDS = 4, QUICK_READING = 50000 };
    const Pieces full = expand(expander, input, true);
    unsigned rounds = 0;
    for (const Unit *unit = expander.unit; unit->unexpanded; unit = unit->unexpanded) rounds++;
    const size_t reading = expander.unit->tokens.count + expander.unit->nodes_read;
    if (rounds >= MAX_SHALLOW_ROUNDS || reading > QUICK_READING) return full;
    Expander keeping = expander;
    keeping.keeps_user_macros = true;
    const Pieces shallow = expand(keeping, input, true);
    return means_the_same(expander, shallow, full) ? shallow : full;
}

static bool would_merge(const char *left, const char *right) {
    const char *both = format("%s%s", left, right);
    const Tokens tokens = tokenize(both, strlen(both));
    return tokens.count != 2 || !same(tokens.items[0].text, left);
}

// clang's <stdatomic.h> expands to builtins that gcc lacks.
static const char *portable_spelling(const char *word) {
    if (same(word, "__c11_atomic_init")) return "atomic_init";
    return starts_with(word, "__c11_atomic_") ? format("%s_explicit", word + strlen("__c11_"))
                                              : word;
}

static const char *expansion_text(const Unit *unit, Range invocation) {
    Pieces input = {0};
    const size_t end = token_at(unit->tokens, invocation.end);
    for (size_t i = token_at(unit->tokens, invocation.start); i < end; i++) {
        PUSH(input, (Piece){.token = unit->tokens.items[i]});
    }
    const Pieces output =
        expand_outermost((Expander){.unit = unit, .offset = invocation.start}, input);
    Text text = {0};
    const char *last = token_before(unit, invocation.start);
    EACH (piece, output) {
        if ((piece_index && piece.token.follows_space) || would_merge(last, piece.token.text)) {
            text_add(&text, " ");
        }
        text_add(&text, portable_spelling(piece.token.text));
        last = piece.token.text;
    }
    if (would_merge(last, token_from(unit, invocation.end))) text_add(&text, " ");
    unsigned lines =
        count_line_ends(unit->code + invocation.start, invocation.end - invocation.start);
    while (lines--) text_add(&text, "\n");
    return text_string(&text);
}

// The pieces take many times the room of their text.
const char *expand_invocation(const Unit *unit, Range invocation) {
    Arena *scratch = new_arena();
    Arena *own = use_arena(scratch);
    const char *text = expansion_text(unit, invocation);
    use_arena(own);
    text = copy_string(text);
    free_arena(scratch);
    return text;
}
