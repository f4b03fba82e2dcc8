/* Sites: the places in the source that make atomic accesses and fences, across subjects. */
#ifndef CHECK_ANALYSES_SITES_H
#define CHECK_ANALYSES_SITES_H

#include "check/graph/event.h"

typedef enum {
    SITE_LOAD,
    SITE_STORE,
    SITE_UPDATE,
    SITE_FENCE,
} site_kind_t;

typedef struct {
    char *file, *function;
    unsigned line, column;
    site_kind_t kind;
    int label;
    model_order_t order; /* As the source has it. */
} site_t;

/* Zero bytes are an empty set. A site keeps its index for good. */
typedef struct {
    site_t *items;
    int32_t count, capacity;
    struct site_pc *pcs; /* The open subject's, sorted. */
    int32_t pc_count, pc_capacity;
} sites_t;

/* The index of the site of a call, which is added if it is new. */
int32_t sites_add(sites_t *sites, const model_event_t *call);

/* The index of the site of a pc that sites_add() has been given. */
int32_t sites_find(const sites_t *sites, uintptr_t pc);

/* Call it when the subject is closed: its pcs will mean other things. */
void sites_forget_pcs(sites_t *sites);

/* The indices in order of file and line. The caller frees them. */
int32_t *sites_in_source_order(const sites_t *sites);

/* "load", "store", "read-modify-write" or "fence". */
const char *site_operation(const site_t *site);

void sites_free(sites_t *sites);

#endif
