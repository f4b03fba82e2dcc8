#include "run.h"

#include "fields.h"
#include "schema.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_LOADS = 4096,
    MOST_CONTENDERS = 256
};

const char *plural(long count)
{
    return count == 1 ? "" : "s";
}

size_t run_sample_count(const run_result *result)
{
    return json_array_size(json_object_get(result->source, "samples"));
}

bool run_trial_lacked_cpus(double lost_share)
{
    return lost_share > 0.25;
}

static bool mostly_lacked_cpus(const json_t *source)
{
    const json_t *shares = json_object_get(source, "lost_cpu_samples");
    size_t disturbed = 0;
    for (size_t i = 0; i < json_array_size(shares); i++)
        disturbed += run_trial_lacked_cpus(field_value(json_array_get(shares, i)));
    return 2 * disturbed > json_array_size(shares);
}

static run_result read_result(const json_t *source)
{
    run_result result = {
        .source = source,
        .name = field_text(source, "name", ""),
        .status = field_text(source, "status", ""),
        .threads = (long)field_number(source, "threads"),
        .rate = field_number(source, "ops_per_second"),
        .lacked_cpus = mostly_lacked_cpus(source),
    };
    if (strcmp(result.status, "ok") == 0 && !(result.rate > 0))
        result.status = "collapsed";
    while (strcmp(schema_origins[result.origin], field_text(source, "origin", "plsync")) != 0)
        result.origin++;
    bool ran = strcmp(result.status, "ok") == 0 || strcmp(result.status, "collapsed") == 0;
    result.failed = !ran && strcmp(result.status, "skipped") != 0;
    result.scored = ran && !isnan(result.rate);
    /* fmin() and fmax() pass over a missing bound. */
    result.low = fmin(result.rate, field_number(source, "ops_per_second_low"));
    result.high = fmax(result.rate, field_number(source, "ops_per_second_high"));
    return result;
}

/* Neither letter case, the parameters' order nor the spelling of numbers makes another load. */
static char *load_key(const json_t *result)
{
    json_t *parameters = json_object();
    const char *name = NULL;
    const json_t *value = NULL;
    FIELD_FOREACH(json_object_get(result, "parameters"), name, value) {
        json_object_set_new(parameters, name,
                            json_is_number(value) ? json_real(field_value(value))
                                                  : json_deep_copy(value));
    }
    char *sorted = json_dumps(parameters, JSON_SORT_KEYS);
    char *key = cli_format("%s%s", sorted, field_text(result, "workload", ""));
    for (char *c = key; *c != '\0'; c++)
        *c = (char)tolower((unsigned char)*c);
    free(sorted);
    json_decref(parameters);
    return key;
}

static run_load make_load(const json_t *result)
{
    run_load load = {.workload = field_text(result, "workload", ""), .key = load_key(result)};
    load.parameters = field_phrases(json_object_get(result, "parameters"));
    load.title = *load.parameters ? cli_format("%s (%s)", load.workload, load.parameters)
                                  : cli_format("%s", load.workload);
    return load;
}

/* `indexes` maps the keys of the loads seen so far to their places in the run. */
static size_t intern_load(bench_run *run, json_t *indexes, const json_t *result, const char *source)
{
    char *key = load_key(result);
    if (!json_object_get(indexes, key)) {
        if (run->load_count == MOST_LOADS)
            schema_refuse(source, "it has more than the limit of %d loads", MOST_LOADS);
        json_object_set_new(indexes, key, json_integer((json_int_t)run->load_count));
        run->loads[run->load_count++] = make_load(result);
    }
    size_t index = (size_t)json_integer_value(json_object_get(indexes, key));
    free(key);
    return index;
}

static size_t intern_contender(run_load *load, const run_result *result, const char *source)
{
    for (size_t i = 0; i < load->contender_count; i++)
        if (strcmp(load->contenders[i].name, result->name) == 0)
            return i;
    if (load->contender_count == MOST_CONTENDERS)
        schema_refuse(source, "%.200s has more than the limit of %d contenders", load->title,
                      MOST_CONTENDERS);
    load->contenders = cli_resize(load->contenders, load->contender_count + 1, sizeof *result);
    load->contenders[load->contender_count] = *result;
    return load->contender_count++;
}

