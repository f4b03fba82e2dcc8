#include "run/command/compare.h"

#include "charts/number.h"
#include "charts/table.h"
#include "run/command/child.h"
#include "support/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>

enum {
    MOST_ROUNDS = 15,
    LOG_BYTES_SHOWN = 2000
};

typedef struct {
    const run_lock_t *lock;
    double *seconds, *cpu_seconds; /* Of each round. */
    speed_ratio ratio;
} contender_t;

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void report_failure(const contender_t *contender, int status, const char *log)
{
    char text[LOG_BYTES_SHOWN + 1] = {0};
    FILE *file = fopen(log, "r");
    if (file) {
        fseek(file, -LOG_BYTES_SHOWN, SEEK_END);
        (void)!fread(text, 1, LOG_BYTES_SHOWN, file);
        fclose(file);
    }
    char *ending = run_describe_status(status);
    cli_message("on %s the command ended with %s, so its time means nothing%s%s",
                contender->lock->name, ending, *text ? ". It said:\n" : "", text);
    free(ending);
}

/* Returns a status as from wait(). */
static int time_once(const run_options_t *options, contender_t *contender, size_t round,
                     bool *interrupted)
{
    static const char *log;
    log = log ? log : cli_temp_path("errors");
    cli_strings settings = run_preload_settings(&contender->lock->libraries);
    uint64_t start = cli_now_ns();
    run_child_t child = run_start(&options->command, &settings, log);
    while (!run_has_ended(&child, CLI_SECOND))
        continue;
    contender->seconds[round] = (double)(cli_now_ns() - start) / CLI_SECOND;
    contender->cpu_seconds[round] =
        seconds_of(child.usage.ru_utime) + seconds_of(child.usage.ru_stime);
    cli_strings_free(&settings);
    *interrupted = child.interruption != 0;
    if (child.status != 0 && !*interrupted)
        report_failure(contender, child.status, log);
    return *interrupted ? W_EXITCODE(0, child.interruption) : child.status;
}

static void print_text(const contender_t *all, size_t count, size_t rounds)
{
    report_table table = {0};
    report_table_column(&table, REPORT_LEFT, "lock");
    report_table_column(&table, REPORT_RIGHT, "time");
    report_table_column(&table, REPORT_RIGHT, "CPU time");
    report_table_column(&table, REPORT_RIGHT, "speed over glibc");
    report_table_column(&table, REPORT_RIGHT, "97%% interval");
    report_table_column(&table, REPORT_LEFT, "verdict");
    for (const contender_t *each = all; each < all + count; each++) {
        report_table_cell(&table, "%s", each->lock->name);
        report_table_cell(&table, "%s",
                          report_nanoseconds(1e9 * median(each->seconds, rounds)).text);
        report_table_cell(&table, "%s",
                          report_nanoseconds(1e9 * median(each->cpu_seconds, rounds)).text);
        report_table_cell(&table, "%s", each == all ? "" : report_ratio(each->ratio.ratio).text);
        if (each == all)
            report_table_cell(&table, "%s", "");
        else
            report_table_cell(&table, "%s to %s", report_ratio(each->ratio.low).text,
                              report_ratio(each->ratio.high).text);
        report_table_cell(&table, "%s", each == all ? "" : verdict_name(each->ratio.verdict));
    }
    report_table_text(stdout, &table);
    printf("Medians of %zu run%s on each lock, taken in turns.\n", rounds, rounds == 1 ? "" : "s");
}

static void print_json(const run_options_t *options, const contender_t *all, size_t count,
                       size_t rounds)
{
    json_t *command = json_array(), *results = json_array();
    for (size_t i = 0; i < options->command.count; i++)
        json_array_append_new(command, cli_json_string(options->command.items[i]));
    for (const contender_t *each = all; each < all + count; each++) {
        json_t *samples = json_array();
        for (size_t round = 0; round < rounds; round++)
            json_array_append_new(samples, json_real(each->seconds[round]));
        json_t *result = json_pack("{ss sf sf so}", "lock", each->lock->name, "seconds",
                                   median(each->seconds, rounds), "cpu_seconds",
                                   median(each->cpu_seconds, rounds), "samples", samples);
        if (each != all)
            json_object_update_new(result, json_pack("{so so so ss}", "ratio",
                                                     cli_json_real(each->ratio.ratio), "low",
                                                     cli_json_real(each->ratio.low), "high",
                                                     cli_json_real(each->ratio.high), "verdict",
                                                     verdict_name(each->ratio.verdict)));
        json_array_append_new(results, result);
    }
    json_t *document =
        json_pack("{ss ss so sI so}", "tool", cli_program(), "version", cli_version(), "command",
                  command, "repetitions", (json_int_t)rounds, "results", results);
    cli_json_print(stdout, document);
    json_decref(document);
}

static bool judge(contender_t *all, size_t count, size_t rounds)
{
    bool is_settled = true;
    for (size_t i = 1; i < count; i++) {
        all[i].ratio = ratio_paired(all[0].seconds, all[i].seconds, rounds);
        is_settled &= all[i].ratio.settled;
    }
    return is_settled;
}

int run_compare(const run_options_t *options, const run_locks_t *locks)
{
    size_t most = options->repetitions ? options->repetitions : MOST_ROUNDS;
    contender_t *all = cli_alloc(locks->count, sizeof *all);
    double *samples = cli_alloc(2 * locks->count * most, sizeof *samples);
    for (size_t i = 0; i < locks->count; i++)
        all[i] = (contender_t){&locks->items[i], samples + 2 * i * most,
                               .cpu_seconds = samples + (2 * i + 1) * most};

    int status = 0;
    bool interrupted = false;
    size_t rounds = 0;
    cli_progress_begin((double)(most * locks->count));
    for (bool is_settled = false; rounds < most && status == 0 && !is_settled;) {
        /* Each goes first in its turn, since a run may warm the caches for the next. */
        for (size_t i = 0; i < locks->count && status == 0; i++) {
            contender_t *next = &all[(rounds + i) % locks->count];
            cli_progress((double)(rounds * locks->count + i), "round %zu, on %s", rounds + 1,
                         next->lock->name);
            status = time_once(options, next, rounds, &interrupted);
        }
        if (status == 0)
            is_settled = judge(all, locks->count, ++rounds) && !options->repetitions;
    }
    cli_progress_clear();
    if (rounds > 0 && (status == 0 || interrupted)) {
        if (options->json)
            print_json(options, all, locks->count, rounds);
        else
            print_text(all, locks->count, rounds);
    }
    free(samples);
    free(all);
    return status;
}
