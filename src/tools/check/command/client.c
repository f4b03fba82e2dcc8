#include "check/command/client.h"

static bool can_try(const struct catalog_entry *entry)
{
    return entry->try_acquire != NULL;
}

static bool can_share(const struct catalog_entry *entry)
{
    return entry->read_try != NULL;
}

const client_t clients[] = {
    {"lock", "each thread locks, adds to a counter and unlocks", CATALOG_LOCK,
     "src/tools/check/clients/lock.c", NULL, NULL, false},
    {"trylock", "every other thread tries first", CATALOG_LOCK, "src/tools/check/clients/lock.c",
     "-DCLIENT_TRIES", can_try, false},
    {"readers", "one thread writes, and the others take the lock to read", CATALOG_LOCK,
     "src/tools/check/clients/lock.c", "-DCLIENT_READS", can_share, false},
    {"free", "the last thread to unlock frees the lock", CATALOG_LOCK,
     "src/tools/check/clients/lock.c", "-DCLIENT_FREES", NULL, true},
    {"barrier", "each thread writes, waits, and reads what all wrote", CATALOG_BARRIER,
     "src/tools/check/clients/barrier.c", NULL, NULL, false},
    {"snapshot", "one thread reads a seqlock's data, and the others write it", CATALOG_SEQLOCK,
     "src/tools/check/clients/seqlock.c", NULL, NULL, false},
    {"writers", "every thread writes a seqlock's data", CATALOG_SEQLOCK,
     "src/tools/check/clients/seqlock.c", "-DCLIENT_WRITES", NULL, false},
    {.name = NULL},
};
