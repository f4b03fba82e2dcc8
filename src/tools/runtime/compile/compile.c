#include "runtime/compile/compile.h"

#include "runtime/host.h"
#include "support/cli.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

enum {
    PARALLEL_JOBS = 4
};

static const char *const common_flags[] = {
    "-S", "-fPIC", "-fsanitize=thread", "-DPLS_BACKEND_MODEL", "-pthread",
    /* Library calls must stay calls, to the functions that the runtime supplies. */
    "-fno-builtin", "-U_FORTIFY_SOURCE", "-fno-stack-protector", HOST_TLS_FLAG,
    "-Werror=implicit-function-declaration",
    /* Names come from the debug information and the chain of frames. */
    "-gdwarf-4", "-fno-omit-frame-pointer", "-fno-optimize-sibling-calls",
    "-fno-semantic-interposition",
    /* A large frame must not step over the guard below its stack. */
    "-fstack-clash-protection", NULL};

static const char *const gcc_flags[] = {"--param=tsan-instrument-func-entry-exit=0", "-Wno-tsan",
                                        "-fno-ipa-icf", NULL};

static const char *const clang_flags[] = {"-mllvm",
                                          "-tsan-instrument-func-entry-exit=0",
                                          "-mllvm",
                                          "-tsan-instrument-read-before-write",
                                          "-gdwarf-aranges",
                                          "-Wno-unused-command-line-argument",
                                          NULL};

static const char *const timing_flags[] = {"-fsanitize-coverage=trace-pc", "-fno-unroll-loops",
                                           "-DPLS_IMPL_MODEL_TIMING", NULL};

/* Clang would leave out the hook of a block that the other hooks imply. */
static const char *const clang_timing_flags[] = {"-fsanitize-coverage=no-prune", NULL};

static const char *const link_flags[] = {"-shared",        "-nostdlib", "-Wl,-Bsymbolic",
                                         "-Wl,-z,norelro", "-lgcc",     NULL};

static void add_all(cli_strings *arguments, const char *const *words)
{
    for (; words != NULL && *words != NULL; words++)
        cli_strings_add(arguments, *words);
}

static void add_flags(const model_config_t *config, cli_strings *flags)
{
    char *prelude = cli_sources_path("src/tools/runtime/compile/prelude.h");

    add_all(flags, common_flags);
    add_all(flags, cli_compiler_is_clang() ? clang_flags : gcc_flags);
    cli_strings_addf(flags, "-O%u", config->optimize);
    if (config->timing)
        add_all(flags, timing_flags);
    if (config->timing && cli_compiler_is_clang())
        add_all(flags, clang_timing_flags);
    cli_sources_add_flags(flags);
    add_all(flags, config->flags);
    add_all(flags, (const char *const[]){"-include", prelude, NULL});
    free(prelude);
}

static void start_job(cli_process *job, const cli_strings *flags, const char *source,
                      const char *output)
{
    cli_strings arguments = {0};

    cli_strings_extend(&arguments, flags);
    add_all(&arguments, (const char *const[]){"-o", output, "-x", "c", source, NULL});
    cli_compile_start(job, &arguments);
    cli_strings_free(&arguments);
}

/* Keeps the first failure in `*error`. */
static void finish_job(cli_process *job, const char *output, char **error)
{
    char *messages = NULL;
    bool compiled = cli_compile_wait(job, &messages);

    if (*error == NULL && !compiled) {
        *error = messages;
        return;
    }
    free(messages);
    if (*error == NULL)
        *error = model_vet_assembly(output);
}

/* Compiles `sources` to files named after `stem`, and adds those to `parts`. */
static bool translate(const cli_strings *flags, const cli_strings *sources, const char *stem,
                      cli_strings *parts, char **error)
{
    cli_process jobs[PARALLEL_JOBS];
    size_t first = parts->count;
    size_t started = 0;

    *error = NULL;
    for (size_t done = 0; done < started || (*error == NULL && started < sources->count);) {
        if (*error == NULL && started < sources->count && started - done < PARALLEL_JOBS) {
            cli_strings_add(parts, cli_temp_path("%s%zu.s", stem, started));
            jobs[started % PARALLEL_JOBS] = (cli_process){0};
            start_job(&jobs[started % PARALLEL_JOBS], flags, sources->items[started],
                      parts->items[first + started]);
            started++;
        } else {
            finish_job(&jobs[done % PARALLEL_JOBS], parts->items[first + done], error);
            done++;
        }
    }
    return *error == NULL;
}

bool model_compile(const model_config_t *config, cli_strings *parts, char **error)
{
    cli_strings flags = {0};
    cli_strings sources = {0};

    add_all(&flags, config->own_flags);
    add_flags(config, &flags);
    add_all(&sources, config->sources);
    bool compiled = translate(&flags, &sources, "subject", parts, error);
    cli_strings_free(&sources);
    cli_strings_free(&flags);
    return compiled;
}

static int is_c_file(const struct dirent *entry)
{
    const char *extension = strrchr(entry->d_name, '.');

    return entry->d_name[0] != '.' && extension != NULL && strcmp(extension, ".c") == 0;
}

static void list_library(const char *system, cli_strings *sources)
{
    char *directory = cli_sources_path("src/lib");
    char *system_path = cli_sources_path(system);
    struct dirent **entries = NULL;
    int count = scandir(directory, &entries, is_c_file, alphasort);

    for (int i = 0; i < count; i++) {
        cli_strings_addf(sources, "%s/%s", directory, entries[i]->d_name);
        free(entries[i]);
    }
    cli_strings_add(sources, system_path);
    free(entries);
    free(system_path);
    free(directory);
}

bool model_compile_library(const model_config_t *config, cli_strings *parts, char **error)
{
    static cli_strings library;
    static char *built_with;
    cli_strings flags = {0};
    cli_strings sources = {0};
    const char *system = config->system != NULL ? config->system : "src/lib/os/model.c";

    add_flags(config, &flags);
    char *recipe = cli_strings_join(&flags, "\n", system);
    *error = NULL;
    if (built_with == NULL || strcmp(built_with, recipe) != 0) {
        cli_strings_free(&library);
        free(built_with);
        list_library(system, &sources);
        bool compiled = translate(&flags, &sources, "library", &library, error);
        built_with = compiled ? cli_format("%s", recipe) : NULL;
    }
    cli_strings_extend(parts, &library);
    cli_strings_free(&sources);
    cli_strings_free(&flags);
    free(recipe);
    return *error == NULL;
}

const char *model_link(const cli_strings *parts, char **error)
{
    const char *object = cli_temp_path("subject.so");
    cli_strings arguments = {0};

    cli_strings_extend(&arguments, parts);
    add_all(&arguments, link_flags);
    add_all(&arguments, (const char *const[]){"-o", object, NULL});
    if (cli_try_compile(&arguments, error)) {
        free(*error);
        *error = NULL;
    }
    cli_strings_free(&arguments);
    return *error == NULL ? object : NULL;
}
