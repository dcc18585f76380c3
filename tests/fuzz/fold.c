// Integer folds in the spellings that hbgen turns into accumulation, about half of them with one
// flaw that makes accumulation wrong.
//
// Signed folds cannot overflow: their terms are small, and they never multiply or use a result
// twice.
#include "kinds.h"
#include "output.h"
#include "programs.h"
#include "random.h"
#include "support/text.h"

typedef enum { ADD, AND, OR, XOR, MINIMUM, MAXIMUM, MULTIPLY, OPERATOR_COUNT } Operator;

typedef enum {
    NO_FLAW,
    NARROWED_RESULT,
    NARROW_VARIABLE,
    THROUGH_DOUBLE,
    NEGATED_RESULT,
    OTHER_OPERATOR,
    SATURATED,
    DROPPED,
    READS_WRITTEN,
    STORES_SUBTOTAL,
    DOUBLED_RESULT,
    FLAW_COUNT
} Flaw;

typedef struct {
    const char *name;
    bool wraps; // so any arithmetic on it is defined
} Type;

typedef struct {
    const char *name, *callee;
    Type type;
    Operator combiner;
    Flaw flaw;
    bool accepts_null;
    bool counts_down; // recurses on `depth`, as fib does, and not on the tree
} Fold;

static const char *const symbols[OPERATOR_COUNT] = {"+", "&", "|", "^", "<", ">", "*"};

static bool is_selection(Operator combiner) { return combiner == MINIMUM || combiner == MAXIMUM; }

static Operator choose_operator(Type type) {
    return chance(30) ? ADD : (Operator)random_below(type.wraps ? OPERATOR_COUNT : MULTIPLY);
}

static const char *combined(Operator combiner, const char *a, const char *b) {
    if (!is_selection(combiner)) return format("(%s %s %s)", a, symbols[combiner], b);
    return format("%s(%s, %s)", combiner == MINIMUM ? "smaller" : "larger", a, b);
}

// Chosen so that the fold does not soon settle on all zeros or all ones.
static const char *own_term(const Fold *fold) {
    const char *value = chance(60) ? "(n->v + (unsigned)depth)" : "n->v";
    const char *type = fold->type.name;
    switch (fold->combiner) {
    case MULTIPLY: return format("(%s)(%s | 1u)", type, value);
    case AND: return format("(%s)~(%s %% 16u ? 0 : 1 << n->v / 16u %% 20u)", type, value);
    case OR: return format("(%s)(%s %% 16u ? 0 : 1 << n->v / 16u %% 20u)", type, value);
    default: break;
    }
    if (fold->type.wraps) return format("(%s)%s", type, value);
    return format("(%s)((int)(%s %% 201u) - 100)", type, value);
}

static const char *call(const Fold *fold, const char *child) {
    const size_t step = 1 + random_below(2);
    const char *text = fold->counts_down
                           ? format("%s(n, depth - %zu)", fold->callee, step)
                           : format("%s(%s, depth + %zu)", fold->callee, child, step - 1);
    if (chance(40)) return text;
    const char *type = fold->type.name;
    switch (fold->flaw) {
    case NARROWED_RESULT: return format("(%s)(signed char)%s", type, text);
    case THROUGH_DOUBLE: return format("(%s)(long)((double)(short)%s + 0.5)", type, text);
    case NEGATED_RESULT: return format("(%s)(1 - %s)", type, text);
    case DOUBLED_RESULT: return fold->type.wraps ? format("(2 * %s)", text) : text;
    default: return text;
    }
}

static Operator next_operator(const Fold *fold) {
    return fold->flaw == OTHER_OPERATOR && chance(40) ? choose_operator(fold->type)
                                                      : fold->combiner;
}

static void put_update(const Fold *fold, const char *value) {
    const Operator combiner = next_operator(fold);
    const char *symbol = symbols[combiner];
    if (chance(20)) {
        put("total = %s;\n", combined(combiner, value, "total"));
    } else if (!is_selection(combiner)) {
        put("total %s= %s;\n", symbol, value);
    } else {
        put("{\nconst %s part = %s;\n", fold->type.name, value);
        put(chance(50) ? "if (part %s total) total = part;\n}\n"
                       : "total = part %s= total ? part : total;\n}\n",
            symbol);
    }
}

static void put_guarded_update(const Fold *fold, const char *child) {
    const bool tests_child = !fold->accepts_null || chance(20);
    const bool is_guarded = tests_child || chance(15);
    if (is_guarded) put("if (%s) {\n", tests_child ? child : "(n->v + (unsigned)depth) % 9u");
    put_update(fold, call(fold, child));
    if (is_guarded) put("}\n");
}

