#include "command/score.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "catalog/traits.h"
#include "harness/work.h"
#include "report/run.h"
#include "support/statistics.h"

static const char *const origin_names[] = {
    [ORIGIN_PLSYNC] = "plsync",
    [ORIGIN_PEER] = "peer",
    [ORIGIN_USER] = "user",
    [ORIGIN_VARIANT] = "variant",
};

static const char *const status_names[] = {
    [OUTCOME_OK] = "ok",         [OUTCOME_COLLAPSED] = "collapsed",
    [OUTCOME_BROKEN] = "broken", [OUTCOME_NO_RESOURCES] = "skipped",
    [OUTCOME_HUNG] = "hung",     [OUTCOME_CRASHED] = "crashed",
};

void score_begin(struct score *score, const struct scenario *scenario,
                 const struct candidate *candidate, size_t repetitions)
{
    *score = (struct score){
        .scenario = scenario,
        .candidate = candidate,
        .room = repetitions,
        .rates = cli_alloc(repetitions, sizeof(double)),
        .lost_cpu = cli_alloc(repetitions, sizeof(double)),
        .handoffs = cli_alloc(repetitions, sizeof(double)),
        .thread_operations = cli_alloc(repetitions * scenario->threads, sizeof(uint64_t)),
        .status = OUTCOME_OK,
    };
}

static void add_figure(struct score *score, const struct outcome_figure *given)
{
    size_t i = 0;
    while (i < score->figure_count && strcmp(score->figures[i].name, given->name) != 0)
        i++;
    if (i == OUTCOME_MAX_FIGURES || !isfinite(given->value))
        return;
    struct score_figure *figure = &score->figures[i];
    if (i == score->figure_count) {
        score->figure_count++;
        memcpy(figure->name, given->name, sizeof figure->name);
        figure->values = cli_alloc(score->room, sizeof(double));
    }
    if (figure->count < score->room)
        figure->values[figure->count++] = given->value;
}

static void add_throughput(struct score *score, const struct outcome *outcome)
{
    size_t threads = score->scenario->threads;
    memcpy(score->thread_operations + score->trials * threads, outcome->thread_operations,
           threads * sizeof(uint64_t));
    score->lost_cpu[score->trials] = outcome->lost_cpu;
    score->rates[score->trials++] = outcome->per_second;
    score->seconds += outcome->seconds;
    score->operations += outcome->seconds * outcome->per_second;
    score->usage.wall_ns += outcome->usage.wall_ns;
    score->usage.cpu_ns += outcome->usage.cpu_ns;
    score->usage.context_switches += outcome->usage.context_switches;
    score->usage.cache_misses += outcome->usage.cache_misses;
    score->usage.lacks_cache_misses |= outcome->usage.lacks_cache_misses;
    for (size_t i = 0; i < outcome->figure_count; i++)
        add_figure(score, &outcome->figures[i]);
}

void score_add(struct score *score, const struct outcome *outcome, bool measured_latency,
               double handoff_ns)
{
    score->object_bytes = outcome->object_bytes;
    if (outcome->status != OUTCOME_OK) {
        score->status = outcome->status;
        memcpy(score->detail, outcome->detail, sizeof score->detail);
    } else if (measured_latency) {
        histogram_merge(&score->waits, &outcome->waits);
    } else {
        score->handoffs[score->trials] = handoff_ns;
        add_throughput(score, outcome);
    }
}

double score_rate(const struct score *score)
{
    return score->status == OUTCOME_OK ? median(score->rates, score->trials) : NAN;
}

bool score_is_settled(const struct score *first, const struct score *second)
{
    size_t rounds = first->trials < second->trials ? first->trials : second->trials, clean = 0;
    double *a = cli_alloc(2 * rounds, sizeof *a), *b = a + rounds;
    for (size_t i = 0; i < rounds; i++) {
        a[clean] = first->rates[i];
        b[clean] = second->rates[i];
        clean += !run_trial_lacked_cpus(fmax(first->lost_cpu[i], second->lost_cpu[i]));
    }
    speed_ratio ratio = ratio_paired(a, b, clean);
    free(a);
    return ratio.settled || (clean > 0 && isnan(ratio.ratio));
}

double jain_index(const uint64_t *counts, size_t threads)
{
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < threads; i++) {
        sum += (double)counts[i];
        squares += (double)counts[i] * (double)counts[i];
    }
    return squares > 0 ? sum * sum / ((double)threads * squares) : NAN;
}

static void set_real(json_t *object, const char *key, double value)
{
    if (isfinite(value))
        json_object_set_new(object, key, json_real(value));
}

/* The counts are one trial's. A sum would look fair if each trial had a different winner. */
static void describe_fairness(json_t *result, const struct score *score)
{
    size_t threads = score->scenario->threads;
    double *indexes = cli_alloc(score->trials, sizeof(double));
    for (size_t t = 0; t < score->trials; t++)
        indexes[t] = fmax(jain_index(score->thread_operations + t * threads, threads), 0);
    const uint64_t *typical =
        score->thread_operations + median_index(indexes, score->trials) * threads;
    free(indexes);

    json_t *counts = json_array();
    for (size_t i = 0; i < threads; i++)
        json_array_append_new(counts, json_integer((json_int_t)typical[i]));
    json_object_set_new(result, "per_thread_ops", counts);
    set_real(result, "jain_index", jain_index(typical, threads));
}

