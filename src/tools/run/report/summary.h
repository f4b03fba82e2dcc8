/* What the screen and the page both say. The caller frees each text. */
#ifndef RUN_REPORT_SUMMARY_H
#define RUN_REPORT_SUMMARY_H

#include "charts/table.h"
#include "run/profile/document.h"

char *summary_of_run(const json_t *profile);
char *summary_of_waiting(const json_t *profile);

/* The first `most` rows. Names are cut to `width` bytes. */
report_table summary_lock_table(const json_t *profile, size_t most, size_t width);
report_table summary_idle_table(const json_t *profile, size_t most, size_t width);

/* Null if the lock has none. */
char *summary_of_forecast(const json_t *lock);

/* Null if nothing was dropped. */
char *summary_of_dropped(const json_t *profile);

/* Printable, and cut in the middle to about `width` bytes. */
char *summary_shorten(const char *text, size_t width);

#endif
