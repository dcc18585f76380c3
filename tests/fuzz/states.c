// Gives each piece of shared state a home, and a helper that updates it.
#include "effects.h"
#include "output.h"
#include "random.h"

enum { MAX_STATES = 3 };

typedef enum { GLOBAL, FUNCTION_STATIC, BEHIND_POINTER, IN_CONTEXT, HOME_COUNT } Home;
// The three functions that name a variable.
typedef enum { IN_WALK, IN_HELPER, IN_RUN } Place;

typedef struct {
    const Form *form;
    Home home;
    const char *name;
} State;

// What the states add to the program's functions.
typedef struct {
    Text parameters, arguments, statics, report, set_up, roots, finish;
    LIST(Rule) effects, reads;
} Parts;

static const char *const letters[MAX_VARIABLES] = {"a", "b", "c"};

static size_t variable_count(const State *state) {
    size_t count = 0;
    while (count < MAX_VARIABLES && state->form->variables[count].type) count++;
    return count;
}

static const char *name_of(const State *state, size_t i) {
    return format("%s_%s", letters[i], state->name);
}

static const char *lvalue(const State *state, size_t i, Place place) {
    if (state->home == IN_CONTEXT)
        return format("%s%s%s", state->name, place == IN_RUN ? "." : "->", name_of(state, i));
    const bool is_pointer = (state->home == BEHIND_POINTER && place != IN_RUN) ||
                            (state->home == FUNCTION_STATIC && place == IN_HELPER);
    const bool is_array = state->form->variables[i].brackets;
    return format(is_pointer && !is_array ? "(*%s)" : "%s", name_of(state, i));
}

static const char *const *names_in(const State *state, Place place) {
    Strings pairs = {0};
    for (size_t i = 0; i < variable_count(state); i++) {
        PUSH(pairs, letters[i]);
        PUSH(pairs, lvalue(state, i, place));
    }
    PUSH(pairs, NULL);
    return pairs.items;
}

static const char *text_in(const Scope *scope, const State *state, Place place, const char *text) {
    Scope inner = *scope;
    const Binding binding = {names_in(state, place), scope->bindings};
    inner.bindings = &binding;
    inner.argument = "term";
    const size_t start = output_length();
    expand(&inner, text);
    return take_output(start);
}

static const char *declarations(const State *state, const char *storage) {
    Text text = {0};
    for (size_t i = 0; i < variable_count(state); i++) {
        const Variable *variable = &state->form->variables[i];
        text_add(&text,
                 format("%s%s %s%s%s;\n", storage, variable->type, name_of(state, i),
                        variable->brackets ? variable->brackets : "",
                        state->home == IN_CONTEXT ? "" : format(" = %s", variable->initial)));
    }
    return text_string(&text);
}

// Like `arguments_in`, this puts a comma before each.
static const char *parameters(const State *state) {
    if (state->home == GLOBAL) return "";
    if (state->home == IN_CONTEXT)
        return format(", MAYBE_UNUSED struct %s *%s", state->name, state->name);
    Text text = {0};
    for (size_t i = 0; i < variable_count(state); i++) {
        text_add(&text, format(", MAYBE_UNUSED %s *%s", state->form->variables[i].type,
                               name_of(state, i)));
    }
    return text_string(&text);
}

static const char *arguments_in(const State *state, Place place) {
    if (state->home == GLOBAL) return "";
    if (state->home == IN_CONTEXT) return format(place == IN_RUN ? ", &%s" : ", %s", state->name);
    const bool owns = place == IN_RUN || state->home == FUNCTION_STATIC;
    Text text = {0};
    for (size_t i = 0; i < variable_count(state); i++) {
        const bool is_array = state->form->variables[i].brackets;
        text_add(&text, format(owns && !is_array ? ", &%s" : ", %s", name_of(state, i)));
    }
    return text_string(&text);
}

