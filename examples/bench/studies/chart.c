#include "chart.h"

#include <math.h>

enum {
    MARGIN = 20,
    NAME_WIDTH = 130,
    PANEL_WIDTH = 146,
    VALUE_WIDTH = 44, // kept free of bars, for the longest one's number
    ROW_HEIGHT = 20,
    BAR_HEIGHT = 13,
    ROWS_TOP = 112,
    NARROWEST = 700 // fits the heading
};

#define INK "#1f2328"
#define FAINT_INK "#656d76"

typedef struct {
    ColumnId column;
    const char *title, *subtitle, *colour;
} Panel;

static const Panel all_panels[] = {
    {COLUMN_HEARTBEAT, "hbgen", "no tuning", "#0969da"},
    {COLUMN_OPENMP_CUTOFF, "OpenMP tasks", "best cutoff", "#9aa4af"},
    {COLUMN_TBB_CUTOFF, "oneTBB", "best cutoff", "#9aa4af"},
    {COLUMN_LACE, "Lace", "no cutoff", "#9aa4af"},
    {COLUMN_OPENMP, "OpenMP tasks", "no cutoff", "#9aa4af"},
};

typedef struct {
    FILE *file;
    const Row *rows;
    size_t row_count;
    double pixels_per_unit;
} Chart;

static int row_top(size_t row) { return ROWS_TOP + (int)row * ROW_HEIGHT; }

static void draw_text(const Chart *chart, double x, double y, const char *style, const char *text) {
    fprintf(chart->file, "<text x='%.1f' y='%.1f' %s>", x, y, style);
    for (; *text != '\0'; text++) {
        if (*text == '<') {
            fputs("&lt;", chart->file);
        } else {
            fputc(*text, chart->file);
        }
    }
    fputs("</text>\n", chart->file);
}

static void draw_box(const Chart *chart, double x, double y, double width, double height,
                     const char *colour) {
    fprintf(chart->file, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>\n", x, y,
            width, height, colour);
}

static void draw_panel(const Chart *chart, const Panel *panel, double left) {
    const double one = chart->pixels_per_unit;
    const int bottom = row_top(chart->row_count);
    draw_text(chart, left, ROWS_TOP - 26, "font-size='13' font-weight='bold'", panel->title);
    draw_text(chart, left, ROWS_TOP - 10, "fill='" FAINT_INK "'", panel->subtitle);
    draw_box(chart, left - 1, ROWS_TOP, 1, bottom - ROWS_TOP, FAINT_INK);
    draw_text(chart, left + one, bottom + 15, "fill='" FAINT_INK "' text-anchor='middle'", "1");
    for (size_t i = 0; i < chart->row_count; i++) {
        const Row *row = &chart->rows[i];
        const Cell *cell = &row->cells[panel->column];
        const double speedup = warm_speedup(cell, row->baseline);
        const double top = row_top(i) + (ROW_HEIGHT - BAR_HEIGHT) / 2.0;
        if (speedup > 0) draw_box(chart, left, top, speedup * one, BAR_HEIGHT, panel->colour);
        draw_text(chart, left + fmax(speedup, 1) * one + 5, top + 11,
                  speedup >= 1 ? "" : "fill='" FAINT_INK "'",
                  describe_speedup(cell, row->baseline, speedup).text);
    }
    fprintf(chart->file, "<path d='M%.1f %dV%d' stroke='" INK "' stroke-dasharray='2 3'/>\n",
            left + one, ROWS_TOP, bottom + 2);
}

static void draw_names(const Chart *chart, int width) {
    for (size_t i = 0; i < chart->row_count; i++) {
        if (i % 2 == 0) {
            draw_box(chart, MARGIN, row_top(i), width - 2 * MARGIN, ROW_HEIGHT, "#f3f5f7");
        }
        draw_text(chart, MARGIN + 6, row_top(i) + 14.5, "",
                  workload_name(chart->rows[i].workload).text);
    }
}

bool was_run(const Row *rows, size_t count, ColumnId id) {
    for (size_t i = 0; i < count; i++) {
        if (rows[i].cells[id].outcome != OUTCOME_NOT_RUN) return true;
    }
    return false;
}

void write_chart(const char *path, const Row *rows, size_t count, int workers) {
    const Panel *panels[LENGTH(all_panels)];
    int panel_count = 0;
    double longest = 2;
    for (const Panel *panel = all_panels; panel < all_panels + LENGTH(all_panels); panel++) {
        if (!was_run(rows, count, panel->column)) continue;
        panels[panel_count++] = panel;
        for (const Row *row = rows; row < rows + count; row++) {
            longest = fmax(longest, warm_speedup(&row->cells[panel->column], row->baseline));
        }
    }
    const Chart chart = {create_file(path), rows, count, (PANEL_WIDTH - VALUE_WIDTH) / longest};
    const int width = (int)fmax(NARROWEST, 2 * MARGIN + NAME_WIDTH + panel_count * PANEL_WIDTH);
    const int height = row_top(count) + 32;
    fprintf(chart.file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='Helvetica, Arial, sans-serif' font-size='12' fill='" INK "'>\n",
            width, height, width, height);
    draw_box(&chart, 0, 0, width, height, "#fff");
    draw_text(&chart, MARGIN, 32, "font-size='17' font-weight='bold'",
              label("Speed-up on %d worker%s", workers, workers == 1 ? "" : "s").text);
    draw_text(&chart, MARGIN, 52, "fill='" FAINT_INK "'",
              "Over plain recursion at -O2; on chains, over a hand-written explicit stack. "
              "Longer is faster.");
    draw_names(&chart, width);
    for (int i = 0; i < panel_count; i++) {
        draw_panel(&chart, panels[i], MARGIN + NAME_WIDTH + i * PANEL_WIDTH);
    }
    fputs("</svg>\n", chart.file);
    close_file(chart.file);
}
