#include "command/plan.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    USUAL_REPETITIONS = 5,
    MOST_REPETITIONS = 61,
    USUAL_LATENCY_ROUNDS = 2,
    /* Threads that share a CPU need several of the scheduler's time slices each. */
    OVERSUBSCRIBED_STRETCH = 3,
    /* A window holds at least this many operations of one thread, however long they are. */
    FEWEST_OPERATIONS = 50,
    /* Up to this many CPUs, the default sweep ends at four threads for each; beyond, at two. */
    SMALL_MACHINE_CPUS = 16,
    /* As in docs/results-format.md. */
    MAX_LOADS = 4096,
    MAX_RESULTS = 100000
};

#define USUAL_WINDOW_NS (20 * CLI_MILLISECOND)
#define SHORTEST_WINDOW_NS (4 * CLI_MILLISECOND)
#define TOUR_SECONDS 72.0
/* Of the time allowed: what the plan may fill, and what the repetition of undecided cases may. */
#define PLANNED_SHARE 0.75
#define PLANNED_SHARE_OF_TOUR 0.55
#define USED_SHARE 0.85
/* With no limit, a run may take this many times its plan, or at least these seconds. */
#define OPEN_FACTOR 3.0
#define OPEN_SECONDS 5.0

static void add_default_threads(cli_numbers *threads, unsigned cpus)
{
    unsigned most = cpus * (cpus <= SMALL_MACHINE_CPUS ? 4 : 2);
    for (unsigned count = 1; count < cpus && count < BENCH_MAX_THREADS; count *= 2)
        numbers_add(threads, count);
    numbers_add(threads, cpus < BENCH_MAX_THREADS ? cpus : BENCH_MAX_THREADS);
    numbers_add(threads, most < BENCH_MAX_THREADS ? most : BENCH_MAX_THREADS);
}

static void add_scenario(struct plan *plan, const struct load *load, unsigned threads)
{
    struct selection *selection = &plan->selection;
    struct scenario scenario = {*load, threads,
                                cli_alloc(selection->count, sizeof(struct candidate *)), 0};
    for (size_t i = 0; i < selection->count; i++) {
        if (selection_includes(selection, &selection->candidates[i], load->workload))
            scenario.candidates[scenario.candidate_count++] = &selection->candidates[i];
    }
    plan->scenarios = cli_resize(plan->scenarios, plan->scenario_count + 1, sizeof scenario);
    plan->scenarios[plan->scenario_count++] = scenario;
}

static cli_numbers threads_for(const struct plan *plan, const struct bench_workload *workload)
{
    cli_numbers counts = {0};
    if (plan->settings->threads.count == 0 && workload->threads != NULL) {
        cli_parse_numbers("--threads", workload->threads, (cli_range){1, BENCH_MAX_THREADS, 0},
                          &counts);
        return counts;
    }
    unsigned least = workload->min_threads > 0 ? workload->min_threads : 1;
    unsigned most = workload->max_threads > 0 ? workload->max_threads : BENCH_MAX_THREADS;
    for (size_t i = 0; i < plan->threads.count; i++) {
        if (plan->threads.items[i] >= least && plan->threads.items[i] <= most)
            numbers_add(&counts, plan->threads.items[i]);
    }
    if (counts.count == 0 && plan->selection.workloads_chosen)
        cli_message("the workload %s is left out: it takes from %u to %u threads", workload->name,
                    least, most);
    return counts;
}

static cli_numbers values_for(const struct plan *plan, const struct bench_default *fallback)
{
    cli_numbers values = {0};
    if (fallback->parameter == NULL) {
        numbers_add(&values, 0);
        return values;
    }
    const cli_numbers *given = settings_values(plan->settings, fallback->parameter);
    for (size_t i = 0; i < given->count; i++)
        numbers_add(&values, given->items[i]);
    bool touring = selection_is_tour(&plan->selection) && fallback->tour_values != NULL;
    if (values.count == 0)
        parameter_parse(fallback->parameter, touring ? fallback->tour_values : fallback->values,
                        &values);
    return values;
}

