/**
 * @file
 * One self-contained HTML page: no script, no network, light and dark.
 *
 * Everything is written straight to a stream, in reading order. Every string is plain text of
 * any bytes and is escaped here; only report_markup() takes HTML.
 */
#ifndef CHARTS_PAGE_H
#define CHARTS_PAGE_H

#include "support/text.h"

#include <stdio.h>

void report_page_begin(FILE *out, const char *title, const char *subtitle);
void report_page_end(FILE *out);

/** A heading of level 2 or 3. */
void report_heading(FILE *out, int level, const char *format, ...) CLI_PRINTF(3, 4);

typedef enum {
    REPORT_BODY,
    REPORT_LEAD,    /**< Larger: the finding that a page opens with. */
    REPORT_ASIDE,   /**< Smaller: how to read a chart. */
    REPORT_WARNING, /**< Boxed: what the reader must not miss. */
} report_tone;

void report_paragraph(FILE *out, report_tone tone, const char *format, ...) CLI_PRINTF(3, 4);

/** A bulleted list, or nothing if `items` is empty. */
void report_list(FILE *out, const cli_strings *items);

/** What lies between these two is folded away until the reader opens it. */
void report_fold_begin(FILE *out, const char *format, ...) CLI_PRINTF(2, 3);
void report_fold_end(FILE *out);

/** Links to the sections with these titles, each followed by its note if it has one. */
void report_contents(FILE *out, const cli_strings *titles, const cli_strings *notes);

/** Section `number` of those. It is folded until the reader opens it or follows its link. */
void report_section_begin(FILE *out, size_t number, const char *title);
void report_section_end(FILE *out);

/** Copies HTML that was embedded at build time: lines that end with a null pointer. */
void report_markup(FILE *out, const char *const *lines);

/** Writes text so that it stays text in an element or a quoted attribute, in HTML or XML. */
void report_escape(FILE *out, const char *text);

#endif
