#include "charts/svg.h"

#include "charts/chart.h"
#include "charts/page.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ELLIPSIS "…"

void svg_begin(FILE *out, double width, double height, const char *title)
{
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"img\" "
            "width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" aria-label=\"",
            width, height, width, height);
    report_escape(out, title);
    fputs("\">\n", out);
}

void svg_end(FILE *out)
{
    fputs("</svg>\n", out);
}

void svg_figure_begin(FILE *out, const char *title, const char *subtitle, const char *style)
{
    fputs("<figure><figcaption>", out);
    report_escape(out, title);
    fputs(" <span>", out);
    report_escape(out, subtitle);
    fprintf(out, "</span></figcaption><div class=\"%s\">\n", style);
}

void svg_figure_end(FILE *out)
{
    fputs("</div></figure>\n", out);
}

void svg_tip_begin(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = cli_vformat(format, arguments);
    va_end(arguments);
    fputs("<g><title>", out);
    report_escape(out, text);
    fputs("</title>", out);
    free(text);
}

void svg_series_begin(FILE *out, size_t slot, bool set_apart)
{
    fprintf(out, "<g class=\"s%zu%s\">", slot % REPORT_MOST_LINES, set_apart ? " apart" : "");
}

void svg_group_end(FILE *out)
{
    fputs("</g>\n", out);
}

void svg_line(FILE *out, const char *style, double x1, double y1, double x2, double y2)
{
    fprintf(out, "<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>", style, x1, y1, x2, y2);
}

void svg_rect(FILE *out, const char *style, double x, double y, double width, double height)
{
    fprintf(out, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>", style,
            x, y, fmax(width, 0), fmax(height, 0));
}

void svg_marker(FILE *out, size_t slot, double x, double y)
{
    static const char *const shapes[REPORT_MOST_LINES] = {
        "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z", /* circle */
        "m-3.2-3.2h6.4v6.4h-6.4z",                          /* square */
        "m0-4.4l4.2 7.4h-8.4z",                             /* triangle */
        "m0-4.6l4.2 4.6-4.2 4.6-4.2-4.6z",                  /* diamond */
        "m0 4.4l4.2-7.4h-8.4z",                             /* triangle, point down */
        "m-1.3-4.3h2.6v3h3v2.6h-3v3h-2.6v-3h-3v-2.6h3z",    /* cross */
        "m-4-3.6h8l-8 7.2h8z",                              /* hourglass */
        "m4.4 0l-7.4 4.2v-8.4z",                            /* triangle, point right */
    };
    fprintf(out, "<path class=\"marker\" d=\"M%.1f %.1f%s\"/>", x, y,
            shapes[slot % REPORT_MOST_LINES]);
}

/* Rounded up from DejaVu Sans at 12px, the widest of the usual fonts. A character of several
 * bytes is charged to its first. */
static double byte_width(char c)
{
    unsigned char byte = (unsigned char)c;
    if (byte >= 0x80)
        return byte >= 0xf0 ? 16 : byte >= 0xe0 ? 12.5 : byte >= 0xc0 ? 9 : 0;
    if (strchr(" fijlrt.,:;'-()/", c))
        return 4.5;
    if (strchr("mwMW%@", c))
        return 12;
    return (c >= 'A' && c <= 'Z') || strchr("<>=+&#~^", c) ? 10 : 7.7;
}

double svg_text_width(const char *text)
{
    double width = 0;
    for (; text && *text; text++)
        width += byte_width(*text);
    return width;
}

/* Names tend to differ at their ends, so the middle goes. */
static char *shorten(const char *text, double room)
{
    double half = (room - svg_text_width(ELLIPSIS)) / 2;
    const char *head = text;
    const char *tail = text + strlen(text);
    double used = 0;
    while (*head && used + byte_width(*head) <= half)
        used += byte_width(*head++);
    for (used = 0; tail > head && used + byte_width(tail[-1]) <= half;)
        used += byte_width(*--tail);
    while ((*tail & 0xc0) == 0x80)
        tail++;
    return cli_format("%.*s" ELLIPSIS "%s", (int)(head - text), text, tail);
}

void svg_text(FILE *out, const char *style, double x, double y, double room, const char *text)
{
    if (!text)
        return;
    char *whole = cli_printable(text);
    fprintf(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">", style, x, y + 4);
    if (svg_text_width(whole) > room + 0.01) {
        char *shortened = shorten(whole, room);
        report_escape(out, shortened);
        fputs("<title>", out);
        report_escape(out, whole);
        fputs("</title>", out);
        free(shortened);
    } else {
        report_escape(out, whole);
    }
    fputs("</text>\n", out);
    free(whole);
}
