#include "check/analyses/outcomes.h"

#include "check/explore/futex.h"
#include "check/explore/replay.h"
#include "check/output/spell.h"
#include "support/array.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_VARIABLES = 256,
    MAX_OUTCOMES = 10000
};

typedef struct {
    outcomes_t *outcomes;
    size_t column;
    uint64_t values[MAX_VARIABLES];
    step_id naming; /* The step whose variable a replay is to name. */
    char *name;
} collector_t;

static bool writes_variable(const execution_t *execution, const step_t *step)
{
    bool writes =
        step->kind == STEP_WRITE || (step->kind == STEP_EVENT && !futex_owns(step->address) &&
                                     execution->graph->events[step->event].kind == EVENT_WRITE);
    if (!writes || step->size > sizeof step->value)
        return false;
    unsigned owner = 0;
    model_region_t region = model_region(step->address, &owner);
    return region == MODEL_GLOBAL || (region == MODEL_STACK && owner == 0 && step->thread != 0);
}

static void name_variable(void *observer, execution_t *execution, step_id id)
{
    collector_t *collector = observer;
    if (id == collector->naming)
        collector->name = spell_variable(execution->steps[id].address, execution->steps[id].size);
}

/* Earlier outcomes never wrote the new variable, so they have its initial value. */
static void add_variable(collector_t *collector, execution_t *execution, step_id id)
{
    outcomes_t *outcomes = collector->outcomes;
    outcome_variable_t variable = {.address = execution->steps[id].address,
                                   .size = execution->steps[id].size};
    variable.global = model_region(variable.address, NULL) == MODEL_GLOBAL;
    model_reset();
    variable.initial = variable.global ? model_peek(variable.address, variable.size) : 0;
    collector->naming = id;
    execution->on_step = name_variable;
    execution->observer = collector;
    execution_replay(execution);
    execution->on_step = NULL;
    variable.name = collector->name;

    int32_t index = outcomes->variable_count++;
    ARRAY_RESERVE(outcomes->variables, outcomes->variable_capacity, outcomes->variable_count);
    outcomes->variables[index] = variable;
    for (outcome_t *old = outcomes->outcomes; old < outcomes->outcomes + outcomes->count; old++) {
        old->values = cli_resize(old->values, (size_t)index + 1, sizeof *old->values);
        old->values[index] = variable.initial;
    }
}

static int32_t find_variable(const outcomes_t *outcomes, const step_t *step)
{
    int32_t i = 0;
    while (i < outcomes->variable_count && (outcomes->variables[i].address != step->address ||
                                            outcomes->variables[i].size != step->size))
        i++;
    return i;
}

static bool read_values(collector_t *collector, execution_t *execution)
{
    outcomes_t *outcomes = collector->outcomes;
    memset(collector->values, 0, sizeof collector->values);
    for (step_id id = 0; id < execution->step_count; id++) {
        step_t step = execution->steps[id];
        if (!writes_variable(execution, &step))
            continue;
        int32_t index = find_variable(outcomes, &step);
        if (index == MAX_VARIABLES)
            return false;
        if (index == outcomes->variable_count)
            add_variable(collector, execution, id);
        /* A local may be gone by the end, so its value is that of the last write. */
        const graph_t *graph = execution->graph;
        collector->values[index] =
            step.kind == STEP_WRITE ? step.value
                                    : graph_final_value(graph, graph->events[step.event].location);
    }
    for (int32_t i = 0; i < outcomes->variable_count; i++)
        if (outcomes->variables[i].global)
            collector->values[i] =
                model_peek(outcomes->variables[i].address, outcomes->variables[i].size);
    return true;
}

static int compare(const collector_t *collector, bool fails, const outcome_t *outcome)
{
    for (int32_t i = 0; i < collector->outcomes->variable_count; i++)
        if (collector->values[i] != outcome->values[i])
            return collector->values[i] < outcome->values[i] ? -1 : 1;
    return fails - outcome->fails;
}

static outcome_t *find_or_insert(collector_t *collector, bool fails)
{
    outcomes_t *outcomes = collector->outcomes;
    int32_t low = 0;
    for (int32_t high = outcomes->count; low < high;) {
        int32_t middle = (low + high) / 2;
        int order = compare(collector, fails, &outcomes->outcomes[middle]);
        if (order == 0)
            return &outcomes->outcomes[middle];
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    if (outcomes->count == MAX_OUTCOMES)
        return NULL;
    ARRAY_RESERVE(outcomes->outcomes, outcomes->capacity, outcomes->count + 1);
    outcome_t *outcome = &outcomes->outcomes[low];
    memmove(outcome + 1, outcome, (size_t)(outcomes->count++ - low) * sizeof *outcome);
    size_t count = (size_t)outcomes->variable_count;
    *outcome = (outcome_t){.values = cli_alloc(count + 1, sizeof(uint64_t)), .fails = fails};
    memcpy(outcome->values, collector->values, count * sizeof(uint64_t));
    return outcome;
}

static bool record(void *context, execution_t *execution)
{
    collector_t *collector = context;
    bool fails = false;
    for (unsigned t = 0; t < execution->thread_count; t++)
        fails |= execution->threads[t].status == THREAD_FAULTED;
    outcome_t *outcome =
        read_values(collector, execution) ? find_or_insert(collector, fails) : NULL;
    if (outcome)
        outcome->allowed[collector->column] = true;
    return outcome != NULL;
}

static void collect_one(collector_t *collector, search_config_t *config,
                        const memory_model_t *model)
{
    collector->column = collector->outcomes->model_count++;
    search_result_t *result = &collector->outcomes->results[collector->column];
    config->model = model;
    search_run(config, result);
    if (result->verdict == VERDICT_STOPPED) {
        result->verdict = VERDICT_LIMIT;
        result->reason = cli_format("--outcomes takes up to %d variables and %d outcomes",
                                    MAX_VARIABLES, MAX_OUTCOMES);
    }
}

void outcomes_collect(outcomes_t *outcomes, const settings_t *settings, const char *subject)
{
    *outcomes = (outcomes_t){0};
    collector_t collector = {.outcomes = outcomes};
    search_config_t config = settings->limits;
    config.title = subject;
    config.pass_assertions = true;
    config.context = &collector;
    config.on_execution = record;

    collect_one(&collector, &config, &sc_model);
    for (size_t i = 0; i < settings->model_count; i++)
        if (settings->models[i] != &sc_model)
            collect_one(&collector, &config, settings->models[i]);
}

void outcomes_free(outcomes_t *outcomes)
{
    for (size_t i = 0; i < outcomes->model_count; i++)
        search_result_free(&outcomes->results[i]);
    for (int32_t i = 0; i < outcomes->variable_count; i++)
        free(outcomes->variables[i].name);
    for (int32_t i = 0; i < outcomes->count; i++)
        free(outcomes->outcomes[i].values);
    free(outcomes->variables);
    free(outcomes->outcomes);
}
