#include "command/selection.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_LOCK_FILES = 64
};

/* What a user's lock is measured beside, if the user names nothing else. */
static const char usual_lock[] = "pthread_mutex";

static struct candidate *find(const struct selection *selection, const char *name)
{
    for (size_t i = 0; i < selection->count; i++) {
        if (strcmp(selection->candidates[i].name, name) == 0)
            return &selection->candidates[i];
    }
    return NULL;
}

/* Takes over `name`. */
static struct candidate *add(struct selection *selection, char *name, enum origin origin,
                             const struct bench_contender *contender)
{
    selection->candidates =
        cli_resize(selection->candidates, selection->count + 1, sizeof(struct candidate));
    struct candidate *candidate = &selection->candidates[selection->count++];
    *candidate = (struct candidate){.origin = origin, .contender = contender};
    candidate->name = name;
    return candidate;
}

static void add_built_in(struct selection *selection, bool peers, bool with_variants)
{
    for (const struct bench_contender *c = bench_contenders(); c != NULL; c = c->next) {
        if ((c->library != NULL) != peers)
            continue;
        add(selection, cli_format("%s", c->name), peers ? ORIGIN_PEER : ORIGIN_PLSYNC, c);
        if (with_variants && strncmp(c->adapter, "catalog/", strlen("catalog/")) == 0)
            add(selection, cli_format("%s-competing", c->name), ORIGIN_VARIANT, c);
    }
}

static bool is_built_in(const char *name)
{
    const struct bench_contender *contender = bench_contenders();
    while (contender != NULL && strcmp(contender->name, name) != 0)
        contender = contender->next;
    return contender != NULL;
}

static void add_lock_file(struct selection *selection, const struct settings *settings,
                          const char *path)
{
    cli_user_file file;
    report_protect_input(&settings->report, path);
    cli_user_file_open(&file, path);
    char *name = cli_format("%s", file.name);
    for (unsigned n = 1; is_built_in(name) || find(selection, name) != NULL; n++) {
        free(name);
        name = n == 1 ? cli_format("%s.c", file.name) : cli_format("%s.c (%u)", file.name, n);
    }
    struct candidate *candidate =
        add(selection, name, ORIGIN_USER, find(selection, "tas")->contender);
    candidate->file = file;
    candidate->named = true;
}

static bool option_takes(const struct kind_option *option, const struct candidate *candidate)
{
    const char *kind = candidate->contender->kind;
    bool is_listed = candidate->origin == ORIGIN_PLSYNC || candidate->origin == ORIGIN_PEER;
    return is_listed && (strcmp(option->kind, kind) == 0 || (strcmp(option->kind, "lock") == 0 &&
                                                             bench_lists("rwlock seqlock", kind)));
}

static void name_one(struct selection *selection, const struct kind_option *option,
                     const char *name)
{
    const struct candidate *other = find(selection, name);
    if (other != NULL && is_built_in(name) && !option_takes(option, other))
        cli_usage_error("%s: '%s' is of the kind %s; use --%s %s", option->option, name,
                        other->contender->kind, other->contender->kind, name);
    cli_strings known = {0};
    for (size_t i = 0; i < selection->count; i++) {
        if (option_takes(option, &selection->candidates[i]))
            cli_strings_add(&known, selection->candidates[i].name);
    }
    /* Exits with advice unless the name is known. */
    cli_lookup(option->kind, name, &known);
    find(selection, name)->named = true;
    cli_strings_free(&known);
}

static void name_all(struct selection *selection, const char *kind)
{
    for (struct candidate *e = selection->candidates; e < selection->candidates + selection->count;
         e++)
        e->named |= e->origin == ORIGIN_PLSYNC && strcmp(e->contender->kind, kind) == 0;
}

static void mark_named(struct selection *selection, const struct settings *settings)
{
    for (size_t k = 0; k < settings->kind_count; k++) {
        const struct kind_option *option = &settings->kinds[k];
        for (size_t i = 0; i < option->names.count; i++) {
            selection->any_named = true;
            if (strcmp(option->names.items[i], "all") == 0)
                name_all(selection, option->kind);
            else
                name_one(selection, option, option->names.items[i]);
        }
    }
}

