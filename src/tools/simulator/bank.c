#include "simulator/bank.h"

#include "simulator/fault.h"
#include "support/hash.h"

#include <inttypes.h>

void sim_bank_draw(const sim_run_t *run, sim_core_t *core)
{
    const sim_load_t *load = &run->setup->load;
    for (unsigned count = 0; load->workload == SIM_BANK && count < load->lines;) {
        unsigned account = (unsigned)(hash_random(&core->random) % load->accounts), i = 0;
        while (i < count && core->accounts[i] != account)
            i++;
        if (i == count)
            core->accounts[count++] = account;
    }
}

void sim_bank_record(sim_run_t *run, const sim_core_t *core)
{
    const sim_load_t *load = &run->setup->load;
    if (load->workload == SIM_PAIR)
        run->balances[1 - core->number] = 1 + core->number;
    for (unsigned i = 0; load->workload == SIM_BANK && i < load->lines; i++)
        run->balances[core->accounts[i]] += i == 0 ? 1 - (int64_t)load->lines : 1;
}

void sim_bank_audit(sim_run_t *run)
{
    const sim_load_t *load = &run->setup->load;
    for (unsigned i = 0; load->workload != SIM_SECTIONS && i < load->accounts; i++) {
        intptr_t found =
            (intptr_t)model_peek(run->data + (uintptr_t)i * SIM_MAX_LINE_SIZE, sizeof found);
        if (found != run->balances[i])
            sim_fail(run, SIM_BROKEN, "account %u holds %" PRIdPTR ", and should hold %" PRId64, i,
                     found, run->balances[i]);
    }
}
