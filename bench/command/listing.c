#include "command/listing.h"

#include <stdlib.h>
#include <string.h>

#include "command/document.h"
#include "command/score.h"

enum {
    NAME_COLUMN = 24,
    LINE_WIDTH = 100
};

static void print_json(json_t *document)
{
    cli_json_print(stdout, document);
    json_decref(document);
}

/* Prints `label` and then `text`, which is wrapped in the second column. */
static void print_entry(const char *label, const char *text)
{
    printf("  %-*s", NAME_COLUMN - 2, label);
    size_t column = NAME_COLUMN;
    for (size_t length = 0; *text != '\0'; text += length + (text[length] == ' ')) {
        length = strcspn(text, " ");
        if (column > NAME_COLUMN && column + 1 + length > LINE_WIDTH) {
            printf("\n%*s", NAME_COLUMN, "");
            column = NAME_COLUMN;
        }
        printf(" %.*s", (int)length, text);
        column += 1 + length;
    }
    putchar('\n');
}

/* Prints `words` as an entry's text, and frees them. */
static void print_words(const char *label, cli_strings *words)
{
    char *text = cli_strings_join(words, " ", " ");
    print_entry(label, text);
    free(text);
    cli_strings_free(words);
}

static void print_contenders(const char *kind, bool peers)
{
    for (const struct bench_contender *c = bench_contenders(); c != NULL; c = c->next) {
        if (strcmp(c->kind, kind) != 0 || (c->library != NULL) != peers)
            continue;
        cli_strings words = {0};
        if (peers)
            cli_strings_addf(&words, "%s:", c->library);
        cli_strings_add(&words, c->summary);
        if (peers && *c->matches != '\0')
            cli_strings_addf(&words, "(peer of: %s)", c->matches);
        print_words(c->name, &words);
    }
}

static void print_workload(const struct bench_workload *workload)
{
    print_entry(workload->name, workload->summary);
    cli_strings words = {0};
    for (const struct bench_default *p = workload->parameters;
         p < workload->parameters + BENCH_MAX_PARAMETERS && p->parameter != NULL; p++)
        cli_strings_addf(&words, "%s %s", p->parameter->option, p->values);
    if (words.count > 0)
        print_words("", &words);
}

static json_t *describe_all(void)
{
    json_t *contenders = json_array();
    for (const struct bench_contender *c = bench_contenders(); c != NULL; c = c->next) {
        struct candidate candidate = {.name = cli_format("%s", c->name),
                                      .origin = c->library != NULL ? ORIGIN_PEER : ORIGIN_PLSYNC,
                                      .contender = c};
        json_t *object = candidate_describe(&candidate);
        json_t *fitting = json_array();
        for (const struct bench_loop *loop = c->loops; loop != NULL; loop = loop->next)
            json_array_append_new(fitting, json_string(loop->workload->name));
        json_object_set_new(object, "summary", json_string(c->summary));
        json_object_set_new(object, "workloads", fitting);
        json_array_append_new(contenders, object);
        free(candidate.name);
    }
    json_t *workloads = json_object();
    const struct bench_workload *workload = NULL;
    for (size_t w = 0; (workload = bench_workload_at(w)) != NULL; w++)
        json_object_set_new(workloads, workload->name, json_string(workload->summary));
    return json_pack("{so so}", "contenders", contenders, "workloads", workloads);
}

void listing_print_all(const struct settings *settings)
{
    if (settings->report.json) {
        print_json(describe_all());
        return;
    }
    for (size_t k = 0; k < settings->kind_count; k++) {
        puts(settings->kinds[k].option);
        print_contenders(settings->kinds[k].kind, false);
        print_contenders(settings->kinds[k].kind, true);
        putchar('\n');
    }
    puts("--workload");
    for (size_t w = 0; bench_workload_at(w) != NULL; w++)
        print_workload(bench_workload_at(w));
}

static json_t *describe_plan(const struct plan *plan)
{
    json_t *scenarios = json_array();
    for (const struct scenario *scenario = plan->scenarios;
         scenario < plan->scenarios + plan->scenario_count; scenario++) {
        json_t *names = json_array();
        for (size_t i = 0; i < scenario->candidate_count; i++)
            json_array_append_new(names, cli_json_string(scenario->candidates[i]->name));
        /* clang-format off */
        json_array_append_new(scenarios, json_pack("{ss so si sf so}",
            "workload", scenario->load.workload->name,
            "parameters", load_describe(&scenario->load),
            "threads", scenario->threads,
            "trial_seconds", (double)plan_window(plan, scenario) / (double)CLI_SECOND,
            "contenders", names));
        /* clang-format on */
    }
    return json_pack("{so so sf so}", "machine", topology_describe(&plan->topology), "settings",
                     document_settings(plan), "estimated_seconds", plan_cost(plan), "cases",
                     scenarios);
}

static void print_scenario(const struct plan *plan, const struct scenario *scenario)
{
    if (scenario == plan->scenarios || scenario[-1].load.workload != scenario->load.workload) {
        cli_strings names = {0};
        for (size_t i = 0; i < scenario->candidate_count; i++)
            cli_strings_add(&names, scenario->candidates[i]->name);
        printf("\n%s\n", scenario->load.workload->name);
        print_words("contenders", &names);
    }
    char *label = cli_format("%g ms a trial", (double)plan_window(plan, scenario) / 1e6);
    char *options = scenario_options(scenario);
    print_entry(label, options);
    free(options);
    free(label);
}

void listing_print_plan(const struct plan *plan)
{
    if (plan->settings->report.json) {
        print_json(describe_plan(plan));
        return;
    }
    printf("About %.0f s for %zu cases on %u CPUs, with %u repetitions of each.\n", plan_cost(plan),
           plan->scenario_count, plan->topology.count, plan->repetitions);
    if (plan->most_repetitions > plan->repetitions)
        printf("Undecided cases are repeated further, until %.0f s have passed.\n", plan->seconds);
    cli_strings cpus = {0};
    for (unsigned i = 0; i < plan->placement.count; i++)
        cli_strings_addf(&cpus, "%u", plan->placement.cpus[i]);
    if (cpus.count == 0)
        cli_strings_add(&cpus, "any: they are not pinned");
    print_words("threads take the CPUs", &cpus);
    for (size_t i = 0; i < plan->scenario_count; i++)
        print_scenario(plan, &plan->scenarios[i]);
}
