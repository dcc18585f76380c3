// The forms of shared state, and the statements that update each.
#include "effects.h"
#include "random.h"

static const Rule count_rules[] = {
    RULE(3, 0, "${a}++;\n"),
    RULE(1, 0, "--${a};\n"),
    RULE(3, 0, "${a} += $@ % 100u;\n"),
    RULE(1, 0, "${a} = ${a} + $@ % 9u;\n"),
    RULE(1, 0, "${a} -= $@ % 2u;\n"),
};

// One operator would fold. Two that do not commute must keep their order.
static const Rule any_operator_rules[] = {
    RULE(3, 0, "${a} += $@;\n"),       RULE(2, 0, "${a} ^= $@;\n"),
    RULE(1, 0, "${a} *= $@ | 1u;\n"),  RULE(1, 0, "${a} |= $@ & 0x111u;\n"),
    RULE(1, 0, "${a} &= $@ | ~6u;\n"), RULE(1, 0, "${a} = mix(${a}, $@);\n"),
    RULE(1, 0, "${a} = $@;\n"),
};

static const Rule maximum_rules[] = {
    RULE(2, 0, "if ($@ > ${a}) ${a} = $@;\n"),
    RULE(1, 0, "${a} = ${a} < $@ ? $@ : ${a};\n"),
};

static const Rule minimum_rules[] = {
    RULE(2, 0, "if ((int)$@ < ${a}) ${a} = (int)$@;\n"),
    RULE(1, 0, "${a} = ${a} <= (int)$@ ? ${a} : (int)$@;\n"),
};

static const Rule histogram_rules[] = {
    RULE(4, 0, "${a}[$@ % 8u]++;\n"),
    RULE(2, 0, "${a}[$@ / 8u % 8u] += $@;\n"),
    RULE(1, 0, "${a}[$n] ^= $@;\n"),
    RULE(1, 0, "if ($@ > ${a}[$@ % 8u]) ${a}[$@ % 8u] = $@;\n"),
};

static const Rule real_rules[] = {
    RULE(4, 0, "${a} += $@ / 7.0;\n"),
    RULE(1, 0, "${a} -= 1.0f / (float)($@ % 97u + 1u);\n"),
    RULE(1, 0, "${a} += $@;\n"),
    RULE(1, 0, "${a} = ${a} * 0.75 + $@;\n"),
};

// Few values, so that ties are common.
static const Rule best_rules[] = {
    RULE(2, 0, "if ($@ % 32u > ${a}) {\n${a} = $@ % 32u;\n${b} = $@;\n}\n"),
    RULE(2, 0, "if ($@ % 16u >= ${a}) {\n${b} = $@;\n${a} = $@ % 16u;\n}\n"),
    RULE(1, 0,
         "if ($@ % 32u > ${a}) {\n${a} = $@ % 32u;\n${b} = 1;\n"
         "} else if ($@ % 32u == ${a}) {\n${b}++;\n}\n"),
};

// The array has room for every update that five inputs can make.
static const Rule array_rules[] = {
    RULE(3, 0, "${a}[${b}++] = $@;\n"),
    RULE(2, 0, "${a}[${b}] = $@;\n${b}++;\n"),
    RULE(1, 0, "if (${b} < 150) ${a}[${b}++] = $@;\n"),
};

static const Rule vector_rules[] = {
    RULE(2, 0,
         "if (${b} == ${c}) {\n${c} = ${c} ? 2 * ${c} : 2;\n"
         "${a} = realloc(${a}, (size_t)${c} * sizeof(unsigned));\n}\n${a}[${b}++] = $@;\n"),
    RULE(1, 0,
         "if (${b} >= ${c}) {\n"
         "unsigned *grown = realloc(${a}, (size_t)(${c} + 5) * sizeof *grown);\n"
         "if (!grown) abort();\n${a} = grown;\n${c} += 5;\n}\n${a}[${b}] = $@;\n${b} += 1;\n"),
};

#define NEW_ENTRY "{\nentry *e = malloc(sizeof *e);\ne->value = $@;\n"

static const Rule stack_rules[] = {
    RULE(1, 0, NEW_ENTRY "e->next = ${a};\n${a} = e;\n}\n"),
};

static const Rule queue_rules[] = {
    RULE(1, 0, NEW_ENTRY "e->next = 0;\nif (${b}) ${b}->next = e;\nelse ${a} = e;\n${b} = e;\n}\n"),
};

static const Rule stream_rules[] = {RULE(1, 0, "stdout"), RULE(1, 0, "stderr")};

