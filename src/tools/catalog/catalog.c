#include "catalog/catalog.h"

#include <string.h>

#include "catalog_names.h"

#define DECLARE(name) extern const struct catalog_entry catalog_entry_##name;
#define POINT_TO(name) &catalog_entry_##name,

CATALOG_NAMES(DECLARE)

const struct catalog_entry *const catalog[] = {CATALOG_NAMES(POINT_TO) NULL};

const struct catalog_entry *catalog_find(const char *name)
{
    const struct catalog_entry *const *entry = catalog;
    while (*entry != NULL && strcmp((*entry)->name, name) != 0)
        entry++;
    return *entry;
}
