/* A scatter plot whose points are named where there is room. */
#include "charts/scale.h"
#include "charts/svg.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEFT = 60,
    RIGHT = SVG_WIDTH - 30,
    TOP = 30,
    BOTTOM = TOP + 360,
    AXIS_ROOM = 42,
    MARKER_SIZE = 10,
    NAME_HEIGHT = 13,
    /* A name is tried beside its point, and then up to this many lines above and below. */
    MOST_LINES_AWAY = 9
};

typedef struct {
    double left, middle, width, height;
} box;

/* What is on the plot already: every marker, and then the names so far. */
typedef struct {
    box *boxes;
    size_t count;
} occupied;

static bool is_drawn(const report_spot *spot)
{
    return isfinite(spot->x) && isfinite(spot->y);
}

static bool is_free(const occupied *taken, box wanted)
{
    for (const box *b = taken->boxes; b < taken->boxes + taken->count; b++) {
        if (wanted.left < b->left + b->width && b->left < wanted.left + wanted.width &&
            2 * fabs(wanted.middle - b->middle) < wanted.height + b->height)
            return false;
    }
    return wanted.left > LEFT && wanted.left + wanted.width < SVG_WIDTH &&
           wanted.middle > TOP - NAME_HEIGHT / 2.0 && wanted.middle < BOTTOM - NAME_HEIGHT / 2.0;
}

static void draw_name(FILE *out, occupied *taken, const char *name, double x, double y)
{
    double width = fmin(svg_text_width(name), SVG_NAME_ROOM);
    for (int attempt = 0; attempt < 4 * MOST_LINES_AWAY; attempt++) {
        int lines = (attempt + 2) / 4;
        bool leftwards = attempt % 2;
        double gap = MARKER_SIZE + 4.0 * lines;
        double end = leftwards ? x - gap : x + gap;
        box place = {leftwards ? end - width : end,
                     y + (attempt & 2 ? -lines : lines) * NAME_HEIGHT, width, NAME_HEIGHT};
        if (!is_free(taken, place))
            continue;
        if (lines > 0)
            svg_line(out, "leader", x, y, end, place.middle);
        svg_text(out, leftwards ? "name halo end" : "name halo", end, place.middle, width, name);
        taken->boxes[taken->count++] = place;
        return;
    }
}

static void draw_caption(FILE *out, const char *style, double x, double y, const char *label,
                         const scale *axis)
{
    char *text = cli_format("%s%s", label ? label : "", axis->logarithmic ? " (log scale)" : "");
    svg_text(out, style, x, y, SVG_WIDTH / 2.0, text);
    free(text);
}

static void draw_axes(FILE *out, const report_scatter_chart *chart, const scale *x, const scale *y)
{
    for (size_t i = 0; i < x->tick_count; i++) {
        double at = scale_position(x, x->ticks[i]);
        svg_line(out, "grid", at, TOP, at, BOTTOM + 3);
        svg_text(out, "note middle", at, BOTTOM + 13, LEFT, scale_tick_text(x, x->ticks[i]).text);
    }
    for (size_t i = 0; i < y->tick_count; i++) {
        double at = scale_position(y, y->ticks[i]);
        svg_line(out, "grid", LEFT, at, RIGHT, at);
        svg_text(out, "note end", LEFT - 6, at, LEFT - 6, scale_tick_text(y, y->ticks[i]).text);
    }
    draw_caption(out, "note middle", (LEFT + RIGHT) / 2.0, BOTTOM + 30, chart->x.label, x);
    draw_caption(out, "note", 0, 10, chart->y.label, y);
}

static void draw_marker(FILE *out, const report_spot *spot, const scale *x, const scale *y)
{
    svg_tip_begin(out, "%.80s: %s, %s", spot->name ? spot->name : "",
                  scale_value_text(y, spot->y).text, scale_value_text(x, spot->x).text);
    svg_series_begin(out, spot->hollow, spot->hollow);
    svg_marker(out, spot->hollow, scale_position(x, spot->x), scale_position(y, spot->y));
    svg_group_end(out);
    svg_group_end(out);
}

void report_scatter(FILE *out, const report_scatter_chart *chart)
{
    report_spot *spots = cli_alloc(chart->count, sizeof *spots);
    size_t count = 0;
    scale_extent across = {0}, up = {0};
    for (size_t i = 0; i < chart->count; i++) {
        if (!is_drawn(&chart->spots[i]))
            continue;
        scale_include(&across, chart->spots[i].x);
        scale_include(&up, chart->spots[i].y);
        spots[count++] = chart->spots[i];
    }
    if (count >= 2) {
        scale x = scale_fit(&chart->x, across, LEFT, RIGHT),
              y = scale_fit(&chart->y, up, BOTTOM, TOP);
        occupied taken = {cli_alloc(2 * count, sizeof(box)), count};
        for (size_t i = 0; i < count; i++)
            taken.boxes[i] = (box){scale_position(&x, spots[i].x) - MARKER_SIZE / 2.0,
                                   scale_position(&y, spots[i].y), MARKER_SIZE, MARKER_SIZE};
        svg_figure_begin(out, chart->title, chart->subtitle, "scroll");
        svg_begin(out, SVG_WIDTH, BOTTOM + AXIS_ROOM, chart->title);
        draw_axes(out, chart, &x, &y);
        for (size_t i = 0; i < count; i++)
            draw_name(out, &taken, spots[i].name, scale_position(&x, spots[i].x),
                      scale_position(&y, spots[i].y));
        for (size_t i = 0; i < count; i++)
            draw_marker(out, &spots[i], &x, &y);
        svg_end(out);
        svg_figure_end(out);
        free(taken.boxes);
    }
    free(spots);
}
