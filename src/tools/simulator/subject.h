/* What is simulated: an algorithm of the catalog, or a user's lock. */
#ifndef SIM_SUBJECT_H
#define SIM_SUBJECT_H

#include "catalog/catalog.h"
#include "simulator/result.h"
#include "support/cli.h"

typedef struct {
    char *name;
    sim_kind_t kind;
    const char *adapter; /* NULL for a user's file. */
    cli_user_file file;
    const char *prebuilt; /* As in model_config_t, or NULL. */
} sim_subject_t;

typedef struct {
    sim_subject_t *items;
    size_t count;
} sim_subjects_t;

/* These two exit for a file that cannot be read, or a name that is not "all" nor of that kind. */
void sim_subjects_add_file(sim_subjects_t *subjects, const char *path);
void sim_subjects_add_named(sim_subjects_t *subjects, enum catalog_kind kind,
                            const cli_strings *names);
/* Likewise for the kinds of transactional memory. */
void sim_subjects_add_transactional(sim_subjects_t *subjects, const cli_strings *names);

void sim_subjects_free(sim_subjects_t *subjects);

/*
 * Compiles the subject for up to `cores` cores and opens it in the model runtime, or exits.
 * A user's file is told the number, so it is good for that number only. Returns false on Ctrl-C.
 */
bool sim_subject_open(const sim_subject_t *subject, unsigned cores, const cli_strings *user_flags);

#endif
