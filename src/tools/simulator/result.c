#include "simulator/result.h"

#include <stdlib.h>

const sim_figure_name_t sim_figure_names[SIM_FIGURE_COUNT] = {
    [SIM_TRANSACTIONS] = {"transactions_per_op", "transactions", "Transactions", false},
    [SIM_DATA_TRANSACTIONS] = {"data_transactions_per_op", NULL, NULL, false},
    [SIM_INVALIDATIONS] = {"invalidations_per_op", "invalidations", "Invalidations", false},
    [SIM_SOCKET_TRANSFERS] = {"socket_transfers_per_op", "cross-socket",
                              "Transfers between sockets", false},
    [SIM_SC_FAILURES] = {"sc_failures_per_op", "failed SCs", "Failed store-conditionals", false},
    [SIM_HANDOFF] = {"handoff_ns", "hand-off", "Hand-off latency", true},
    [SIM_THROUGHPUT] = {"ops_per_second", "per second", "Throughput", false},
    [SIM_FAIRNESS] = {"fairness", "fairness", "Fairness", false},
    [SIM_LONGEST_WAIT] = {"longest_wait_ns", "longest wait", "Longest wait", true},
    [SIM_MOST_OVERTAKES] = {"most_acquisitions_waited", NULL, NULL, false},
    [SIM_CONFLICT_ABORTS] = {"conflict_aborts_per_op", "conflict", "Aborts on a conflict", false},
    [SIM_CAPACITY_ABORTS] = {"capacity_aborts_per_op", "capacity", "Aborts for capacity", false},
    [SIM_LOCK_ABORTS] = {"lock_aborts_per_op", "lock taken", "Aborts as the lock was taken", false},
    [SIM_FALLBACKS] = {"fallbacks_per_op", "fallbacks", "Fallbacks to the lock", false},
};

const char *const sim_status_names[] = {
    [SIM_OK] = "ok",       [SIM_BROKEN] = "broken", [SIM_HANG] = "hang",
    [SIM_CRASH] = "crash", [SIM_LIMIT] = "limit",   [SIM_UNSUPPORTED] = "unsupported",
};

void sim_results_free(sim_results_t *results)
{
    for (size_t i = 0; i < results->count; i++) {
        sim_result_t *result = &results->items[i];
        for (size_t row = 0; row < result->row_count; row++) {
            free(result->rows[row].action);
            free(result->rows[row].entries);
        }
        free(result->rows);
        free(result->fault);
    }
    free(results->items);
    *results = (sim_results_t){0};
}
