// Macros, types, lengths and statements that depend on the compiler or on its -O level. The two
// branches give different answers, so the output has to take the branch that the plain build does.
#include "walk.h"

#define EITHER(first, second) "#if ${condition}\n" first "#else\n" second "#endif\n"

static const Rule condition_rules[] = {
    RULE(4, 0, "__GNUC__ >= 5"),
    RULE(1, 0, "__GNUC__ < 7"),
    RULE(3, 0, "defined(__OPTIMIZE__)"),
    RULE(1, 0, "!defined(__OPTIMIZE__)"),
    RULE(1, 0, "__has_builtin(__builtin_add_overflow)"),           // both compilers
    RULE(2, 0, "__has_builtin(__builtin_bitreverse32)"),           // only clang
    RULE(2, 0, "__has_builtin(__builtin_speculation_safe_value)"), // only gcc
};

static const Rule macro_definition_rules[] = {
    RULE(2, 0, EITHER("#define BLEND_$$(x) ((x) * 3u)\n", "#define BLEND_$$(x) ((x) + $k)\n")),
    RULE(1, 0,
         EITHER("#define STEP_$$ 2u\n",
                "#define STEP_$$ $k\n") "#define BLEND_$$(x) ((x) ^ STEP_$$)\n"),
    RULE(1, 0,
         EITHER("#define BLEND_$$(x) ({ unsigned s_; __builtin_add_overflow(x, ~0u / 2, &s_) ? 7u "
                ": s_; })\n",
                "#define BLEND_$$(x) (x)\n")),
};

static const Rule type_definition_rules[] = {
    RULE(2, 0, EITHER("typedef unsigned char chosen_$$;\n", "typedef unsigned short chosen_$$;\n")),
    RULE(1, 0, EITHER("typedef unsigned chosen_$$;\n", "typedef unsigned char chosen_$$;\n")),
    RULE(2, 0, EITHER("#define chosen_$$ unsigned short\n", "#define chosen_$$ unsigned\n")),
};

static const Rule length_definition_rules[] = {
    RULE(2, 0, EITHER("#define LENGTH_$$ 5\n", "#define LENGTH_$$ 2\n")),
    RULE(1, 0, EITHER("enum { LENGTH_$$ = 2 };\n", "enum { LENGTH_$$ = 6 };\n")),
};

static const Rule chosen_parameter_rules[] = {
    RULE(3, 0, ""),
    KIND_RULE(CHOSEN_TYPE, 1, 0, "", BINDS("a_type", "chosen_$$")),
};

// The rest stand around one visit.
static const Rule with_chosen_macro_rules[] = {
    RULE(3, RETURNS_VALUE, "${add|BLEND_$$(${call})}"),
    RULE(2, 0, "${visit}${add|BLEND_$$(${early})}"),
    RULE(1, 0, "if (BLEND_$$(${early}) % 8u) {\n${visit}}\n"),
    RULE(1, 0, "switch (a % 4u) {\ndefault:;\n${visit}ONWARD_$$;\ncase 1:\n${add|$k}}\n"),
};

static const Rule with_chosen_type_rules[] = {
    RULE(2, RETURNS_VALUE, "{\nconst chosen_$$ got$# = ${call};\n${add|got$#}}\n"),
    RULE(1, RETURNS_VALUE, "${add|(chosen_$$)${call}}"),
    RULE(2, 0,
         "{\nchosen_$$ kept$# = ${early};\n${visit}${add|kept$# + (unsigned)sizeof kept$#}}\n"),
    RULE(1, 0, "{\n__auto_type kept$# = (chosen_$$)${early};\n${visit}${add|kept$#}}\n"),
};

static const Rule with_chosen_length_rules[] = {
    RULE(2, 0,
         "{\nunsigned kept$#[LENGTH_$$] = {a, $k};\nkept$#[LENGTH_$$ - 1] += ${early};\n${visit}"
         "${add|hash_array(kept$#, (int)(sizeof kept$# / sizeof *kept$#))}}\n"),
    RULE(1, 0,
         "{\nchar kept$#[LENGTH_$$ * 2 + 1] = {1};\n${visit}"
         "${add|(unsigned)sizeof kept$# + (unsigned)kept$#[0]}}\n"),
    RULE(1, RETURNS_VALUE,
         "{\nunsigned got$#[LENGTH_$$] = {0};\ngot$#[a % LENGTH_$$] = ${call};\n"
         "${add|hash_array(got$#, LENGTH_$$)}}\n"),
};

static const Rule with_chosen_statement_rules[] = {
    RULE(3, 0, "${visit}" EITHER("${add|${early}}", "${add|$k}")),
    RULE(1, 0, "#if ${condition}\n${add|${early}}#endif\n${visit}"),
    RULE(2, 0,
         "{\n" EITHER("unsigned char kept$# = ${early};\n",
                      "unsigned kept$# = ${early};\n") "${visit}${add|kept$#}}\n"),
    RULE(1, 0,
         "{\n" EITHER(
             "unsigned kept$#[4] = {a};\n",
             "unsigned kept$#[2] = {a};\n") "${visit}"
                                            "${add|kept$#[0] + (unsigned)sizeof kept$#}}\n"),
    RULE(1, 0,
         EITHER("#define LOCAL_$$_$# 2u\n",
                "#define LOCAL_$$_$# $k\n") "${visit}${add|LOCAL_$$_$#}"),
};

static const Rule with_chosen_call_rules[] = {
    RULE(2, 0, EITHER("${visit}", "${visit}${add|$k}")),
};

void put_choices(const Scope *scope) {
    if (is_wanted(CHOSEN_MACRO)) {
        expand_one_of(scope, (Rules)RULES(macro_definition_rules));
        expand(scope, "#if __GNUC__ >= 7\n#define ONWARD_$$ __attribute__((fallthrough))\n"
                      "#else\n#define ONWARD_$$ ((void)0)\n#endif\n");
    }
    if (is_wanted(CHOSEN_TYPE)) expand_one_of(scope, (Rules)RULES(type_definition_rules));
    if (is_wanted(CHOSEN_LENGTH)) expand_one_of(scope, (Rules)RULES(length_definition_rules));
}

const Table choice_tables[] = {
    TABLE(condition),          TABLE(chosen_parameter),
    TABLE(with_chosen_macro),  TABLE(with_chosen_type),
    TABLE(with_chosen_length), TABLE(with_chosen_statement),
    TABLE(with_chosen_call),   END_OF_TABLES,
};
