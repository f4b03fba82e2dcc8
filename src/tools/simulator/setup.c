#include "simulator/setup.h"

#include <stddef.h>

const char *const sim_interconnect_names[] = {"directory", "bus", NULL};
const char *const sim_atomics_names[] = {"instructions", "llsc", NULL};

const sim_machine_t sim_default_machine = {
    .sockets = 4,
    .line_size = 64,
    .hit = 1500,
    .atomic = 6 * SIM_NANOSECOND,
    .local = 47 * SIM_NANOSECOND,
    .remote = 134 * SIM_NANOSECOND,
    .occupancy = 10 * SIM_NANOSECOND,
    .hint = 20 * SIM_NANOSECOND,
    .block = 300,
    .wake = 5000 * SIM_NANOSECOND,
};
