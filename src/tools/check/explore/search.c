#include "check/explore/search.h"

#include "check/explore/branches.h"
#include "check/explore/calls.h"
#include "check/explore/ending.h"
#include "check/explore/promises.h"
#include "check/explore/replay.h"
#include "check/explore/workers.h"
#include "check/loops/loops.h"
#include "check/loops/net_effect.h"
#include "check/loops/reruns.h"
#include "check/output/caveats.h"
#include "check/output/explain.h"
#include "check/output/spell.h"
#include "support/cleanup.h"
#include "support/progress.h"
#include "support/values.h"

#include <inttypes.h>
#include <search.h>
#include <stdlib.h>
#include <sys/resource.h>

/* Once a thread has been cut short the search cannot pass, but it may still find a fault. */
#define SEARCH_AFTER_CUT (5 * CLI_SECOND)
#define TIME_BEFORE_SHARING (150 * CLI_MILLISECOND)
#define POLL_INTERVAL (20 * CLI_MILLISECOND)

enum {
    NO_THREAD = MAX_THREADS,
    EVENTS_BETWEEN_POLLS = 256,
    GRAPHS_BETWEEN_CHECK_INS = 256
};

typedef struct {
    const search_config_t *config;
    search_result_t *result;
    branches_t tree;
    execution_t execution;
    loops_t loops;
    uint64_t start, deadline, next_poll;
    bool over;
    bool is_worker;
    uint64_t share_at; /* When to share out the search, or UNBOUNDED. */
    uint64_t caveats;
} search_t;

search_config_t search_defaults(const memory_model_t *model)
{
    return (search_config_t){.model = model,
                             .time_limit = 600 * CLI_SECOND,
                             .memory_limit = 1024 * CLI_MEBIBYTE,
                             .step_limit = 4000,
                             .spurious = 1,
                             .timeouts = UNBOUNDED,
                             .loop_bound = UNBOUNDED};
}

/* Takes `reason`, which may be NULL. */
static void set_verdict(search_t *search, verdict_t verdict, char *reason)
{
    search->result->verdict = verdict;
    free(search->result->reason);
    search->result->reason = reason;
}

static void stop_at_limit(search_t *search, const char *which)
{
    if (search->result->verdict == VERDICT_PASSED)
        set_verdict(search, VERDICT_LIMIT, cli_format("the search reached its %s", which));
    search->over = true;
}

static void poll_limits(search_t *search)
{
    uint64_t now = cli_now_ns();
    if (now > search->deadline)
        stop_at_limit(search, "--time-limit");
    if (cli_interrupted() && search->result->verdict == VERDICT_PASSED)
        set_verdict(search, VERDICT_LIMIT, cli_format("the search was interrupted"));
    search->over |= cli_interrupted() != 0;
    if (now < search->next_poll)
        return;
    search->next_poll = now + POLL_INTERVAL;
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage) == 0 &&
        (uint64_t)usage.ru_maxrss * 1024 > search->config->memory_limit)
        stop_at_limit(search, "--memory-limit");
    const char *title = search->config->title;
    if (!search->is_worker)
        cli_progress(0, "%s%s%s: %" PRIu64 " executions, %" PRIu64 " blocked", title ? title : "",
                     title ? ", " : "", search->config->model->name, search->result->executions,
                     search->result->blocked);
}

/* Takes `reason`. */
static void give_up_passing(search_t *search, char *reason)
{
    set_verdict(search, VERDICT_LIMIT, reason);
    uint64_t deadline = cli_now_ns() + SEARCH_AFTER_CUT;
    if (deadline < search->deadline)
        search->deadline = deadline;
}

static void note_cut(search_t *search, unsigned thread)
{
    const thread_t *self = &search->execution.threads[thread];
    if (search->result->verdict == VERDICT_PASSED) {
        char *where = spell_whereabouts(thread);
        give_up_passing(search, cli_format("%s: %s", where, self->cut_because));
        free(where);
    }
    /* Every further replay would wait as long for the same loop. */
    search->over |= self->call->kind == MODEL_STUCK;
}

