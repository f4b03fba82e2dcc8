#include "charts/plot.h"

#include "charts/svg.h"

#include <math.h>
#include <stdlib.h>

/* Keeps the outermost markers clear of the frame. */
#define INSET 12
/* More faint lines than this are a grey wash, and every panel would repeat them. */
#define MOST_FAINT_LINES 64

static bool is_drawn(const report_point *point)
{
    return isfinite(point->y) && isfinite(point->x) && point->x > 0;
}

static bool has_spread(const report_point *point)
{
    return point->low < point->high;
}

const report_point *plot_last_point(const report_series *series)
{
    for (size_t i = series->count; i > 0; i--)
        if (is_drawn(&series->points[i - 1]))
            return &series->points[i - 1];
    return NULL;
}

static int compare_values(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

plot plot_make(FILE *out, const report_line_chart *chart, plot_box box)
{
    plot p = {.out = out, .chart = chart, .box = box};
    size_t points = 0;
    for (size_t i = 0; i < chart->series_count; i++)
        points += chart->series[i].count;
    p.x_values = cli_alloc(points, sizeof *p.x_values);
    scale_extent extent = {0};
    for (size_t i = 0; i < chart->series_count; i++)
        for (size_t j = 0; j < chart->series[i].count; j++) {
            const report_point *point = &chart->series[i].points[j];
            if (!is_drawn(point))
                continue;
            p.x_values[p.x_count++] = point->x;
            scale_include(&extent, point->y);
            scale_include(&extent, has_spread(point) ? point->high : NAN);
        }
    qsort(p.x_values, p.x_count, sizeof *p.x_values, compare_values);
    p.y = scale_fit(&chart->y, extent, box.bottom, box.top);
    p.x = (scale){.logarithmic = true, .from = box.left + INSET, .to = box.right - INSET};
    p.x.min = p.x_count ? p.x_values[0] : 1;
    p.x.max = p.x_count ? p.x_values[p.x_count - 1] : 1;
    return p;
}

void plot_free(plot *p)
{
    free(p->x_values);
}

static void draw_shade(const plot *p)
{
    double after = p->chart->shade_after;
    if (!(after > 0 && after < p->x.max))
        return;
    double left = after < p->x.min ? p->box.left : scale_position(&p->x, after);
    double width = p->box.right - left;
    svg_rect(p->out, "shade", left, p->box.top, width, p->box.bottom - p->box.top);
    svg_text(p->out, "note end", p->box.right, p->box.top - 9, (p->box.right - p->box.left) / 2,
             p->chart->shade_label);
}

static void draw_x_axis(const plot *p)
{
    double free_from = 0;
    for (size_t i = 0; i < p->x_count; i++) {
        char label[32];
        snprintf(label, sizeof label, "%g", p->x_values[i]);
        double x = scale_position(&p->x, p->x_values[i]);
        double half = svg_text_width(label) / 2 + 2;
        if (x - half < free_from)
            continue;
        free_from = x + half;
        svg_line(p->out, "axis", x, p->box.bottom, x, p->box.bottom + 4);
        svg_text(p->out, "note middle", x, p->box.bottom + 13, INFINITY, label);
    }
    svg_line(p->out, "axis", p->box.left, p->box.bottom, p->box.right, p->box.bottom);
    svg_text(p->out, "note middle", (p->box.left + p->box.right) / 2, p->box.bottom + 29,
             p->box.right - p->box.left, p->chart->x_label);
}

static void draw_y_axis(const plot *p)
{
    for (size_t i = 0; i < p->y.tick_count; i++) {
        double y = scale_position(&p->y, p->y.ticks[i]);
        svg_line(p->out, "grid", p->box.left, y, p->box.right, y);
        svg_text(p->out, "note end", p->box.left - 6, y, p->box.left - 6,
                 scale_tick_text(&p->y, p->y.ticks[i]).text);
    }
    for (size_t i = 0; i < p->chart->y.rule_count; i++) {
        const report_rule *rule = &p->chart->y.rules[i];
        if (!isfinite(rule->value))
            continue;
        double y = scale_position(&p->y, rule->value);
        svg_line(p->out, "rule", p->box.left, y, p->box.right, y);
        svg_text(p->out, "note halo end", p->box.right - 4, y + 9, p->box.right - p->box.left,
                 rule->label);
    }
}

static void write_vertex(const plot *p, bool first, double x, double y)
{
    fprintf(p->out, "%c%.1f %.1f", first ? 'M' : 'L', scale_position(&p->x, x),
            scale_position(&p->y, y));
}

/* A point that is left out breaks the line, which must not suggest a value there. */
static void draw_curve(const plot *p, const report_series *series, const char *style)
{
    fprintf(p->out, "<path class=\"%s\" d=\"", style);
    const report_point *points = series->points;
    for (size_t i = 0; i < series->count; i++)
        if (is_drawn(&points[i]))
            write_vertex(p, i == 0 || !is_drawn(&points[i - 1]), points[i].x, points[i].y);
    fputs("\"/>", p->out);
}

static void draw_points(const plot *p, const report_series *series, size_t slot)
{
    for (size_t i = 0; i < series->count; i++) {
        const report_point *point = &series->points[i];
        if (!is_drawn(point))
            continue;
        double x = scale_position(&p->x, point->x);
        svg_tip_begin(p->out, "%.80s at %g: %s", series->name ? series->name : "", point->x,
                      scale_value_text(&p->y, point->y).text);
        if (has_spread(point))
            svg_line(p->out, "spread", x, scale_position(&p->y, point->low), x,
                     scale_position(&p->y, point->high));
        svg_marker(p->out, slot, x, scale_position(&p->y, point->y));
        svg_group_end(p->out);
    }
}

static bool is_in_panel(const report_panel *panel, size_t series)
{
    for (size_t slot = 0; slot < panel->count; slot++)
        if (panel->series[slot] == series)
            return true;
    return false;
}

void plot_draw(const plot *p, const report_panel *panel)
{
    const report_line_chart *chart = p->chart;
    draw_shade(p);
    draw_y_axis(p);
    draw_x_axis(p);
    for (size_t i = 0; chart->series_count <= MOST_FAINT_LINES && i < chart->series_count; i++)
        if (!is_in_panel(panel, i))
            draw_curve(p, &chart->series[i], "faint");
    /* Backwards, so that the first series lies on top. */
    for (size_t slot = panel->count; slot-- > 0;) {
        const report_series *series = &chart->series[panel->series[slot]];
        svg_series_begin(p->out, slot, series->dashed);
        draw_curve(p, series, "curve");
        draw_points(p, series, slot);
        svg_group_end(p->out);
    }
}
