#include "check/analyses/labels/evidence.h"

#include "check/analyses/labels/judge.h"
#include "check/analyses/labels/paths.h"
#include "check/output/spell.h"
#include "support/array.h"

#include <stdlib.h>

static evidence_t *evidence_of(const inquiry_t *inquiry, const shared_access_t *access)
{
    return &inquiry->labeling->evidence[access->site];
}

static half_t *half_at(const inquiry_t *inquiry, int32_t index)
{
    evidence_t *evidence = &inquiry->labeling->evidence[index / 2];
    return index % 2 ? &evidence->write : &evidence->read;
}

static half_t *half_of(const inquiry_t *inquiry, const shared_access_t *access)
{
    return half_at(inquiry, 2 * access->site + access->writes);
}

static const event_t *event_of(const inquiry_t *inquiry, const shared_access_t *access)
{
    return &inquiry->accesses.graph->events[access->event];
}

/* Call it after adding evidence about a site that `pair` gave. */
static void note_if_wrong(inquiry_t *inquiry, int32_t site, conflict_pair_t pair)
{
    if (inquiry->labeling->witness || inquiry->shows_fault ||
        judge_site(inquiry->labeling, site).verdict != LABEL_WRONG)
        return;
    inquiry->shows_fault = true;
    inquiry->shown[0] = pair.a->step;
    inquiry->shown[1] = pair.b->step;
}

/* Competing. */

static bool is_seq_cst(const site_t *site)
{
    return site->order == MODEL_SEQ_CST;
}

static void warn_of_mixed_labels(inquiry_t *inquiry, const shared_access_t *loop,
                                 const shared_access_t *other)
{
    labeling_t *labeling = inquiry->labeling;
    const site_t *first = &labeling->sites.items[loop->site];
    const site_t *second = &labeling->sites.items[other->site];
    if (label_at_level(first->label, 3) != PLS_LOOP || is_seq_cst(first) || !is_seq_cst(second))
        return;
    char *warning = cli_format(
        "%s has both a loop access (%s:%u) and a seq_cst one (%s:%u). C11's acquire and release "
        "give less there than PL3 assumes, so check the program under rc11 too.",
        evidence_of(inquiry, loop)->variable, spell_file(first->file), first->line,
        spell_file(second->file), second->line);
    if (!cli_strings_contain(&labeling->warnings, warning))
        cli_strings_add(&labeling->warnings, warning);
    free(warning);
}

/*
 * A loop read competes only with the write that it sees, and a loop write only with such reads.
 * If the loop could have ended on the write before, another execution shows it doing so.
 */
static bool is_loop_pair(const inquiry_t *inquiry, const shared_access_t *a,
                         const shared_access_t *b)
{
    const shared_access_t *read = a->writes ? b : a, *write = a->writes ? a : b;
    return !read->writes && accesses_source(&inquiry->accesses, read, true) == write->event;
}

/* A read that competes with several writes is no loop read, even for the one that it sees. */
static void mark_source_non_loop(inquiry_t *inquiry, const shared_access_t *read)
{
    event_id source = accesses_source(&inquiry->accesses, read, true);
    conflict_pair_t pair = {
        source == NO_EVENT ? NULL : accesses_of_event(&inquiry->accesses, source), read};
    if (!pair.a || pair.a->thread == read->thread || chains_join(&inquiry->all_chains, pair))
        return;
    if (!half_of(inquiry, pair.a)->non_loop)
        evidence_of(inquiry, pair.a)->rival = read->site;
    half_of(inquiry, pair.a)->non_loop = true;
    note_if_wrong(inquiry, pair.a->site, pair);
}

