/*
 * Transactional memory in the caches, after Herlihy and Moss (1993).
 *
 * A transaction marks each line that it uses, and keeps its writes to itself until it commits.
 * It aborts if another core writes a line that it has marked, or reads one that it has taken for
 * writing, or if it needs more lines than the cache can mark. As in the paper, the program learns
 * of that when it tries to commit.
 *
 * Conflicts are found in one of two ways. At the write: a store takes its line at once, and the
 * later of two conflicting accesses wins. At the commit: a store sends no message, and the commit
 * takes the written lines one by one. It refuses them to other transactions until it is done, as
 * the paper's BUSY signal does, so of two that conflict, one commits.
 */
#ifndef SIM_HTM_H
#define SIM_HTM_H

#include "simulator/state.h"

static inline bool sim_htm_detects_at_commit(const sim_run_t *run)
{
    return run->result->kind == SIM_HTM_AT_COMMIT;
}

/* The store buffer is empty. */
void sim_htm_begin(sim_run_t *run, sim_core_t *core);

/* Does nothing unless the core's transaction is active. */
void sim_htm_abort(sim_run_t *run, sim_core_t *core, enum sim_tx_outcome cause, sim_time_t now);

/* Whether the core's transaction may have the line. If not, it has aborted. */
bool sim_htm_admit(sim_run_t *run, sim_core_t *core, const sim_line_t *line, sim_time_t now);

/* Aborts the other transactions that an access by `core`, of any kind, conflicts with. */
void sim_htm_abort_others(sim_run_t *run, const sim_core_t *core, sim_line_t *line, bool writes,
                          sim_time_t now);

/* Performs the core's event, an atomic load or store that has been admitted. Returns its reply. */
uint64_t sim_htm_access(sim_run_t *run, sim_core_t *core, sim_line_t *line);

/* A line that the transaction has written and must still take, or NULL. */
sim_line_t *sim_htm_next_to_take(const sim_core_t *core);

/* The core owns that line. */
void sim_htm_take(sim_core_t *core, sim_line_t *line);

/* Commits unless it has aborted. No line is left to take. */
enum sim_tx_outcome sim_htm_end(sim_run_t *run, sim_core_t *core);

#endif
