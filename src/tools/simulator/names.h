/* Names for the simulated program's memory. */
#ifndef SIM_NAMES_H
#define SIM_NAMES_H

#include "simulator/state.h"

/* A name such as "lock.tail" or "P1.node.next". The caller frees it. */
char *sim_name_of(const sim_run_t *run, uintptr_t address, size_t size);

#endif