static void add_workload(struct selection *selection, const struct bench_workload *workload)
{
    for (size_t i = 0; i < selection->workload_count; i++) {
        if (selection->workloads[i] == workload)
            return;
    }
    selection->workloads = cli_resize(selection->workloads, selection->workload_count + 1,
                                      sizeof(const struct bench_workload *));
    selection->workloads[selection->workload_count++] = workload;
}

static bool anyone_includes(const struct selection *selection,
                            const struct bench_workload *workload)
{
    for (size_t i = 0; i < selection->count; i++) {
        if (selection_includes(selection, &selection->candidates[i], workload))
            return true;
    }
    return false;
}

static void add_named_workloads(struct selection *selection, const cli_strings *names)
{
    cli_strings known = {0};
    for (size_t w = 0; bench_workload_at(w) != NULL; w++)
        cli_strings_add(&known, bench_workload_at(w)->name);
    for (size_t i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], "all") != 0) {
            add_workload(selection,
                         bench_workload_at(cli_lookup("workload", names->items[i], &known)));
            continue;
        }
        for (size_t w = 0; w < known.count; w++) {
            if (anyone_includes(selection, bench_workload_at(w)))
                add_workload(selection, bench_workload_at(w));
        }
    }
    cli_strings_free(&known);
}

static bool takes(const struct bench_workload *workload, const struct bench_parameter *parameter)
{
    for (size_t p = 0; p < BENCH_MAX_PARAMETERS; p++) {
        if (workload->parameters[p].parameter == parameter)
            return true;
    }
    return false;
}

static bool any_named_runs(const struct selection *selection, const struct bench_workload *workload)
{
    for (size_t i = 0; i < selection->count; i++) {
        const struct candidate *candidate = &selection->candidates[i];
        if (candidate->named && bench_loop_for(candidate->contender, workload) != NULL)
            return true;
    }
    return false;
}

/* An option such as --lines asks for the first workload that takes it and fits what was named. */
static void add_implied_workload(struct selection *selection,
                                 const struct bench_parameter *parameter)
{
    if (parameter == &bench_inside || parameter == &bench_outside)
        return;
    const struct bench_workload *taker = NULL;
    for (size_t w = 0; bench_workload_at(w) != NULL; w++) {
        const struct bench_workload *next = bench_workload_at(w);
        if (takes(next, parameter) && (taker == NULL || (!any_named_runs(selection, taker) &&
                                                         any_named_runs(selection, next))))
            taker = next;
    }
    add_workload(selection, taker);
}

static bool is_default_for_someone(const struct selection *selection,
                                   const struct bench_workload *workload)
{
    for (const struct candidate *e = selection->candidates;
         e < selection->candidates + selection->count; e++) {
        if ((e->named || !selection->any_named) &&
            bench_lists(workload->default_for, e->contender->kind))
            return true;
    }
    return false;
}

static void choose_workloads(struct selection *selection, const struct settings *settings)
{
    selection->workloads_chosen = true;
    add_named_workloads(selection, &settings->workloads);
    for (size_t i = 0; settings->workloads.count == 0 && i < settings->parameter_count; i++) {
        if (settings->parameters[i].values.count > 0)
            add_implied_workload(selection, settings->parameters[i].parameter);
    }
    if (selection->workload_count > 0)
        return;
    selection->workloads_chosen = false;
    for (size_t w = 0; bench_workload_at(w) != NULL; w++) {
        if (is_default_for_someone(selection, bench_workload_at(w)))
            add_workload(selection, bench_workload_at(w));
    }
}