static void note_competing(inquiry_t *inquiry, const shared_access_t *own,
                           const shared_access_t *rival)
{
    half_t *half = half_of(inquiry, own);
    bool is_attempt = own->attempt || rival->attempt;
    bool non_loop = !is_attempt && !is_loop_pair(inquiry, own, rival);
    if (evidence_of(inquiry, own)->rival == NO_SITE || (non_loop && !half->non_loop))
        evidence_of(inquiry, own)->rival = rival->site;
    half->competes = true;
    half->competes_for_real |= !is_attempt;
    half->non_loop |= non_loop;
    note_if_wrong(inquiry, own->site, (conflict_pair_t){own, rival});
    if (non_loop && !own->writes)
        mark_source_non_loop(inquiry, own);
    if (inquiry->labeling->level == 3)
        warn_of_mixed_labels(inquiry, own, rival);
}

/* The conditions of DRFrlx's labels. */

static bool commute(const event_t *a, const event_t *b)
{
    if (a->role == ROLE_SIMPLE && b->role == ROLE_SIMPLE)
        return a->kind == EVENT_WRITE && b->kind == EVENT_WRITE && a->value == b->value;
    if (a->role != ROLE_UPDATE || b->role != ROLE_UPDATE)
        return false;
    model_operation_t first = a->operation == MODEL_SUB ? MODEL_ADD : a->operation;
    model_operation_t second = b->operation == MODEL_SUB ? MODEL_ADD : b->operation;
    return first == second && first != MODEL_EXCHANGE && first != MODEL_NAND;
}

/* The first half of a read-modify-write describes both. */
static const event_t *operation_of(const inquiry_t *inquiry, const shared_access_t *access)
{
    const event_t *event = event_of(inquiry, access);
    bool is_second_half = access->writes && event_is_update(event);
    return is_second_half ? &inquiry->accesses.graph->events[event->previous] : event;
}

static const char *rule_broken_by_race(const inquiry_t *inquiry, const shared_access_t *own,
                                       const shared_access_t *rival)
{
    if (rival->label == PLS_HINT)
        return NULL;
    if (own->label == PLS_SPECULATIVE && own->writes && rival->writes)
        return "it races with another store";
    if (own->label == PLS_QUANTUM && rival->label != PLS_QUANTUM)
        return "it races with an access that is not quantum";
    if (own->label == PLS_COMMUTATIVE &&
        !commute(operation_of(inquiry, own), operation_of(inquiry, rival)))
        return "it races with an access that does not commute with it";
    return NULL;
}

static void note_broken_rule(inquiry_t *inquiry, const shared_access_t *own, const char *rule,
                             conflict_pair_t pair)
{
    evidence_t *evidence = evidence_of(inquiry, own);
    if (!rule || evidence->broken_rule)
        return;
    evidence->broken_rule = rule;
    note_if_wrong(inquiry, own->site, pair);
}

static void examine_atomic_pair(inquiry_t *inquiry, conflict_pair_t pair)
{
    if (!chains_join(&inquiry->all_chains, pair)) {
        note_competing(inquiry, pair.a, pair.b);
        note_competing(inquiry, pair.b, pair.a);
    }
    if (!chains_join(&inquiry->sync_chains, pair)) {
        note_broken_rule(inquiry, pair.a, rule_broken_by_race(inquiry, pair.a, pair.b), pair);
        note_broken_rule(inquiry, pair.b, rule_broken_by_race(inquiry, pair.b, pair.a), pair);
    }
}

/* Sync. */

/* The first pair that needs a chain of sync accesses, has some chain, and has none of these. */
static const conflict_pair_t *find_unordered(const inquiry_t *inquiry, const chains_t *chains)
{
    const accesses_t *all = &inquiry->accesses;
    for (const conflict_pair_t *pair = all->pairs; pair < all->pairs + all->pair_count; pair++) {
        bool needs_chain = (pair->a->label == PLS_NONCOMPETING && pair->b->label != PLS_HINT) ||
                           (pair->b->label == PLS_NONCOMPETING && pair->a->label != PLS_HINT);
        if (needs_chain && !chains_join(chains, *pair) && chains_join(&inquiry->all_chains, *pair))
            return pair;
    }
    return NULL;
}

