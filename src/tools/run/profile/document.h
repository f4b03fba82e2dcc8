/* A profile is a JSON document, whether it was just made or was saved: see docs/run.md. */
#ifndef RUN_PROFILE_DOCUMENT_H
#define RUN_PROFILE_DOCUMENT_H

#include "support/cli.h"

#define PROFILE_FORMAT "plsync-profile"
#define PROFILE_FORMAT_VERSION 1

/* Exits with the cause unless the file holds a profile. */
json_t *profile_load(const char *path);

/* These give "" and 0 for a field that is missing. */
const char *profile_text(const json_t *object, const char *key);
double profile_number(const json_t *object, const char *key);

/* Sorts an array of objects by a field, the largest first. */
void profile_sort(json_t *array, const char *key);

#endif