static json_int_t without_clock(uint64_t ns)
{
    return ns > work_clock_cost() ? (json_int_t)(ns - work_clock_cost()) : 0;
}

static json_t *describe_latency(const struct bench_histogram *waits)
{
    /* clang-format off */
    return json_pack("{sI sI sI sI}",
        "p50", without_clock(histogram_quantile(waits, 0.5)),
        "p99", without_clock(histogram_quantile(waits, 0.99)),
        "p999", without_clock(histogram_quantile(waits, 0.999)),
        "max", without_clock(waits->max));
    /* clang-format on */
}

/* The usage was read just outside the windows, so it is scaled by its own time. */
static void describe_usage(json_t *result, const struct score *score)
{
    const struct usage *usage = &score->usage;
    double wall_ns = (double)usage->wall_ns;
    double operations = score->operations / score->seconds * wall_ns / (double)CLI_SECOND;
    set_real(result, "cpus_busy", (double)usage->cpu_ns / wall_ns);
    set_real(result, "cpu_ns_per_op", (double)usage->cpu_ns / operations);
    set_real(result, "context_switches_per_op", (double)usage->context_switches / operations);
    if (!usage->lacks_cache_misses)
        set_real(result, "cache_misses_per_op", (double)usage->cache_misses / operations);
}

/* Leaves out a list with no number in it. */
static void set_list(json_t *result, const char *key, const double *values, size_t count)
{
    json_t *list = json_array();
    bool is_known = false;
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, cli_json_real(values[i]));
        is_known |= isfinite(values[i]);
    }
    if (is_known)
        json_object_set(result, key, list);
    json_decref(list);
}

static void describe_throughput(json_t *result, const struct score *score)
{
    interval throughput = median_interval(score->rates, score->trials);
    set_real(result, "ops_per_second", throughput.median);
    set_real(result, "ops_per_second_low", throughput.low);
    set_real(result, "ops_per_second_high", throughput.high);
    set_list(result, "samples", score->rates, score->trials);
    set_list(result, "lost_cpu_samples", score->lost_cpu, score->trials);
    set_list(result, "handoff_samples_ns", score->handoffs, score->trials);
}

static void describe_figures(json_t *result, const struct score *score)
{
    describe_throughput(result, score);
    if (score->waits.count > 0)
        json_object_set_new(result, "latency_ns", describe_latency(&score->waits));
    if (!score->scenario->load.workload->lockstep)
        describe_fairness(result, score);
    describe_usage(result, score);
    if (score->figure_count == 0)
        return;
    json_t *figures = json_object();
    for (const struct score_figure *f = score->figures; f < score->figures + score->figure_count;
         f++)
        set_real(figures, f->name, median(f->values, f->count));
    json_object_set_new(result, "figures", figures);
}

static json_t *candidate_matches(const struct candidate *candidate)
{
    json_t *names = json_array();
    for (const struct bench_contender *c = bench_contenders(); c != NULL; c = c->next) {
        if (candidate->origin == ORIGIN_VARIANT
                ? c == candidate->contender
                : bench_lists(candidate->contender->matches, c->name))
            json_array_append_new(names, json_string(c->name));
    }
    return names;
}

json_t *candidate_describe(const struct candidate *candidate)
{
    const struct bench_contender *contender = candidate->contender;
    json_t *object = json_pack("{so ss ss ss*}", "name", cli_json_string(candidate->name), "kind",
                               contender->kind, "origin", origin_names[candidate->origin],
                               "library", contender->library);
    if (candidate->origin == ORIGIN_PEER || candidate->origin == ORIGIN_VARIANT)
        json_object_set_new(object, "matches", candidate_matches(candidate));
    if (candidate->origin != ORIGIN_USER)
        json_object_set_new(object, "fifo", json_boolean(contender->traits & CATALOG_FIFO));
    return object;
}

static json_t *begin_result(const struct scenario *scenario, const struct candidate *candidate,
                            enum outcome_status status, const char *detail)
{
    json_t *result = candidate_describe(candidate);
    json_object_set_new(result, "workload", json_string(scenario->load.workload->name));
    json_object_set_new(result, "parameters", load_describe(&scenario->load));
    json_object_set_new(result, "threads", json_integer(scenario->threads));
    json_object_set_new(result, "status", json_string(status_names[status]));
    if (status != OUTCOME_OK)
        json_object_set_new(result, "detail", cli_json_string(detail));
    return result;
}

json_t *score_faulty(const struct scenario *scenario, const struct candidate *candidate)
{
    return begin_result(scenario, candidate, candidate->fault, candidate->fault_detail);
}

json_t *score_finish(struct score *score)
{
    json_t *result = NULL;
    if (score_rate(score) <= 0) {
        score->status = OUTCOME_COLLAPSED;
        snprintf(score->detail, sizeof score->detail, "in most trials no operation finished");
    }
    if (score->trials > 0 || score->status != OUTCOME_OK) {
        result = begin_result(score->scenario, score->candidate, score->status, score->detail);
        if (score->object_bytes > 0)
            json_object_set_new(result, "bytes", json_integer((json_int_t)score->object_bytes));
        if (score->trials > 0 &&
            (score->status == OUTCOME_OK || score->status == OUTCOME_COLLAPSED))
            describe_figures(result, score);
    }
    for (size_t i = 0; i < score->figure_count; i++)
        free(score->figures[i].values);
    free(score->rates);
    free(score->lost_cpu);
    free(score->handoffs);
    free(score->thread_operations);
    return result;
}
