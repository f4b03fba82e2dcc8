#include "runtime/compile/compile.h"

#include "runtime/compile/assembly.h"
#include "runtime/host.h"
#include "support/cli.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

enum {
    PARALLEL_JOBS = 4
};

static const char *const common_flags[] = {
    "-fPIC", "-DPLS_BACKEND_MODEL", "-pthread",
    /* Library calls must stay calls, to the functions that the runtime supplies. */
    "-fno-builtin", "-U_FORTIFY_SOURCE", "-fno-stack-protector", HOST_COMPILER_FLAGS,
    /* Names come from the debug information and the chain of frames. */
    "-gdwarf-4", "-fno-omit-frame-pointer", "-mno-omit-leaf-frame-pointer",
    "-fno-optimize-sibling-calls", "-fno-semantic-interposition",
    /* A large frame must not step over the guard below its stack. */
    "-fstack-clash-protection", NULL};

static const char *const gcc_flags[] = {"-Wno-tsan", "-fno-ipa-icf",
                                        "--param=tsan-distinguish-volatile=1", NULL};

static const char *const clang_flags[] = {
    "-mllvm",          "-tsan-instrument-read-before-write", "-mllvm", "-tsan-distinguish-volatile",
    "-gdwarf-aranges", "-Wno-unused-command-line-argument",  NULL};

/*
 * Unoptimized code keeps dead values in its frames, so a waiting loop does not come back to the
 * state that it began in. These put them in registers, but remove no access and no call. GCC runs
 * none of the passes that would, and Clang optimizes only once the hooks are in.
 */
static const char *const gcc_faithful_flags[] = {"-Og",
                                                 "-fno-inline",
                                                 "-fno-tree-ccp",
                                                 "-fno-tree-fre",
                                                 "-fno-tree-dce",
                                                 "-fno-tree-dse",
                                                 "-fno-tree-forwprop",
                                                 "-fno-tree-copy-prop",
                                                 "-fno-tree-sra",
                                                 "-fno-tree-pta",
                                                 "-fno-ipa-reference-addressable",
                                                 "-fno-ipa-reference",
                                                 "-fno-ipa-pure-const",
                                                 "-fno-ipa-modref",
                                                 "-fno-toplevel-reorder",
                                                 "-fno-delete-null-pointer-checks",
                                                 "-fno-lifetime-dse",
                                                 NULL};

static const char *const clang_hooking_flags[] = {"-O0", "-emit-llvm", "-Xclang",
                                                  "-disable-O0-optnone", NULL};

static const char *const clang_faithful_flags[] = {"-O1",
                                                   "-mllvm",
                                                   "-enable-tail-merge=false",
                                                   "-mllvm",
                                                   "-simplifycfg-hoist-common=false",
                                                   "-mllvm",
                                                   "-simplifycfg-sink-common=false",
                                                   "-fno-unroll-loops",
                                                   NULL};

static const char *const timing_flags[] = {"-fsanitize-coverage=trace-pc", "-fno-unroll-loops",
                                           "-DPLS_IMPL_MODEL_TIMING", NULL};

/* Clang would leave out the hook of a block that the other hooks imply. */
static const char *const clang_timing_flags[] = {"-fsanitize-coverage=no-prune", "-mllvm",
                                                 "-tsan-instrument-func-entry-exit=0", NULL};
static const char *const gcc_timing_flags[] = {"--param=tsan-instrument-func-entry-exit=0", NULL};

static const char *const link_flags[] = {"-shared",        "-nostdlib", "-Wl,-Bsymbolic",
                                         "-Wl,-z,norelro", "-lgcc",     NULL};

static void add_all(cli_strings *arguments, const char *const *words)
{
    for (; words != NULL && *words != NULL; words++)
        cli_strings_add(arguments, *words);
}

static bool is_cxx(const char *source)
{
    const char *extension = strrchr(source, '.');

    return extension != NULL && strcmp(extension, ".cpp") == 0;
}

/* GCC has had the option since release 12. Its version follows the vendor's name in brackets. */
static bool can_fill_locals(void)
{
    const char *version = strstr(cli_compiler_version(), ") ");

    return cli_compiler_is_clang() || (version != NULL && strtol(version + 1, NULL, 10) >= 12);
}

static void add_flags(const model_config_t *config, cli_strings *flags)
{
    bool is_clang = cli_compiler_is_clang();

    add_all(flags, common_flags);
    add_all(flags, is_clang ? clang_flags : gcc_flags);
    if (config->optimize > 0)
        cli_strings_addf(flags, "-O%u", config->optimize);
    else if (!is_clang)
        add_all(flags, gcc_faithful_flags);
    if (config->timing) {
        add_all(flags, timing_flags);
        add_all(flags, is_clang ? clang_timing_flags : gcc_timing_flags);
    }
    if (config->fills_locals && can_fill_locals())
        cli_strings_add(flags, "-ftrivial-auto-var-init=pattern");
    cli_sources_add_flags(flags);
    add_all(flags, config->flags);
}

