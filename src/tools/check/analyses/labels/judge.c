#include "check/analyses/labels/judge.h"

static bool competes(const evidence_t *seen)
{
    return seen->read.competes || seen->write.competes;
}

static bool orders(const evidence_t *seen)
{
    return seen->read.orders || seen->write.orders;
}

/* Why PLS_LOOP would be wrong, or NULL. */
static const char *against_loop(const site_t *site, const evidence_t *seen)
{
    if (site->kind == SITE_STORE)
        return seen->write.non_loop ? "it competes with an access that is not a loop read" : NULL;
    if (seen->read.non_loop)
        return "it does not wait for the write that it competes with";
    if (seen->write.competes_for_real)
        return "its write competes, and PLS_LOOP on a read-modify-write says that it does not";
    return seen->write.orders ? "its write orders other accesses, which PLS_LOOP on a "
                                "read-modify-write does not provide"
                              : NULL;
}

/* The finest PL label that the evidence allows. */
static enum pls_label finest(const site_t *site, const evidence_t *seen, int level)
{
    if (!competes(seen) && !orders(seen))
        return PLS_NONCOMPETING;
    if (level == 1)
        return PLS_COMPETING;
    if (level == 3 && !against_loop(site, seen))
        return PLS_LOOP;
    if (!orders(seen))
        return PLS_NONSYNC;
    return level == 2 ? PLS_SYNC : PLS_NONLOOP;
}

static judgement_t wrong(enum pls_label needed, const char *reason, bool names_rival)
{
    return (judgement_t){LABEL_WRONG, needed, reason, names_rival};
}

static judgement_t judge_caution(enum pls_label label, enum pls_label fitting)
{
    const char *reason = NULL;
    if (fitting == PLS_NONCOMPETING)
        reason = "it never competes";
    else if (fitting == PLS_LOOP && label != PLS_LOOP)
        reason = "it only ends a waiting loop, or lets one end";
    else if (fitting == PLS_NONSYNC && label != PLS_NONSYNC)
        reason = "no non-competing access relies on it";
    return (judgement_t){reason ? LABEL_CAUTIOUS : LABEL_RIGHT, fitting, reason, false};
}

judgement_t judge_site(const labeling_t *labeling, int32_t site)
{
    const site_t *own = &labeling->sites.items[site];
    const evidence_t *seen = &labeling->evidence[site];
    enum pls_label label = label_at_level(own->label, labeling->level);
    enum pls_label fitting = finest(own, seen, labeling->level);

    if (label == PLS_NONCOMPETING && competes(seen))
        return wrong(fitting, "it competes", true);
    if (!label_is_sync(label) && orders(seen))
        return wrong(fitting, "a non-competing access relies on it for its order", false);
    if (seen->broken_rule)
        return wrong(labeling->level == 1 ? PLS_COMPETING : PLS_NONSYNC, seen->broken_rule, false);
    if (label == PLS_LOOP && against_loop(own, seen))
        return wrong(PLS_NONLOOP, against_loop(own, seen), competes(seen));

    bool is_cautious_kind = label_is_sync(label) || label == PLS_NONSYNC;
    bool has_run = seen->read.succeeded || seen->write.succeeded;
    /* A weakened access has no order left to save, unless it never competes. */
    bool can_save = own->label != MODEL_UNLABELED &&
                    (PLS_IMPL_WEAKENED_TO(own->label) == 0 || fitting == PLS_NONCOMPETING);
    if (is_cautious_kind && has_run && can_save)
        return judge_caution(label, fitting);
    return (judgement_t){LABEL_RIGHT, label, NULL, false};
}
