#include "run/profile/forecasts.h"

#include "run/profile/document.h"
#include "simulator/forecast.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_FORECASTS = 3
};

/* The simulator has no readers, and a gap is between two holds of one lock. */
static bool can_forecast(const json_t *lock)
{
    return profile_number(lock, "contended") > 0 && json_is_object(json_object_get(lock, "hold")) &&
           json_is_object(json_object_get(lock, "gap")) &&
           !json_is_object(json_object_get(lock, "read_hold"));
}

/* In a child, since the simulator ends the process if it cannot map its threads. */
static bool simulate(sim_forecast_t *forecasts, size_t count, char *const *objects)
{
    int status = 1;
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        sim_forecast(forecasts, count, objects);
        _exit(0);
    }
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static json_t *describe(const sim_forecast_t *forecast)
{
    json_t *figures =
        json_pack("{sb si}", "simulated", true, "most_threads", SIM_FORECAST_MOST_THREADS);
    json_object_update_new(
        figures, forecast->threads == 0
                     ? json_pack("{sn}", "threads")
                     : json_pack("{si ss so so}", "threads", (int)forecast->threads, "best_lock",
                                 forecast->best_lock, "ops_per_second",
                                 cli_json_real(forecast->ops_per_second), "mutex_ops_per_second",
                                 cli_json_real(forecast->mutex_ops_per_second)));
    return figures;
}

void profile_add_forecasts(json_t *profile, char *const *objects)
{
    size_t bytes = MOST_FORECASTS * sizeof(sim_forecast_t);
    sim_forecast_t *forecasts =
        mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (forecasts == MAP_FAILED)
        return;
    json_t *chosen[MOST_FORECASTS];
    size_t count = 0;
    for (size_t i = 0; i < MOST_FORECASTS; i++) {
        json_t *lock = json_array_get(json_object_get(profile, "locks"), i);
        if (!can_forecast(lock))
            continue;
        forecasts[count].hold_ns = profile_number(json_object_get(lock, "hold"), "mean_ns");
        forecasts[count].gap_ns = profile_number(json_object_get(lock, "gap"), "mean_ns");
        chosen[count++] = lock;
    }
    if (count > 0 && !simulate(forecasts, count, objects)) {
        cli_message("there is no forecast; --no-forecast skips the attempt");
        count = 0;
    }
    for (size_t i = 0; i < count; i++)
        json_object_set_new(chosen[i], "forecast", describe(&forecasts[i]));
    munmap(forecasts, bytes);
}