static bool is_labeled_sync(const inquiry_t *inquiry, int32_t half)
{
    const labeling_t *labeling = inquiry->labeling;
    return label_is_sync(
        label_of_half(&labeling->sites.items[half / 2], half % 2, labeling->level));
}

/* Takes one half out of the chains. If that leaves a pair unordered, says so and puts it back. */
static void try_without(inquiry_t *inquiry, int32_t half)
{
    inquiry->usable[half] = false;
    chains_build(&inquiry->trial_chains, &inquiry->accesses, inquiry->execution, inquiry->usable);
    const conflict_pair_t *unordered = find_unordered(inquiry, &inquiry->trial_chains);
    if (!unordered)
        return;
    inquiry->usable[half] = half_at(inquiry, half)->orders = true;
    note_if_wrong(inquiry, half / 2, *unordered);
}

/* Finds a least set of halves that must be sync, keeping what is labeled so if it can. */
static void find_what_orders(inquiry_t *inquiry)
{
    int32_t halves = 2 * inquiry->labeling->sites.count;
    if (find_unordered(inquiry, &inquiry->sync_chains)) {
        for (int32_t half = 0; half < halves; half++)
            inquiry->usable[half] = true;
        for (int32_t half = 0; half < halves; half++)
            if (!is_labeled_sync(inquiry, half) && !half_at(inquiry, half)->orders)
                try_without(inquiry, half);
    }
    for (int32_t half = 0; half < halves; half++) {
        const half_t *known = half_at(inquiry, half);
        if (is_labeled_sync(inquiry, half) && !known->orders)
            try_without(inquiry, half);
    }
}

static void meet_sites(inquiry_t *inquiry)
{
    labeling_t *labeling = inquiry->labeling;
    ARRAY_RESERVE(labeling->evidence, labeling->evidence_capacity, labeling->sites.count);
    while (labeling->evidence_count < labeling->sites.count)
        labeling->evidence[labeling->evidence_count++] = (evidence_t){.rival = NO_SITE};
    ARRAY_RESERVE(inquiry->usable, inquiry->usable_capacity, 2 * labeling->sites.count);
    for (int32_t half = 0; half < 2 * labeling->sites.count; half++)
        inquiry->usable[half] = is_labeled_sync(inquiry, half);

    for (int32_t i = 0; i < inquiry->accesses.count; i++) {
        const shared_access_t *access = &inquiry->accesses.items[i];
        if (access->site == NO_SITE)
            continue;
        half_of(inquiry, access)->succeeded |= !access->attempt;
        if (!evidence_of(inquiry, access)->variable)
            evidence_of(inquiry, access)->variable = spell_variable(access->address, access->size);
    }
}

void evidence_gather(inquiry_t *inquiry, execution_t *execution)
{
    accesses_t *all = &inquiry->accesses;
    inquiry->execution = execution;
    inquiry->shows_fault = false;
    accesses_collect(all, execution, &inquiry->labeling->sites, inquiry->labeling->level);
    meet_sites(inquiry);
    chains_build(&inquiry->all_chains, all, execution, NULL);
    chains_build(&inquiry->sync_chains, all, execution, inquiry->usable);

    /* A plain access that competes is a data race, which the search has looked for already. */
    for (int32_t i = 0; i < all->pair_count; i++)
        if (all->pairs[i].a->site != NO_SITE && all->pairs[i].b->site != NO_SITE)
            examine_atomic_pair(inquiry, all->pairs[i]);
    find_what_orders(inquiry);

    conflict_pair_t ordered;
    const shared_access_t *culprit = paths_find_ordering(all, &ordered);
    if (culprit)
        note_broken_rule(inquiry, culprit, "it is all that orders two accesses to another variable",
                         ordered);
}

void inquiry_free(inquiry_t *inquiry)
{
    accesses_free(&inquiry->accesses);
    chains_free(&inquiry->all_chains);
    chains_free(&inquiry->sync_chains);
    chains_free(&inquiry->trial_chains);
    free(inquiry->usable);
}
