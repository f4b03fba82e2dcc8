/* What a run found, in plain words. The caller frees each string. */
#ifndef BENCH_REPORT_FINDINGS_H
#define BENCH_REPORT_FINDINGS_H

#include "ranking.h"
#include "verdict.h"

/* "2 threads", or "8 threads on 2 CPUs". */
char *findings_threads(const bench_run *run, long threads);

/* Who is fastest in a scenario, and whom it is not shown to beat. NULL if nothing has a score. */
char *findings_sentence(const bench_run *run, const run_scenario *scenario);

/* The same in a few words, for a table. */
char *findings_brief(const run_scenario *scenario);

/* One of plsync's results against its fastest matching peer. */
typedef struct {
    const run_result *ours, *peer;
    verdict_contrast contrast;
} findings_case;

/* Every such case of the run. The caller frees them. */
findings_case *findings_cases(const bench_run *run, size_t *count);

/* "5 repetitions" or "5 to 41 repetitions": what the results really have. */
char *findings_repetitions(const bench_run *run);

/* Appends a sentence for each verdict that flips with the hand-off time, up to `most`. */
void findings_flips(const bench_run *run, size_t most, cli_strings *sentences);

/* How often plsync's lead and trail their peers. NULL if none met a peer. */
char *findings_against_peers(const bench_run *run);

/* Appends a sentence for each contender that failed. */
void findings_failures(const bench_run *run, cli_strings *sentences);

/* Appends the reasons to doubt the figures: the run's warnings, an interruption, few samples. */
void findings_cautions(const bench_run *run, cli_strings *sentences);

/* The processor and its CPU count. */
char *findings_machine(const bench_run *run);

#endif
