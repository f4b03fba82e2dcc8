#include "check/litmus/litmus.h"

#include "check/litmus/decide.h"
#include "check/litmus/decoder.h"
#include "check/litmus/parse.h"
#include "support/cli.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Registers by thread and number, and then locations by name. */
static int compare_observed(const void *left, const void *right, void *test)
{
    const observed_t *all = ((const litmus_t *)test)->observed;
    const observed_t *a = &all[*(const int *)left], *b = &all[*(const int *)right];
    if (a->thread != b->thread)
        return (unsigned)a->thread < (unsigned)b->thread ? -1 : 1;
    return a->thread < 0 ? strcmp(a->name, b->name) : a->index - b->index;
}

static int compare_lines(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

static cli_strings spell_states(litmus_t *test, const decision_t *decision)
{
    int order[LITMUS_OBSERVED];
    for (int i = 0; i < test->observed_count; i++)
        order[i] = i;
    qsort_r(order, (size_t)test->observed_count, sizeof *order, compare_observed, test);
    cli_strings lines = {0};
    for (int32_t s = 0; s < decision->state_count; s++) {
        cli_strings parts = {0};
        for (int i = 0; i < test->observed_count; i++) {
            const observed_t *seen = &test->observed[order[i]];
            uint64_t value = decision->states[s * test->observed_count + order[i]];
            int location = litmus_location_at(test, value);
            if (seen->is_shown && location >= 0)
                cli_strings_addf(&parts, "%s=%s;", seen->name, test->locations[location]);
            else if (seen->is_shown)
                cli_strings_addf(&parts, "%s=%" PRId64 ";", seen->name, (int64_t)value);
        }
        char *line = cli_strings_join(&parts, " ", " ");
        cli_strings_add(&lines, line);
        free(line);
        cli_strings_free(&parts);
    }
    if (lines.count != 0)
        qsort(lines.items, lines.count, sizeof *lines.items, compare_lines);
    return lines;
}

static void print_decision(const litmus_t *test, const decision_t *decision,
                           const cli_strings *states)
{
    static const char *const kinds[] = {"Allowed", "Forbidden", "Required"};
    static const char *const quantifiers[] = {"exists", "~exists", "forall"};
    bool negates = test->quantifier == EXISTS_NOT;
    printf("Test %s %s\nStates %zu\n", test->name, kinds[test->quantifier], states->count);
    for (size_t i = 0; i < states->count; i++)
        puts(states->items[i]);
    printf("%s\nWitnesses\nPositive: %" PRIu64 " Negative: %" PRIu64 "\n",
           litmus_holds(test, decision) ? "Ok" : "No",
           negates ? decision->others : decision->satisfying,
           negates ? decision->satisfying : decision->others);
    if (decision->has_cut_loops)
        puts("Flag loops-cut");
    char *condition = cli_printable(test->condition_text);
    printf("Condition %s %s\nObservation %s %s %" PRIu64 " %" PRIu64 "\n",
           quantifiers[test->quantifier], condition, test->name,
           decision->satisfying == 0 ? "Never"
           : decision->others == 0   ? "Always"
                                     : "Sometimes",
           decision->satisfying, decision->others);
    free(condition);
}

static void decide(report_t *report, const char *subject, litmus_t *test,
                   const memory_model_t *model)
{
    uint64_t start = cli_now_ns();
    decision_t decision = litmus_decide(test, model, &report->settings->limits);
    double seconds = (double)(cli_now_ns() - start) / (double)CLI_SECOND;
    cli_strings states = spell_states(test, &decision);
    if (decision.fault) {
        cli_message("%s:%u: %s", subject, decision.line, decision.fault);
        report_status(report, CLI_EXIT_USAGE);
    } else if (decision.limit) {
        cli_message("%s: undecided: %s", subject, decision.limit);
        report_status(report, CLI_EXIT_LIMIT);
    } else if (report->document) {
        json_t *lines = json_array();
        for (size_t i = 0; i < states.count; i++)
            json_array_append_new(lines, cli_json_string(states.items[i]));
        report_append(report, "results",
                      json_pack("{s:s, s:s, s:s, s:s, s:o, s:I, s:I, s:b, s:f}", "subject", subject,
                                "test", test->name, "model", model->name, "verdict",
                                litmus_holds(test, &decision) ? "Ok" : "No", "states", lines,
                                "satisfying", (json_int_t)decision.satisfying, "executions",
                                (json_int_t)decision.satisfying + (json_int_t)decision.others,
                                "loops_cut", decision.has_cut_loops, "seconds", seconds));
    } else {
        if (report->settings->model_count > 1)
            printf("Model %s\n", model->name);
        print_decision(test, &decision, &states);
        printf("Time %s %.2f\n\n", test->name, seconds);
    }
    cli_strings_free(&states);
    free(decision.states);
}

/* Another processor's model would give no meaning to this one's fences. */
static void decide_under_chosen(report_t *report, const char *subject, litmus_t *test)
{
    const settings_t *settings = report->settings;
    const memory_model_t *own = test->architecture->model;
    bool applies = !settings->models_given;
    if (applies)
        decide(report, subject, test, own);
    for (size_t i = 0; settings->models_given && i < settings->model_count; i++) {
        if (settings->models[i] == own || settings->models[i] == &sc_model) {
            decide(report, subject, test, settings->models[i]);
            applies = true;
        }
    }
    if (!applies) {
        cli_message("%s: a test for %s runs under %s, which is the default, or sc; not under %s",
                    subject, test->architecture->name, own->name, settings->models[0]->name);
        report_status(report, CLI_EXIT_USAGE);
    }
}

void litmus_check(report_t *report, const char *path)
{
    char *text = cli_read_text(path, CLI_MEBIBYTE), *subject = cli_printable(path);
    litmus_t *test = cli_alloc(1, sizeof *test);
    char *error = litmus_parse(test, text);
    cli_defer_interrupts();
    if (error) {
        cli_message("%s:%s", subject, error);
        report_status(report, CLI_EXIT_USAGE);
    } else {
        decide_under_chosen(report, subject, test);
    }
    litmus_free(test);
    free(test);
    free(error);
    free(subject);
    free(text);
}
