#include "simulator/setup.h"

#include <stddef.h>

const char *const sim_interconnect_names[] = {"directory", "bus", NULL};
const char *const sim_atomics_names[] = {"instructions", "llsc", NULL};
const char *const sim_workload_names[] = {"sections", "bank", "pair", NULL};

const sim_machine_t sim_default_machine = {
    .sockets = 4,
    .line_size = 64,
    .store_buffer = 32,
    .overtakes = 16,
    .capacity = 64,
    .latency = {[SIM_SAME_CORE] = 10 * SIM_NANOSECOND,
                [SIM_SAME_CACHE] = 65 * SIM_NANOSECOND,
                [SIM_SAME_SOCKET] = 160 * SIM_NANOSECOND,
                [SIM_SAME_MACHINE] = 180 * SIM_NANOSECOND},
    .hit = 1500,
    .atomic = 6 * SIM_NANOSECOND,
    .occupancy = 12 * SIM_NANOSECOND,
    .hint = 20 * SIM_NANOSECOND,
    .block = 300,
    .wake = 5000 * SIM_NANOSECOND,
    .yield = 200 * SIM_NANOSECOND,
};
