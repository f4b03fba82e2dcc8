/* The inside of a line chart: its axes and its curves. lines.c arranges plots and names curves. */
#ifndef CHARTS_PLOT_H
#define CHARTS_PLOT_H

#include "charts/scale.h"

typedef struct {
    double left, top, right, bottom;
} plot_box;

typedef struct {
    FILE *out;
    const report_line_chart *chart;
    plot_box box;
    scale x, y;
    double *x_values; /* Of every point, ascending. */
    size_t x_count;
} plot;

/* Fits axes that hold every series of the chart into `box`. */
plot plot_make(FILE *out, const report_line_chart *chart, plot_box box);
void plot_free(plot *p);

/* Draws the axes, then the panel's series in the styles of their slots over the rest. */
void plot_draw(const plot *p, const report_panel *panel);

/* The series' last point that can be drawn, or NULL. */
const report_point *plot_last_point(const report_series *series);

#endif