static void check_that_it_runs(const struct selection *selection, const struct candidate *candidate)
{
    for (size_t w = 0; w < selection->workload_count; w++) {
        if (selection_includes(selection, candidate, selection->workloads[w]))
            return;
    }
    cli_strings fitting = {0};
    for (const struct bench_loop *loop = candidate->contender->loops; loop != NULL;
         loop = loop->next)
        cli_strings_add(&fitting, loop->workload->name);
    cli_usage_error("'%s' fits none of the chosen workloads; it runs %s", candidate->name,
                    cli_strings_join(&fitting, ", ", " and "));
}

static void check_choices(const struct selection *selection, const struct settings *settings)
{
    for (size_t i = 0; i < selection->count; i++) {
        if (selection->candidates[i].named)
            check_that_it_runs(selection, &selection->candidates[i]);
    }
    for (size_t w = 0; selection->workloads_chosen && w < selection->workload_count; w++) {
        if (!anyone_includes(selection, selection->workloads[w]))
            cli_usage_error("the workload %s fits none of the chosen contenders",
                            selection->workloads[w]->name);
    }
    for (size_t i = 0; i < settings->parameter_count; i++) {
        const struct parameter_option *option = &settings->parameters[i];
        bool used = option->values.count == 0;
        for (size_t w = 0; w < selection->workload_count; w++)
            used |= takes(selection->workloads[w], option->parameter);
        if (!used)
            cli_message("%s has no effect: no chosen workload takes it", option->parameter->option);
    }
}

void selection_make(struct selection *selection, const struct settings *settings)
{
    if (settings->lock_files.count > MAX_LOCK_FILES)
        cli_usage_error("--lock-file: at most %d files are accepted", MAX_LOCK_FILES);
    *selection = (struct selection){.with_peers = !settings->no_peers};
    add_built_in(selection, false, settings->all_competing);
    for (size_t i = 0; i < settings->lock_files.count; i++)
        add_lock_file(selection, settings, settings->lock_files.items[i]);
    add_built_in(selection, true, false);
    mark_named(selection, settings);

    if (!selection->any_named && settings->lock_files.count > 0) {
        struct candidate *usual = find(selection, usual_lock);
        if (usual != NULL && selection->with_peers)
            usual->named = true;
        selection->any_named = true;
    }
    choose_workloads(selection, settings);
    check_choices(selection, settings);
}

void selection_free(struct selection *selection)
{
    for (struct candidate *e = selection->candidates; e < selection->candidates + selection->count;
         e++) {
        if (e->origin == ORIGIN_USER)
            cli_user_file_free(&e->file);
        free(e->name);
        free(e->fault_detail);
    }
    free(selection->candidates);
    free(selection->workloads);
}

/* Whether it takes part on its own account, rather than beside another. */
static bool is_wanted(const struct selection *selection, const struct candidate *candidate,
                      const struct bench_workload *workload)
{
    if (bench_loop_for(candidate->contender, workload) == NULL)
        return false;
    if (selection->any_named)
        return candidate->named;
    if (candidate->origin == ORIGIN_PEER && !selection->with_peers)
        return false;
    return selection->workloads_chosen ||
           bench_lists(workload->default_for, candidate->contender->kind);
}

static bool stands_beside(const struct selection *selection, const struct candidate *candidate,
                          const struct candidate *ours)
{
    if (candidate->origin == ORIGIN_VARIANT)
        return candidate->contender == ours->contender;
    return candidate->origin == ORIGIN_PEER && selection->with_peers &&
           bench_lists(candidate->contender->matches, ours->name);
}

bool selection_includes(const struct selection *selection, const struct candidate *candidate,
                        const struct bench_workload *workload)
{
    if (is_wanted(selection, candidate, workload))
        return true;
    if (bench_loop_for(candidate->contender, workload) == NULL)
        return false;
    for (const struct candidate *e = selection->candidates;
         e < selection->candidates + selection->count; e++) {
        if (e->origin == ORIGIN_PLSYNC && stands_beside(selection, candidate, e) &&
            is_wanted(selection, e, workload))
            return true;
    }
    return false;
}

bool selection_is_tour(const struct selection *selection)
{
    return !selection->any_named && !selection->workloads_chosen;
}
