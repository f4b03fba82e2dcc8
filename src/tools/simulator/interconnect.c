#include "simulator/interconnect.h"

#include "simulator/program/marks.h"
#include "simulator/schedule.h"

static sim_queue_t *queue_of(sim_run_t *run, const sim_core_t *core)
{
    return run->machine->interconnect == SIM_BUS ? &run->bus : &core->line->queue;
}

bool sim_request(sim_run_t *run, sim_core_t *core)
{
    sim_queue_t *queue = queue_of(run, core);

    core->next = NULL;
    if (queue->first == NULL) {
        queue->first = core;
        core->time = sim_max(core->time, queue->free_at);
    } else {
        queue->last->next = core;
    }
    queue->last = core;
    return queue->first == core;
}

static void pass_on(sim_run_t *run, const sim_core_t *core, sim_time_t busy_for)
{
    sim_queue_t *queue = queue_of(run, core);

    queue->free_at = core->time + busy_for;
    queue->first = core->next;
    if (queue->first != NULL) {
        queue->first->time = queue->free_at;
        sim_schedule_put(run, queue->first);
    }
}

void sim_withdraw(sim_run_t *run, sim_core_t *core)
{
    pass_on(run, core, 0);
}

/* A write must reach every copy. A read needs one, and takes it from its own socket if it can. */
static bool leaves_socket(const sim_core_t *core)
{
    uint64_t own = UINT64_C(1) << core->socket;
    uint64_t sockets = core->line->sockets;

    return (sockets & ~own) != 0 && (core->writes || (sockets & own) == 0);
}

static const char *transaction_name(const sim_run_t *run, const sim_core_t *core)
{
    bool on_bus = run->machine->interconnect == SIM_BUS;

    if (!core->writes)
        return on_bus ? "BusRd" : "GetS";
    if (sim_line_is_held(core->line, core->number))
        return on_bus ? "BusUpgr" : "Upgrade";
    return on_bus ? "BusRdX" : "GetM";
}

void sim_grant(sim_run_t *run, sim_core_t *core)
{
    const sim_machine_t *machine = run->machine;
    const sim_line_t *line = core->line;
    bool remote = leaves_socket(core);
    sim_time_t latency = remote ? machine->remote : machine->local;
    bool overlaps = machine->interconnect == SIM_DIRECTORY && !core->writes &&
                    line->owner == SIM_NOBODY && line->sockets != 0;

    run->traffic.transactions++;
    run->traffic.socket_transfers += remote;
    run->traffic.data_transactions +=
        line->address - run->data < (uintptr_t)SIM_MAX_LINES * SIM_MAX_LINE_SIZE;
    core->transaction = transaction_name(run, core);
    core->transaction_end = core->time + latency;
    pass_on(run, core, overlaps ? machine->occupancy : latency);
    if (!overlaps)
        core->time += latency / 2;
}

void sim_snoop(sim_run_t *run, sim_core_t *core)
{
    sim_line_t *line = core->line;

    if (core->writes)
        run->traffic.invalidations += sim_line_own(line, core->number, core->socket);
    else
        sim_line_share(line, core->number, core->socket);
}
