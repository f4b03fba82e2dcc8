/* The charts that give each name a row of its own: bars, dots and shares. */
#include "charts/scale.h"
#include "charts/svg.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROW_HEIGHT = 20,
    BAR_HEIGHT = 12,
    VALUE_ROOM = 76, /* Right of the plot. */
    AXIS_ROOM = 42
};

typedef struct {
    FILE *out;
    const report_row_chart *chart;
    double left, right, top, bottom;
    scale x;
} frame;

static double row_middle(const frame *f, size_t row)
{
    return f->top + ((double)row + 0.5) * ROW_HEIGHT;
}

/* Opens the figure, with `heading_lines` free above the rows, and writes the names. */
static frame frame_begin(FILE *out, const report_row_chart *chart, size_t heading_lines,
                         double foot)
{
    double widest = 0;
    for (size_t i = 0; i < chart->row_count; i++)
        widest = fmax(widest, svg_text_width(chart->rows[i].name));
    frame f = {.out = out, .chart = chart, .right = SVG_WIDTH - VALUE_ROOM};
    f.left = fmin(fmax(widest, 20), SVG_NAME_ROOM) + 12;
    f.top = 4 + (double)heading_lines * SVG_LINE;
    f.bottom = f.top + (double)chart->row_count * ROW_HEIGHT;
    svg_figure_begin(out, chart->title, NULL, "scroll");
    svg_begin(out, SVG_WIDTH, f.bottom + foot, chart->title);
    for (size_t i = 0; i < chart->row_count; i++)
        svg_text(out, "name end", f.left - 10, row_middle(&f, i), SVG_NAME_ROOM,
                 chart->rows[i].name);
    return f;
}

static void frame_end(const frame *f)
{
    svg_end(f->out);
    svg_figure_end(f->out);
}

static void draw_axis(frame *f, scale_extent extent)
{
    const report_axis *axis = &f->chart->axis;
    f->x = scale_fit(axis, extent, f->left, f->right);
    for (size_t i = 0; i < f->x.tick_count; i++) {
        double x = scale_position(&f->x, f->x.ticks[i]);
        svg_line(f->out, "grid", x, f->top, x, f->bottom + 3);
        svg_text(f->out, "note middle", x, f->bottom + 13, 64,
                 scale_tick_text(&f->x, f->x.ticks[i]).text);
    }
    char *label =
        cli_format("%s%s", axis->label ? axis->label : "", f->x.logarithmic ? " (log scale)" : "");
    svg_text(f->out, "note middle", (f->left + f->right) / 2, f->bottom + 30, f->right - f->left,
             label);
    free(label);
}

/* Each rule's label has a line to itself, and points to the middle of the chart. */
static void draw_rules(const frame *f)
{
    for (size_t i = 0; i < f->chart->axis.rule_count; i++) {
        const report_rule *rule = &f->chart->axis.rules[i];
        if (!isfinite(rule->value))
            continue;
        double x = scale_position(&f->x, rule->value);
        double y = 2 + (double)i * SVG_LINE;
        bool leftwards = x > SVG_WIDTH / 2.0;
        svg_line(f->out, "rule", x, y, x, f->bottom);
        svg_text(f->out, leftwards ? "note halo end" : "note halo", x + (leftwards ? -5 : 5), y + 7,
                 SVG_WIDTH / 2.0 - 5, rule->label);
    }
}

static void draw_bar(const frame *f, const report_row *row, double y)
{
    double end = scale_position(&f->x, row->value);
    svg_series_begin(f->out, 0, row->hollow);
    if (isfinite(row->value))
        svg_rect(f->out, "bar", f->left, y - BAR_HEIGHT / 2.0, end - f->left, BAR_HEIGHT);
    if (row->low < row->high) {
        double low = scale_position(&f->x, row->low);
        end = scale_position(&f->x, row->high);
        fprintf(f->out, "<path class=\"whisker\" d=\"M%.1f %.1fv6m0-3H%.1fm0-3v6\"/>", low, y - 3,
                end);
    }
    svg_group_end(f->out);
    svg_text(f->out, "halo", end + 6, y, VALUE_ROOM - 6, scale_value_text(&f->x, row->value).text);
}

