// Chooses rules and fills in their placeholders, strictly left to right.
#include "grammar.h"
#include "output.h"
#include "random.h"
#include "support/arena.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NESTING = 3 };

bool holds(const Scope *scope, Facts facts) {
    Facts known = scope->facts;
    if (scope->nesting < MAX_NESTING) known |= SHALLOW;
    if (known & (PRESENT | ACCEPTS_NULL)) known |= CALLABLE;
    return (known & facts) == facts;
}

Scope with_targets(const Scope *scope, size_t from, size_t to) {
    Scope part = *scope;
    part.target_count = to - from;
    part.facts = (part.facts | NO_RANGE) & ~(Facts)(HAS_CHILD | PRESENT);
    for (size_t i = 0; i < part.target_count; i++) {
        part.targets[i] = scope->targets[from + i];
        if (part.targets[i].is_range) part.facts &= ~(Facts)NO_RANGE;
    }
    if (part.target_count == 1 && holds(&part, NO_RANGE)) {
        const bool by_macro = holds(scope, MACROS) && chance(30);
        part.facts |= HAS_CHILD;
        part.index = format("%zu", part.targets[0].first);
        part.child = format(by_macro ? "KID(%s)" : "n->kid[%s]", part.index);
    }
    return part;
}

static Scope half(const Scope *scope, bool second) {
    const size_t middle = (scope->target_count + scope->name_number % 2) / 2;
    return second ? with_targets(scope, middle, scope->target_count)
                  : with_targets(scope, 0, middle);
}

static void put_work(const Scope *scope) {
    for (size_t percent = 45; chance(percent); percent /= 2)
        expand_one_of(scope, work_between_calls);
}

static void expand_traversal_placeholder(const Scope *scope, char letter) {
    const Result *result = scope->function->result;
    Scope part;
    switch (letter) {
    case 's': put("%zu", scope->targets[0].first); break;
    case 'u': put("%s", scope->up); break;
    case 'L': put("%s", scope->label); break;
    case 'y': put("%s", result->name); break;
    case '<': put("%s", result->to_unsigned[0]); break;
    case '>': put("%s", result->to_unsigned[1]); break;
    case '[': put("%s", result->from_unsigned[0]); break;
    case ']': put("%s", result->from_unsigned[1]); break;
    case 't': expand_one_of(scope, early_terms); break;
    case 'T': expand_one_of(scope, late_terms); break;
    case 'e': expand_one_of(scope, early_values); break;
    case 'l': expand_one_of(scope, late_values); break;
    case 'a': expand_one_of(scope, steering_values); break;
    case 'g': expand_one_of(scope, guards); break;
    case 'j': expand_one_of(scope, rare_conditions); break;
    case 'w': put_work(scope); break;
    case 'W': expand_one_of(scope, work_between_calls); break;
    case 'R': put_return(scope, "$l"); break;
    case 'C': put_any_call(scope); break;
    case 'S': put_call(scope, scope->function, NULL); break;
    case 'v': put_call_as_value(scope); break;
    // Visits to all of the scope's children, then to each half: as statements, and as a value.
    case 'V': put_visits(scope); break;
    case '1':
    case '2':
        part = half(scope, letter == '2');
        put_visits(&part);
        break;
    case 'x': put_visits_as_value(scope); break;
    case 'X':
    case 'Y':
        part = half(scope, letter == 'Y');
        put_visits_as_value(&part);
        break;
    default: abort();
    }
}

static void expand_placeholder(const Scope *scope, char letter) {
    switch (letter) {
    case '#': put("%u", scope->name_number); break;
    case '$': put("%u", scope->program->seed); break;
    case '@': put("%s", scope->argument); break;
    case 'k': put("%zuu", 3 + random_below(60)); break;
    case 'n': put("%zu", random_below(3)); break;
    case 'c': put("%s", scope->child); break;
    case 'i': put("%s", scope->index); break;
    default: expand_traversal_placeholder(scope, letter);
    }
}

static const char *expanded(const Scope *scope, const char *text) {
    const size_t start = output_length();
    expand(scope, text);
    return take_output(start);
}

