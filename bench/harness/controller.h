/* The main thread of a trial's process: it ends the phases, and does none of the work. */
#ifndef BENCH_HARNESS_CONTROLLER_H
#define BENCH_HARNESS_CONTROLLER_H

#include "harness/trial.h"

/* Runs the trial, fills the shared outcome and ends the process. */
_Noreturn void controller_run(const struct trial *trial);

#endif
