#include "simulator/placement.h"

static sim_cpu_t cpu_of(const sim_run_t *run, unsigned number)
{
    unsigned socket = number * run->machine->sockets / run->core_count;

    return run->machine->cpus != NULL ? run->machine->cpus[number]
                                      : (sim_cpu_t){{number, socket, socket}};
}

/* A cache's number is how many cores come before its own, by socket, then cache, then core. */
static void find_neighbours(const sim_run_t *run, sim_core_t *core)
{
    unsigned before[SIM_DISTANCES] = {0};
    unsigned at[SIM_DISTANCES] = {0};

    for (unsigned i = 1; i <= run->core_count; i++) {
        sim_core_t *other = &run->cores[(core->number + i) % run->core_count];
        sim_distance_t distance = sim_cpu_distance(&core->cpu, &other->cpu);
        at[distance]++;
        if (distance != SIM_SAME_CORE)
            before[distance] += other->cpu.in[distance - 1] < core->cpu.in[distance - 1];
        else if (core->sibling == NULL)
            core->sibling = other;
    }
    sim_range_t range = {0, run->core_count};
    for (size_t distance = SIM_SAME_MACHINE; distance > SIM_SAME_CORE; distance--) {
        core->within[distance] = range;
        range.first += before[distance];
        range.end -= at[distance] - before[distance];
    }
    core->within[SIM_SAME_CORE] = range;
    core->cache = range.first;
}

void sim_place_cores(sim_run_t *run)
{
    for (unsigned i = 0; i < run->core_count; i++) {
        run->cores[i].number = i;
        run->cores[i].cpu = cpu_of(run, i);
    }
    for (sim_core_t *core = run->cores; core < run->cores + run->core_count; core++) {
        find_neighbours(run, core);
        run->by_cache[core->cache] = core;
    }
}