static const char *bound_text(const Scope *scope, const char *name) {
    for (const Binding *binding = scope->bindings; binding; binding = binding->outer) {
        for (const char *const *pair = binding->pairs; *pair; pair += 2)
            if (same(pair[0], name)) return pair[1];
    }
    return NULL;
}

static Rules table_named(const Scope *scope, const char *name) {
    for (const Table *const *tables = scope->program->tables; *tables; tables++) {
        for (const Table *table = *tables; table->name; table++)
            if (same(table->name, name)) return table->rules;
    }
    (void)fprintf(stderr, "seed %u: nothing is named %s\n", scope->program->seed, name);
    abort();
}

// Expands the `name}` or `name|argument}` at `text`, and returns its closing brace.
static const char *expand_name(const Scope *scope, const char *text) {
    const size_t length = strcspn(text, "|}");
    const char *end = text + length;
    for (int open = 1; *end != '}' || --open; end++) open += *end == '{';
    Scope inner = *scope;
    if (text[length] == '|') {
        const char *argument = text + length + 1;
        inner.argument = expanded(scope, copy_bytes(argument, (size_t)(end - argument)));
    }
    const char *name = copy_bytes(text, length);
    const char *bound = bound_text(scope, name);
    if (bound) {
        expand(&inner, bound);
    } else {
        expand_one_of(&inner, table_named(scope, name));
    }
    return end;
}

void expand(const Scope *scope, const char *text) {
    for (; *text; text++) {
        if (*text != '$') {
            put_character(*text);
        } else if (*++text == '{') {
            text = expand_name(scope, text + 1);
        } else {
            expand_placeholder(scope, *text);
        }
    }
}

static bool allows(const Scope *scope, const Rule *rule) {
    return holds(scope, rule->needs) && (rule->kind == ANY_KIND || is_wanted(rule->kind));
}

// Returns the scope inside the rule.
static Scope apply(const Scope *scope, const Rule *rule) {
    Scope inner = *scope;
    inner.facts = (inner.facts & ~rule->revokes) | rule->grants;
    if (rule->kind != ANY_KIND) label_with(rule->kind);
    if (rule->needs & SHALLOW) inner.nesting++;
    if (strstr(rule->text, "$#")) inner.name_number = ++scope->program->names_used;
    if (rule->binds) {
        Binding *binding = NEW(Binding);
        *binding = (Binding){rule->binds, scope->bindings};
        inner.bindings = binding;
    }
    if (rule->up) inner.up = expanded(&inner, rule->up);
    if (rule->label) inner.label = expanded(&inner, rule->label);
    if (rule->child) {
        inner.child = expanded(&inner, rule->child);
        inner.index = expanded(&inner, rule->index);
        inner.facts |= HAS_CHILD | NO_RANGE;
    }
    expand(&inner, rule->text);
    return inner;
}

static const Rule *choose(const Scope *scope, Rules rules) {
    const Rule *chosen = NULL;
    size_t weight_so_far = 0;
    for (const Rule *rule = rules.rules; rule < rules.rules + rules.count; rule++) {
        if (!allows(scope, rule)) continue;
        weight_so_far += rule->weight;
        if (random_below(weight_so_far) < rule->weight) chosen = rule;
    }
    if (!chosen) abort(); // every table has a rule for each place that uses it
    return chosen;
}

void expand_one_of(const Scope *scope, Rules rules) { apply(scope, choose(scope, rules)); }

void settle(Scope *scope, const char *table) {
    *scope = apply(scope, choose(scope, table_named(scope, table)));
}

void bind(Scope *scope, const char *name, const char *text) {
    Strings pair = {0};
    PUSH(pair, name);
    PUSH(pair, text);
    PUSH(pair, NULL);
    Binding *binding = NEW(Binding);
    *binding = (Binding){pair.items, scope->bindings};
    scope->bindings = binding;
}

void bind_to_nothing(Scope *scope, const char *names) {
    while (*names) {
        const size_t length = strcspn(names, " ");
        bind(scope, copy_bytes(names, length), "");
        names += length + (names[length] == ' ');
    }
}

void expand_all_of(const Scope *scope, Rules rules) {
    for (const Rule *rule = rules.rules; rule < rules.rules + rules.count; rule++) {
        if (allows(scope, rule)) apply(scope, rule);
    }
}
