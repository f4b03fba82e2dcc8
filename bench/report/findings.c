#include "findings.h"

#include "charts/number.h"
#include "fields.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_NAMES_IN_A_SENTENCE 4
/* Below this Jain's index, a leader's unfairness is part of the finding. */
#define UNEVEN_INDEX 0.9
/* With fewer repetitions, only a gross difference shows. */
#define FEWEST_SAMPLES 3

char *findings_threads(const bench_run *run, long threads)
{
    if (threads > run->cpus)
        return cli_format("%ld threads on %ld CPU%s", threads, run->cpus, plural(run->cpus));
    return cli_format("%ld thread%s", threads, plural(threads));
}

/* Those that the leader is not shown to beat. */
typedef struct {
    char *names;
    size_t count;
} tie;

static tie find_tie(ranking_list ranking, size_t most_names)
{
    tie result = {0};
    cli_strings names = {0};
    for (size_t i = 1; i < ranking.count; i++)
        if (verdict_within_run(&ranking.results[0], &ranking.results[i]).speed.verdict !=
            VERDICT_FASTER)
            cli_strings_add(&names, ranking.results[i].name);
    result.count = names.count;
    cli_strings shown = {0};
    size_t named = names.count <= most_names ? names.count : most_names - 1;
    for (size_t i = 0; i < named; i++)
        cli_strings_add(&shown, names.items[i]);
    if (named < names.count)
        cli_strings_addf(&shown, "%zu others", names.count - named);
    result.names = cli_strings_join(&shown, ", ", " and ");
    cli_strings_free(&shown);
    cli_strings_free(&names);
    return result;
}

static void describe_leader(ranking_list ranking, const char *threads, cli_strings *parts)
{
    const run_result *leader = &ranking.results[0];
    report_digits rate = report_number(leader->rate);
    tie level = find_tie(ranking, MOST_NAMES_IN_A_SENTENCE);
    const run_result *next = leader + 1;
    if (leader->lacked_cpus)
        cli_strings_addf(
            parts, "With %s, the threads did not get their CPUs, so there is no winner.", threads);
    else if (ranking.count == 1)
        cli_strings_addf(parts, "With %s, %s does %s operations a second.", threads, leader->name,
                         rate.text);
    else if (level.count == 0)
        cli_strings_addf(
            parts, "With %s, %s is fastest: %s operations a second, against %s for %s.", threads,
            leader->name, rate.text, report_number(next->rate).text, next->name);
    else
        cli_strings_addf(
            parts,
            "With %s, %s leads at %s operations a second, but is not shown to be faster than %s.",
            threads, leader->name, rate.text, level.names);
    free(level.names);
}

static bool is_fifo(const run_result *result)
{
    return json_is_true(json_object_get(result->source, "fifo"));
}

/* The fastest lock is often the least fair, so the finding also names the fastest fair one. */
static void describe_fairness(ranking_list ranking, cli_strings *parts)
{
    const run_result *leader = &ranking.results[0];
    double index = field_number(leader->source, "jain_index");
    if (index < UNEVEN_INDEX)
        cli_strings_addf(parts, "Under %s the threads get uneven shares (Jain's index %.2f).",
                         leader->name, index);
    for (size_t i = 1; !is_fifo(leader) && i < ranking.count; i++) {
        if (!is_fifo(&ranking.results[i]))
            continue;
        cli_strings_addf(parts, "Of those that admit threads in order, %s leads at %s.",
                         ranking.results[i].name, report_number(ranking.results[i].rate).text);
        break;
    }
}

char *findings_sentence(const bench_run *run, const run_scenario *scenario)
{
    ranking_list ranking = ranking_of(scenario);
    char *threads = findings_threads(run, scenario->threads);
    cli_strings parts = {0};
    if (ranking.count > 0)
        describe_leader(ranking, threads, &parts);
    if (ranking.count > 0 && scenario->threads > 1 && !ranking.results[0].lacked_cpus)
        describe_fairness(ranking, &parts);
    char *sentence = parts.count ? cli_strings_join(&parts, " ", " ") : NULL;
    cli_strings_free(&parts);
    free(threads);
    free(ranking.results);
    return sentence;
}

char *findings_brief(const run_scenario *scenario)
{
    ranking_list ranking = ranking_of(scenario);
    tie level = find_tie(ranking, 2);
    const run_result *leader = ranking.results;
    char *brief = NULL;
    if (ranking.count == 0 || leader->lacked_cpus)
        brief = cli_format("no winner");
    else
        brief = cli_format("%s%s%s%s", leader->name, verdict_is_unfair(leader) ? " (starves)" : "",
                           level.count ? ", or " : "", level.names);
    free(level.names);
    free(ranking.results);
    return brief;
}

findings_case *findings_cases(const bench_run *run, size_t *count)
{
    findings_case *cases = cli_alloc(run->result_count, sizeof *cases);
    *count = 0;
    for (const run_scenario *scenario = run->scenarios;
         scenario < run->scenarios + run->scenario_count; scenario++)
        for (const run_result *ours = scenario->results; ours < scenario->results + scenario->count;
             ours++) {
            const run_result *peer = ranking_rival(scenario, ours, RANKING_PEER);
            if (peer)
                cases[(*count)++] = (findings_case){ours, peer, verdict_within_run(ours, peer)};
        }
    return cases;
}