/* Load number `index` of all the combinations, with the last parameter changing fastest. */
static struct load combination(const struct bench_workload *workload, const cli_numbers *values,
                               const cli_numbers *neighbours, size_t index)
{
    struct load load = {.workload = workload};
    for (size_t p = BENCH_MAX_PARAMETERS; p-- > 0;) {
        load.values[p] = values[p].items[index % values[p].count];
        index /= values[p].count;
    }
    load.neighbours = neighbours->count > 0 ? (unsigned)neighbours->items[index] : 0;
    return load;
}

struct plan_size {
    double loads, results;
};

static void add_workload(struct plan *plan, const struct bench_workload *workload,
                         struct plan_size *size)
{
    const cli_numbers *neighbours = &plan->settings->neighbours;
    cli_numbers threads = threads_for(plan, workload);
    cli_numbers values[BENCH_MAX_PARAMETERS];
    double loads = neighbours->count > 0 ? (double)neighbours->count : 1;
    for (size_t p = 0; p < BENCH_MAX_PARAMETERS; p++) {
        values[p] = values_for(plan, &workload->parameters[p]);
        loads *= (double)values[p].count;
    }
    size_t candidates = 0;
    for (size_t i = 0; i < plan->selection.count; i++)
        candidates +=
            selection_includes(&plan->selection, &plan->selection.candidates[i], workload);
    size->loads += loads;
    size->results += loads * (double)(threads.count * candidates);
    if (size->loads > MAX_LOADS || size->results > MAX_RESULTS)
        cli_usage_error("too many combinations: a run holds at most %d loads and %d results",
                        MAX_LOADS, MAX_RESULTS);

    for (size_t i = 0; candidates > 0 && i < (size_t)loads; i++) {
        struct load load = combination(workload, values, neighbours, i);
        for (size_t t = 0; t < threads.count; t++)
            add_scenario(plan, &load, (unsigned)threads.items[t]);
    }
    for (size_t p = 0; p < BENCH_MAX_PARAMETERS; p++)
        free(values[p].items);
    free(threads.items);
}

static unsigned pool_size(const struct plan *plan, const struct scenario *scenario)
{
    return scenario->threads + scenario->load.neighbours * plan->topology.count;
}

static bool is_oversubscribed(const struct plan *plan, const struct scenario *scenario)
{
    return scenario->threads > plan->topology.count || scenario->load.neighbours > 0;
}

uint64_t plan_window(const struct plan *plan, const struct scenario *scenario)
{
    if (plan->settings->time_ns > 0)
        return plan->settings->time_ns;
    uint64_t window =
        plan->window_ns * (is_oversubscribed(plan, scenario) ? OVERSUBSCRIBED_STRETCH : 1);
    uint64_t for_work = FEWEST_OPERATIONS * load_work_ns(&scenario->load);
    uint64_t for_workload = scenario->load.workload->min_time_ns;
    window = window > for_work ? window : for_work;
    return window > for_workload ? window : for_workload;
}

unsigned plan_latency_rounds(const struct plan *plan)
{
    if (plan->settings->no_latency)
        return 0;
    return plan->settings->repetitions > 0 ? (plan->repetitions + 4) / 5 : USUAL_LATENCY_ROUNDS;
}

double plan_trial_cost(const struct plan *plan, const struct scenario *scenario)
{
    /* Starting and ending a process and its threads, as measured on a virtual machine. */
    double overhead =
        1.5e-3 + 1e-4 * pool_size(plan, scenario) + (is_oversubscribed(plan, scenario) ? 2e-3 : 0);
    return overhead + 1.125 * (double)plan_window(plan, scenario) / (double)CLI_SECOND;
}

double plan_cost(const struct plan *plan)
{
    double round = 0;
    for (const struct scenario *scenario = plan->scenarios;
         scenario < plan->scenarios + plan->scenario_count; scenario++)
        round += (double)scenario->candidate_count * plan_trial_cost(plan, scenario);
    return round * (plan->repetitions + plan_latency_rounds(plan));
}

