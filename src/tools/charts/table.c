#include "charts/table.h"

#include "charts/page.h"

#include <stdlib.h>

/* One long name must not push every row of a terminal table to the right. */
#define WIDEST_PADDING 48

CLI_PRINTF(3, 0)
static void add(report_table *table, report_align align, const char *format, va_list arguments)
{
    if (table->count == table->capacity) {
        table->capacity = 2 * table->capacity + 16;
        table->cells = cli_resize(table->cells, table->capacity, sizeof *table->cells);
    }
    char *text = cli_vformat(format, arguments);
    table->cells[table->count++] = (report_cell){.text = cli_printable(text), .align = align};
    free(text);
}

void report_table_column(report_table *table, report_align align, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(table, align, format, arguments);
    va_end(arguments);
    table->columns++;
}

void report_table_cell(report_table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(table, table->cells[table->count % table->columns].align, format, arguments);
    va_end(arguments);
}

void report_table_mark(report_table *table, report_mark mark)
{
    table->cells[table->count - 1].mark = mark;
}

/* The index of the first cell to show. */
static size_t first_shown(const report_table *table)
{
    for (size_t i = 0; i < table->columns && table->count > table->columns; i++)
        if (*table->cells[i].text)
            return 0;
    return table->columns;
}

static void clear(report_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->cells[i].text);
    free(table->cells);
    *table = (report_table){0};
}

static void write_html_cell(FILE *out, const report_cell *cell, const char *tag)
{
    static const char *const aligns[] = {"left", "right", "prose"};
    static const char *const marks[] = {"", " strong", " good", " bad"};
    fprintf(out, "<%s class=\"%s%s\">", tag, aligns[cell->align], marks[cell->mark]);
    report_escape(out, cell->text);
    fprintf(out, "</%s>", tag);
}

void report_table_html(FILE *out, report_table *table)
{
    if (table->count > table->columns) {
        fputs("<div class=\"scroll\"><table>\n", out);
        for (size_t row = first_shown(table); row < table->count; row += table->columns) {
            fputs("<tr>", out);
            for (size_t i = row; i < row + table->columns && i < table->count; i++)
                write_html_cell(out, &table->cells[i], row == 0 ? "th" : "td");
            fputs("</tr>\n", out);
        }
        fputs("</table></div>\n", out);
    }
    clear(table);
}

/* Blanks are held back until text follows them, so that no line ends in any. */
static void write_text_row(FILE *out, const report_cell *cells, const size_t *widths, size_t count)
{
    size_t blanks = 0;
    for (size_t i = 0; i < count; i++) {
        size_t width = cli_text_width(cells[i].text);
        size_t padding = widths[i] > width ? widths[i] - width : 0;
        size_t before = cells[i].align == REPORT_RIGHT ? padding : 0;
        blanks += before;
        if (*cells[i].text) {
            fprintf(out, "%*s%s", (int)blanks, "", cells[i].text);
            blanks = 0;
        }
        blanks += padding - before + 2;
    }
    fputc('\n', out);
}

void report_table_text(FILE *out, report_table *table)
{
    size_t columns = table->columns;
    size_t *widths = cli_alloc(columns, sizeof *widths);
    for (size_t i = 0; columns && i < table->count; i++) {
        size_t width = cli_text_width(table->cells[i].text);
        if (width > widths[i % columns])
            widths[i % columns] = width < WIDEST_PADDING ? width : WIDEST_PADDING;
    }
    for (size_t row = first_shown(table); row < table->count; row += columns) {
        size_t left = table->count - row;
        write_text_row(out, &table->cells[row], widths, left < columns ? left : columns);
    }
    free(widths);
    clear(table);
}
