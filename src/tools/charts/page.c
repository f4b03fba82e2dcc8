#include "charts/page.h"

#include "charts/assets.h"

#include <stdlib.h>
#include <string.h>

void report_escape(FILE *out, const char *text)
{
    char *printable = cli_printable(text ? text : "");
    for (const char *c = printable; *c; c++) {
        if (strchr("<>&\"'", *c)) {
            fprintf(out, "&#%d;", *c);
        } else if (strncmp(c, "\uFFFE", 3) == 0 || strncmp(c, "\uFFFF", 3) == 0) {
            fputs("\uFFFD", out); /* XML forbids these two. */
            c += 2;
        } else {
            fputc(*c, out);
        }
    }
    free(printable);
}

void report_markup(FILE *out, const char *const *lines)
{
    for (; *lines; lines++)
        fprintf(out, "%s\n", *lines);
}

/* Copies a line of a template, filling in the one {{field}} that it may have. */
static void fill_line(FILE *out, const char *line, const char *title, const char *subtitle)
{
    const char *field = strstr(line, "{{");
    if (field) {
        fwrite(line, 1, (size_t)(field - line), out);
        if (strstr(field, "{{style}}")) {
            report_markup(out, asset_chart_css);
            report_markup(out, asset_page_css);
        } else {
            report_escape(out, strstr(field, "{{title}}") ? title : subtitle);
        }
        line = strstr(field, "}}") + strlen("}}");
    }
    fprintf(out, "%s\n", line);
}

static const char *const *body_line(void)
{
    const char *const *line = asset_page_html;
    while (!strstr(*line, "{{body}}"))
        line++;
    return line;
}

void report_page_begin(FILE *out, const char *title, const char *subtitle)
{
    for (const char *const *line = asset_page_html; line < body_line(); line++)
        fill_line(out, *line, title, subtitle);
}

void report_page_end(FILE *out)
{
    report_markup(out, body_line() + 1);
}

CLI_PRINTF(4, 0)
static void element(FILE *out, const char *open, const char *close, const char *format,
                    va_list arguments)
{
    char *text = cli_vformat(format, arguments);
    fputs(open, out);
    report_escape(out, text);
    fprintf(out, "%s\n", close);
    free(text);
}

void report_heading(FILE *out, int level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    element(out, level == 2 ? "<h2>" : "<h3>", level == 2 ? "</h2>" : "</h3>", format, arguments);
    va_end(arguments);
}

void report_paragraph(FILE *out, report_tone tone, const char *format, ...)
{
    static const char *const tags[] = {
        [REPORT_BODY] = "<p>",
        [REPORT_LEAD] = "<p class=\"lead\">",
        [REPORT_ASIDE] = "<p class=\"aside\">",
        [REPORT_WARNING] = "<p class=\"warning\">",
    };
    va_list arguments;
    va_start(arguments, format);
    element(out, tags[tone], "</p>", format, arguments);
    va_end(arguments);
}

void report_list(FILE *out, const cli_strings *items)
{
    if (items->count == 0)
        return;
    fputs("<ul>\n", out);
    for (size_t i = 0; i < items->count; i++) {
        fputs("<li>", out);
        report_escape(out, items->items[i]);
        fputs("</li>\n", out);
    }
    fputs("</ul>\n", out);
}

void report_fold_begin(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    element(out, "<details><summary>", "</summary>", format, arguments);
    va_end(arguments);
}

void report_fold_end(FILE *out)
{
    fputs("</details>\n", out);
}

void report_contents(FILE *out, const cli_strings *titles, const cli_strings *notes)
{
    fputs("<nav id=\"contents\"><h2>Contents</h2><ul>\n", out);
    for (size_t i = 0; i < titles->count; i++) {
        fprintf(out, "<li><a href=\"#section-%zu\">", i);
        report_escape(out, titles->items[i]);
        fputs("</a> <span class=\"aside\">", out);
        report_escape(out, i < notes->count ? notes->items[i] : "");
        fputs("</span></li>\n", out);
    }
    fputs("</ul></nav>\n", out);
}

/* A browser unfolds what holds the target of a link. */
void report_section_begin(FILE *out, size_t number, const char *title)
{
    fputs("<details class=\"section\"><summary><h2>", out);
    report_escape(out, title);
    fprintf(out, "</h2></summary><div id=\"section-%zu\">\n", number);
}

void report_section_end(FILE *out)
{
    fputs("<p class=\"aside\"><a href=\"#contents\">Contents</a></p></div></details>\n", out);
}