/* Clang has no way to hide the sanitizer from the preprocessor, so that runs by itself. */
typedef enum {
    PREPROCESS,
    ADD_HOOKS,
    OPTIMIZE
} stage_t;

typedef struct {
    const cli_strings *flags;
    stage_t stage, first, last;
} pipeline_t;

static void start_job(cli_process *job, const pipeline_t *pipeline, const char *source,
                      const char *output)
{
    cli_strings arguments = {0};
    stage_t stage = pipeline->stage;
    char *prelude = cli_sources_path("src/tools/runtime/compile/prelude.h");

    cli_strings_extend(&arguments, pipeline->flags);
    cli_strings_add(&arguments, stage == PREPROCESS ? "-E" : "-S");
    if (stage == pipeline->first)
        add_all(&arguments, (const char *const[]){"-include", prelude, NULL});
    if (stage == OPTIMIZE)
        add_all(&arguments, clang_faithful_flags);
    else
        cli_strings_add(&arguments,
                        is_cxx(source) ? "-std=gnu++20" : "-Werror=implicit-function-declaration");
    if (stage == ADD_HOOKS)
        cli_strings_add(&arguments, "-fsanitize=thread");
    if (stage == ADD_HOOKS && pipeline->last == OPTIMIZE)
        add_all(&arguments, clang_hooking_flags);
    cli_strings_addf(&arguments, "-x%s",
                     stage == OPTIMIZE          ? "ir"
                     : stage == pipeline->first ? (is_cxx(source) ? "c++" : "c")
                     : is_cxx(source)           ? "c++-cpp-output"
                                                : "cpp-output");
    cli_strings_add(&arguments, stage == pipeline->first
                                    ? source
                                    : cli_temp_path("%s.%d", strrchr(output, '/') + 1, stage - 1));
    cli_strings_addf(
        &arguments, "-o%s",
        stage == pipeline->last ? output : cli_temp_path("%s.%d", strrchr(output, '/') + 1, stage));
    *job = (cli_process){0};
    cli_compile_start(job, &arguments);
    cli_strings_free(&arguments);
    free(prelude);
}

/* Keeps the first failure in `*error`. */
static void finish_job(cli_process *job, char **error)
{
    char *messages = NULL;

    if (!cli_compile_wait(job, &messages) && *error == NULL)
        *error = messages;
    else
        free(messages);
}

static void run_stage(const pipeline_t *pipeline, const cli_strings *sources, char *const *outputs,
                      char **error)
{
    cli_process jobs[PARALLEL_JOBS];
    size_t started = 0;

    for (size_t done = 0; done < started || (*error == NULL && started < sources->count);) {
        if (*error == NULL && started < sources->count && started - done < PARALLEL_JOBS) {
            start_job(&jobs[started % PARALLEL_JOBS], pipeline, sources->items[started],
                      outputs[started]);
            started++;
        } else {
            finish_job(&jobs[done++ % PARALLEL_JOBS], error);
        }
    }
}

/* Compiles `sources` to files named after `stem`, and adds those to `parts`. */
static bool translate(const model_config_t *config, const cli_strings *flags,
                      const cli_strings *sources, const char *stem, cli_strings *parts,
                      char **error)
{
    bool is_clang = cli_compiler_is_clang();
    pipeline_t pipeline = {flags, .first = is_clang ? PREPROCESS : ADD_HOOKS,
                           .last = is_clang && config->optimize == 0 ? OPTIMIZE : ADD_HOOKS};
    size_t first = parts->count;

    *error = NULL;
    for (size_t i = 0; i < sources->count; i++)
        cli_strings_add(parts, cli_temp_path("%s%zu.s", stem, i));
    for (pipeline.stage = pipeline.first; pipeline.stage <= pipeline.last; pipeline.stage++)
        run_stage(&pipeline, sources, parts->items + first, error);
    for (size_t i = first; i < parts->count && *error == NULL; i++)
        *error = model_rewrite_assembly(parts->items[i]);
    return *error == NULL;
}

bool model_has_cxx(const model_config_t *config)
{
    const char *const *source = config->sources;

    while (*source != NULL && !is_cxx(*source))
        source++;
    return *source != NULL;
}

bool model_compile(const model_config_t *config, const char *stem, cli_strings *parts, char **error)
{
    cli_strings flags = {0};
    cli_strings sources = {0};

    add_all(&flags, config->own_flags);
    add_flags(config, &flags);
    add_all(&sources, config->sources);
    if (model_has_cxx(config)) {
        char *library = cli_sources_path("src/tools/runtime/compile/cxx_library.cpp");
        cli_strings_add(&sources, library);
        free(library);
    }
    bool compiled = translate(config, &flags, &sources, stem, parts, error);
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
        bool compiled = translate(config, &flags, &sources, "library", &library, error);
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
