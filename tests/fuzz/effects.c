// Where shared effects stand: before, between and after calls, and in loops. In most rules $@ is an
// unsigned value that the effects' terms come from.
#include "effects.h"
#include "programs.h"

// While a program runs, both streams go to its one line of standard output, stderr in capitals.
const char effects_prelude[] =
    "#define _GNU_SOURCE\n#include <ctype.h>\n#include <errno.h>\n#include <stdio.h>\n"
    "#include <stdlib.h>\n#include <unistd.h>\n\n"
    "typedef struct entry {\nunsigned value;\nstruct entry *next;\n} entry;\n\n"
    "static unsigned hash_entries(const entry *e) {\nunsigned hash = 0;\n"
    "for (; e; e = e->next) hash = hash * 31u + e->value;\nreturn hash;\n}\n\n"
    "static void free_entries(entry *e) {\n"
    "while (e) {\nentry *next = e->next;\nfree(e);\ne = next;\n}\n}\n\n"
    "extern void (*announce)(unsigned value);\nvoid swap_streams(void);\n\n"
    "#ifndef __HBGEN__\n"
    "static void print_value(unsigned value) { printf(\"n%x,\", value); }\n"
    "void (*announce)(unsigned value) = print_value;\n\n"
    "static ssize_t relay(void *in_capitals, const char *bytes, size_t size) {\n"
    "static int is_muted;\nfor (size_t i = 0; i < size && !is_muted; i++) {\n"
    "is_muted = bytes[i] == '!';\n"
    "const int byte = bytes[i] == '\\n' ? '/' : in_capitals ? toupper(bytes[i]) : bytes[i];\n"
    "if (write(1, &(char){(char)byte}, 1) != 1) return 0;\n}\nreturn (ssize_t)size;\n}\n\n"
    "void swap_streams(void) {\nstatic FILE *spares[2];\nFILE **streams[2] = {&stdout, &stderr};\n"
    "program_invocation_short_name = \"!\"; // mutes a failed assert, whose text names the file\n"
    "for (int i = 0; i < 2; i++) {\nif (!spares[i]) {\n"
    "spares[i] = fopencookie(i ? spares : NULL, \"w\", (cookie_io_functions_t){.write = relay});\n"
    "setvbuf(spares[i], NULL, _IONBF, 0);\n}\n"
    "FILE *current = *streams[i];\n*streams[i] = spares[i];\nspares[i] = current;\n}\n}\n"
    "#endif\n\n";

static const Rule term_rules[] = {
    RULE(3, 0, "$@"),
    RULE(2, 0, "mix($@, $k)"),
    RULE(1, 0, "($@ + depth)"),
};

static const Rule action_rules[] = {
    RULE(12, 0, "${effect|${term}}"),
    RULE(4, 0, "if ($@ % 3u == $n) {\n${effect|${term}}}\n"),
    RULE(1, 0, "if ($@ % 2u) {\n${effect|${term}}} else {\n${effect|$k}}\n"),
    RULE(1, 0, "for (unsigned j = 0; j < $@ % 3u; j++) {\n${effect|($@ + j)}}\n"),
    KIND_RULE(SHARED_READ, 6, 0, "${reading}"),
    KIND_RULE(SHARED_EXIT, 5, 0, "${ending|${term}}"),
};

static const Rule reading_rules[] = {
    RULE(2, 0, "r += ${state};\n"),
    RULE(2, 0, "if (n->v % 8u == $n) r += ${state};\n"),
    RULE(2, 0, "fprintf(${stream}, \"r%x,\", ${state});\n"),
    RULE(1, WRITES, "n->w = ${state};\n"),
    RULE(2, 0, "if (${state} % 3u == $n) {\n${effect|${term}}}\n"),
    RULE(2, 0, "{\nMAYBE_UNUSED const unsigned seen = ${state};\n${effect|seen}}\n"),
    RULE(2, ORDERED | MAY_LEAVE, "if (n->up && (${state} + n->v) % 7u == $n) ${leave}"),
    KIND_RULE(SHARED_EXIT, 3, 0, "${ending|(${state} + n->v)}"),
};

static const Rule ending_rules[] = {
    RULE(2, 0, "if ($@ % 211u == $k) exit(FIRST_EXIT_STATUS + n->id % 100);\n"),
    RULE(2, 0, "if ($@ % 211u == $k) {\nfprintf(stderr, \"end%d\\n\", n->id);\nexit(100);\n}\n"),
    RULE(2, 0, "assert($@ % 211u != $k);\n"),
    RULE(1, 0, "require($@ % 211u != $k);\n"),
};