static void check_neutral_rounds(search_t *search)
{
    if (search->result->verdict != VERDICT_PASSED)
        return;
    const event_t *seen = net_effect_find_visible(&search->execution);
    if (!seen)
        return;
    model_place_t place = model_place(seen->pc);
    give_up_passing(search,
                    cli_format("%s at %s:%u: a loop can repeat without bound, and other "
                               "threads can tell how often it writes",
                               spell_thread(seen->thread), spell_file(place.file), place.line));
}

static void report_fault(search_t *search)
{
    execution_t *execution = &search->execution;
    fault_t fault = execution->fault;
    search->over = true;
    if (fault.kind == FAULT_UNSUPPORTED) {
        char *where = spell_whereabouts(execution->steps[fault.step].thread);
        set_verdict(search, VERDICT_UNSUPPORTED, cli_format("%s: %s", where, fault.message));
        free(where);
        return;
    }
    set_verdict(search, VERDICT_FAULT, NULL);
    search->result->fault = fault.kind;
    search->result->trace = explain_fault(execution, &fault);
}

static void note_caveats(search_t *search)
{
    for (unsigned t = 0; t < search->execution.thread_count; t++) {
        const thread_t *self = &search->execution.threads[t];
        if (self->status == THREAD_EXITED || (t == 0 && self->status == THREAD_FINISHED))
            search->caveats |= (uint32_t)self->call->value != 0 ? CAVEAT_FAILURE_STATUS : 0;
        if (search->execution.threads[0].status == THREAD_FINISHED &&
            (execution_held_round(self) != NO_EVENT || self->status == THREAD_STUCK))
            search->caveats |= CAVEAT_ABANDONED_THREAD;
    }
}

static void end_execution(search_t *search)
{
    const search_config_t *config = search->config;
    execution_t *execution = &search->execution;
    if (!promises_are_kept(execution)) {
        search->result->blocked++;
        return;
    }
    check_neutral_rounds(search);
    switch (ending_of(execution)) {
    case ENDING_BLOCKED:
        search->result->blocked++;
        break;
    case ENDING_LIVELOCK:
        if (search->result->verdict == VERDICT_PASSED)
            give_up_passing(search, cli_format("threads can take turns in their loops for ever: "
                                               "a livelock, if they are scheduled so"));
        break;
    case ENDING_HANG:
        execution->fault = (fault_t){.kind = FAULT_HANG, .step = NO_STEP, .other = NO_STEP};
        report_fault(search);
        break;
    case ENDING_COMPLETE:
        search->result->executions += promises_is_new(execution);
        note_caveats(search);
        if (config->on_execution && !config->on_execution(config->context, execution)) {
            set_verdict(search, VERDICT_STOPPED, NULL);
            search->over = true;
            return;
        }
        reruns_test(&search->loops, execution);
        break;
    }
}

/* The write of an update comes at once, and so does a promised access. */
static unsigned thread_owing_event(const execution_t *execution)
{
    for (unsigned t = 0; t < execution->thread_count; t++)
        if (execution_owes_write(execution, t))
            return t;
    for (unsigned t = 0; execution->has_promised && t < execution->thread_count; t++)
        if (execution->threads[t].promise != 0 && execution->threads[t].status == THREAD_READY)
            return t;
    return NO_THREAD;
}

/* The thread that goes next: always the same one for the same graph. */
static unsigned schedule(search_t *search)
{
    execution_t *execution = &search->execution;
    loops_assess(&search->loops, execution);
    if (execution->widths.grew || execution->lifetimes.shares_more) {
        search->loops.restart = true;
        return NO_THREAD;
    }
    if (execution->diverged && execution->fault.kind == FAULT_NONE) {
        set_verdict(search, VERDICT_UNSUPPORTED,
                    cli_format("the program does not behave the same when it is run again; it may "
                               "read uninitialised memory or outside an object"));
        search->over = true;
        return NO_THREAD;
    }
    /* Half an update may yet prove inconsistent, so nothing counts until it is whole. */
    unsigned next = execution->diverged ? NO_THREAD : thread_owing_event(execution);
    if (next != NO_THREAD)
        return next;
    if (execution->diverged && !promises_are_kept(execution))
        return NO_THREAD;
    if (execution->fault.kind != FAULT_NONE && promises_are_kept(execution)) {
        report_fault(search);
        return NO_THREAD;
    }
    for (unsigned t = 0; t < execution->thread_count; t++) {
        if (execution->threads[t].status == THREAD_CUT && promises_are_kept(execution))
            note_cut(search, t);
        if (ending_is_stale_wait(execution, t)) {
            search->result->blocked++;
            return NO_THREAD;
        }
        if (next == NO_THREAD && call_is_enabled(execution, t))
            next = t;
    }
    if (next == NO_THREAD)
        end_execution(search);
    return next;
}

