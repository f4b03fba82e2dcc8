#include "check/analyses/outcomes.h"

#include "check/output/print.h"
#include "check/output/spell.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool varies(const outcomes_t *outcomes, int32_t variable)
{
    for (int32_t i = 1; i < outcomes->count; i++)
        if (outcomes->outcomes[i].values[variable] != outcomes->outcomes[0].values[variable])
            return true;
    return false;
}

/* The values that differ from one outcome to another, or else those that do not. */
static char *spell_outcome(const outcomes_t *outcomes, const outcome_t *outcome, bool varying)
{
    cli_strings parts = {0};
    for (int32_t i = 0; i < outcomes->variable_count; i++) {
        if ((outcomes->count == 1 || varies(outcomes, i)) != varying)
            continue;
        char *value = spell_value(outcome->values[i], outcomes->variables[i].size);
        cli_strings_addf(&parts, "%s=%s", outcomes->variables[i].name, value);
        free(value);
    }
    char *text = cli_strings_join(&parts, " ", " ");
    cli_strings_free(&parts);
    return text;
}

static bool is_complete(const outcomes_t *outcomes, size_t column)
{
    return outcomes->results[column].verdict == VERDICT_PASSED;
}

static void print_cell(const outcomes_t *outcomes, size_t column, const char *text)
{
    int width = (int)strlen(outcomes->results[column].model->name);
    printf("%-*s ", outcomes->model_count <= 5 ? 7 : width > 3 ? width : 3, text);
}

static void print_row(const outcomes_t *outcomes, const outcome_t *outcome)
{
    for (size_t m = 0; m < outcomes->model_count; m++)
        print_cell(outcomes, m, outcome->allowed[m] ? "yes" : is_complete(outcomes, m) ? "-" : "?");
    char *text = spell_outcome(outcomes, outcome, true);
    bool beyond_sc = !outcome->allowed[0] && is_complete(outcomes, 0);
    printf("%s%s%s\n", text, beyond_sc ? "  (not SC)" : "",
           outcome->fails ? "  (an assertion fails)" : "");
    free(text);
}

static void print_comparison(const outcomes_t *outcomes, size_t column)
{
    int32_t all = 0, extra = 0;
    for (const outcome_t *o = outcomes->outcomes; o < outcomes->outcomes + outcomes->count; o++) {
        all += o->allowed[column];
        extra += o->allowed[column] && !o->allowed[0];
    }
    const search_result_t *result = &outcomes->results[column];
    printf("%s: %d outcome%s in %" PRIu64 " execution%s", result->model->name, all,
           all == 1 ? "" : "s", result->executions, result->executions == 1 ? "" : "s");
    if (column != 0 && is_complete(outcomes, 0) && extra != 0)
        printf(", %d of which sc does not allow", extra);
    else if (column != 0 && is_complete(outcomes, 0))
        printf(", the same as under sc");
    putchar('\n');
}

static bool is_cautious(const outcomes_t *outcomes)
{
    for (size_t m = 0; m < outcomes->model_count; m++)
        for (const outcome_t *o = outcomes->outcomes; o < outcomes->outcomes + outcomes->count; o++)
            if (o->allowed[m] && !o->allowed[0] &&
                outcomes->results[m].model->load_buffering == BUFFERING_ALLOWED)
                return true;
    return false;
}

static void print_table(const outcomes_t *outcomes, const char *subject)
{
    printf("Outcomes of %s\n\n", subject);
    for (size_t m = 0; m < outcomes->model_count; m++)
        print_cell(outcomes, m, outcomes->results[m].model->name);
    puts("final values");
    for (int32_t i = 0; i < outcomes->count; i++)
        print_row(outcomes, &outcomes->outcomes[i]);
    putchar('\n');
    if (outcomes->count != 0) {
        char *constant = spell_outcome(outcomes, &outcomes->outcomes[0], false);
        if (*constant)
            printf("In all of them: %s\n", constant);
        free(constant);
    }
    for (size_t m = 0; m < outcomes->model_count; m++) {
        if (is_complete(outcomes, m))
            print_comparison(outcomes, m);
        else
            print_result(stdout, subject, &outcomes->results[m]);
    }
    if (is_cautious(outcomes))
        print_paragraph(stdout, "The models from wo on are cautious: the checker may miss "
                                "dependencies, which can rule out some of their outcomes.");
    for (size_t i = 0; i < outcomes->results[0].notes.count; i++)
        print_paragraph(stdout, outcomes->results[0].notes.items[i]);
}

static json_t *json_of_outcome(const outcomes_t *outcomes, const outcome_t *outcome)
{
    json_t *values = json_object(), *models = json_array();
    for (int32_t i = 0; i < outcomes->variable_count; i++) {
        char *value = spell_value(outcome->values[i], outcomes->variables[i].size);
        json_object_set_new(values, outcomes->variables[i].name, cli_json_string(value));
        free(value);
    }
    for (size_t m = 0; m < outcomes->model_count; m++)
        if (outcome->allowed[m])
            json_array_append_new(models, json_string(outcomes->results[m].model->name));
    return json_pack("{s:o, s:b, s:o}", "values", values, "assertion_fails", outcome->fails,
                     "models", models);
}

static bool can_fail(const outcomes_t *outcomes, size_t column)
{
    for (int32_t i = 0; i < outcomes->count; i++)
        if (outcomes->outcomes[i].fails && outcomes->outcomes[i].allowed[column])
            return true;
    return false;
}

void outcomes_report(const outcomes_t *outcomes, report_t *report, const char *subject)
{
    if (!report->document)
        print_table(outcomes, subject);
    for (size_t m = 0; m < outcomes->model_count; m++) {
        search_result_t result = outcomes->results[m];
        if (result.verdict == VERDICT_PASSED && can_fail(outcomes, m)) {
            result.verdict = VERDICT_FAULT;
            result.fault = FAULT_ASSERTION;
        }
        report_status(report, search_status(&result));
        if (result.trace)
            report_graph(report, result.trace);
        if (report->document)
            report_append(report, "results", json_of_result(subject, &result));
    }
    if (!report->document)
        return;
    json_object_set_new(report->document, "outcomes", json_array());
    for (int32_t i = 0; i < outcomes->count; i++)
        report_append(report, "outcomes", json_of_outcome(outcomes, &outcomes->outcomes[i]));
}
