#include "tour.h"

#include "charts/chart.h"
#include "fields.h"
#include "figures.h"
#include "ranking.h"
#include "tables.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum {
    ONLY_THE_USUAL, /* With the peers that match it. */
    ANY,
    ANY_FIFO
} job_field;

typedef struct {
    const char *title, *workload;
    bool works_outside; /* Of the loads of that workload, one with work between the sections. */
    ranking_regime regime;
    const char *usual; /* It is the advice unless another of ours is faster, and starves nobody. */
    job_field field;
    const char *pthreads;
} job;

static const job jobs[] = {
    {"general mutex", "counter", true, RANKING_FULL, "mutex", ONLY_THE_USUAL, "pthread_mutex"},
    {"short sections", "counter", false, RANKING_FULL, "spinlock", ANY, "pthread_mutex"},
    {"fair", "counter", true, RANKING_FULL, "mcs", ANY_FIFO, "pthread_mutex"},
    {"read-mostly", "read-mostly", false, RANKING_FULL, "rwlock", ONLY_THE_USUAL, "pthread_rwlock"},
    {"barrier", "barrier", false, RANKING_FULL, "barrier", ANY, "pthread_barrier"},
    {"more threads than CPUs", "counter", false, RANKING_OVERSUBSCRIBED, "mutex", ANY,
     "pthread_mutex"},
};

bool tour_is_whole(const json_t *document)
{
    const json_t *stated = json_object_get(json_object_get(document, "settings"), "tour");
    if (stated != NULL)
        return json_is_true(stated);
    /* A file that does not say is one if it has every job's usual choice. */
    const json_t *results = json_object_get(document, "results");
    size_t found = 0;
    for (const job *j = jobs; j < jobs + CLI_COUNT(jobs); j++) {
        for (size_t i = 0; i < json_array_size(results); i++) {
            const json_t *result = json_array_get(results, i);
            if (strcmp(field_text(result, "name", ""), j->usual) == 0 &&
                strcasecmp(field_text(result, "workload", ""), j->workload) == 0) {
                found++;
                break;
            }
        }
    }
    return found == CLI_COUNT(jobs);
}

static const run_scenario *scenario_of(const bench_run *run, const job *j)
{
    for (const run_load *load = run->loads; load < run->loads + run->load_count; load++) {
        const json_t *parameters = json_object_get(load->contenders[0].source, "parameters");
        if (strcasecmp(load->workload, j->workload) != 0 ||
            (field_number(parameters, "outside_ns") > 0) != j->works_outside)
            continue;
        const run_scenario *scenario = ranking_scenario(run, load, j->regime);
        return scenario || j->regime != RANKING_FULL ? scenario
                                                     : ranking_scenario(run, load, RANKING_ALONE);
    }
    return NULL;
}

static bool is_in_field(const job *j, const run_result *result)
{
    if (j->field == ONLY_THE_USUAL)
        return result->scored && run_is_counterpart(result, j->usual);
    return result->scored &&
           (j->field == ANY || json_is_true(json_object_get(result->source, "fifo")));
}

/* Any of the three may be NULL. */
typedef struct {
    const run_result *ours, *peer, *pthreads;
} answer;

static const run_result *if_scored(const run_result *result)
{
    return result && result->scored ? result : NULL;
}

static answer answer_to(const bench_run *run, const job *j)
{
    const run_scenario *scenario = scenario_of(run, j);
    const run_result *usual = if_scored(run_find(scenario, j->usual));
    answer found = {usual, NULL, if_scored(run_find(scenario, j->pthreads))};
    for (size_t i = 0; usual && i < scenario->count; i++) {
        const run_result *other = &scenario->results[i];
        if (!is_in_field(j, other))
            continue;
        if (other->origin == RUN_PEER && (!found.peer || other->rate > found.peer->rate))
            found.peer = other;
        if (other->origin == RUN_PLSYNC && other->rate > found.ours->rate &&
            !verdict_is_unfair(other) &&
            verdict_within_run(other, usual).speed.verdict == VERDICT_FASTER)
            found.ours = other;
    }
    return found;
}

static void add_ratio_cell(report_table *table, const run_result *ours, const run_result *rival,
                           bool is_named)
{
    if (!rival) {
        report_table_cell(table, "–");
        return;
    }
    verdict_contrast contrast = verdict_within_run(ours, rival);
    report_table_cell(table, "%s %s%s%s%s", report_ratio(contrast.speed.ratio).text,
                      verdict_name(contrast.speed.verdict), is_named ? ": " : "",
                      is_named ? rival->name : "", verdict_remark(contrast));
    tables_mark_verdict(table, contrast.speed.verdict);
}

report_table tour_table(const bench_run *run)
{
    report_table table = {0};
    report_table_column(&table, REPORT_PROSE, "job (threads)");
    report_table_column(&table, REPORT_LEFT, "use");
    report_table_column(&table, REPORT_PROSE, "against the best peer");
    report_table_column(&table, REPORT_PROSE, "and pthreads");
    report_table_column(&table, REPORT_RIGHT, "tail");
    for (const job *j = jobs; j < jobs + CLI_COUNT(jobs); j++) {
        answer found = answer_to(run, j);
        if (!found.ours)
            continue;
        report_table_cell(&table, "%s (%ld)", j->title, found.ours->threads);
        report_table_cell(&table, "%s", found.ours->name);
        report_table_mark(&table, REPORT_STRONG);
        add_ratio_cell(&table, found.ours, found.peer, true);
        add_ratio_cell(&table, found.ours, found.pthreads, false);
        report_table_cell(&table, "%s",
                          report_nanoseconds(figure_value(found.ours, FIGURE_P999)).text);
    }
    return table;
}

static double ratio_to(const run_result *ours, const run_result *rival)
{
    return rival ? verdict_within_run(ours, rival).speed.ratio : NAN;
}

void tour_chart(FILE *out, const bench_run *run)
{
    static const char *const part_names[] = {"over the best peer", "over pthreads", NULL};
    report_row rows[CLI_COUNT(jobs)];
    double ratios[CLI_COUNT(jobs)][2];
    size_t count = 0;
    for (const job *j = jobs; j < jobs + CLI_COUNT(jobs); j++) {
        answer found = answer_to(run, j);
        if (!found.ours)
            continue;
        ratios[count][0] = ratio_to(found.ours, found.peer);
        ratios[count][1] = ratio_to(found.ours, found.pthreads);
        rows[count] = (report_row){.name = j->title, .parts = ratios[count], .part_count = 2};
        count++;
    }
    report_axis axis = {"Ratio of throughputs; higher is better", REPORT_LOG,
                        .rules = &(report_rule){"as fast", 1}, .rule_count = 1};
    report_dots(out,
                &(report_row_chart){"plsync's speed in each job", axis, rows, count, part_names});
}
