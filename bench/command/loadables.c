#include "command/loadables.h"

#include <stdlib.h>
#include <string.h>

#include "bench_build.h"

enum {
    MAX_JOBS = 16
};

/* A user's lock may size arrays by it. It is never 1, so that a lock for two can run alone. */
static unsigned lock_threads(const struct candidate *candidate, unsigned threads)
{
    if (candidate->origin != ORIGIN_USER)
        return 0;
    return threads < 2 ? 2 : threads;
}

const char *loadables_path(const struct loadables *loadables, const struct candidate *candidate,
                           unsigned threads)
{
    for (size_t i = 0; i < loadables->count; i++) {
        const struct loadable *item = &loadables->items[i];
        if (item->candidate == candidate && item->lock_threads == lock_threads(candidate, threads))
            return item->path;
    }
    return NULL;
}

static void need(struct loadables *loadables, const struct candidate *candidate, unsigned threads)
{
    bool built_in = candidate->origin != ORIGIN_USER && candidate->origin != ORIGIN_VARIANT;
    if (built_in || loadables_path(loadables, candidate, threads) != NULL)
        return;
    size_t index = loadables->count++;
    loadables->items = cli_resize(loadables->items, loadables->count, sizeof(struct loadable));
    loadables->items[index] = (struct loadable){candidate, lock_threads(candidate, threads),
                                                cli_temp_path("contender-%zu.so", index)};
}

static void start_compiler(cli_process *job, const struct loadable *item,
                           const struct settings *settings)
{
    /* Hidden symbols can be inlined, and the initial-exec model is what an executable would get. */
    static const char *const flags[] = {BENCH_LOOP_FLAGS,
                                        "-std=gnu11",
                                        "-D_GNU_SOURCE=",
                                        "-Werror=implicit-function-declaration",
                                        "-shared",
                                        "-fPIC",
                                        "-pthread",
                                        "-fvisibility=hidden",
                                        "-ftls-model=initial-exec"};
    cli_strings arguments = {0};
    for (size_t i = 0; i < CLI_COUNT(flags); i++)
        cli_strings_add(&arguments, flags[i]);
    cli_sources_add_flags(&arguments);
    cli_strings_addf(&arguments, "-I%s/bench", cli_sources_root());
    if (item->candidate->origin == ORIGIN_USER) {
        cli_user_file_add_flags(&item->candidate->file, "LOCK_FILE", &arguments);
        cli_compile_add_user_flags(&arguments, &settings->defines, &settings->includes);
        cli_strings_addf(&arguments, "-DLOCK_THREADS=%u", item->lock_threads);
        cli_strings_add(&arguments, "-DADAPTER_HEADER=\"catalog/lock_file.h\"");
    } else {
        cli_strings_add(&arguments, "-DPLS_ALL_COMPETING");
        cli_strings_addf(&arguments, "-DADAPTER_HEADER=\"%s\"",
                         item->candidate->contender->adapter);
    }
    char *source = cli_sources_path("bench/workloads/loadable.c");
    const char *const rest[] = {source, "-o", item->path, BENCH_LOADABLE_LIBRARIES};
    for (size_t i = 0; i < CLI_COUNT(rest); i++)
        cli_strings_add(&arguments, rest[i]);
    cli_compile_start(job, &arguments);
    free(source);
    cli_strings_free(&arguments);
}

static void await_compiler(cli_process *job, const struct loadable *item, bool show_warnings)
{
    char *messages = NULL;
    bool compiled = cli_compile_wait(job, &messages);
    if (!compiled || (show_warnings && *messages != '\0')) {
        cli_progress_clear();
        fputs(messages, stderr);
    }
    free(messages);
    if (compiled)
        return;
    if (item->candidate->origin != ORIGIN_USER)
        cli_die(CLI_EXIT_USAGE, "%s does not compile", item->candidate->name);
    cli_die(CLI_EXIT_USAGE,
            "%s does not compile with LOCK_THREADS=%u. A lock file defines lock_t, "
            "lock_acquire(lock_t *, unsigned) and lock_release(lock_t *, unsigned); "
            "--threads sets LOCK_THREADS",
            cli_printable(item->candidate->file.path), item->lock_threads);
}

static bool is_first_of_its_candidate(const struct loadables *loadables, size_t index)
{
    size_t first = 0;
    while (loadables->items[first].candidate != loadables->items[index].candidate)
        first++;
    return first == index;
}

void loadables_build(struct loadables *loadables, const struct plan *plan)
{
    for (const struct scenario *scenario = plan->scenarios;
         scenario < plan->scenarios + plan->scenario_count; scenario++) {
        for (size_t i = 0; i < scenario->candidate_count; i++)
            need(loadables, scenario->candidates[i], scenario->threads);
    }
    cli_process jobs[MAX_JOBS];
    size_t width = plan->topology.real_count < MAX_JOBS ? plan->topology.real_count : MAX_JOBS;
    size_t started = 0;
    cli_progress_begin((double)loadables->count);
    for (size_t done = 0; done < loadables->count; done++) {
        for (; started < loadables->count && started < done + width; started++) {
            jobs[started % MAX_JOBS] = (cli_process){0};
            start_compiler(&jobs[started % MAX_JOBS], &loadables->items[started], plan->settings);
        }
        const struct loadable *item = &loadables->items[done];
        cli_progress((double)done, "compiling %s", item->candidate->name);
        await_compiler(&jobs[done % MAX_JOBS], item, is_first_of_its_candidate(loadables, done));
    }
    cli_progress_clear();
}

bool loadables_share_our_compiler(void)
{
    return strstr(cli_compiler_version(), BENCH_COMPILER_VERSION) != NULL;
}
