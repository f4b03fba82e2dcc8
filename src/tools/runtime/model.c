#include "runtime/model.h"

#include "runtime/compile/compile.h"
#include "runtime/debuginfo/debug.h"
#include "runtime/guard.h"
#include "runtime/hooks/events.h"
#include "runtime/image.h"

#include <stdlib.h>

enum {
    DEFAULT_THREADS = 64,
    DEFAULT_STUCK_SECONDS = 2,
    BYTE_BITS = 8
};

/* Returns the object's path, or NULL. */
static const char *load(const cli_strings *parts, unsigned threads, char **error)
{
    const char *object = model_link(parts, error);

    if (object == NULL || !model_space_open(threads, error) || !model_image_open(object, error))
        return NULL;
    return object;
}

static const char *build_and_load(const model_config_t *config, unsigned threads, char **error)
{
    cli_strings parts = {0};
    const char *object = model_compile(config, &parts, error) ? load(&parts, threads, error) : NULL;

    if (object == NULL && model_image_lacks_library()) {
        free(*error);
        model_close();
        if (model_compile_library(config, &parts, error))
            object = load(&parts, threads, error);
    }
    cli_strings_free(&parts);
    return object;
}

bool model_open(const model_config_t *config, char **error)
{
    unsigned threads = config->max_threads == 0 ? DEFAULT_THREADS : config->max_threads;
    const char *object =
        build_and_load(config, threads < MODEL_MAX_THREADS ? threads : MODEL_MAX_THREADS, error);

    if (object == NULL) {
        model_close();
        return false;
    }
    model_timing = config->timing;
    model_debug_open(object);
    model_guard_start(config->stuck_seconds > 0 ? config->stuck_seconds : DEFAULT_STUCK_SECONDS);
    model_reset();
    return true;
}

void model_close(void)
{
    model_guard_stop();
    model_debug_close();
    model_image_close();
    model_threads_forget();
    model_keys_forget();
    model_space_close();
}

static uint64_t apply(model_operation_t operation, uint64_t old, uint64_t operand)
{
    switch (operation) {
    case MODEL_ADD:
        return old + operand;
    case MODEL_SUB:
        return old - operand;
    case MODEL_AND:
        return old & operand;
    case MODEL_OR:
        return old | operand;
    case MODEL_XOR:
        return old ^ operand;
    case MODEL_NAND:
        return ~(old & operand);
    case MODEL_EXCHANGE:
    default:
        return operand;
    }
}

uint64_t model_written_value(const model_event_t *event, uint64_t old)
{
    if (event->kind != MODEL_RMW)
        return event->value;
    return apply(event->operation, old, event->value) &
           (UINT64_MAX >> (BYTE_BITS * (sizeof old - event->size)));
}