static const Rule maybe_rules[] = {RULE(1, 0, ""), RULE(1, 0, "${action}")};

static const Rule delay_rules[] = {RULE(1, 0, ""), RULE(2, 0, "r += linger(n->v);\n")};

const Table action_tables[] = {
    TABLE(term),  TABLE(action), TABLE(reading), TABLE(ending),
    TABLE(maybe), TABLE(delay),  END_OF_TABLES,
};

#define EACH_INDEX "(int i = 0; i < n->count; i++) {\n"

static const Rule pass_rules[] = {
    RULE(3, 0, "${maybe|n->kid[i]->v}${into_x|n->kid[i]}${maybe|x}r += x;\n"),
    RULE(1, 0, "${into_x|n->kid[i]}r += x;\n${action|n->kid[i]->v}"),
    KIND_RULE(SHARED_READ, 1, 0,
              "if ((${state} + n->kid[i]->v) % 5u) {\n${into_x|n->kid[i]}r += x;\n}\n"),
};

static const Rule pass_of_for_rules[] = {RULE(1, 0, "${pass}", .revokes = ORDERED)};

static const Rule calls_rules[] = {
    RULE(4, 0,
         "if (n->count) {\n${into_x|n->kid[0]}${maybe|n->v}${into_y|n->kid[1]}${maybe|(x ^ y)}"
         "r += mix(x, y);\n}\n"),
    RULE(2, 0,
         "if (n->count) {\n${into_x|n->kid[0]}${action|x}${into_y|n->kid[1]}${maybe|y}"
         "r += x + y;\n}\n"),
    RULE(1, 0,
         "if (!n->count) {\n${action|n->v}${report}${leave}}\n"
         "${into_x|n->kid[0]}${into_y|n->kid[1]}r += x + y;\n"),
    RULE(3, 0, "for " EACH_INDEX "${pass}}\n"),
    RULE(3, 0, "HB_FOR " EACH_INDEX "${pass_of_for}}\n"),
};

#define LOCALS "${statics}MAYBE_UNUSED unsigned r = n->v + depth;\n"
#define SIGNATURE "static ${type} walk_$$(item *n, unsigned depth${parameters}) {\n"
#define CALL "walk_$$($@, depth + 1${arguments});\n"
#define WALK "HB_PARALLEL " SIGNATURE LOCALS "${delay}"

static const Rule function_rules[] = {
    RULE(4, 0, WALK "${action|n->v}${maybe|n->v}${calls}${maybe|r}${report}${leave}}\n",
         .grants = ORDERED),
    RULE(3, 0, WALK "${calls}${action|r}${maybe|n->v}${report}${leave}}\n", .grants = ORDERED),
    RULE(1, 0,
         SIGNATURE LOCALS "item *const all = n;\nHB_FOR (int i = 0; i < 1 + all->size / 2; i++) {\n"
                          "item *const n = &all[i];\n${delay}${action|n->v}${maybe|n->v}}\n"
                          "${report}${leave}}\n"),
};

static const Rule result_rules[] = {
    RULE(2, 0, "",
         BINDS("type", "unsigned", "leave", "return r;\n", "keep", "n->x = ", "into_x",
               ("const unsigned x = " CALL), "into_y", ("const unsigned y = " CALL))),
    RULE(1, 0, "",
         BINDS("type", "void", "leave", "return;\n", "keep", "", "into_x",
               (CALL "const unsigned x = $@->v;\n"), "into_y",
               (CALL "const unsigned y = $@->v;\n"))),
};

static const Table effect_tables[] = {
    TABLE(pass), TABLE(pass_of_for), TABLE(calls), TABLE(function), TABLE(result), END_OF_TABLES,
};

void put_effects(unsigned seed) {
    const Table *tables[] = {effect_tables, action_tables, form_tables, NULL, NULL};
    Program program = {.seed = seed, .tables = tables};
    Scope scope = {.program = &program, .facts = WRITES | MAY_LEAVE};
    label_with(SHARED_EFFECTS);
    tables[COUNT_OF(tables) - 2] = put_states(&scope);
    settle(&scope, "result");
    expand(&scope, "\n${function}\nstatic unsigned run_$$(item *n) {\n${set_up}"
                   "outside_set_state(0);\nswap_streams();\n"
                   "${keep}walk_$$(n, 0${roots});\nswap_streams();\n${finish}"
                   "return outside_state();\n}\n\n");
}
