/* The template of a library that offers one lock to the drop-in. */
#include "catalog/entry_template.h"
#include "run/preload/chosen.h"

#ifndef LOCK_THREADS
#define LOCK_THREADS CHOSEN_MOST_SEATS
#endif

const struct chosen_lock plsync_run_lock = {&ADAPTER_SYMBOL(catalog_entry), LOCK_THREADS};
