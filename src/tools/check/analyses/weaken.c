#include "check/analyses/weaken.h"

#include "support/array.h"

#include <stdlib.h>

/* One subject under one model. */
typedef struct {
    weakenings_t *all;
    const weakening_t *current;
    bool *reached; /* For each site: the unweakened search came to it. */
    int32_t reached_count, reached_capacity;
} attempt_t;

static void add_weakening(weakenings_t *all, int32_t site, model_order_t order)
{
    ARRAY_RESERVE(all->items, all->capacity, all->count + 1);
    all->items[all->count++] = (weakening_t){.site = site, .order = order};
}

static void add_weakenings(weakenings_t *all, int32_t index)
{
    static const model_order_t below_seq_cst[] = {[SITE_LOAD] = MODEL_ACQUIRE,
                                                  [SITE_STORE] = MODEL_RELEASE,
                                                  [SITE_UPDATE] = MODEL_ACQ_REL,
                                                  [SITE_FENCE] = MODEL_ACQ_REL};
    const site_t *site = &all->sites.items[index];
    if (site->order == MODEL_SEQ_CST) {
        add_weakening(all, index, below_seq_cst[site->kind]);
    } else if (site->order == MODEL_ACQ_REL) {
        add_weakening(all, index, MODEL_ACQUIRE);
        add_weakening(all, index, MODEL_RELEASE);
    } else if (site->order != MODEL_RELAXED) {
        add_weakening(all, index, MODEL_RELAXED);
    }
}

static int32_t site_of(weakenings_t *all, const model_event_t *call)
{
    int32_t known = all->sites.count;
    int32_t site = sites_add(&all->sites, call);
    if (site == known)
        add_weakenings(all, site);
    return site;
}

static void note_site(void *context, unsigned thread, model_event_t *call)
{
    (void)thread;
    attempt_t *attempt = context;
    int32_t site = site_of(attempt->all, call);
    ARRAY_RESERVE(attempt->reached, attempt->reached_capacity, site + 1);
    while (attempt->reached_count <= site)
        attempt->reached[attempt->reached_count++] = false;
    attempt->reached[site] = true;
}

static void weaken_site(void *context, unsigned thread, model_event_t *call)
{
    (void)thread;
    attempt_t *attempt = context;
    if (site_of(attempt->all, call) != attempt->current->site)
        return;
    call->order = attempt->current->order;
    /* A CAS that fails keeps no more than the acquiring half of the new order. */
    if (order_acquires(call->failure_order))
        call->failure_order = order_acquires(call->order) ? MODEL_ACQUIRE : MODEL_RELAXED;
}

static void try_weakening(attempt_t *attempt, int32_t index, search_config_t config)
{
    /* A copy, since the search may add weakenings and so move them. */
    weakening_t weakening = attempt->all->items[index];
    if (weakening.fault != FAULT_NONE || weakening.site >= attempt->reached_count ||
        !attempt->reached[weakening.site])
        return;
    attempt->current = &weakening;
    config.adjust = weaken_site;
    search_result_t result;
    search_run(&config, &result);
    attempt->current = NULL;
    if (result.verdict == VERDICT_FAULT) {
        weakening.fault = result.fault;
        weakening.caught_by = cli_format("%s under %s", config.title, config.model->name);
    }
    weakening.undecided = result.verdict != VERDICT_FAULT &&
                          (weakening.undecided || result.verdict != VERDICT_PASSED);
    attempt->all->items[index] = weakening;
    search_result_free(&result);
}

static void try_under_model(weakenings_t *all, search_config_t config)
{
    attempt_t attempt = {.all = all};
    config.context = &attempt;
    config.adjust = note_site;
    search_result_t unweakened;
    search_run(&config, &unweakened);
    report_result(all->report, config.title, &unweakened);
    for (int32_t i = 0; unweakened.verdict == VERDICT_PASSED && i < all->count; i++)
        try_weakening(&attempt, i, config);
    search_result_free(&unweakened);
    free(attempt.reached);
}

void weakenings_try(weakenings_t *weakenings, const char *subject, search_config_t config)
{
    const settings_t *settings = weakenings->report->settings;
    config.title = subject;
    for (size_t i = 0; i < settings->model_count; i++) {
        config.model = settings->models[i];
        try_under_model(weakenings, config);
    }
    sites_forget_pcs(&weakenings->sites);
}

void weakenings_free(weakenings_t *weakenings)
{
    for (int32_t i = 0; i < weakenings->count; i++)
        free(weakenings->items[i].caught_by);
    free(weakenings->items);
    sites_free(&weakenings->sites);
}
