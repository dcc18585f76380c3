// Loops of calls whose iterations are divided among tasks, and memory that they read which is then
// overwritten or freed: by the code after the loop, or by the later iterations' calls.
//
// No call writes `keys`, which guards and arguments read. A call frees only its own subtree.
#include "grammar.h"
#include "programs.h"

static const Rule keys_rules[] = {
    RULE(2, 0, "", BINDS("declare", "unsigned keys[12];\n", "keys", "keys", "release", "")),
    RULE(1, 0, "",
         BINDS("declare", "struct {\nunsigned tag, keys[12];\n} own;\n", "keys", "own.keys",
               "release", "")),
    RULE(2, 0, "",
         BINDS("declare", "unsigned *keys = malloc(12 * sizeof *keys);\n", "keys", "keys",
               "release", "free(keys);\n")),
};

static const Rule header_rules[] = {
    RULE(3, 0, "for (int i = 0; i < 12; i++)"),
    RULE(1, 0, "for (int i = 11; i >= 0; i--)"),
    RULE(1, 0, "for (int i = 0, left = 12; left; left--, i++)"),
    RULE(1, 0, "for (int i = 0; i < 8 + (int)(${keys}[0] % 4u); i++)"),
};

#define CALL(key) "walk_$$(depth - 1, " key ", &out)"

static const Rule iteration_rules[] = {
    RULE(3, 0, "r = mix(r, " CALL("${keys}[i]") ");\n"),
    RULE(1, 0, "r += " CALL("${keys}[11 - i] + $k") ";\n"),
    RULE(2, 0, "if (${keys}[i] % 4u) r = mix(r, " CALL("(unsigned)i") ");\n"),
    RULE(1, 0, "const unsigned got = ${keys}[i];\nr = mix(r + got, " CALL("got") ");\n"),
    RULE(1, 0, "const unsigned got = spare;\nr = mix(r + got, " CALL("${keys}[i]") ");\n"),
};

static const Rule loop_rules[] = {RULE(1, 0, "${header} {\nunsigned out;\n${iteration}}\n")};

static const Rule fill_rules[] = {
    RULE(1, 0, "for (unsigned j = 0; j < 12; j++) ${keys}[j] = mix(key + $@, j) >> 8;\n"),
};

static const Rule overwrite_rules[] = {
    RULE(2, 0, "${fill|$k}"),
    RULE(1, 0, "memset(${keys}, 1, 12 * sizeof(unsigned));\n"),
    RULE(1, 0, "${keys}[$n] = ${keys}[11 - $n] = key;\n"),
};

#define LAST_CALL "r = mix(r, walk_$$(depth - 1, key + $k, &spare));\n"

static const Rule rounds_rules[] = {
    RULE(2, 0, "${fill|0u}${loop}${overwrite}${loop}${release}"),
    RULE(2, 0, "${fill|0u}${loop}${overwrite}" LAST_CALL "r += ${keys}[$n];\n${release}"),
    RULE(2, 0, "${fill|0u}${loop}${release}" LAST_CALL),
    RULE(2, 0, "for (unsigned round = 0; round < 2; round++) {\n${fill|round}${loop}}\n${release}"),
};

// Each makes the calls for the twigs from `t->first` on.
static const Rule siblings_rules[] = {
    RULE(1, 0, "for (twig_$$ *c = t->first, *next; c && (next = c->next, 1); c = next) ${prune|c}"),
    RULE(1, 0,
         "for (twig_$$ *c = t->first, *next = c->next; c; c = next, next = c ? c->next : 0) "
         "${prune|c}"),
    RULE(1, 0, "for (twig_$$ **at = t->all; *at; at++) ${prune|*at}"),
    RULE(1, 0, "for (int i = 0; i < t->count; i++) ${prune|t->all[i]}"),
};

static const Rule prune_rules[] = {
    RULE(2, 0, "r = mix(r, prune_$$($@));\n"),
    RULE(1, 0, "r += prune_$$($@);\n"),
};

static const Rule program_rules[] = {
    KIND_RULE(OVERWRITTEN_KEYS, 2, 0,
              "HB_PARALLEL static unsigned walk_$$(unsigned depth, unsigned key, unsigned *put) {\n"
              "*put = key + 1u;\nif (!depth) return key + linger(key);\n"
              "unsigned r = key, spare = key;\n${declare}${rounds}return r + spare;\n}\n\n"
              "static unsigned run_$$(item *n) {\n"
              "return walk_$$(n->size > 60 ? 2u : 1u, n->v, &n->w);\n}\n\n"),
    KIND_RULE(FREED_SIBLINGS, 1, 0,
              "typedef struct twig_$$ {\nstruct twig_$$ *next, *first, **all;\nint count;\n"
              "unsigned v;\n} twig_$$;\n\n"
              "static twig_$$ *grow_$$(int count, unsigned v) {\n"
              "twig_$$ *t = calloc(1, sizeof *t);\nt->v = v;\nt->count = count;\n"
              "if (count) t->all = calloc((size_t)count + 1, sizeof *t->all);\n"
              "for (int i = count; i--;) {\nv = mix(v, $k);\n"
              "t->all[i] = grow_$$(count > 2 && (v >> 8) % 6u == 0 ? 2 : 0, v);\n"
              "t->all[i]->next = t->first;\nt->first = t->all[i];\n}\nreturn t;\n}\n\n"
              "HB_PARALLEL static unsigned prune_$$(twig_$$ *t) {\nunsigned r = t->v;\n"
              "if (!t->first) {\nfree(t);\nreturn r;\n}\nr += linger(r);\n"
              "${siblings}free(t->all);\nfree(t);\nreturn r;\n}\n\n"
              "static unsigned run_$$(item *n) {\n"
              "return prune_$$(grow_$$(8 * n->size, n->v));\n}\n\n"),
};

static const Table divided_tables[] = {
    TABLE(keys),  TABLE(header),    TABLE(iteration), TABLE(loop),
    TABLE(fill),  TABLE(overwrite), TABLE(rounds),    TABLE(siblings),
    TABLE(prune), TABLE(program),   END_OF_TABLES,
};

void put_divided(unsigned seed) {
    static const Table *const tables[] = {divided_tables, NULL};
    Program program = {.seed = seed, .tables = tables};
    Scope scope = {.program = &program};
    label_with(DIVIDED_LOOP);
    settle(&scope, "keys");
    expand(&scope, "${program}");
}
