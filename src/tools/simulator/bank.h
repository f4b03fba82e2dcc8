/* The bank: which accounts each transfer takes, and whether they hold what they should in the end.
 */
#ifndef SIM_BANK_H
#define SIM_BANK_H

#include "simulator/state.h"

/* Draws different accounts for the core's next transfer. */
void sim_bank_draw(const sim_run_t *run, sim_core_t *core);

/* Enters that transfer in the books. */
void sim_bank_record(sim_run_t *run, const sim_core_t *core);

/* Fails the run if an account differs from them. */
void sim_bank_audit(sim_run_t *run);

#endif
