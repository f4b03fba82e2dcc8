#include "check/output/print.h"

#include "check/output/spell.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_WIDTH = 100,
    WIDEST_TABLE = 120,
    STEP_WIDTH = 5,
    GAP = 2
};

/* After a column for each thread. */
enum {
    COLUMN_ORDER = MAX_THREADS,
    COLUMN_SOURCE,
    COLUMN_PLACE,
    COLUMNS
};

typedef struct {
    char *cells[COLUMNS];
} line_t;

void print_paragraph(FILE *stream, const char *text)
{
    size_t column = 0;
    while (*text) {
        size_t length = strcspn(text, " \n");
        if (column != 0) {
            bool fits = column + 1 + length <= LINE_WIDTH;
            fputc(fits ? ' ' : '\n', stream);
            column = fits ? column + 1 : 0;
        }
        fwrite(text, 1, length, stream);
        column += length;
        text += length;
        if (*text == '\n') {
            fputc('\n', stream);
            column = 0;
        }
        text += *text != '\0';
    }
    if (column != 0)
        fputc('\n', stream);
}

static void fill_heading(line_t *line, const trace_t *trace)
{
    for (unsigned t = 0; t < MAX_THREADS; t++)
        if (trace->functions[t])
            line->cells[t] = t == 0 ? cli_format("main")
                                    : cli_format("%s (%s)", spell_thread(t), trace->functions[t]);
    line->cells[COLUMN_ORDER] = cli_format("order");
    line->cells[COLUMN_SOURCE] = cli_format("saw");
    line->cells[COLUMN_PLACE] = cli_format("where");
}

static void fill_row(line_t *line, const trace_row_t *row)
{
    line->cells[row->thread] = trace_row_text(row);
    if (row->order)
        line->cells[COLUMN_ORDER] =
            cli_format("%s%s%s", row->order, row->label ? " " : "", row->label ? row->label : "");
    if (row->source == INITIAL_VALUE)
        line->cells[COLUMN_SOURCE] = cli_format("initial");
    else if (row->source != NO_ROW)
        line->cells[COLUMN_SOURCE] = cli_format("step %d", row->source + 1);
    line->cells[COLUMN_PLACE] = cli_format("%s:%u", spell_file(row->file), row->line);
}

static size_t width_of(const char *cell)
{
    return cell ? cli_text_width(cell) : 0;
}

/*
 * Finds where each column starts, and returns the table's width. A row has only one thread's cell,
 * so with `overlap` that may run on under the headings of the next threads.
 */
static size_t lay_out(const line_t *lines, int count, bool overlap, size_t *starts)
{
    size_t next = STEP_WIDTH + GAP, end = STEP_WIDTH;
    for (unsigned c = 0; c < COLUMNS; c++) {
        size_t width = 0;
        for (int i = 0; i < count; i++)
            if (width_of(lines[i].cells[c]) > width)
                width = width_of(lines[i].cells[c]);
        starts[c] = overlap && c < MAX_THREADS ? next : end + GAP;
        if (width == 0)
            continue;
        next = starts[c] + width_of(lines[0].cells[c]) + GAP;
        if (starts[c] + width > end)
            end = starts[c] + width;
    }
    return end;
}

/* Frees the line's cells. */
static void print_line(FILE *stream, line_t *line, const size_t *starts)
{
    size_t column = STEP_WIDTH;
    for (unsigned c = 0; c < COLUMNS; c++) {
        if (!line->cells[c])
            continue;
        fprintf(stream, "%*s%s", (int)(starts[c] - column), "", line->cells[c]);
        column = starts[c] + width_of(line->cells[c]);
        free(line->cells[c]);
    }
    fputc('\n', stream);
}

static void print_rows(FILE *stream, const trace_t *trace)
{
    line_t *lines = cli_alloc((size_t)trace->row_count + 1, sizeof *lines);
    size_t starts[COLUMNS];
    fill_heading(&lines[0], trace);
    for (int i = 1; i <= trace->row_count; i++)
        fill_row(&lines[i], &trace->rows[i - 1]);
    if (lay_out(lines, trace->row_count + 1, false, starts) > WIDEST_TABLE)
        lay_out(lines, trace->row_count + 1, true, starts);
    fputs(" step", stream);
    print_line(stream, &lines[0], starts);
    for (int i = 1; i <= trace->row_count; i++) {
        fprintf(stream, "%c%4d", trace->rows[i - 1].marked ? '>' : ' ', i);
        print_line(stream, &lines[i], starts);
    }
    if (trace->omitted != 0)
        fprintf(stream, "(%" PRIu64 " steps in the middle are left out.)\n", trace->omitted);
    free(lines);
}

void print_trace(FILE *stream, const trace_t *trace)
{
    if (trace->headline)
        fprintf(stream, "%s\n", trace->headline);
    fputc('\n', stream);
    print_rows(stream, trace);
    if (trace->explanation) {
        fputc('\n', stream);
        print_paragraph(stream, trace->explanation);
    }
}

static void print_buffering(FILE *stream, const search_result_t *result)
{
    if (result->model->load_buffering != BUFFERING_ASSUMED_AWAY)
        return;
    if (!result->buffering_race) {
        fputs("That holds with load buffering too.\n", stream);
        return;
    }
    char *text = cli_format("That may not hold with load buffering, in which %s race: "
                            "--model armv8 or power decides.",
                            result->buffering_race);
    print_paragraph(stream, text);
    free(text);
}

void print_result(FILE *stream, const char *subject, const search_result_t *result)
{
    const char *plural = result->executions == 1 ? "" : "s";
    fprintf(stream, "%s under %s: ", subject, result->model->name);
    if (result->verdict == VERDICT_PASSED) {
        fprintf(stream, "passed, in a complete search of %" PRIu64 " execution%s (%.2f s)\n",
                result->executions, plural, result->seconds);
        print_buffering(stream, result);
    } else if (result->verdict == VERDICT_LIMIT) {
        fprintf(stream, "undecided after %" PRIu64 " execution%s (%.2f s): %s\n",
                result->executions, plural, result->seconds, result->reason);
    } else if (result->verdict == VERDICT_UNSUPPORTED) {
        fprintf(stream, "unsupported: %s\n", result->reason);
    } else {
        fputs("FAILED\n", stream);
        if (result->trace) {
            print_trace(stream, result->trace);
            fputc('\n', stream);
        }
    }
    for (size_t i = 0; i < result->notes.count; i++)
        print_paragraph(stream, result->notes.items[i]);
}
