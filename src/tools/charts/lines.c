#include "charts/assets.h"
#include "charts/page.h"
#include "charts/plot.h"
#include "charts/svg.h"

#include <math.h>
#include <stdlib.h>

enum {
    TICK_ROOM = 60,   /* Left of a plot. */
    X_AXIS_ROOM = 42, /* Below it. */
    LEADER_ROOM = 22, /* From its right edge to the keys. */
    KEY_WIDTH = 34,   /* A sample of a line, before its name. */
    PLOT_HEIGHT = 320,
    PANEL_WIDTH = 292,
    PANEL_HEIGHT = 150,
    FILE_MARGIN = 16,
    FILE_HEADING = 60
};

static void draw_key(FILE *out, const report_series *series, size_t slot, double x, double y,
                     double room)
{
    svg_series_begin(out, slot, series->dashed);
    svg_line(out, "curve", x, y, x + KEY_WIDTH - 6, y);
    svg_marker(out, slot, x + (KEY_WIDTH - 6) / 2.0, y);
    svg_group_end(out);
    svg_text(out, "name", x + KEY_WIDTH, y, room, series->name);
}

typedef struct {
    size_t slot;
    double wanted, y;
} key_place;

static int compare_places(const void *a, const void *b)
{
    const key_place *first = a;
    const key_place *second = b;
    if (first->wanted != second->wanted)
        return first->wanted < second->wanted ? -1 : 1;
    return first->slot < second->slot ? -1 : 1;
}

/* Keeps the order of the lines' ends and moves keys apart until none overlap. */
static void spread_keys(key_place *places, size_t count, plot_box box)
{
    qsort(places, count, sizeof *places, compare_places);
    for (size_t i = 0; i < count; i++)
        places[i].y = fmax(places[i].wanted, i ? places[i - 1].y + SVG_LINE : box.top);
    for (size_t i = count; i-- > 0;)
        places[i].y = fmin(places[i].y, i + 1 < count ? places[i + 1].y - SVG_LINE : box.bottom);
}

static void draw_keys_at_ends(const plot *p, const report_panel *panel)
{
    key_place places[REPORT_MOST_LINES];
    for (size_t slot = 0; slot < panel->count; slot++) {
        const report_point *last = plot_last_point(&p->chart->series[panel->series[slot]]);
        places[slot] = (key_place){slot, scale_position(&p->y, last ? last->y : 0), 0};
    }
    spread_keys(places, panel->count, p->box);
    for (size_t i = 0; i < panel->count; i++) {
        const report_series *series = &p->chart->series[panel->series[places[i].slot]];
        const report_point *last = plot_last_point(series);
        double x = p->box.right + LEADER_ROOM;
        if (last && last->x == p->x.max)
            svg_line(p->out, "leader", p->x.to + 7, places[i].wanted, x - 3, places[i].y);
        draw_key(p->out, series, places[i].slot, x, places[i].y, SVG_NAME_ROOM);
    }
}

static char *y_caption(const plot *p)
{
    return cli_format("%s%s", p->chart->y.label ? p->chart->y.label : "",
                      p->y.logarithmic ? " (log scale)" : "");
}

static double whole_height(void)
{
    return 2 * SVG_LINE + PLOT_HEIGHT + X_AXIS_ROOM;
}

/* One plot of the first series, `margin` from each side and `top` from above. */
static void draw_whole(FILE *out, const report_line_chart *chart, double margin, double top)
{
    report_panel panel = {0};
    double widest = 0;
    for (; panel.count < chart->series_count && panel.count < REPORT_MOST_LINES; panel.count++) {
        panel.series[panel.count] = panel.count;
        widest = fmax(widest, svg_text_width(chart->series[panel.count].name));
    }
    double right = SVG_WIDTH - margin - fmin(widest, SVG_NAME_ROOM) - KEY_WIDTH - LEADER_ROOM;
    top += 2 * SVG_LINE;
    plot p = plot_make(out, chart, (plot_box){margin + TICK_ROOM, top, right, top + PLOT_HEIGHT});
    char *caption = y_caption(&p);
    svg_text(out, "note", margin, top - 20, SVG_WIDTH / 2.0, caption);
    plot_draw(&p, &panel);
    draw_keys_at_ends(&p, &panel);
    free(caption);
    plot_free(&p);
}

static void draw_panel(const plot *p, const report_panel *panel)
{
    const report_series *series = p->chart->series;
    /* The keys hang from a common line, so that the plots of one row stay level. */
    double top = p->box.bottom + X_AXIS_ROOM + 6;
    svg_begin(p->out, PANEL_WIDTH, top + (double)panel->count * SVG_LINE,
              series[panel->series[0]].name);
    svg_text(p->out, "title", TICK_ROOM, 10, (PANEL_WIDTH - TICK_ROOM) / 1.3,
             series[panel->series[0]].name);
    plot_draw(p, panel);
    for (size_t slot = 0; panel->count > 1 && slot < panel->count; slot++)
        draw_key(p->out, &series[panel->series[slot]], slot, TICK_ROOM,
                 top + (double)slot * SVG_LINE, SVG_NAME_ROOM);
    svg_end(p->out);
}

static void draw_panels(FILE *out, const report_line_chart *chart)
{
    /* Said once in the caption, where there is room. */
    report_line_chart terse = *chart;
    terse.shade_label = NULL;
    plot p = plot_make(out, &terse, (plot_box){TICK_ROOM, 26, PANEL_WIDTH - 6, 26 + PANEL_HEIGHT});
    bool shaded = chart->shade_label && chart->shade_after > 0 && chart->shade_after < p.x.max;
    char *axis = y_caption(&p);
    char *caption =
        cli_format("%s%s%s, on the same axes in every panel. Grey lines are the others.%s%s%s",
                   chart->subtitle ? chart->subtitle : "", chart->subtitle ? " " : "", axis,
                   shaded ? " Shaded: " : "", shaded ? chart->shade_label : "", shaded ? "." : "");
    svg_figure_begin(out, chart->title, caption, "panels");
    for (size_t i = 0; i < (chart->panels ? chart->panel_count : chart->series_count); i++)
        draw_panel(&p, chart->panels ? &chart->panels[i] : &(report_panel){{i}, 1});
    svg_figure_end(out);
    free(caption);
    free(axis);
    plot_free(&p);
}

void report_lines(FILE *out, const report_line_chart *chart)
{
    if (chart->series_count > REPORT_MOST_LINES) {
        draw_panels(out, chart);
    } else if (chart->series_count > 0) {
        svg_figure_begin(out, chart->title, chart->subtitle, "scroll");
        svg_begin(out, SVG_WIDTH, whole_height(), chart->title);
        draw_whole(out, chart, 0, 0);
        svg_end(out);
        svg_figure_end(out);
    }
}

void report_lines_file(FILE *out, const report_line_chart *chart)
{
    double height = FILE_HEADING + whole_height() + FILE_MARGIN / 2.0;
    double room = SVG_WIDTH - 2 * FILE_MARGIN;
    svg_begin(out, SVG_WIDTH, height, chart->title);
    fputs("<style>\n", out);
    report_markup(out, asset_chart_css);
    fputs("</style>\n", out);
    svg_rect(out, "paper", 0, 0, SVG_WIDTH, height);
    svg_text(out, "title", FILE_MARGIN, 22, room / 1.3, chart->title);
    svg_text(out, "note", FILE_MARGIN, 42, room, chart->subtitle);
    draw_whole(out, chart, FILE_MARGIN, FILE_HEADING);
    svg_end(out);
}
