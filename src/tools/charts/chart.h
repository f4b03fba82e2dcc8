/**
 * @file
 * Charts as inline SVG. Colour never carries meaning alone: each line has its own marker and its
 * name beside it. Any string may be NULL or hold any bytes; NaN leaves a point or a bar out.
 */
#ifndef CHARTS_CHART_H
#define CHARTS_CHART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/** The most lines that one pair of axes tells apart. */
#define REPORT_MOST_LINES 8

typedef enum {
    REPORT_AUTO, /**< Logarithmic if the values span more than a factor of 30. */
    REPORT_LINEAR,
    REPORT_LOG,
} report_scale;

/** A labelled rule across a chart, such as a limit of the machine. */
typedef struct {
    const char *label;
    double value;
} report_rule;

/** The axis of the measured quantity, which is never negative. */
typedef struct {
    const char *label;
    report_scale scale;
    bool nanoseconds; /**< Ticks and values are times. */
    const report_rule *rules;
    size_t rule_count;
    int most_decades; /**< If not 0, a logarithmic axis stops here; lower values lie on its end. */
} report_axis;

/** The spread is drawn if `low < high`, so both may stay zero. */
typedef struct {
    double x, y, low, high;
} report_point;

typedef struct {
    const char *name;
    const report_point *points; /**< In order of x. */
    size_t count;
    bool dashed;
} report_series;

/** A small chart that picks out some of the series; the rest are faint behind them. */
typedef struct {
    size_t series[REPORT_MOST_LINES];
    size_t count;
} report_panel;

typedef struct {
    const char *title;
    const char *subtitle;
    const char *x_label; /**< x is positive and logarithmic, with ticks where there are points. */
    report_axis y;
    double shade_after; /**< If not 0, the region of greater x is shaded and labelled. */
    const char *shade_label;
    const report_series *series;
    size_t series_count;
    const report_panel *panels; /**< For too many series. If NULL, each gets its own panel. */
    size_t panel_count;
} report_line_chart;

/** One chart, or a grid of panels on common axes if there are over REPORT_MOST_LINES series. */
void report_lines(FILE *out, const report_line_chart *chart);

/** A whole SVG file of the first REPORT_MOST_LINES series; the rest are faint behind them. */
void report_lines_file(FILE *out, const report_line_chart *chart);

/** One row of the three charts below. Each says which fields it draws. */
typedef struct {
    const char *name;
    double value, low, high;
    const double *parts;
    size_t part_count;
    bool hollow; /**< Sets a row apart, as `dashed` does a line. */
} report_row;

typedef struct {
    const char *title;
    report_axis axis;
    const report_row *rows;
    size_t row_count;
    const char *const *part_names; /**< For report_dots(); ends with NULL. */
} report_row_chart;

/** Horizontal bars of `value`, with the spread if `low < high`. */
void report_bars(FILE *out, const report_row_chart *chart);

/** Each row's `parts` as markers along the axis, such as the percentiles of a latency. */
void report_dots(FILE *out, const report_row_chart *chart);

/** Each row as a strip divided in proportion to its `parts`, with `value` beside it. */
void report_shares(FILE *out, const report_row_chart *chart);

typedef struct {
    const char *name;
    double x, y;
    bool hollow;
} report_spot;

typedef struct {
    const char *title, *subtitle;
    report_axis x, y;
    const report_spot *spots; /**< If there is no room for every name, the first ones get it. */
    size_t count;
} report_scatter_chart;

/** Named points, or nothing if fewer than two can be drawn. */
void report_scatter(FILE *out, const report_scatter_chart *chart);

typedef struct {
    const char *title;
    const char *row_label, *column_label;
    const char *const *names; /**< Of the rows, and equally of the columns. */
    size_t size;
    const double *values; /**< `size` rows of `size`. */
    bool nanoseconds;
} report_heat_chart;

void report_heat_map(FILE *out, const report_heat_chart *chart);

#endif