/* Shortens the trials, unless the user chose their length. */
static void fit_in(struct plan *plan, double seconds)
{
    while (plan->settings->time_ns == 0 && plan->window_ns > SHORTEST_WINDOW_NS &&
           plan_cost(plan) > seconds)
        plan->window_ns -= CLI_MILLISECOND;
}

static void allot_time(struct plan *plan)
{
    double limit = (double)plan->settings->time_limit_ns / (double)CLI_SECOND;
    bool is_tour = selection_is_tour(&plan->selection);
    if (limit > 0)
        fit_in(plan, PLANNED_SHARE * limit);
    else if (is_tour)
        fit_in(plan, PLANNED_SHARE_OF_TOUR * TOUR_SECONDS);
    plan->seconds = fmax(OPEN_FACTOR * plan_cost(plan), OPEN_SECONDS);
    if (limit > 0)
        plan->seconds = fmin(plan->seconds, USED_SHARE * limit);
    else if (is_tour && plan_cost(plan) < TOUR_SECONDS)
        plan->seconds = fmin(plan->seconds, TOUR_SECONDS);
}

static bool is_whole_tour(const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    size_t chosen = settings->threads.count + settings->neighbours.count;
    for (size_t i = 0; i < settings->parameter_count; i++)
        chosen += settings->parameters[i].values.count;
    return selection_is_tour(&plan->selection) && chosen == 0 && !settings->all_competing;
}

void plan_make(struct plan *plan, const struct settings *settings)
{
    *plan = (struct plan){
        .settings = settings,
        .most_repetitions =
            settings->repetitions > 0 ? (unsigned)settings->repetitions : MOST_REPETITIONS,
        .repetitions =
            settings->repetitions > 0 ? (unsigned)settings->repetitions : USUAL_REPETITIONS,
        .window_ns = settings->time_ns > 0 ? settings->time_ns : USUAL_WINDOW_NS,
    };
    selection_make(&plan->selection, settings);
    topology_open(&plan->topology, settings->topology, &settings->cpus);
    plan->placement = placement_make(&plan->topology, (enum placement_policy)settings->placement,
                                     &settings->cpus);
    for (size_t i = 0; i < settings->threads.count; i++)
        numbers_add(&plan->threads, settings->threads.items[i]);
    if (plan->threads.count == 0)
        add_default_threads(&plan->threads, plan->topology.count);

    struct plan_size size = {0, 0};
    for (size_t w = 0; w < plan->selection.workload_count; w++)
        add_workload(plan, plan->selection.workloads[w], &size);
    if (plan->scenario_count == 0)
        cli_usage_error("nothing is left to measure");

    allot_time(plan);
    plan->is_whole_tour = is_whole_tour(plan);
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->scenario_count; i++)
        free(plan->scenarios[i].candidates);
    free(plan->scenarios);
    free(plan->threads.items);
    free(plan->placement.cpus);
    topology_close(&plan->topology);
    selection_free(&plan->selection);
}

json_t *load_describe(const struct load *load)
{
    json_t *parameters = json_object();
    for (size_t p = 0; p < BENCH_MAX_PARAMETERS; p++) {
        const struct bench_parameter *parameter = load->workload->parameters[p].parameter;
        if (parameter != NULL)
            json_object_set_new(parameters, parameter->key,
                                json_integer((json_int_t)load->values[p]));
    }
    if (load->neighbours > 0)
        json_object_set_new(parameters, "neighbours", json_integer(load->neighbours));
    return parameters;
}

char *scenario_options(const struct scenario *scenario)
{
    const struct load *load = &scenario->load;
    cli_strings parts = {0};
    cli_strings_addf(&parts, "--workload %s --threads %u", load->workload->name, scenario->threads);
    for (size_t p = 0; p < BENCH_MAX_PARAMETERS; p++) {
        const struct bench_parameter *parameter = load->workload->parameters[p].parameter;
        if (parameter != NULL)
            cli_strings_addf(&parts, "%s %" PRIu64, parameter->option, load->values[p]);
    }
    if (load->neighbours > 0)
        cli_strings_addf(&parts, "--neighbours %u", load->neighbours);
    char *title = cli_strings_join(&parts, " ", " ");
    cli_strings_free(&parts);
    return title;
}
