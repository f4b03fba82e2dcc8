/* From --topology, --placement and --latencies to a simulated machine's CPUs. */
#ifndef SIM_MACHINE_H
#define SIM_MACHINE_H

#include "sim/latencies.h"
#include "topology/placement.h"

/* A description for hwloc. The outermost level that was measured grows until it has `cpus`. The
 * caller frees it. */
char *sim_grown_topology(const sim_measured_t *measured, unsigned cpus);

/* Sets `cpus`, for the caller to free, and `sockets`. Returns the number of CPUs. */
unsigned sim_lay_out(sim_machine_t *machine, const char *description, enum placement_policy policy);

#endif
