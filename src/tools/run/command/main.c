/* plsync-run: an unchanged program on plsync's primitives, or a profile of its locks. */
#include "run/command/child.h"
#include "run/command/compare.h"
#include "run/command/executable.h"
#include "run/command/profiling.h"
#include "run/profile/document.h"

#include <stdlib.h>
#include <sys/wait.h>

static _Noreturn void finish(int status)
{
    run_end_as(cli_finish(CLI_EXIT_OK) == CLI_EXIT_OK ? status
                                                      : W_EXITCODE(RUN_EXIT_OWN_FAILURE, 0));
}

/* A compiled lock file has to be deleted afterwards. Otherwise nothing is left for us to do. */
static int run_plainly(const run_options_t *options, const run_lock_t *lock)
{
    cli_strings settings = run_preload_settings(&lock->libraries);
    if (options->lock_files.count == 0)
        run_exec(&options->command, &settings);
    run_child_t child = run_start(&options->command, &settings, NULL);
    while (!run_has_ended(&child, CLI_SECOND))
        continue;
    cli_strings_free(&settings);
    return child.status;
}

int main(int argc, char **argv)
{
    static run_options_t options;
    static run_locks_t locks;
    run_note_inheritance();
    cli_begin("plsync-run");
    cli_set_failure_status(RUN_EXIT_OWN_FAILURE);
    run_parse_options(argc, argv, &options);
    if (options.list) {
        run_list_locks(options.json);
        finish(0);
    }
    if (options.load) {
        json_t *profile = profile_load(options.load);
        bool shown = run_show_profile(&options, profile);
        json_decref(profile);
        return shown ? CLI_EXIT_OK : RUN_EXIT_OWN_FAILURE;
    }

    locks = run_choose_locks(&options);
    run_obstacle_t obstacle = run_find_obstacle(options.command.items[0]);
    if (obstacle.reason && options.compare)
        cli_die(RUN_EXIT_OWN_FAILURE, "nothing can be replaced, or compared: %s", obstacle.reason);
    if (obstacle.reason)
        cli_message("nothing is %s in this program: %s", options.profile ? "profiled" : "replaced",
                    obstacle.reason);
    free(obstacle.reason);
    if (obstacle.is_alien) {
        options.profile = false;
        cli_strings_free(&locks.items[0].libraries);
    }
    if (options.compare)
        finish(run_compare(&options, &locks));
    run_end_as(options.profile ? run_profile(&options, &locks.items[0])
                               : run_plainly(&options, &locks.items[0]));
}