char *findings_against_peers(const bench_run *run)
{
    size_t count = 0, tally[VERDICT_COUNT] = {0};
    findings_case *cases = findings_cases(run, &count);
    for (size_t i = 0; i < count; i++)
        tally[cases[i].contrast.speed.verdict]++;
    free(cases);
    if (count == 0)
        return NULL;
    return cli_format("Against the fastest matching peer, plsync is faster in %zu of %zu case%s, "
                      "equal in %zu and slower in %zu; %zu %s inconclusive.",
                      tally[VERDICT_FASTER], count, plural((long)count), tally[VERDICT_EQUAL],
                      tally[VERDICT_SLOWER], tally[VERDICT_INCONCLUSIVE],
                      tally[VERDICT_INCONCLUSIVE] == 1 ? "is" : "are");
}

void findings_flips(const bench_run *run, size_t most, cli_strings *sentences)
{
    size_t count = 0, flips = 0;
    findings_case *cases = findings_cases(run, &count);
    for (const findings_case *c = cases; c < cases + count; c++) {
        if (!c->contrast.flips || flips++ >= most)
            continue;
        cli_strings_addf(sentences,
                         "A verdict flips: %s is %s %s when a hand-off takes %s, and %s when it "
                         "takes %s, in %s with %ld threads.",
                         c->ours->name, report_ratio(c->contrast.near.speed.ratio).text,
                         c->peer->name, report_nanoseconds(c->contrast.near.handoff_ns).text,
                         report_ratio(c->contrast.far.speed.ratio).text,
                         report_nanoseconds(c->contrast.far.handoff_ns).text,
                         run->loads[c->ours->load].title, c->ours->threads);
    }
    if (flips > most)
        cli_strings_addf(sentences, "%zu more flip; --details lists them.", flips - most);
    free(cases);
}

char *findings_repetitions(const bench_run *run)
{
    size_t least = SIZE_MAX, most = 0;
    for (size_t i = 0; i < run->result_count; i++) {
        size_t count = run_sample_count(&run->results[i]);
        least = count > 0 && count < least ? count : least;
        most = count > most ? count : most;
    }
    return least < most ? cli_format("%zu to %zu repetitions", least, most)
                        : cli_format("%zu repetition%s", most, plural((long)most));
}

void findings_failures(const bench_run *run, cli_strings *sentences)
{
    json_t *reported = json_object();
    for (size_t i = 0; i < run->result_count; i++) {
        const run_result *result = &run->results[i];
        if (!result->failed || json_object_get(reported, result->name))
            continue;
        json_object_set_new(reported, result->name, json_true());
        const char *detail = field_text(result->source, "detail", NULL);
        const char *verb = strcmp(result->status, "broken") == 0 ? "is broken" : result->status;
        if (detail)
            cli_strings_addf(sentences, "%s %s and has no score: %s.", result->name, verb, detail);
        else
            cli_strings_addf(sentences, "%s %s and has no score.", result->name, verb);
    }
    json_decref(reported);
}

static bool has_too_few_samples(const bench_run *run)
{
    for (size_t i = 0; i < run->result_count; i++)
        if (strcmp(run->results[i].status, "ok") == 0 &&
            run_sample_count(&run->results[i]) < FEWEST_SAMPLES)
            return true;
    return false;
}

static void caution_on_machine(const bench_run *run, cli_strings *sentences)
{
    size_t disturbed = 0;
    double least = NAN, most = NAN;
    for (size_t i = 0; i < run->result_count; i++) {
        disturbed += run->results[i].lacked_cpus;
        least = fmin(least, verdict_handoff_ns(&run->results[i]));
        most = fmax(most, verdict_handoff_ns(&run->results[i]));
    }
    if (disturbed > 0)
        cli_strings_addf(sentences,
                         "In %zu of %zu results the threads did not get their CPUs; those name no "
                         "winner. Run it again when the machine is idle.",
                         disturbed, run->result_count);
    if (most > 2 * least)
        cli_strings_addf(
            sentences,
            "The hand-off time moved between %s and %s, as when a host moves virtual CPUs.",
            report_nanoseconds(least).text, report_nanoseconds(most).text);
}

void findings_cautions(const bench_run *run, cli_strings *sentences)
{
    if (json_is_true(json_object_get(run->document, "interrupted")))
        cli_strings_add(
            sentences, "The run was interrupted or ran out of time; this is what it had measured.");
    if (has_too_few_samples(run))
        cli_strings_addf(sentences,
                         "Some figures rest on fewer than %d repetitions, too few to tell any but "
                         "a gross difference from noise.",
                         FEWEST_SAMPLES);
    caution_on_machine(run, sentences);
    const json_t *warnings = json_object_get(run->document, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        cli_strings_add(sentences, json_string_value(json_array_get(warnings, i)));
}

char *findings_machine(const bench_run *run)
{
    const char *cpu = field_text(run->machine, "cpu", "Unknown processor");
    if (run->cpus == LONG_MAX)
        return cli_format("%s", cpu);
    return cli_format("%s, %ld CPU%s", cpu, run->cpus, plural(run->cpus));
}
