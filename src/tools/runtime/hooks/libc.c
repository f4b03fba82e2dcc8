/* The rest of libc that a subject may use: ending, errno, rand() and numbers. */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <stdlib.h>
#include <string.h>

static void hook_assert_fail(const char *expression)
{
    model_fail(MODEL_ENTER(), MODEL_ASSERTION, "assertion failed: %s", expression);
}

static void hook_abort(void)
{
    model_fail(MODEL_ENTER(), MODEL_ASSERTION, "abort() was called");
}

static void hook_exit(int status)
{
    model_end(MODEL_ENTER(), MODEL_EXIT_PROGRAM, (unsigned)status);
}

static int *hook_errno_location(void)
{
    return &model_locals(model_running)->error_number;
}

/* Each thread has a sequence of its own, or its numbers would depend on the others' progress. */
static int hook_rand(void)
{
    return rand_r(&model_locals(model_running)->random_state);
}

static void hook_srand(unsigned seed)
{
    model_locals(model_running)->random_state = seed;
}

static long hook_random(void)
{
    return hook_rand();
}

static int hook_rand_r(unsigned *state)
{
    model_thread_t *self = MODEL_ENTER();

    model_read(self, state, sizeof *state);
    model_write(self, state, sizeof *state);
    return rand_r(state);
}

static const char *hook_strerror(void)
{
    return model_constants()->program + strlen(model_constants()->program);
}

static long hook_atol(const char *text)
{
    (void)model_read_string(MODEL_ENTER(), text, SIZE_MAX);
    return strtol(text, NULL, 10);
}

const model_import_t model_libc_imports[] = {
    MODEL_IMPORT("__assert_fail", hook_assert_fail),
    MODEL_IMPORT("abort", hook_abort),
    MODEL_IMPORT("exit", hook_exit),
    MODEL_IMPORT("_exit", hook_exit),
    MODEL_IMPORT("_Exit", hook_exit),
    MODEL_IMPORT("quick_exit", hook_exit),
    MODEL_IMPORT("_ZSt9terminatev", hook_abort),
    MODEL_IMPORT("__errno_location", hook_errno_location),
    MODEL_IMPORT("rand", hook_rand),
    MODEL_IMPORT("random", hook_random),
    MODEL_IMPORT("rand_r", hook_rand_r),
    MODEL_IMPORT("srand", hook_srand),
    MODEL_IMPORT("srandom", hook_srand),
    MODEL_IMPORT("abs", abs),
    MODEL_IMPORT("labs", labs),
    MODEL_IMPORT("llabs", llabs),
    MODEL_IMPORT("atoi", hook_atol),
    MODEL_IMPORT("atol", hook_atol),
    MODEL_IMPORT("strerror", hook_strerror),
    {NULL, NULL},
};
