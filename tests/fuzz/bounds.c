// A search's bound: its type, direction and home, how it prunes, and how a leaf improves on it.
#include "search.h"

// ${toll|term} is a small cost, so that ties are common.
#define WITH_BOUND(type, origin, toll)                                                             \
    "", .grants = BOUNDED,                                                                         \
        BINDS("cost_type", type, "origin", origin, "toll", toll, "bounds",                         \
              "HB_BOUND(${record});\n", "cost_parameter", ", ${cost_type} cost${bound_parameter}", \
              "cost_argument",                                                                     \
              ", (${cost_type})(cost ${worsen} ${toll|${fare} % 3u})${bound_argument}",            \
              "first_cost", ", ${origin}${bound_argument}", "reset_bound",                         \
              "${record} = ${origin} ${worsen} 400;\n", "check_bound",                             \
              "printf(\"best=%.17g:%x,\", (double)${record}, ${witness});\n", "maybe", "", "mark", \
              "key")
#define WHOLE(type, origin) WITH_BOUND(type, origin, "(${cost_type})($@)")
#define REAL(type, origin, divisor) WITH_BOUND(type, origin, ("(${cost_type})($@) / " divisor))

static const Rule bound_rules[] = {
    RULE(18, 0, "", .grants = UNBOUNDED),
    KIND_RULE(INTEGER_BOUND, 2, 0, WHOLE("int", "(0 ${improve} 9)")),
    KIND_RULE(INTEGER_BOUND, 1, 0, WHOLE("long long", "(1LL << 32)")),
    KIND_RULE(INTEGER_BOUND, 1, 0, WHOLE("unsigned", "0x80000004u")),
    KIND_RULE(INTEGER_BOUND, 1, 0, WHOLE("unsigned short", "500")),
    KIND_RULE(REAL_BOUND, 2, 0, REAL("double", "(0.0 ${improve} 4)", "2")),
    KIND_RULE(REAL_BOUND, 1, 0, REAL("double", "0.1", "3")),
    KIND_RULE(REAL_BOUND, 1, 0, REAL("float", "(0.5f ${improve} 3)", "3")),
};

static const Rule direction_rules[] = {
    RULE(1, 0, "", BINDS("better", "<", "worse", ">", "worsen", "+", "improve", "-")),
    RULE(1, 0, "", BINDS("better", ">", "worse", "<", "worsen", "-", "improve", "+")),
};

// A tie goes to the first leaf, or with ${or_ties} to the last.
static const Rule ties_rules[] = {
    RULE(3, 0, "", BINDS("or_ties", "", "hopeless", "$@ ${worse}= ${record}")),
    RULE(1, 0, "", .grants = VISITS_TIES,
         BINDS("or_ties", "", "hopeless", "$@ ${worse} ${record}")),
    RULE(2, 0, "", BINDS("or_ties", "=", "hopeless", "${record} ${better} $@")),
};

static const Rule bound_home_rules[] = {
    RULE(1, UNBOUNDED, ""),
    RULE(3, BOUNDED, "static ${cost_type} best_$$;\nstatic unsigned witness_$$;\n",
         BINDS("record", "best_$$", "witness", "witness_$$")),
    RULE(1, BOUNDED, "static struct {\nunsigned witness;\n${cost_type} cost;\n} best_$$;\n",
         BINDS("record", "best_$$.cost", "witness", "best_$$.witness")),
    RULE(1, BOUNDED, "static unsigned witness_$$;\n",
         BINDS("record", "*best", "witness", "witness_$$", "bound_parameter",
               ", ${cost_type} *best", "bound_argument", ", best", "make_bound",
               "${cost_type} record, *best = &record;\n")),
    RULE(2, BOUNDED, "struct best_$$ {\nunsigned witness;\n${cost_type} cost;\n};\n",
         BINDS("record", "best->cost", "witness", "best->witness", "bound_parameter",
               ", struct best_$$ *best", "bound_argument", ", best", "make_bound",
               "struct best_$$ record = {0}, *best = &record;\n")),
};

static const Rule bound_helpers_rules[] = {
    RULE(3, 0, ""),
    RULE(1, BOUNDED,
         "static int is_hopeless_$$(${cost_type} cost${bound_parameter}) {\n"
         "return ${hopeless|cost};\n}\n",
         BINDS("is_hopeless", "is_hopeless_$$(cost${bound_argument})")),
    RULE(1, BOUNDED,
         "static void offer_$$(${cost_type} score, unsigned key${bound_parameter}) {\n"
         "if (${improves}) {\n${record} = score;\n${witness} = key;\n}\n}\n",
         BINDS("offer", "offer_$$(score, key${bound_argument});\n")),
};

static const Rule is_hopeless_rules[] = {RULE(1, 0, "${hopeless|cost}")};

static const Rule fare_rules[] = {RULE(3, 0, "${choice}"), RULE(1, 0, "(${choice} + ${look})")};

static const Rule prune_rules[] = {
    RULE(1, 0, ""),
    RULE(4, BOUNDED, "if (${is_hopeless}) {\n${leave}}\n"),
};

static const Rule improves_rules[] = {
    RULE(3, 0, "score ${better}${or_ties} ${record}"),
    RULE(1, 0, "${record} ${worse}${or_ties} score"),
    RULE(1, 0, "key % 8u && score ${better}${or_ties} ${record}"),
};

static const Rule testimony_rules[] = {
    RULE(3, 0, "${witness} = key;\n"),
    RULE(2, 0, "${witness} = ${look};\n${solution}"),
    RULE(1, 0, "printf(\"i%.17g,\", (double)${record});\n"),
    RULE(3, HAS_STATE, "${action|key}"),
};

static const Rule offer_rules[] = {
    RULE(1, 0, "if (${improves}) ${record} = score;\n"),
    RULE(4, 0, "if (${improves}) {\n${record} = score;\n${testimony}}\n"),
    RULE(2, 0, "if (${improves}) {\n${testimony}${record} = score;\n}\n"),
    RULE(6, VISITS_TIES,
         "if (score ${better} ${record}) {\n${record} = score;\n${witness} = 1;\n"
         "} else if (score == ${record}) {\n${witness}++;\n}\n"),
};

static const Rule scoring_rules[] = {
    RULE(
        1, 0,
        "const ${cost_type} score = (${cost_type})(cost ${worsen} ${toll|mix(key, ${look}) % 24u});"
        "\n${offer}"),
};

const Table bound_tables[] = {
    TABLE(bound),       TABLE(direction), TABLE(ties),   TABLE(bound_home), TABLE(bound_helpers),
    TABLE(is_hopeless), TABLE(fare),      TABLE(prune),  TABLE(improves),   TABLE(testimony),
    TABLE(offer),       TABLE(scoring),   END_OF_TABLES,
};
