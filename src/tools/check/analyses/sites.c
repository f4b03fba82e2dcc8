#include "check/analyses/sites.h"

#include "support/array.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

struct site_pc {
    uintptr_t pc;
    int32_t site;
};

/* The index of the first entry that is not below `pc`. */
static int32_t position_of(const sites_t *sites, uintptr_t pc)
{
    int32_t low = 0, high = sites->pc_count;
    while (low < high) {
        int32_t middle = (low + high) / 2;
        if (sites->pcs[middle].pc < pc)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static site_kind_t kind_of(const model_event_t *call)
{
    switch (call->kind) {
    case MODEL_LOAD:
        return SITE_LOAD;
    case MODEL_STORE:
        return SITE_STORE;
    case MODEL_FENCE:
        return SITE_FENCE;
    default:
        return SITE_UPDATE;
    }
}

static int compare_places(const site_t *a, const site_t *b)
{
    int files = strcmp(a->file, b->file);
    if (files != 0)
        return files;
    return a->line != b->line ? (int)(a->line - b->line) : (int)(a->column - b->column);
}

/* Inlining gives one site many pcs. A macro can put several sites in one place. */
static int32_t intern(sites_t *sites, const model_event_t *call)
{
    model_place_t place = model_place(call->pc);
    site_t site = {cli_printable(place.file),
                   NULL,
                   place.line,
                   place.column,
                   kind_of(call),
                   call->label,
                   call->order};
    for (int32_t i = 0; i < sites->count; i++) {
        const site_t *known = &sites->items[i];
        if (compare_places(known, &site) == 0 && known->kind == site.kind &&
            known->label == site.label && known->order == site.order) {
            free(site.file);
            return i;
        }
    }
    site.function = cli_printable(place.function);
    ARRAY_RESERVE(sites->items, sites->capacity, sites->count + 1);
    sites->items[sites->count] = site;
    return sites->count++;
}

int32_t sites_add(sites_t *sites, const model_event_t *call)
{
    int32_t at = position_of(sites, call->pc);
    if (at == sites->pc_count || sites->pcs[at].pc != call->pc) {
        ARRAY_RESERVE(sites->pcs, sites->pc_capacity, sites->pc_count + 1);
        memmove(&sites->pcs[at + 1], &sites->pcs[at],
                (size_t)(sites->pc_count++ - at) * sizeof *sites->pcs);
        sites->pcs[at] = (struct site_pc){call->pc, intern(sites, call)};
    }
    return sites->pcs[at].site;
}

int32_t sites_find(const sites_t *sites, uintptr_t pc)
{
    return sites->pcs[position_of(sites, pc)].site;
}

void sites_forget_pcs(sites_t *sites)
{
    sites->pc_count = 0;
}

static int compare_indices(const void *a, const void *b, void *items)
{
    const site_t *all = items;
    return compare_places(&all[*(const int32_t *)a], &all[*(const int32_t *)b]);
}

int32_t *sites_in_source_order(const sites_t *sites)
{
    int32_t *indices = cli_alloc((size_t)sites->count + 1, sizeof *indices);
    for (int32_t i = 0; i < sites->count; i++)
        indices[i] = i;
    qsort_r(indices, (size_t)sites->count, sizeof *indices, compare_indices, sites->items);
    return indices;
}

const char *site_operation(const site_t *site)
{
    static const char *const names[] = {[SITE_LOAD] = "load",
                                        [SITE_STORE] = "store",
                                        [SITE_UPDATE] = "read-modify-write",
                                        [SITE_FENCE] = "fence"};
    return names[site->kind];
}

void sites_free(sites_t *sites)
{
    for (int32_t i = 0; i < sites->count; i++) {
        free(sites->items[i].file);
        free(sites->items[i].function);
    }
    free(sites->items);
    free(sites->pcs);
}
