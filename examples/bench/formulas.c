#include "formulas.h"

#include "support.h"

#include <stdbool.h>

enum { MOST_NUMBERS = 12 };

static void write_formula(FILE *text, uint64_t numbers, uint64_t *random);

static void write_operand(FILE *text, uint64_t numbers, uint64_t *random) {
    const bool is_bracketed = numbers > 1 && next_random(random) % 2 == 0;
    if (next_random(random) % 8 == 0) fputc('-', text);
    if (is_bracketed) fputc('(', text);
    write_formula(text, numbers, random);
    if (is_bracketed) fputc(')', text);
}

static void write_formula(FILE *text, uint64_t numbers, uint64_t *random) {
    if (numbers == 1) {
        fprintf(text, "%d", (int)(next_random(random) % 1000));
        return;
    }
    const uint64_t on_the_left = 1 + next_random(random) % (numbers - 1);
    write_operand(text, on_the_left, random);
    fprintf(text, " %c ", "+-*"[next_random(random) % 3]);
    write_operand(text, numbers - on_the_left, random);
}

char *build_formulas(int count) {
    char *formulas = NULL;
    size_t length = 0;
    FILE *text = open_memstream(&formulas, &length);
    if (text == NULL) fail("open_memstream");
    uint64_t random = 0;
    for (int i = 0; i < count; i++) {
        write_formula(text, 1 + next_random(&random) % MOST_NUMBERS, &random);
        fputc('\0', text);
    }
    close_file(text);
    return formulas;
}
