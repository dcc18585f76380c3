// An HB_FOR over two arrays, which may be one. Iteration `i` touches only element `i` of each, and
// accumulates into locals.
#include "programs.h"
#include "walk.h"

#define INTO_SUMMARY "locals", "summary s = {0, $k};\n", "result", "s.count + s.hash"
#define INTO_SCALAR "locals", "unsigned sum = $k;\n", "result", "sum"

static const Rule accumulator_rules[] = {
    RULE(2, 0, "", BINDS(INTO_SCALAR, "accumulate", "if ($@ > sum) sum = $@;\n")),
    RULE(6, 0, "", BINDS(INTO_SCALAR, "accumulate", "if (sum % 2u) sum += $@;\nelse sum++;\n")),
    RULE(2, 0, "", BINDS(INTO_SCALAR, "accumulate", "sum += $@;\n")),
    RULE(3, 0, "", BINDS(INTO_SCALAR, "accumulate", "sum = mix(sum, $@);\n")),
    RULE(3, 0, "",
         BINDS("locals", "double sum = 0.1;\n", "result", "bits(sum)", "accumulate",
               "sum += $@ / 7.0;\n")),
    KIND_RULE(FOR_OUTSIDE, 40, 0, "",
              BINDS(INTO_SUMMARY, "accumulate", "outside_summarise(&s, $@);\n")),
    KIND_RULE(FOR_OUTSIDE, 40, 0, "", BINDS(INTO_SCALAR, "accumulate", "${outside_accumulation}")),
    KIND_RULE(FOR_HELPER, 30, 0, "", BINDS(INTO_SUMMARY, "accumulate", "summarise(&s, $@);\n")),
    KIND_RULE(FOR_HELPER, 50, 0, "", BINDS(INTO_SCALAR, "accumulate", "${helped_accumulation}")),
    KIND_RULE(FOR_HELPER, 20, 0, "",
              BINDS("locals", "unsigned sum = $k, *const alias = ${alias_of|&sum};\n", "result",
                    "sum", "accumulate", "stir(alias, $@);\n")),
    KIND_RULE(FOR_NEIGHBOURS, 99, 0, "",
              BINDS("locals", "unsigned bins[MAX_ITEMS + 2] = {0};\n", "result",
                    "hash_array(bins, MAX_ITEMS + 2)", "accumulate", "${into_bins}")),
};

static const Rule alias_of_rules[] = {
    RULE(2, 0, "$@"),
    RULE(1, 0, "unchanged($@)"),
    RULE(1, 0, "through_union($@)"),
    RULE(1, 0, "from_bits((word)$@)"),
};

static const Rule outside_accumulation_rules[] = {
    RULE(3, 0, "outside_stir(&sum, $@);\n"),
    RULE(1, 0, "outside_kernel(&sum, $@);\n"),
    RULE(1, 0, "outside_stir_at((word)&sum, $@);\n"),
    RULE(1, 0, "stir(outside_pointer(&sum), $@);\n"),
};

static const Rule helped_accumulation_rules[] = {
    RULE(3, 0, "stir(${alias_of|&sum}, $@);\n"),
    RULE(1, 0, "store_on_leaving(&sum, sum * 3u + $@);\n"),
    RULE(1, 0, "sum = mix(load(&sum), $@);\n"),
};

static const Rule into_bins_rules[] = {
    RULE(3, 0, "bins[i] = bins[i] * 3u + $@;\nbins[i + 1] = bins[i + 1] * 5u + $k;\n"),
    RULE(2, 0, "bins[i + 1] += bins[i] + $@;\n"),
    RULE(2, 0, "bins[i] += $@;\nbins[i + 2] ^= ${early};\n"),
    RULE(1, 0, "stir(&bins[i / 2], $@);\n"),
    RULE(1, 0, "stir(&bins[i], $@);\nstir(bins + i + 1, $k);\n"),
    RULE(1, 0, "bins[$@ % 4u] += ${early};\n"),
    RULE(1, 0, "bins[i] += $@;\n"),
};

#define BODY "${delay}${body}}\n"

