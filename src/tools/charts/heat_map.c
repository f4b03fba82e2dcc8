#include "charts/scale.h"
#include "charts/svg.h"

#include <math.h>

enum {
    LEVELS = 7, /* heat0 to heat6 in chart.css. */
    NO_LEVEL = -1,
    LEFT = 84,
    TOP = 44,
    LARGEST_SIDE = 640,
    LARGEST_CELL = 64,
    CELL_WITH_TEXT = 58,
    KEY_ROOM = 170
};

typedef struct {
    FILE *out;
    const report_heat_chart *chart;
    scale levels;
    double cell;
} map;

static int level_at(const map *m, size_t row, size_t column)
{
    double value = m->chart->values[row * m->chart->size + column];
    return isfinite(value) ? (int)fmin(scale_position(&m->levels, value), LEVELS - 1) : NO_LEVEL;
}

static void fill(const map *m, int level, double x, double y, double width, double height)
{
    char style[32];
    snprintf(style, sizeof style, "cell heat%d", level);
    svg_rect(m->out, level == NO_LEVEL ? "shade" : style, x, y, width, height);
}

/* Neighbours of one level are one rectangle, which keeps a map of 256 by 256 small. */
static void draw_row(const map *m, size_t row)
{
    size_t size = m->chart->size;
    double y = TOP + (double)row * m->cell;
    for (size_t first = 0, end = 0; first < size; first = end) {
        int level = level_at(m, row, first);
        while (end < size && level_at(m, row, end) == level)
            end++;
        fill(m, level, LEFT + (double)first * m->cell, y, (double)(end - first) * m->cell, m->cell);
    }
    for (size_t column = 0; m->cell >= CELL_WITH_TEXT && column < size; column++)
        svg_text(m->out, level_at(m, row, column) > LEVELS / 2 ? "middle inverse" : "middle",
                 LEFT + ((double)column + 0.5) * m->cell, y + m->cell / 2, m->cell,
                 scale_value_text(&m->levels, m->chart->values[row * size + column]).text);
}

static void draw_names(const map *m)
{
    const report_heat_chart *chart = m->chart;
    size_t stride = 1;
    while ((double)stride * m->cell < 34)
        stride *= 2;
    for (size_t i = 0; i < chart->size; i += stride) {
        double middle = ((double)i + 0.5) * m->cell;
        svg_text(m->out, "note middle", LEFT + middle, TOP - 10, 34, chart->names[i]);
        svg_text(m->out, "note end", LEFT - 6, TOP + middle, 34, chart->names[i]);
    }
    svg_text(m->out, "note", LEFT, 12, SVG_NAME_ROOM, chart->column_label);
    fputs("<g transform=\"rotate(-90)\">", m->out);
    svg_text(m->out, "note end", -TOP, LEFT - 56, SVG_NAME_ROOM / 2.0, chart->row_label);
    svg_group_end(m->out);
}

static void draw_key(const map *m, double x)
{
    double step = (m->levels.max - m->levels.min) / LEVELS;
    for (int level = 0; level < LEVELS; level++) {
        char text[48];
        snprintf(text, sizeof text, "from %s",
                 scale_value_text(&m->levels, m->levels.min + level * step).text);
        double y = TOP + level * SVG_LINE;
        fill(m, level, x, y, SVG_LINE, SVG_LINE);
        svg_text(m->out, "note", x + 24, y + SVG_LINE / 2.0, KEY_ROOM - 48, text);
    }
}

void report_heat_map(FILE *out, const report_heat_chart *chart)
{
    if (chart->size == 0)
        return;
    scale_extent extent = {0};
    for (size_t i = 0; i < chart->size * chart->size; i++)
        scale_include(&extent, chart->values[i]);
    map m = {out, chart, .cell = fmin(LARGEST_CELL, LARGEST_SIDE / (double)chart->size)};
    /* Stretching a difference of a few percent over all the levels would paint noise. */
    m.levels = (scale){.nanoseconds = chart->nanoseconds,
                       .min = fmin(extent.least_positive, extent.most / 2),
                       .max = extent.most,
                       .to = LEVELS};
    double side = m.cell * (double)chart->size;
    svg_figure_begin(out, chart->title, NULL, "scroll");
    svg_begin(out, SVG_WIDTH, TOP + fmax(side, LEVELS * SVG_LINE) + 4, chart->title);
    for (size_t row = 0; row < chart->size; row++)
        draw_row(&m, row);
    draw_names(&m);
    draw_key(&m, LEFT + side + 24);
    svg_end(out);
    svg_figure_end(out);
}