static void put_updates(const Fold *fold) {
    switch (random_below(fold->counts_down ? 2 : 5)) {
    case 0:
        put("for (int side = 0; side < 2; side++) {\n");
        put_guarded_update(fold, "n->kid[side]");
        break;
    case 2:
        put("%s (int i = 0; i < n->count; i++) {\n", chance(70) ? "for" : "HB_FOR");
        put_update(fold, call(fold, "n->kid[i]"));
        break;
    case 3:
        put("for (node *c = n->kid[0]; c; c = c->next) {\n");
        put_update(fold, call(fold, "c"));
        break;
    default:
        put_guarded_update(fold, "n->kid[0]");
        put_guarded_update(fold, "n->kid[1]");
        if (!fold->counts_down && chance(30)) put_guarded_update(fold, "n->kid[2]");
        return;
    }
    put("}\n");
}

// The node's own term and two results, in any order and grouping.
static const char *expression(const Fold *fold, const char *left, const char *right) {
    const char *terms[3];
    const size_t own = random_below(3);
    terms[own] = own_term(fold);
    terms[own == 0 ? 1 : 0] = left;
    terms[own == 2 ? 1 : 2] = right;
    const Operator inner = next_operator(fold);
    if (chance(50)) return combined(fold->combiner, combined(inner, terms[0], terms[1]), terms[2]);
    return combined(fold->combiner, terms[0], combined(inner, terms[1], terms[2]));
}

static void put_ending(const Fold *fold) {
    switch (fold->flaw) {
    case SATURATED: put("if (total > 90) total = 90;\n"); break;
    case DROPPED: put("if (n->v %% 8u == 0) return 1;\n"); break;
    case READS_WRITTEN: put_update(fold, "(int)(peek(n->kid[1]) % 100u)"); break;
    case STORES_SUBTOTAL: put("n->w = (unsigned)total;\n"); break;
    default: break;
    }
    put("return total;\n");
}

static void put_body(const Fold *fold) {
    const char *type = fold->type.name;
    const char *variable_type = fold->flaw == NARROW_VARIABLE ? "unsigned char" : type;
    if (fold->accepts_null) {
        static const char *const bases[] = {"0", "0", "1", "depth", "-1"};
        const char *base = fold->combiner == MULTIPLY ? "depth | 1" : PICK(bases);
        put("if (%s) return (%s)(%s);\n", fold->counts_down ? "depth < 1" : "!n", type, base);
    }
    if (fold->flaw == READS_WRITTEN) put("n->w += n->v;\n");
    if (!fold->accepts_null || chance(45)) {
        put("%s total = %s;\n", variable_type, own_term(fold));
        put_updates(fold);
        put_ending(fold);
        return;
    }
    const char *left = call(fold, "n->kid[0]");
    const char *right = call(fold, "n->kid[1]");
    if (chance(40)) {
        put("%s left = %s;\nconst %s right = %s;\n", variable_type, left, type, right);
        left = "left";
        right = "right";
    }
    if (fold->flaw < SATURATED) {
        put("return %s;\n", expression(fold, left, right));
    } else {
        put("%s total = %s;\n", type, expression(fold, left, right));
        put_ending(fold);
    }
}

// Overloads `smaller` and `larger` for this program's type.
static void put_selections(const char *type, unsigned seed) {
    static const char *const names[] = {"smaller", "larger"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        put("MAYBE_UNUSED static %s %s_%u(%s a, %s b) { return a %s b ? a : b; }\n", type, names[i],
            seed, type, type, symbols[MINIMUM + i]);
        put("#undef %s\n#define %s %s_%u\n", names[i], names[i], names[i], seed);
    }
}

void put_fold(unsigned seed) {
    static const Type types[] = {
        {"unsigned", true},       {"unsigned", true}, {"unsigned long", true},
        {"int", false},           {"int", false},     {"long", false},
        {"unsigned char", false}, {"short", false},   {"_Bool", false},
    };
    label_with(FOLD);
    Fold fold = {.name = format("fold_%u", seed), .type = PICK(types)};
    fold.combiner = choose_operator(fold.type);
    fold.flaw = chance(45) ? NO_FLAW : (Flaw)random_below(FLAW_COUNT);
    fold.counts_down = fold.flaw != READS_WRITTEN && fold.flaw != STORES_SUBTOTAL && chance(12);
    fold.accepts_null = fold.counts_down || chance(75);
    const bool is_mutual = chance(12);
    fold.callee = is_mutual ? format("partner_%u", seed) : fold.name;

    const char *type = fold.type.name;
    put_selections(type, seed);
    if (is_mutual) put("static %s %s(node *n, int depth);\n", type, fold.callee);
    put("\n%s static %s %s(node *n, int depth) {\n", chance(85) ? "HB_PARALLEL" : "HB_ITERATIVE",
        type, fold.name);
    put_body(&fold);
    put("}\n\n");
    if (is_mutual) {
        Fold partner = fold;
        partner.name = fold.callee;
        partner.callee = fold.name;
        if (chance(40)) partner.combiner = choose_operator(fold.type);
        put("static %s %s(node *n, int depth) {\n", type, partner.name);
        put_body(&partner);
        put("}\n\n");
    }
    put("static unsigned run_%u(node *n) { return halves((unsigned long)%s(n, 6)); }\n\n", seed,
        fold.name);
}
