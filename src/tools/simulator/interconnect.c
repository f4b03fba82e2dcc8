#include "simulator/interconnect.h"

#include "simulator/schedule.h"

sim_line_t *sim_find_line(sim_run_t *run, uintptr_t address)
{
    bool is_new = false;
    sim_line_t *line = sim_line_at(&run->caches, address, &is_new);
    unsigned thread = 0;

    if (is_new && model_region(address, &thread) != MODEL_HEAP && thread > 0)
        (void)sim_line_own(line, run->cores[thread - 1].cache);
    return line;
}

static sim_queue_t *queue_of(sim_run_t *run, const sim_unit_t *unit)
{
    return run->machine->interconnect == SIM_BUS ? &run->bus : &unit->line->queue;
}

static bool can_lead(const sim_unit_t *leader, const sim_unit_t *unit)
{
    return (leader->phase == SIM_QUEUED || leader->phase == SIM_SNOOPING) &&
           leader->line == unit->line && (leader->writes || !unit->writes);
}

/* A request of the same cache that will bring the line as the unit needs it, or NULL. */
static sim_unit_t *find_leader(const sim_unit_t *unit)
{
    sim_core_t *core = unit->core;

    do {
        if (can_lead(&core->pipeline, unit))
            return &core->pipeline;
        for (size_t i = 0; i < SIM_STORE_MISSES; i++)
            if (can_lead(&core->stores.units[i], unit))
                return &core->stores.units[i];
        core = core->sibling;
    } while (core != unit->core);
    return NULL;
}

bool sim_request(sim_run_t *run, sim_unit_t *unit)
{
    sim_queue_t *queue = queue_of(run, unit);
    sim_unit_t *leader = find_leader(unit);

    if (leader != NULL) {
        unit->phase = SIM_FOLLOWING;
        unit->next = leader->followers;
        leader->followers = unit;
        return false;
    }
    unit->phase = SIM_QUEUED;
    unit->next = NULL;
    unit->overtaken = 0;
    if (queue->first == NULL) {
        queue->first = unit;
        unit->time = sim_max(unit->time, queue->free_at);
    } else {
        queue->last->next = unit;
    }
    queue->last = unit;
    return queue->first == unit;
}

/* Moves to the front the request nearest to `core`, of those that may overtake the oldest. */
static void arbitrate(const sim_run_t *run, sim_queue_t *queue, const sim_core_t *core)
{
    sim_unit_t *oldest = queue->first;
    sim_distance_t least = sim_cpu_distance(&core->cpu, &oldest->core->cpu);
    sim_unit_t *before_nearest = NULL;
    unsigned passed = oldest->overtaken;

    for (sim_unit_t *unit = oldest;
         unit->next != NULL && least > SIM_SAME_CACHE && passed++ < run->machine->overtakes;
         unit = unit->next) {
        sim_distance_t distance = sim_cpu_distance(&core->cpu, &unit->next->core->cpu);
        if (distance < least) {
            least = distance;
            before_nearest = unit;
        }
    }
    if (before_nearest == NULL)
        return;
    queue->first = before_nearest->next;
    before_nearest->next = queue->first->next;
    if (queue->last == queue->first)
        queue->last = before_nearest;
    queue->first->next = oldest;
    oldest->overtaken++;
}

static void pass_on(sim_run_t *run, const sim_unit_t *unit, sim_time_t busy_for)
{
    sim_queue_t *queue = queue_of(run, unit);

    queue->free_at = unit->time + busy_for;
    queue->first = unit->next;
    if (queue->first != NULL) {
        arbitrate(run, queue, unit->core);
        queue->first->time = queue->free_at;
        sim_schedule_put(run, queue->first);
    }
}

static void release_followers(sim_run_t *run, sim_unit_t *unit)
{
    for (sim_unit_t *follower = unit->followers; follower != NULL; follower = follower->next) {
        follower->phase = SIM_RUNNING;
        follower->time = unit->time;
        sim_schedule_put(run, follower);
    }
    unit->followers = NULL;
}

void sim_withdraw(sim_run_t *run, sim_unit_t *unit)
{
    if (unit->phase == SIM_QUEUED)
        pass_on(run, unit, 0);
    release_followers(run, unit);
    unit->phase = SIM_RUNNING;
}

/* A write must reach the farthest copy, and a read the nearest. Memory counts as near. */
static sim_distance_t distance_to_go(const sim_unit_t *unit)
{
    const sim_line_t *line = unit->line;
    unsigned lowest = sim_line_next_holder(line, 0);
    sim_distance_t distance = SIM_SAME_CACHE;

    for (; distance < SIM_SAME_MACHINE && lowest != SIM_NOBODY; distance++) {
        sim_range_t range = unit->core->within[distance];
        if (unit->writes
                ? lowest >= range.first && sim_line_next_holder(line, range.end) == SIM_NOBODY
                : sim_line_next_holder(line, range.first) < range.end)
            break;
    }
    return distance;
}

static const char *transaction_name(const sim_run_t *run, const sim_unit_t *unit)
{
    bool on_bus = run->machine->interconnect == SIM_BUS;

    if (!unit->writes)
        return on_bus ? "BusRd" : "GetS";
    if (sim_line_is_held(unit->line, unit->core->cache))
        return on_bus ? "BusUpgr" : "Upgrade";
    return on_bus ? "BusRdX" : "GetM";
}

void sim_grant(sim_run_t *run, sim_unit_t *unit)
{
    const sim_machine_t *machine = run->machine;
    const sim_line_t *line = unit->line;
    sim_distance_t distance = distance_to_go(unit);
    sim_time_t latency = machine->latency[distance];
    bool overlaps = machine->interconnect == SIM_DIRECTORY && !unit->writes &&
                    line->owner == SIM_NOBODY && sim_line_next_holder(line, 0) != SIM_NOBODY;

    run->traffic.transactions++;
    run->traffic.socket_transfers += distance == SIM_SAME_MACHINE;
    run->traffic.data_transactions +=
        line->address - run->data < sim_data_lines(&run->setup->load) * SIM_MAX_LINE_SIZE;
    unit->phase = SIM_SNOOPING;
    unit->transaction = transaction_name(run, unit);
    unit->transaction_end = unit->time + latency;
    bool is_pipelined = machine->interconnect == SIM_DIRECTORY && unit->next != NULL;
    pass_on(run, unit, overlaps ? machine->occupancy : latency);
    if (!overlaps)
        unit->time +=
            is_pipelined && 4 * machine->atomic < latency ? 2 * machine->atomic : latency / 2;
}

void sim_snoop(sim_run_t *run, sim_unit_t *unit)
{
    sim_line_t *line = unit->line;
    unsigned cache = unit->core->cache;

    if (unit->writes)
        run->traffic.invalidations += sim_line_own(line, cache);
    else if (!sim_line_is_held(line, cache))
        sim_line_share(line, cache);
    line->arriving_in = cache;
    line->arrival = unit->transaction_end;
    sim_withdraw(run, unit);
}

sim_time_t sim_usable_at(const sim_run_t *run, const sim_core_t *core, const sim_line_t *line,
                         sim_time_t now)
{
    sim_time_t time = line->arriving_in == core->cache ? sim_max(now, line->arrival) : now;
    bool from_sibling = line->writer != NULL && line->writer != core;

    return from_sibling ? time + run->machine->latency[SIM_SAME_CORE] : time;
}
