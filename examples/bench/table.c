#include "table.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>

void add_cell(Table *table, const char *format, ...) {
    assert(table->rows < MAX_TABLE_ROWS && table->columns < MAX_TABLE_COLUMNS);
    Label *cell = &table->cells[table->rows][table->columns++];
    va_list values;
    va_start(values, format);
    vsnprintf(cell->text, sizeof cell->text, format, values);
    va_end(values);
}

void add_cells(Table *table, const char *const *texts, size_t count) {
    for (size_t i = 0; i < count; i++) add_cell(table, "%s", texts[i]);
}

void end_row(Table *table) {
    table->rows++;
    table->columns = 0;
}

static int width_of(const Table *table, size_t column) {
    size_t width = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const size_t length = strlen(table->cells[row][column].text);
        if (length > width) width = length;
    }
    return (int)width;
}

// The first column is aligned left, and the others right.
static void print_row(const Table *table, size_t row) {
    for (size_t i = 0; i < MAX_TABLE_COLUMNS && width_of(table, i) > 0; i++) {
        printf("| %*s ", (i == 0 ? -1 : 1) * width_of(table, i), table->cells[row][i].text);
    }
    puts("|");
}

static void print_rule(const Table *table) {
    for (size_t i = 0; i < MAX_TABLE_COLUMNS && width_of(table, i) > 0; i++) {
        putchar('|');
        for (int dash = 0; dash <= width_of(table, i); dash++) putchar('-');
        putchar(i == 0 ? '-' : ':');
    }
    puts("|");
}

void print_table(const Table *table, const char *title, const char *caption) {
    if (table->rows < 2) return;
    printf("### %s\n\n%s\n\n", title, caption);
    print_row(table, 0);
    print_rule(table);
    for (size_t row = 1; row < table->rows; row++) print_row(table, row);
    putchar('\n');
}