/* Replays the current graph, and extends it for as long as it can be. */
static void extend(search_t *search)
{
    execution_t *execution = &search->execution;
    execution->graph = branches_graph(&search->tree);
    execution_replay(execution);
    for (unsigned thread; !search->over && (thread = schedule(search)) != NO_THREAD;) {
        event_id id = call_append_event(execution, thread);
        if (!branches_choose(&search->tree, id))
            return;
        if (execution->is_spent)
            execution_replay(execution);
        else
            execution_perform(execution, id);
        if (id % EVENTS_BETWEEN_POLLS == EVENTS_BETWEEN_POLLS - 1)
            poll_limits(search);
    }
}

static uint64_t caveats_so_far(const search_t *search)
{
    const execution_t *execution = &search->execution;
    return search->caveats | (search->tree.skipped_spurious ? CAVEAT_SPURIOUS : 0) |
           (search->tree.skipped_timeouts ? CAVEAT_TIMEOUTS : 0) |
           (execution->met_assumption ? CAVEAT_ASSUMPTION : 0) |
           (execution->met_loop_bound ? CAVEAT_LOOP_BOUND : 0) |
           (execution->widths.count > 0 ? CAVEAT_WIDTHS : 0);
}

/* Takes the counts out of the result. */
static tally_t take_tally(search_t *search)
{
    search_result_t *result = search->result;
    tally_t tally = {result->executions, result->blocked, caveats_so_far(search),
                     search->execution.lifetimes.could_reuse, search->execution.offers.race};
    result->executions = result->blocked = 0;
    return tally;
}

static bool watch_workers(void *context, uint64_t executions)
{
    search_t *search = context;
    search->result->executions += executions;
    poll_limits(search);
    search->result->executions -= executions;
    return !search->over;
}

/* Returns whether this process has more to search. */
static bool share_out(search_t *search)
{
    tally_t tally = {0};
    search->share_at = UNBOUNDED;
    workers_end_t end = workers_start(watch_workers, search, &tally, &search->result->notes);
    search->is_worker = end == WORKERS_JOINED;
    if (search->is_worker)
        (void)take_tally(search);
    /* A worker may have been the first to notice a limit. */
    if (end == WORKERS_STOPPED)
        poll_limits(search);
    if (end != WORKERS_FINISHED && !search->over)
        return true;
    search->result->executions += tally.executions;
    search->result->blocked += tally.blocked;
    search->caveats |= tally.flags;
    search->execution.lifetimes.could_reuse |= tally.could_reuse;
    if (tally.race > search->execution.offers.race)
        search->execution.offers.race = tally.race;
    return false;
}

static bool has_found_nothing(const search_t *search)
{
    bool all_wait = true;
    for (int32_t i = 0; i < search->loops.count; i++)
        all_wait &= search->loops.loops[i].gives_up_after == 0;
    return all_wait && search->result->verdict == VERDICT_PASSED && !search->loops.restart &&
           search->execution.offers.count == 0;
}

static void check_in(search_t *search, bool is_done)
{
    tally_t tally = take_tally(search);
    if (!is_done && has_found_nothing(search)) {
        workers_check_in(&search->tree, &tally);
        return;
    }
    caveats_of_loops(&search->result->notes, &search->loops);
    workers_leave(has_found_nothing(search), &tally, &search->result->notes);
}

