#include "check/output/print.h"

#include "check/output/spell.h"

#include <stdlib.h>
#include <string.h>

/* Text inside double quotes. Graphviz also reads entities there. */
static void print_escaped(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fputc('\\', stream);
        if (*text == '&')
            fputs("&amp;", stream);
        else
            fputc(*text, stream);
    }
}

static void print_node(FILE *stream, const trace_row_t *row, int index)
{
    char *text = trace_row_text(row);
    fprintf(stream, "    s%d [label=\"%d: ", index, index + 1);
    print_escaped(stream, text);
    fputs("\\n", stream);
    if (row->order)
        fprintf(stream, "%s%s%s, ", row->order, row->label ? " " : "",
                row->label ? row->label : "");
    print_escaped(stream, spell_file(row->file));
    fprintf(stream, ":%u\"%s];\n", row->line,
            row->marked ? ", style=filled, fillcolor=mistyrose, penwidth=2" : "");
    free(text);
}

static void print_thread(FILE *stream, const trace_t *trace, unsigned thread)
{
    fprintf(stream, "  subgraph cluster_%u {\n    color=gray;\n    label=\"%s (", thread,
            spell_thread(thread));
    print_escaped(stream, trace->functions[thread]);
    fputs(")\";\n", stream);
    int previous = NO_ROW;
    for (int i = 0; i < trace->row_count; i++) {
        if (trace->rows[i].thread != thread)
            continue;
        print_node(stream, &trace->rows[i], i);
        if (previous != NO_ROW)
            fprintf(stream, "    s%d -> s%d [weight=10];\n", previous, i);
        previous = i;
    }
    fputs("  }\n", stream);
}

/* The first write that came after the one that an atomic load saw, or NO_ROW. */
static int missed_write(const trace_t *trace, const trace_row_t *load)
{
    bool initial =
        load->source == INITIAL_VALUE || (load->source >= 0 && !trace->rows[load->source].order);
    for (int i = 0; i < trace->row_count; i++) {
        const trace_row_t *row = &trace->rows[i];
        if (!row->order || !row->written || strcmp(row->variable, load->variable) != 0)
            continue;
        if (row->read ? row->source == load->source
                      : row->overwrites == (initial ? NO_ROW : load->source))
            return i;
    }
    return NO_ROW;
}

static void print_edge(FILE *stream, int from, int to, const char *name, const char *attributes)
{
    if (from >= 0 && to >= 0)
        fprintf(stream, "  s%d -> s%d [label=\"%s\", %s];\n", from, to, name, attributes);
}

void print_graphviz(FILE *stream, const trace_t *trace)
{
    fputs("digraph execution {\n  newrank=true;\n  labelloc=t;\n  fontname=sans;\n"
          "  node [shape=box, fontname=sans];\n  edge [fontname=sans];\n  label=\"",
          stream);
    print_escaped(stream, trace->headline ? trace->headline : "");
    fputs("\";\n", stream);
    for (unsigned t = 0; t < MAX_THREADS; t++)
        if (trace->functions[t])
            print_thread(stream, trace, t);
    for (int i = 0; i < trace->row_count; i++) {
        const trace_row_t *row = &trace->rows[i];
        print_edge(stream, row->source, i, "read by", "color=darkgreen, fontcolor=darkgreen");
        print_edge(stream, row->overwrites, i, "overwritten by",
                   "color=blue, fontcolor=blue, style=dotted, constraint=false");
        if (row->order && row->read && !row->written && row->source != NO_ROW)
            print_edge(stream, i, missed_write(trace, row), "missed",
                       "color=red, fontcolor=red, style=dashed, constraint=false");
    }
    fputs("}\n", stream);
}