static const Rule print_rules[] = {
    RULE(4, 0, "printf(\"p%x,\", $@);\n"),
    RULE(3, 0, "fprintf(${stream}, \"f%*u:%.2f%s\\n\", $n, $@ % 50u, $@ / 3.0, \"s\");\n"),
    RULE(1, 0, "putchar('a' + (int)($@ % 26u));\n"),
    RULE(1, 0, "fputc('a' + (int)($@ % 26u), ${stream});\n"),
    RULE(1, 0, "puts($@ % 2u ? \"odd\" : \"even\");\n"),
    RULE(1, 0, "fputs($@ % 2u ? \"odd\" : \"\", $@ % 3u ? stdout : stderr);\nfflush(stdout);\n"),
    RULE(3, 0,
         "{\nchar text[16];\nsnprintf(text, sizeof text, \"b%x,\", $@);\n${print_text}"
         "text[0] = 'c';\n${print_text}}\n"),
};

static const Rule print_text_rules[] = {
    RULE(1, 0, "fputs(text, ${stream});\n"),
    RULE(1, 0, "printf(\"%.4s\", text);\n"),
    RULE(1, 0, "fwrite(text, 1, 3, ${stream});\n"),
};

static const Rule callback_rules[] = {
    RULE(3, 0, "HB_ORDERED outside_kernel(&${a}, $@);\n"),
    RULE(1, 0, "HB_ORDERED outside_apply(stir, &${a}, $@);\n"),
    RULE(2, 0, "HB_ORDERED announce($@);\n"),
    RULE(1, 0, "HB_ORDERED if (outside_state() % 3u != $n) outside_set_state($@);\n"),
    RULE(1, 0, "HB_ORDERED {\nannounce(outside_state());\noutside_set_state($@);\n}\n"),
};

const Table form_tables[] = {
    TABLE(count),     TABLE(any_operator), TABLE(maximum),  TABLE(minimum),
    TABLE(histogram), TABLE(real),         TABLE(best),     TABLE(array),
    TABLE(vector),    TABLE(stack),        TABLE(queue),    TABLE(stream),
    TABLE(print),     TABLE(print_text),   TABLE(callback), END_OF_TABLES,
};

#define SCALAR(type, initial) {type, initial, NULL}
#define NUMBER(label, type, initial, statements)                                                   \
    {label, {SCALAR(type, initial)}, statements, .read = "(unsigned)${a}"}
#define OF_ELEMENTS .read = "(${b} ? ${a}[${b} - 1] : 0u)", .digest = "hash_array(${a}, ${b})"
#define OF_ENTRIES                                                                                 \
    .read = "(${a} ? ${a}->value : 0u)", .digest = "hash_entries(${a})",                           \
    .release = "free_entries(${a});\n", .unfit_for = ABANDONS

static const Form forms[] = {
    NUMBER(SHARED_TOTAL, "long", "0", "${count}"),
    NUMBER(SHARED_TOTAL, "unsigned char", "7", "${count}"),
    NUMBER(SHARED_TOTAL, "unsigned", "1", "${a} += $@;\n"),
    NUMBER(SHARED_TOTAL, "unsigned long", "5", "${a} ^= $@;\n"),
    NUMBER(SHARED_TOTAL, "unsigned", "3", "${any_operator}"),
    NUMBER(SHARED_TOTAL, "unsigned", "9", "${maximum}"),
    NUMBER(SHARED_TOTAL, "int", "900000", "${minimum}"),
    {SHARED_HISTOGRAM,
     {{"unsigned", "{0}", "[8]"}},
     "${histogram}",
     .read = "${a}[$n]",
     .digest = "hash_array(${a}, 8)"},
    {SHARED_REAL, {SCALAR("double", "0.1")}, "${real}", .read = "bits(${a})"},
    {SHARED_REAL, {SCALAR("float", "0.5f")}, "${real}", .read = "bits(${a})"},
    {SHARED_BEST,
     {SCALAR("unsigned", "0"), SCALAR("unsigned", "0")},
     "${best}",
     .read = "${a}",
     .digest = "mix(${a}, ${b})"},
    {SHARED_APPEND, {{"unsigned", "{0}", "[8192]"}, SCALAR("int", "0")}, "${array}", OF_ELEMENTS},
    {SHARED_APPEND,
     {SCALAR("unsigned *", "0"), SCALAR("int", "0"), SCALAR("int", "0")},
     "${vector}",
     OF_ELEMENTS,
     .release = "free(${a});\n"},
    {SHARED_APPEND, {SCALAR("entry *", "0")}, "${stack}", OF_ENTRIES},
    {SHARED_APPEND, {SCALAR("entry *", "0"), SCALAR("entry *", "0")}, "${queue}", OF_ENTRIES},
    {SHARED_OUTPUT, .update = "${print}"},
    {ORDERED_CALLBACK, {SCALAR("unsigned", "1")}, "${callback}", .digest = "${a}"},
};

// The kind comes first, so that one with many forms does not crowd out the others.
const Form *choose_form(void) {
    LIST(Kind) kinds = {0};
    for (Kind kind = SHARED_TOTAL; kind <= ORDERED_CALLBACK; kind++)
        if (is_wanted(kind)) PUSH(kinds, kind);
    if (!kinds.count) return &PICK(forms);
    const Kind kind = kinds.items[random_below(kinds.count)];
    for (;;) {
        const Form *form = &PICK(forms);
        if (form->kind == kind) return form;
    }
}
