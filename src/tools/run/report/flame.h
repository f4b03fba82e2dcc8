/* A flame graph, drawn downwards from the locks to the calls that took them. */
#ifndef RUN_REPORT_FLAME_H
#define RUN_REPORT_FLAME_H

#include <jansson.h>
#include <stdio.h>

/* `key` is "waiters" or "holders". Draws nothing if no time was waited. */
void flame_draw(FILE *out, const json_t *locks, const char *key, const char *title,
                const char *subtitle);

#endif