void report_bars(FILE *out, const report_row_chart *chart)
{
    if (chart->row_count == 0)
        return;
    scale_extent extent = {0};
    for (size_t i = 0; i < chart->row_count; i++) {
        scale_include(&extent, chart->rows[i].value);
        scale_include(&extent, fmax(chart->rows[i].value, chart->rows[i].high));
    }
    frame f = frame_begin(out, chart, chart->axis.rule_count, AXIS_ROOM);
    draw_axis(&f, extent);
    draw_rules(&f);
    for (size_t i = 0; i < chart->row_count; i++)
        draw_bar(&f, &chart->rows[i], row_middle(&f, i));
    frame_end(&f);
}

static void draw_part_names(const frame *f)
{
    double x = f->left;
    double y = f->top - SVG_LINE + 4;
    for (size_t part = 0; f->chart->part_names && f->chart->part_names[part]; part++) {
        svg_series_begin(f->out, part, false);
        svg_marker(f->out, part, x + 4, y);
        svg_group_end(f->out);
        svg_text(f->out, "name halo", x + 13, y, SVG_NAME_ROOM, f->chart->part_names[part]);
        x += svg_text_width(f->chart->part_names[part]) + 30;
    }
}

static void draw_dots(const frame *f, const report_row *row, double y)
{
    svg_line(f->out, "grid", f->left, y, f->right, y);
    for (size_t part = row->part_count; part-- > 0;) {
        if (!isfinite(row->parts[part]))
            continue;
        double x = scale_position(&f->x, row->parts[part]);
        if (part > 0 && isfinite(row->parts[part - 1]))
            svg_line(f->out, "leader", scale_position(&f->x, row->parts[part - 1]), y, x, y);
        svg_tip_begin(f->out, "%s", scale_value_text(&f->x, row->parts[part]).text);
        svg_series_begin(f->out, part, row->hollow);
        svg_marker(f->out, part, x, y);
        svg_group_end(f->out);
        svg_group_end(f->out);
    }
}

void report_dots(FILE *out, const report_row_chart *chart)
{
    if (chart->row_count == 0)
        return;
    scale_extent extent = {0};
    for (size_t i = 0; i < chart->row_count; i++)
        for (size_t part = 0; part < chart->rows[i].part_count; part++)
            scale_include(&extent, chart->rows[i].parts[part]);
    frame f = frame_begin(out, chart, chart->axis.rule_count + 1, AXIS_ROOM);
    draw_axis(&f, extent);
    draw_rules(&f);
    draw_part_names(&f);
    for (size_t i = 0; i < chart->row_count; i++)
        draw_dots(&f, &chart->rows[i], row_middle(&f, i));
    frame_end(&f);
}

/* Every other part is dark on a light strip. One path keeps a thousand parts small. */
static void draw_shares(const frame *f, const report_row *row, double y)
{
    double total = 0;
    for (size_t part = 0; part < row->part_count; part++)
        total += fmax(row->parts[part], 0);
    svg_text(f->out, "name", f->right + 8, y, VALUE_ROOM - 8, report_number(row->value).text);
    if (!(total > 0 && isfinite(total)))
        return;
    svg_rect(f->out, "heat2", f->left, y - BAR_HEIGHT / 2.0, f->right - f->left, BAR_HEIGHT);
    fprintf(f->out, "<path class=\"share\" d=\"M%.1f %.1f", f->left, y);
    double x = f->left;
    for (size_t part = 0; part < row->part_count; part++) {
        x += fmax(row->parts[part], 0) / total * (f->right - f->left);
        if (part % 2)
            fprintf(f->out, "M%.1f %.0f", x, y);
        else
            fprintf(f->out, "H%.1f", x);
    }
    fputs("\"/>\n", f->out);
}

void report_shares(FILE *out, const report_row_chart *chart)
{
    if (chart->row_count == 0)
        return;
    frame f = frame_begin(out, chart, 0, SVG_LINE + 6);
    for (size_t i = 0; i < chart->row_count; i++)
        draw_shares(&f, &chart->rows[i], row_middle(&f, i));
    svg_text(out, "note", f.left, f.bottom + 11, SVG_WIDTH - f.left, chart->axis.label);
    frame_end(&f);
}