/* A lock that fails at eight threads has not earned its figure for one. */
static void void_scores(bench_run *run)
{
    json_t *failed = json_object();
    for (size_t i = 0; i < run->result_count; i++)
        if (run->results[i].failed)
            json_object_set_new(failed, run->results[i].name, json_true());
    for (size_t i = 0; i < run->result_count; i++) {
        run_result *result = &run->results[i];
        if (result->scored && json_object_get(failed, result->name)) {
            result->scored = false;
            result->status = "void";
        }
        if (!result->scored)
            result->rate = result->low = result->high = NAN;
    }
    json_decref(failed);
}

static int compare_results(const void *first, const void *second)
{
    const run_result *a = first;
    const run_result *b = second;
    if (a->load != b->load)
        return a->load < b->load ? -1 : 1;
    if (a->threads != b->threads)
        return a->threads < b->threads ? -1 : 1;
    return (a->contender > b->contender) - (a->contender < b->contender);
}

static void group_scenarios(bench_run *run, const char *source)
{
    qsort(run->results, run->result_count, sizeof *run->results, compare_results);
    run->scenarios = cli_alloc(run->result_count, sizeof *run->scenarios);
    for (size_t i = 0; i < run->result_count; i++) {
        const run_result *result = &run->results[i];
        run_load *load = &run->loads[result->load];
        if (i > 0 && compare_results(result - 1, result) == 0)
            schema_refuse(source, "it has two results for '%.80s' under %.200s with %ld thread%s",
                          result->name, load->title, result->threads, plural(result->threads));
        if (load->scenario_count == 0)
            load->scenarios = &run->scenarios[run->scenario_count];
        if (load->scenario_count == 0 || result[-1].threads != result->threads) {
            run->scenarios[run->scenario_count++] = (run_scenario){result->threads, result, 0};
            load->scenario_count++;
        }
        run->scenarios[run->scenario_count - 1].count++;
    }
}

bench_run run_open(const json_t *document, const char *source)
{
    schema_check(document, source);
    const json_t *results = json_object_get(document, "results");
    bench_run run = {
        .document = document,
        .machine = json_object_get(document, "machine"),
        .limits = json_object_get(document, "limits"),
        .result_count = json_array_size(results),
    };
    double cpus = field_number(run.machine, "cpus");
    run.cpus = isnan(cpus) ? LONG_MAX : (long)cpus;
    run.results = cli_alloc(run.result_count, sizeof *run.results);
    run.loads = cli_alloc(MOST_LOADS, sizeof *run.loads);
    json_t *load_indexes = json_object();
    for (size_t i = 0; i < run.result_count; i++) {
        run_result *result = &run.results[i];
        *result = read_result(json_array_get(results, i));
        result->load = intern_load(&run, load_indexes, result->source, source);
        result->contender = intern_contender(&run.loads[result->load], result, source);
    }
    json_decref(load_indexes);
    void_scores(&run);
    group_scenarios(&run, source);
    return run;
}

void run_close(bench_run *run)
{
    for (size_t i = 0; i < run->load_count; i++) {
        free(run->loads[i].parameters);
        free(run->loads[i].title);
        free(run->loads[i].key);
        free(run->loads[i].contenders);
    }
    free(run->loads);
    free(run->scenarios);
    free(run->results);
    *run = (bench_run){0};
}

const run_result *run_find(const run_scenario *scenario, const char *name)
{
    for (size_t i = 0; scenario && i < scenario->count; i++)
        if (strcmp(scenario->results[i].name, name) == 0)
            return &scenario->results[i];
    return NULL;
}

bool run_is_counterpart(const run_result *result, const char *name)
{
    const json_t *names = json_object_get(result->source, "matches");
    for (size_t i = 0; i < json_array_size(names); i++)
        if (strcasecmp(json_string_value(json_array_get(names, i)), name) == 0)
            return true;
    return false;
}
