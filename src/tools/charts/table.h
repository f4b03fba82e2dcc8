/**
 * @file
 * A table of text that can be shown on a page or in a terminal.
 *
 * Declare the columns, then add cells row by row. Zero bytes are an empty table.
 */
#ifndef CHARTS_TABLE_H
#define CHARTS_TABLE_H

#include "support/text.h"

#include <stdio.h>

typedef enum {
    REPORT_LEFT,  /**< Names: never wrapped. */
    REPORT_RIGHT, /**< Numbers. */
    REPORT_PROSE, /**< Wrapped on a page. */
} report_align;

/** How a cell stands out on a page. Its text must say the same, for those who cannot see it. */
typedef enum {
    REPORT_PLAIN,
    REPORT_STRONG,
    REPORT_GOOD,
    REPORT_BAD,
} report_mark;

typedef struct {
    char *text;
    report_align align;
    report_mark mark;
} report_cell;

typedef struct {
    report_cell *cells; /**< The first row holds the headings. */
    size_t count, capacity, columns;
} report_table;

/** Adds a column. If every heading is empty, the row of headings is left out. */
void report_table_column(report_table *table, report_align align, const char *format, ...)
    CLI_PRINTF(3, 4);

void report_table_cell(report_table *table, const char *format, ...) CLI_PRINTF(2, 3);

/** Marks the cell that was added last. */
void report_table_mark(report_table *table, report_mark mark);

/** These two write the table, or nothing if it has no rows, and free it. */
void report_table_html(FILE *out, report_table *table);
void report_table_text(FILE *out, report_table *table);

#endif
