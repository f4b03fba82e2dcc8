/* Opening and closing a subject: this file ties the parts of the runtime together. */
#include "runtime/compile/compile.h"
#include "runtime/debuginfo/debug.h"
#include "runtime/debuginfo/names.h"
#include "runtime/guard.h"
#include "runtime/hooks/events.h"
#include "runtime/hooks/imports.h"
#include "runtime/image.h"

#include <stdlib.h>

enum {
    DEFAULT_THREADS = 64,
    DEFAULT_STUCK_SECONDS = 2
};

static const char *open_object;

/* Returns `object`, which may be NULL, or NULL. */
static const char *load(const char *object, unsigned threads, char **error)
{
    if (object == NULL || !model_space_open(threads, error) ||
        !model_image_open(object, &model_imports, error))
        return NULL;
    return object;
}

/* Under C99's rules an `inline` function that is not inlined may have no definition. GNU89's give
 * it one. */
static bool compile_with_inlines(model_config_t config, cli_strings *parts, char **error)
{
    cli_strings flags = {0};

    for (const char *const *flag = config.own_flags; flag != NULL && *flag != NULL; flag++)
        cli_strings_add(&flags, *flag);
    cli_strings_add(&flags, "-fgnu89-inline");
    config.own_flags = (const char *const *)flags.items;
    bool compiled = model_compile(&config, "inlines", parts, error);
    cli_strings_free(&flags);
    return compiled;
}

static const char *reload(cli_strings *parts, bool may_repeat, unsigned threads, char **error)
{
    model_close();
    if (may_repeat)
        cli_strings_add(parts, "-Wl,--allow-multiple-definition");
    return load(model_link(parts, error), threads, error);
}

static const char *build_and_load(const model_config_t *config, unsigned threads, char **error)
{
    cli_strings parts = {0};
    const char *object = model_compile(config, "subject", &parts, error)
                             ? reload(&parts, false, threads, error)
                             : NULL;

    if (object != NULL && model_image_lacks("pls_"))
        object = model_compile_library(config, &parts, error)
                     ? reload(&parts, false, threads, error)
                     : NULL;
    if (object != NULL && model_image_lacks("") && !model_has_cxx(config))
        object = compile_with_inlines(*config, &parts, error) ? reload(&parts, true, threads, error)
                                                              : NULL;
    cli_strings_free(&parts);
    return object;
}

bool model_open(const model_config_t *config, char **error)
{
    unsigned threads = config->max_threads == 0 ? DEFAULT_THREADS : config->max_threads;
    threads = threads < MODEL_MAX_THREADS ? threads : MODEL_MAX_THREADS;
    const char *object = open_object = config->prebuilt != NULL
                                           ? load(config->prebuilt, threads, error)
                                           : build_and_load(config, threads, error);

    if (object == NULL) {
        model_close();
        return false;
    }
    model_timing = config->timing;
    model_volatile_atomic = config->volatile_atomic;
    model_debug_open(object);
    model_guard_start(config->stuck_seconds > 0 ? config->stuck_seconds : DEFAULT_STUCK_SECONDS);
    model_reset();
    return true;
}

const char *model_object(void)
{
    return open_object;
}

void model_close(void)
{
    model_guard_stop();
    model_names_forget();
    model_debug_close();
    model_image_close();
    model_threads_forget();
    model_space_close();
}
