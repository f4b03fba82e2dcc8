/* What the busiest locks would do with more threads, by simulation. */
#ifndef RUN_PROFILE_FORECASTS_H
#define RUN_PROFILE_FORECASTS_H

#include <jansson.h>

/* Gives the first few locks that threads waited for a `forecast`. `objects` is as for
 * sim_forecast(). */
void profile_add_forecasts(json_t *profile, char *const *objects);

#endif
