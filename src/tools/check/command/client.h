/* The clients in clients/: the small programs in which an algorithm is tried. */
#ifndef CHECK_COMMAND_CLIENT_H
#define CHECK_COMMAND_CLIENT_H

#include "catalog/catalog.h"

typedef struct {
    const char *name;
    const char *summary;
    enum catalog_kind kind;
    const char *source; /* Relative to the installed sources. */
    const char *flag;   /* Chooses among the source's variants; may be NULL. */
    /* Whether an algorithm of its kind has what it needs; NULL if any has. */
    bool (*applies)(const struct catalog_entry *entry);
    bool optional; /* A lock file gets it only if --client names it. */
} client_t;

/* Ends with a NULL name. */
extern const client_t clients[];

#endif
