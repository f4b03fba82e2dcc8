/* Reading optional fields of the document. Any object may be NULL. */
#ifndef BENCH_REPORT_FIELDS_H
#define BENCH_REPORT_FIELDS_H

#include "support/cli.h"

/* NaN if the value is no number. */
double field_value(const json_t *value);
double field_number(const json_t *object, const char *key);

const char *field_text(const json_t *object, const char *key, const char *otherwise);

/* A list's numbers. The caller frees them. */
double *field_numbers(const json_t *object, const char *key, size_t *count);

/* Any value as plain text, a list's items with commas between them. The caller frees it. */
char *field_to_text(const json_t *value);

/* "inside_ns" and 20 become "inside 20 ns". The caller frees it. */
char *field_phrase(const char *key, const json_t *value);

/* Every field's phrase, with commas between them. The caller frees it. */
char *field_phrases(const json_t *object);

/* json_object_foreach() for an object that is only read. */
#define FIELD_FOREACH(object, key, value) json_object_foreach((json_t *)(object), key, value)

#endif
