#include "sim/machine.h"

#include "support/cli.h"

#include <stdlib.h>
#include <string.h>

char *sim_grown_topology(const sim_measured_t *measured, unsigned cpus)
{
    unsigned counts[SIM_DISTANCES], inner = 1;
    sim_distance_t outermost = SIM_SAME_MACHINE;
    memcpy(counts, measured->counts, sizeof counts);
    while (outermost > SIM_SAME_CACHE && counts[outermost] == 1)
        outermost--;
    for (sim_distance_t d = SIM_SAME_CORE; d < outermost; d++)
        inner *= counts[d];
    counts[outermost] = (unsigned)sim_max(counts[outermost], (cpus + inner - 1) / inner);
    return cli_format("package:%u l3:%u core:%u pu:%u", counts[SIM_SAME_MACHINE],
                      counts[SIM_SAME_SOCKET], counts[SIM_SAME_CACHE], counts[SIM_SAME_CORE]);
}

unsigned sim_lay_out(sim_machine_t *machine, const char *description, enum placement_policy policy)
{
    struct topology topology;
    topology_open(&topology, description, &(cli_numbers){0});
    struct placement placement = placement_make(&topology, policy, NULL);
    unsigned count = placement.count;
    sim_cpu_t *cpus = cli_alloc(count, sizeof *cpus);
    machine->sockets = 1;
    for (unsigned i = 0; i < count; i++) {
        const struct cpu *cpu = topology.cpus;
        while (cpu->number != placement.cpus[i])
            cpu++;
        cpus[i] = (sim_cpu_t){{cpu->core, cpu->cache, cpu->socket}};
        machine->sockets = (unsigned)sim_max(machine->sockets, cpu->socket + 1);
    }
    machine->cpus = cpus;
    free(placement.cpus);
    topology_close(&topology);
    return count;
}
