// How fast hbgen itself is, against clang parsing the same file.
#include "studies.h"
#include "table.h"

#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): only glibc declares it

enum { FUNCTIONS = 200, LARGER_BY = 10, LINES_PER_FUNCTION = 50 };

// Each ends a function that has a node `n` and a local `mixed`, in three lines.
static const char *const recursions[] = {
    "    long left = walk@(n->children[0], depth + 1);\n"
    "    long right = walk@(n->children[1], depth + 1);\n"
    "    return left * 31 + (right ^ mixed);\n",
    "    if (n->count > 0) mixed += walk@(n->children[0], depth);\n"
    "    if (n->count > 1) mixed += walk@(n->children[1], depth);\n"
    "    return mixed;\n",
    "    for (int i = 0; i < n->count; i++)\n"
    "        mixed = mixed * 3 + walk@(n->children[i], depth + i);\n"
    "    return mixed;\n",
};

static void write_function(FILE *file, int number) {
    enum { FIXED_LINES = 8, LINES_PER_STEP = 3 };
    fprintf(file,
            "HB_PARALLEL long walk%d(const node *n, int depth) {\n"
            "    if (n == NULL) return depth;\n"
            "    long mixed = n->value;\n",
            number);
    for (int step = 0; step < (LINES_PER_FUNCTION - FIXED_LINES) / LINES_PER_STEP; step++) {
        fprintf(file,
                "    const long step%d = mixed %% %d;\n"
                "    if (step%d > depth)\n"
                "        mixed += step%d * n->count;\n",
                step, number + step + 2, step, step);
    }
    for (const char *c = recursions[(size_t)number % LENGTH(recursions)]; *c != '\0'; c++) {
        if (*c == '@') {
            fprintf(file, "%d", number);
        } else {
            fputc(*c, file);
        }
    }
    fputs("}\n\n", file);
}

static void write_source(const char *path, int functions) {
    FILE *file = create_file(path);
    fputs("#include <hbgen.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
          "typedef struct node { long value; int count; struct node **children; } node;\n",
          file);
    for (int number = 0; number < functions; number++) write_function(file, number);
    close_file(file);
}

static double time_command(Session *session, char *const *command) {
    const double start = now();
    pid_t child = 0;
    int status = 0;
    if (posix_spawn(&child, command[0], NULL, NULL, command, environ) != 0 ||
        waitpid(child, &status, 0) < 0 || status != 0) {
        fprintf(stderr, "bench: %s failed\n", command[0]);
        session->failures++;
    }
    return now() - start;
}

static void add_file(Session *session, Table *table, int functions, int usual_rounds) {
    char source[] = OUTPUT_DIRECTORY "/translation-input.c";
    char output[] = OUTPUT_DIRECTORY "/translation-output.c";
    char *const hbgen[] = {HBGEN_PATH, source, "-o", output, NULL};
    char *const clang[] = {CLANG_PATH, "-fsyntax-only", "-I", HBGEN_HEADERS, source, NULL};
    progress("translation: %d functions", functions);
    write_source(source, functions);
    const int rounds = session->options->rounds ? session->options->rounds : usual_rounds;
    double hbgen_seconds[MAX_ROUNDS] = {0};
    double clang_seconds[MAX_ROUNDS] = {0};
    for (int round = 0; round < rounds; round++) {
        hbgen_seconds[round] = time_command(session, hbgen);
        if (*clang[0] != '\0') clang_seconds[round] = time_command(session, clang);
    }
    unlink(output);
    clear_progress();

    const double hbgen_time = median(hbgen_seconds, (size_t)rounds);
    const double clang_time = median(clang_seconds, (size_t)rounds); // 0 where CMake found no clang
    add_cell(table, "%d", functions * LINES_PER_FUNCTION);
    add_cell(table, "%d", functions);
    add_cell(table, "%s", clang_time > 0 ? label("%.2f", clang_time).text : "-");
    add_cell(table, "%.2f", hbgen_time);
    add_cell(table, "%s", clang_time > 0 ? label("%.1f", hbgen_time / clang_time).text : "-");
    end_row(table);
}

void study_translation(Session *session) {
    static const char *const header[] = {"Lines", "Annotated functions", "clang -fsyntax-only, s",
                                         "hbgen, s", "hbgen / clang"};
    const int functions = session->options->scale == SCALE_QUICK ? FUNCTIONS / 10 : FUNCTIONS;
    const int earlier_failures = session->failures;
    Table table = {0};
    add_cells(&table, header, LENGTH(header));
    end_row(&table);
    add_file(session, &table, functions, 3);
    add_file(session, &table, functions * LARGER_BY, 1);
    if (session->failures > earlier_failures) return;
    print_table(&table, "Translation", "hbgen's own time, and clang's to parse the same file.");
}