static void declare(const State *state, Parts *parts) {
    if (state->home == GLOBAL) {
        put("%s", declarations(state, chance(50) ? "static " : ""));
        return;
    }
    if (state->home == FUNCTION_STATIC) {
        text_add(&parts->statics, declarations(state, "static "));
        return;
    }
    if (state->home == IN_CONTEXT) {
        Strings initials = {0};
        for (size_t i = 0; i < variable_count(state); i++)
            PUSH(initials, state->form->variables[i].initial);
        put("struct %s {\n%s};\n", state->name, declarations(state, ""));
        text_add(&parts->set_up,
                 format("struct %s %s = {%s};\n", state->name, state->name, join(initials, ", ")));
    } else {
        text_add(&parts->set_up, declarations(state, ""));
    }
    text_add(&parts->parameters, parameters(state));
    text_add(&parts->arguments, arguments_in(state, IN_WALK));
    text_add(&parts->roots, arguments_in(state, IN_RUN));
}

static void add_updates(const Scope *scope, const State *state, Parts *parts) {
    static const char *const linkages[] = {"static ", "static inline ", ""};
    const Form *form = state->form;
    const Rule direct = {.weight = 2, .text = form->update, .binds = names_in(state, IN_WALK)};
    const bool has_helper = chance(50);
    if (!has_helper || chance(50)) PUSH(parts->effects, direct);
    if (!has_helper) return;
    const char *linkage = PICK(linkages);
    put("%svoid update_%s(MAYBE_UNUSED unsigned term%s) {\n%s}\n", linkage, state->name,
        parameters(state), text_in(scope, state, IN_HELPER, form->update));
    const Rule call = {.weight = 2,
                       .text =
                           format("update_%s($@%s);\n", state->name, arguments_in(state, IN_WALK))};
    PUSH(parts->effects, call);
}

static void add_reads(const Scope *scope, const State *state, Parts *parts) {
    const Form *form = state->form;
    if (form->read) {
        const Rule read = {.weight = 20, .text = form->read, .binds = names_in(state, IN_WALK)};
        PUSH(parts->reads, read);
    }
    const char *digest = form->digest ? form->digest : form->read;
    if (!digest) return;
    const char *print = format("printf(\"=%%x,\", %s);\n", digest);
    if (state->home == FUNCTION_STATIC) {
        text_add(&parts->report, format("if (!n->up) %s", text_in(scope, state, IN_WALK, print)));
        return;
    }
    text_add(&parts->finish, text_in(scope, state, IN_RUN, print));
    if (form->release && state->home != GLOBAL)
        text_add(&parts->finish, text_in(scope, state, IN_RUN, form->release));
}

const Table *put_states(Scope *scope) {
    Parts parts = {0};
    const Rule no_state = RULE(1, 0, "n->v");
    PUSH(parts.reads, no_state);
    for (size_t left = 1 + random_below(MAX_STATES); left; left--) {
        State state = {choose_form(), GLOBAL, format("s%zu_%u", left, scope->program->seed)};
        while (state.form->unfit_for & scope->facts) state.form = choose_form();
        if (variable_count(&state)) state.home = (Home)random_below(HOME_COUNT);
        label_with(state.form->kind);
        declare(&state, &parts);
        add_updates(scope, &state, &parts);
        add_reads(scope, &state, &parts);
    }
    scope->facts |= HAS_STATE;
    bind(scope, "parameters", text_string(&parts.parameters));
    bind(scope, "arguments", text_string(&parts.arguments));
    bind(scope, "statics", text_string(&parts.statics));
    bind(scope, "report", text_string(&parts.report));
    bind(scope, "set_up", text_string(&parts.set_up));
    bind(scope, "roots", text_string(&parts.roots));
    bind(scope, "finish", text_string(&parts.finish));
    const Table made[] = {
        {"effect", {parts.effects.items, parts.effects.count}},
        {"state", {parts.reads.items, parts.reads.count}},
        END_OF_TABLES,
    };
    LIST(Table) tables = {0};
    for (size_t i = 0; i < COUNT_OF(made); i++) PUSH(tables, made[i]);
    return tables.items;
}

const Table *put_states_or_none(Scope *scope) {
    if (chance(50)) return put_states(scope);
    bind_to_nothing(scope, "parameters arguments statics report set_up roots finish action");
    return NULL;
}
