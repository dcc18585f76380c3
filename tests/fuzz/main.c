// Usage: hbgen-fuzz-generator SEED...
//        hbgen-fuzz-generator --kinds
// Writes one C file with an independent random program for each seed, to be linked with
// harness/harness.c. Or lists the kinds, each with the first seed of its own block.
#include "kinds.h"
#include "output.h"
#include "programs.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef LIST(unsigned) Seeds;

static bool parse_seed(const char *text, unsigned *seed) {
    char *end = NULL;
    const long value = strtol(text, &end, 10);
    *seed = (unsigned)value;
    return end != text && !*end && value >= 0 && value / SEEDS_IN_BLOCK < KIND_COUNT;
}

static void print_kinds(void) {
    for (Kind kind = TRAVERSAL; kind < KIND_COUNT; kind++)
        printf("%s %u\n", kind_name(kind), (unsigned)kind * SEEDS_IN_BLOCK);
}

static void print_programs(Seeds seeds) {
    bool has_effects = false, needs_headers = false;
    EACH (seed, seeds) has_effects |= has_shared_effects(seed);
    EACH (seed, seeds) needs_headers |= needs_library_headers(seed);
    if (has_effects) print_indented(effects_prelude);
    if (needs_headers) printf("#include <string.h>\n#define HAS_LIBRARY_HEADERS\n");
    printf("#include \"prelude.h\"\n\n");
    EACH (seed, seeds) print_indented(generate_program(seed));
    printf("const program programs[] = {\n");
    EACH (seed, seeds)
        printf("    {%u, .on_%s = run_%u},\n", seed, takes_nodes(seed) ? "nodes" : "items", seed);
    printf("};\nconst int program_count = %zu;\n", seeds.count);
}

static int usage(void) {
    (void)fputs("usage: hbgen-fuzz-generator SEED... | --kinds\n", stderr);
    return 2;
}

int main(int argc, char **argv) {
    if (argc < 2) return usage();
    if (argc == 2 && same(argv[1], "--kinds")) {
        print_kinds();
    } else {
        Seeds seeds = {0};
        for (int i = 1; i < argc; i++) {
            unsigned seed = 0;
            if (!parse_seed(argv[i], &seed)) return usage();
            PUSH(seeds, seed);
        }
        print_programs(seeds);
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
