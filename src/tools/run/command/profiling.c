#include "run/command/profiling.h"

#include "run/command/child.h"
#include "run/profile/collect.h"
#include "run/profile/forecasts.h"
#include "run/profile/unfinished.h"
#include "run/report/outputs.h"
#include "simulator/forecast.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TICKS_PER_SWEEP = 8,
    /* A program that outlasts a Ctrl-C by this many ticks has its profile shown as it stands. */
    TICKS_TO_STOP = 1000
};

/* Maps `record`, and tells the program where it is. No file descriptor has to be inherited. */
static void share_record(cli_strings *settings)
{
    char *name = cli_format("plsync-profile-%llx", (unsigned long long)cli_now_ns());
    int file = memfd_create(name, MFD_CLOEXEC);
    void *memory = file >= 0 && ftruncate(file, sizeof(record_t)) == 0
                       ? mmap(NULL, sizeof(record_t), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                       : MAP_FAILED;
    if (memory == MAP_FAILED)
        cli_die(RUN_EXIT_OWN_FAILURE, "cannot reserve %zu MB of address space for the profile: %s",
                sizeof(record_t) >> 20, strerror(errno));
    record = memory;
    record->row_count = KIND_LAST;
    for (record_kind_t kind = KIND_MUTEX; kind <= KIND_LAST; kind++)
        record->rows[kind].kind = kind;
    record->unwinds_left = RECORD_UNWINDS_SAVED;
    cli_strings_addf(settings, RECORD_VARIABLE "=/proc/%d/fd/%d %s", (int)getpid(), file, name);
    free(name);
}

static void tick(uint64_t number)
{
    record->previous_tick_ns = record->tick_ns;
    record->tick_ns = cli_now_ns();
    if (record->unwinds_left < RECORD_UNWINDS_SAVED)
        record->unwinds_left += RECORD_UNWINDS_A_TICK;
    if (number % TICKS_PER_SWEEP == 0)
        profile_settle_ended_threads(record->tick_ns);
}

static bool write_file(const char *path, void (*write)(FILE *, const json_t *),
                       const json_t *profile)
{
    cli_output output;
    if (!path)
        return true;
    if (!cli_output_open(&output, path))
        return false;
    write(output.stream, profile);
    return cli_output_commit(&output);
}

static bool is_stdout(const char *path)
{
    return path && cli_output_is_stdout(path);
}

bool run_show_profile(const run_options_t *options, const json_t *profile)
{
    bool stdout_is_taken = !options->load || is_stdout(options->save) || is_stdout(options->html) ||
                           is_stdout(options->folded);
    if (options->json)
        cli_json_print(stdout, profile);
    bool saved = write_file(options->save, cli_json_print, profile);
    saved &= write_file(options->html, profile_write_html, profile);
    saved &= write_file(options->folded, profile_write_folded, profile);
    if (!options->json)
        profile_write_text(stdout_is_taken ? stderr : stdout, profile, options->top);
    return cli_finish(CLI_EXIT_OK) == CLI_EXIT_OK && saved;
}

static void forecast(json_t *profile)
{
    char *objects[SIM_FORECAST_LOCKS];
    for (size_t i = 0; i < SIM_FORECAST_LOCKS; i++) {
        char *name = cli_format("%s.simulated", sim_forecast_locks[i]);
        objects[i] = run_library_path(name);
        free(name);
    }
    profile_add_forecasts(profile, objects);
    for (size_t i = 0; i < SIM_FORECAST_LOCKS; i++)
        free(objects[i]);
}

static bool report(const run_options_t *options, const run_lock_t *lock, uint64_t start_ns,
                   const char *ending)
{
    if (record->processes == 0) {
        cli_message("nothing was profiled: the program did not load the profiler, or could not "
                    "open its record through /proc");
        if (!options->json && !options->save && !options->html && !options->folded)
            return true;
    }
    json_t *profile = profile_collect(
        &(profile_run_t){&options->command, lock->name, ending, start_ns, cli_now_ns()});
    if (!options->no_forecast)
        forecast(profile);
    bool shown = run_show_profile(options, profile);
    json_decref(profile);
    return shown;
}

int run_profile(const run_options_t *options, const run_lock_t *lock)
{
    cli_strings libraries = {0};
    char *recorder = run_library_path("libplsync-profile.so");
    cli_strings_add(&libraries, recorder);
    cli_strings_extend(&libraries, &lock->libraries);
    cli_strings settings = run_preload_settings(&libraries);
    share_record(&settings);

    uint64_t start_ns = cli_now_ns();
    record->tick_ns = start_ns;
    run_child_t child = run_start(&options->command, &settings, NULL);
    for (uint64_t ticks = 0, ticks_unheeded = 0; !run_has_ended(&child, RECORD_TICK_NS);) {
        tick(++ticks);
        if (child.interruption == SIGINT && ++ticks_unheeded % TICKS_TO_STOP == 0) {
            child.interruption = 0;
            report(options, lock, start_ns, "still running");
        }
    }
    char *ending = run_describe_status(child.status);
    bool shown = report(options, lock, start_ns, ending);
    free(ending);
    free(recorder);
    cli_strings_free(&settings);
    cli_strings_free(&libraries);
    return shown ? child.status : W_EXITCODE(RUN_EXIT_OWN_FAILURE, 0);
}
