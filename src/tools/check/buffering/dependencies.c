#include "check/buffering/dependencies.h"

#include "check/explore/plain.h"
#include "check/explore/replay.h"
#include "support/hash.h"

enum {
    MOST_STEPS = 100000,
    MOST_VALUES = 12
};

typedef struct {
    event_id load, store;
    uint64_t value;
    bool has_arrived;
} experiment_t;

static bool returns_value(const event_t *event)
{
    return event->kind == EVENT_READ && event->role != ROLE_MERGE && event->role != ROLE_OFFER;
}

/* The thread's next read after `id`, or `end`. */
static event_id next_read(const graph_t *graph, event_id id, event_id end)
{
    do
        id = graph->events[id].next;
    while (id != end && !returns_value(graph_request(graph, &graph->events[id])));
    return id;
}

static bool is_to(const model_event_t *call, const event_t *access)
{
    return call->kind >= MODEL_LOAD && call->kind <= MODEL_CAS &&
           call->address == access->address + access->offset;
}

/* Runs the thread on alone, with every other load returning what it did. */
static void run(void *observer, execution_t *execution, event_id id)
{
    experiment_t *experiment = observer;
    if (id != experiment->load)
        return;
    execution->diverged = true;
    const graph_t *graph = execution->graph;
    const event_t *store = &graph->events[experiment->store];
    const model_event_t *call = model_resume(store->thread, experiment->value);
    for (unsigned steps = 0; steps < MOST_STEPS; steps++) {
        experiment->has_arrived = is_to(call, store) && call->kind != MODEL_LOAD &&
                                  call->value == store->operand &&
                                  (call->kind != MODEL_CAS || call->expected == store->expected);
        if (experiment->has_arrived)
            return;
        if (plain_is_passed(call) || call->kind == MODEL_STORE || call->kind == MODEL_FENCE ||
            call->kind == MODEL_LIGHT_FENCE) {
            call = model_resume(store->thread, plain_reply(store->thread, call));
            continue;
        }
        id = next_read(graph, id, experiment->store);
        const event_t *read = graph_request(graph, &graph->events[id]);
        if (id == experiment->store || !is_to(call, read))
            return;
        call = read->variant != 0 ? model_resume_spuriously(store->thread)
                                  : model_resume(store->thread, event_seen(read));
    }
    experiment->has_arrived = true;
}

static bool arrives(execution_t *execution, experiment_t experiment, uint64_t value)
{
    experiment.value = value;
    execution->before_event = run;
    execution->observer = &experiment;
    execution_replay(execution);
    execution->before_event = NULL;
    execution->observer = NULL;
    execution->is_spent = true;
    return experiment.has_arrived;
}

/* The values to try are those that the location takes, and those that the load's may be compared
 * with. */
static bool is_shown(execution_t *execution, experiment_t experiment)
{
    const graph_t *graph = execution->graph;
    const event_t *load = graph_request(graph, &graph->events[experiment.load]);
    uint64_t values[MOST_VALUES] = {graph->locations[load->location].initial, load->value + 1,
                                    load->value + 2};
    size_t count = 3;
    for (event_id id = experiment.load;
         count < MOST_VALUES / 2 &&
         (id = next_read(graph, id, experiment.store)) != experiment.store;)
        values[count++] = graph_request(graph, &graph->events[id])->value;
    for (event_id id = graph->locations[load->location].latest_access;
         count < MOST_VALUES && id != NO_EVENT; id = graph->events[id].earlier_access)
        if (graph->events[id].kind == EVENT_WRITE)
            values[count++] = graph->events[id].value;
    if (!arrives(execution, experiment, event_seen(load)))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!arrives(execution, experiment,
                     model_part_of(values[i], load->size, load->offset, load->part)))
            return true;
    return false;
}

bool dependency_exists(execution_t *execution, event_id load, event_id store)
{
    const graph_t *graph = execution->graph;
    const event_t *first = graph_request(graph, &graph->events[load]),
                  *last = &graph->events[store];
    if (!returns_value(first) || first->size > sizeof(uint64_t))
        return false;
    uint64_t key = hash_mix(hash_mix(graph->events[load].state, last->state), last->pc);
    for (event_id id = load; id != store; id = next_read(graph, id, store))
        key = hash_mix(key, graph_request(graph, &graph->events[id])->value);
    /* The lowest bit is the answer. */
    uint64_t *memo = &execution->offers.dependencies[(key >> 1) % OFFER_BUCKETS];
    if (*memo >> 1 != key >> 1)
        *memo = (key & ~UINT64_C(1)) |
                is_shown(execution, (experiment_t){.load = load, .store = store});
    return (*memo & 1) != 0;
}
