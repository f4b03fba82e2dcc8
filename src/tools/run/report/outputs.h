/* The forms in which a profile is shown. */
#ifndef RUN_REPORT_OUTPUTS_H
#define RUN_REPORT_OUTPUTS_H

#include <jansson.h>
#include <stdio.h>

/* One screen, with the stacks of the `top` locks. */
void profile_write_text(FILE *out, const json_t *profile, size_t top);

void profile_write_html(FILE *out, const json_t *profile);

/* A line for each stack that waited for a lock: outermost frame first, the lock last. */
void profile_write_folded(FILE *out, const json_t *profile);

#endif