static void explore(search_t *search)
{
    search->loops.restart = search->execution.widths.grew =
        search->execution.lifetimes.shares_more = false;
    search->result->executions = search->result->blocked = 0;
    bool may_share =
        !search->config->on_execution && !search->config->adjust && workers_are_useful();
    search->share_at = may_share ? cli_now_ns() + TIME_BEFORE_SHARING : UNBOUNDED;
    branches_init(&search->tree, &search->execution);
    extend(search);
    for (uint64_t graphs = 1; !search->over && !search->loops.restart; graphs++) {
        poll_limits(search);
        if (search->next_poll > search->share_at && has_found_nothing(search) && !share_out(search))
            break;
        if (search->is_worker && graphs % GRAPHS_BETWEEN_CHECK_INS == 0)
            check_in(search, false);
        if (!branches_backtrack(&search->tree))
            break;
        extend(search);
    }
    if (search->is_worker)
        check_in(search, true);
    search->caveats = caveats_so_far(search);
    branches_free(&search->tree);
    tdestroy(search->execution.promising_executions, free);
    search->execution.promising_executions = NULL;
}

static void explore_fully(search_t *search)
{
    do
        explore(search);
    while ((offers_advance(&search->execution.offers) || search->loops.restart) && !search->over);
}

/* These searches differ from the first only in addresses, so they do not count its executions
 * again. */
static void explore_with_reuse(search_t *search)
{
    lifetimes_t *lifetimes = &search->execution.lifetimes;
    search_result_t first = *search->result;
    for (unsigned reuser = REUSE_NONE; reuser-- > 0 && search->result->verdict == VERDICT_PASSED;) {
        lifetimes->reuser = reuser;
        if (lifetimes->could_reuse >> reuser & 1)
            explore_fully(search);
    }
    search->result->executions = first.executions;
    search->result->blocked = first.blocked;
}

static void check_long_loops(search_t *search)
{
    for (int32_t i = 0; i < search->loops.count && search->config->loop_bound == UNBOUNDED; i++) {
        const loop_t *loop = &search->loops.loops[i];
        /* What looks like a hang is none, if the loop ends. */
        if (loop->gives_up_after != 0 &&
            (search->result->verdict == VERDICT_PASSED || search->result->fault == FAULT_HANG)) {
            trace_free(search->result->trace);
            search->result->trace = NULL;
            search->result->fault = FAULT_NONE;
            set_verdict(search, VERDICT_LIMIT,
                        cli_format("the loop at %s:%u gives up after about %" PRIu64
                                   " rounds, which are too many to search: "
                                   "give it a smaller limit, or leave that out with --loop-bound",
                                   spell_file(loop->place.file), loop->place.line,
                                   loop->gives_up_after));
        }
    }
}

void search_run(const search_config_t *config, search_result_t *result)
{
    *result = (search_result_t){.model = config->model, .verdict = VERDICT_PASSED};
    search_t search = {.config = config, .result = result, .start = cli_now_ns()};
    search.deadline = search.start + config->time_limit;
    execution_init(&search.execution, config);
    loops_init(&search.loops);
    cli_progress_begin(0);
    model_fences_updates = !config->model->loads_stay_in_order;
    explore_fully(&search);
    explore_with_reuse(&search);
    check_long_loops(&search);
    cli_progress_clear();
    if (result->verdict == VERDICT_PASSED && result->executions == 0)
        set_verdict(&search, VERDICT_LIMIT, cli_format("no execution ran to its end"));
    if (result->verdict == VERDICT_PASSED) {
        caveats_of_loops(&result->notes, &search.loops);
        caveats_describe(&result->notes, caveats_so_far(&search), config);
        if (search.execution.offers.race != 0)
            result->buffering_race = caveats_of_race(search.execution.offers.race);
    }
    result->seconds = (double)(cli_now_ns() - search.start) / (double)CLI_SECOND;
    loops_free(&search.loops);
    execution_free(&search.execution);
}

void search_result_free(search_result_t *result)
{
    trace_free(result->trace);
    free(result->reason);
    free(result->buffering_race);
    cli_strings_free(&result->notes);
}

int search_status(const search_result_t *result)
{
    switch (result->verdict) {
    case VERDICT_PASSED:
        return CLI_EXIT_OK;
    case VERDICT_UNSUPPORTED:
        return CLI_EXIT_USAGE;
    case VERDICT_LIMIT:
        return CLI_EXIT_LIMIT;
    default:
        return CLI_EXIT_FAULT;
    }
}
