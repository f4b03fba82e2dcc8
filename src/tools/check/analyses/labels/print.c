#include "check/output/print.h"
#include "check/analyses/labels/judge.h"
#include "check/analyses/labels/labels.h"
#include "check/output/spell.h"

#include <stdlib.h>

typedef struct {
    const labeling_t *labeling;
    bool complete; /* Every execution was seen. */
    cli_strings wrong, cautious, unseen;
    json_t *wrong_json, *cautious_json;
} verdict_text_t;

/* What a label asks that no execution shows. */
static const char *unseen_condition(int label)
{
    if (label == MODEL_UNLABELED)
        return "Accesses through <stdatomic.h> and pthreads have no label, and count as "
               "PLS_COMPETING whatever their order.";
    switch (PLS_IMPL_LABEL_OF(label)) {
    case PLS_SPECULATIVE:
        return "PLS_SPECULATIVE: that a value which was loaded in a race is thrown away.";
    case PLS_COMMUTATIVE:
        return "PLS_COMMUTATIVE: that the result is not used.";
    case PLS_QUANTUM:
        return "PLS_QUANTUM: that the program bears any value.";
    case PLS_HINT:
        return "PLS_HINT: that the value only decides when to try.";
    default:
        return PLS_IMPL_WEAKENED_TO(label) == 0
                   ? NULL
                   : "PLS_WEAKENED: that the weaker order is enough. Check that under rc11.";
    }
}

static char *describe_rival(const site_t *rival)
{
    return cli_format(" (with the %s at %s:%u)", site_operation(rival), spell_file(rival->file),
                      rival->line);
}

static char *describe(const labeling_t *labeling, int32_t index, judgement_t judgement)
{
    const site_t *site = &labeling->sites.items[index];
    const evidence_t *seen = &labeling->evidence[index];
    char *aside = judgement.names_rival ? describe_rival(&labeling->sites.items[seen->rival])
                                        : cli_format("%s", "");
    char *text = cli_format("%s:%u: the %s of %s is labeled %s, but %s%s. %s %s.",
                            spell_file(site->file), site->line, site_operation(site),
                            seen->variable, spell_label(site->label), judgement.reason, aside,
                            judgement.verdict == LABEL_WRONG ? "It needs" : "It could be",
                            spell_label((int)judgement.fitting));
    free(aside);
    return text;
}

static void add_site(verdict_text_t *text, int32_t index)
{
    const labeling_t *labeling = text->labeling;
    const site_t *site = &labeling->sites.items[index];
    const char *unseen = unseen_condition(site->label);
    if (unseen && !cli_strings_contain(&text->unseen, unseen))
        cli_strings_add(&text->unseen, unseen);
    if (index >= labeling->evidence_count)
        return;
    judgement_t judgement = judge_site(labeling, index);
    bool is_wrong = judgement.verdict == LABEL_WRONG;
    if (!is_wrong && !(judgement.verdict == LABEL_CAUTIOUS && text->complete))
        return;

    char *message = describe(labeling, index, judgement);
    cli_strings_add(is_wrong ? &text->wrong : &text->cautious, message);
    json_t *object = json_of_site(site);
    json_object_set_new(object, "variable", cli_json_string(labeling->evidence[index].variable));
    json_object_set_new(object, "fitting_label", json_string(spell_label((int)judgement.fitting)));
    json_object_set_new(object, "message", cli_json_string(message));
    json_array_append_new(is_wrong ? text->wrong_json : text->cautious_json, object);
    free(message);
}

static void add_plain_race(verdict_text_t *text)
{
    const char *message =
        "The two accesses marked in the trace compete. A plain access is PLS_NONCOMPETING: make "
        "it atomic, with the label PLS_COMPETING, or order the two through other accesses.";
    cli_strings_add(&text->wrong, message);
    json_array_append_new(text->wrong_json,
                          json_pack("{s:s, s:s, s:s}", "label", "PLS_NONCOMPETING", "fitting_label",
                                    "PLS_COMPETING", "message", message));
}

static void print_section(const char *heading, const cli_strings *lines)
{
    if (heading && lines->count != 0)
        printf("\n%s\n", heading);
    for (size_t i = 0; i < lines->count; i++)
        printf("  %s\n", lines->items[i]);
}

static void print_verdict(const verdict_text_t *text)
{
    const labeling_t *labeling = text->labeling;
    if (text->wrong.count != 0)
        printf("\nNot properly labeled under PL%d:\n", labeling->level);
    else if (text->complete)
        printf("\nProperly labeled under PL%d.\n", labeling->level);
    else
        printf("\nThe labels are undecided, as not every execution was seen.\n");
    print_section(NULL, &text->wrong);
    if (labeling->witness) {
        puts("\nAn execution that shows it, at the two marked steps:");
        print_trace(stdout, labeling->witness);
    }
    print_section("More cautious than these executions need:", &text->cautious);
    print_section("Warnings:", &labeling->warnings);
    print_section("Taken on trust:", &text->unseen);
}

static json_t *json_of_strings(const cli_strings *strings)
{
    json_t *array = json_array();
    for (size_t i = 0; i < strings->count; i++)
        json_array_append_new(array, cli_json_string(strings->items[i]));
    return array;
}

static json_t *json_of_verdict(const verdict_text_t *text)
{
    const labeling_t *labeling = text->labeling;
    json_t *proper = text->wrong.count != 0 ? json_false() : text->complete ? json_true() : NULL;
    return json_pack(
        "{s:o, s:o?, s:O, s:O, s:o, s:o, s:o?}", "level", json_sprintf("pl%d", labeling->level),
        "proper", proper, "wrong", text->wrong_json, "cautious", text->cautious_json, "warnings",
        json_of_strings(&labeling->warnings), "unchecked", json_of_strings(&text->unseen), "trace",
        labeling->witness ? json_of_trace(labeling->witness) : NULL);
}

void labeling_report(const labeling_t *labeling)
{
    report_t *report = labeling->report;
    verdict_text_t text = {.labeling = labeling,
                           .complete = report->status == CLI_EXIT_OK,
                           .wrong_json = json_array(),
                           .cautious_json = json_array()};
    if (labeling->plain_race)
        add_plain_race(&text);
    int32_t *order = sites_in_source_order(&labeling->sites);
    for (int32_t i = 0; i < labeling->sites.count; i++)
        add_site(&text, order[i]);
    free(order);

    if (report->document)
        json_object_set_new(report->document, "labels", json_of_verdict(&text));
    else
        print_verdict(&text);
    if (labeling->witness)
        report_graph(report, labeling->witness);
    if (text.wrong.count != 0)
        report_status(report, CLI_EXIT_FAULT);

    cli_strings_free(&text.wrong);
    cli_strings_free(&text.cautious);
    cli_strings_free(&text.unseen);
    json_decref(text.wrong_json);
    json_decref(text.cautious_json);
}