static const Rule loop_rules[] = {
    RULE(6, 0, "HB_FOR (int i = 0; i < size; i++) {\n" BODY),
    RULE(1, 0, "HB_FOR (int i = size - 1; i >= 0; i--) {\n" BODY),
    RULE(1, 0, "HB_FOR (long i = 1; i < size; i += 2) {\n" BODY),
    RULE(1, 0,
         "HB_FOR (unsigned *at = out; at < out + size; at++) {\nconst long i = at - out;\n" BODY),
    RULE(1, 0,
         "HB_FOR (int row = 0; row < size; row += 8) {\n"
         "HB_FOR (int i = row; i < row + 8 && i < size; i++) {\n" BODY "}\n"),
    // These have no count, and are walked.
    RULE(2, 0,
         "void *links[MAX_ITEMS + 1] = {0};\n"
         "for (int k = 0; k < size; k++) links[k] = &links[k + 1];\n"
         "HB_FOR (void **at = links; *at; at = *at) {\nconst long i = at - links;\n" BODY),
    RULE(2, 0,
         "int i, left;\nHB_FOR (i = 0, left = size; left > 0; left -= 2, i += 2) {\n" BODY
         "total += (unsigned)(i - left);\n"),
    RULE(1, 0,
         "int i, next = 0;\nHB_FOR (i = 0; (next = i + 1 + i % 3) <= size; i = next) {\n" BODY
         "total += (unsigned)next;\n"),
    RULE(1, 0,
         "HB_FOR (int row = 0, end = 8; row < size; row = end, end += 8) {\n"
         "HB_FOR (int i = row; i < end && i < size; i++) {\n" BODY "}\n"),
};

static const Rule delay_rules[] = {RULE(1, 0, ""), RULE(1, 0, "total += linger((unsigned)i);\n")};

static const Rule body_rules[] = {
    RULE(3, 0, "${gather}"),
    RULE(3, 0, "${accumulate|${read|in[i]}}${write|out[i]}"),
    RULE(4, 0, "${gather}${update}"),
    RULE(2, 0, "${update}${gather}"),
    RULE(1, 0, "${gather}${update}${add|${read|${array}[i]}}"),
    RULE(1, 0, "${gather}if (${read|${array}[i]} % 4u == 0) continue;\n${update}"),
    RULE(1, 0, "if (${often}) {\n${update}}\n${gather}"),
};

static const Rule gather_rules[] = {
    RULE(4, 0, "${accumulate|${read|${array}[i]}}"),
    RULE(1, 0, "{\nconst unsigned x$# = ${read|${array}[i]};\n${accumulate|x$#}}\n"),
    RULE(1, 0, "${accumulate|${early}}"),
};

static const Rule update_rules[] = {
    RULE(2, 0, "${write|${array}[i]}"),
    RULE(1, 0, "out[i] = in[i] * 2u + $k;\n"),
};

static const Rule setting_rules[] = {
    RULE(1, 0, "static unsigned table_$$[MAX_ITEMS];\n\n", .grants = ABSOLUTE | DISGUISES,
         BINDS("own", "(unsigned)i", "add", "total += $@;\n")),
};

static const Table sweep_tables[] = {
    TABLE(accumulator),
    TABLE(alias_of),
    TABLE(outside_accumulation),
    TABLE(helped_accumulation),
    TABLE(into_bins),
    TABLE(loop),
    TABLE(delay),
    TABLE(body),
    TABLE(gather),
    TABLE(update),
    TABLE(setting),
    END_OF_TABLES,
};

void put_sweep(unsigned seed) {
    static const Table *const tables[] = {sweep_tables, access_tables, NULL};
    Program program = {.seed = seed, .tables = tables};
    Scope scope = {.program = &program};
    settle(&scope, "setting");
    settle(&scope, "accumulator");
    expand(&scope, "static unsigned sweep_$$(unsigned *out, unsigned *in, int size, unsigned a) {\n"
                   "unsigned total = a;\n${locals}${loop}"
                   "return mix(total + out[0] + in[0], ${result});\n}\n\n"
                   "static unsigned run_$$(item *n) {\nfill_cells(table_$$, $k);\n"
                   "const unsigned result = sweep_$$(${arrays}, n->size, n->v);\n"
                   "return mix(result, hash_array(table_$$, MAX_ITEMS));\n}\n\n");
}
