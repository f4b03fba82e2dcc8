/* The shapes that charts are made of. `style` names classes in assets/chart.css. */
#ifndef CHARTS_SVG_H
#define CHARTS_SVG_H

#include "support/text.h"

#include <stdio.h>

enum {
    SVG_WIDTH = 900,    /* Of a chart that has the page to itself. */
    SVG_LINE = 16,      /* From one line of text to the next. */
    SVG_NAME_ROOM = 190 /* A name that needs more is shortened. */
};

/* `title` names the chart for a screen reader. */
void svg_begin(FILE *out, double width, double height, const char *title);
void svg_end(FILE *out);

/* A figure holds a caption and one or more charts. */
void svg_figure_begin(FILE *out, const char *title, const char *subtitle, const char *style);
void svg_figure_end(FILE *out);

/* Opens a group that shows the text when the pointer rests on it. */
void svg_tip_begin(FILE *out, const char *format, ...) CLI_PRINTF(2, 3);

/* Opens a group whose shapes have the colour of series `slot`. */
void svg_series_begin(FILE *out, size_t slot, bool set_apart);
void svg_group_end(FILE *out);

void svg_line(FILE *out, const char *style, double x1, double y1, double x2, double y2);
void svg_rect(FILE *out, const char *style, double x, double y, double width, double height);

/* The marker of series `slot`: each has its own shape. */
void svg_marker(FILE *out, size_t slot, double x, double y);

/* Text centred on height `y`, shortened in the middle if it is wider than `room`. */
void svg_text(FILE *out, const char *style, double x, double y, double room, const char *text);

/* A generous estimate, since the reader's font is unknown. */
double svg_text_width(const char *text);

#endif
