/* Threads and their specific data, from <pthread.h> and <threads.h>. A handle is the number + 1. */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <errno.h>
#include <pthread.h>

static int create(model_thread_t *self, pthread_t *handle, model_start_t start)
{
    if (start.posix == NULL && start.standard == NULL)
        model_fail(self, MODEL_CRASH, "a thread was created with a null function");
    self->child = start;
    uint64_t child = model_stop(self, MODEL_CREATE);
    if (child == UINT64_MAX)
        model_fail(self, MODEL_LIMIT, "more than %u threads, main included",
                   model_space.max_threads);
    model_assign(self, handle, &(pthread_t){child + 1}, sizeof *handle);
    return 0;
}

static int hook_pthread_create(pthread_t *handle, const int *attributes, void *(*function)(void *),
                               void *argument)
{
    model_thread_t *self = MODEL_ENTER();

    if (attributes != NULL)
        model_read(self, attributes, sizeof *attributes);
    bool is_detached = attributes != NULL && *attributes == PTHREAD_CREATE_DETACHED;
    return create(
        self, handle,
        (model_start_t){.posix = function, .argument = argument, .is_detached = is_detached});
}

static int hook_thrd_create(pthread_t *handle, int (*function)(void *), void *argument)
{
    return create(MODEL_ENTER(), handle,
                  (model_start_t){.standard = function, .argument = argument});
}

static model_thread_t *claim(model_thread_t *self, pthread_t handle, const char *verb)
{
    model_thread_t *thread = model_thread(handle - 1);

    if (thread == NULL)
        model_fail(self, MODEL_CRASH, "a %s of a thread that was never created", verb);
    if (thread->claimed)
        model_fail(self, MODEL_CRASH, "a %s of a thread already joined or detached", verb);
    thread->claimed = true;
    return thread;
}

static int join(model_thread_t *self, pthread_t handle, void *result, size_t size)
{
    if (handle - 1 == self->number)
        return EDEADLK;
    const model_thread_t *thread = claim(self, handle, "join");
    self->event.value = thread->number;
    (void)model_stop(self, MODEL_JOIN);
    if (result != NULL)
        model_assign(self, result, &thread->event.value, size);
    return 0;
}

static int hook_pthread_join(pthread_t handle, void **result)
{
    return join(MODEL_ENTER(), handle, result, sizeof *result);
}

static int hook_thrd_join(pthread_t handle, int *result)
{
    return join(MODEL_ENTER(), handle, result, sizeof *result);
}

static int hook_detach(pthread_t handle)
{
    (void)claim(MODEL_ENTER(), handle, "detach");
    return 0;
}

static pthread_t hook_self(void)
{
    return model_running->number + 1;
}

static int hook_equal(pthread_t left, pthread_t right)
{
    return left == right;
}

static void hook_pthread_exit(void *result)
{
    model_thread_t *self = MODEL_ENTER();

    /* The first thread's result is the program's status, which this way of ending leaves 0. */
    model_exit_thread(self, self->number == 0 ? 0 : (uintptr_t)result, true);
}

static void hook_thrd_exit(int result)
{
    model_exit_thread(MODEL_ENTER(), (unsigned)result, true);
}

static int hook_key_create(unsigned *key, void (*destructor)(void *))
{
    model_thread_t *self = MODEL_ENTER();
    unsigned index = 0;

    while (index < MODEL_KEYS && model_keys[index].home != NULL && model_keys[index].home != key)
        index++;
    if (index == MODEL_KEYS)
        model_fail(self, MODEL_LIMIT, "more than %d keys of thread-specific data", MODEL_KEYS);
    model_keys[index].home = key;
    model_keys[index].destructor = destructor;
    model_assign(self, key, &index, sizeof index);
    return 0;
}

static void *hook_getspecific(unsigned key)
{
    return key < MODEL_KEYS ? model_locals(model_running)->specific[key] : NULL;
}

static int hook_setspecific(unsigned key, void *value)
{
    if (key >= MODEL_KEYS)
        return EINVAL;
    model_locals(model_running)->specific[key] = value;
    return 0;
}

/* The first word of a thread's attributes is whether it is detached. */
static int hook_set_detached(int *attributes, int state)
{
    model_assign(MODEL_ENTER(), attributes, &state, sizeof state);
    return 0;
}

static int hook_attr_init(int *attributes)
{
    model_assign(MODEL_ENTER(), attributes, &(int){PTHREAD_CREATE_JOINABLE}, sizeof *attributes);
    return 0;
}

static int succeed(void)
{
    return 0;
}

const model_import_t model_thread_imports[] = {
    MODEL_IMPORT("pthread_create", hook_pthread_create),
    MODEL_IMPORT("pthread_join", hook_pthread_join),
    MODEL_IMPORT("pthread_detach", hook_detach),
    MODEL_IMPORT("pthread_self", hook_self),
    MODEL_IMPORT("pthread_equal", hook_equal),
    MODEL_IMPORT("pthread_exit", hook_pthread_exit),
    MODEL_IMPORT("pthread_attr_init", hook_attr_init),
    MODEL_IMPORT("pthread_attr_destroy", succeed),
    MODEL_IMPORT("pthread_attr_setdetachstate", hook_set_detached),
    MODEL_IMPORT("pthread_attr_setstacksize", succeed),
    MODEL_IMPORT("pthread_key_create", hook_key_create),
    MODEL_IMPORT("pthread_key_delete", succeed),
    MODEL_IMPORT("pthread_getspecific", hook_getspecific),
    MODEL_IMPORT("pthread_setspecific", hook_setspecific),
    MODEL_IMPORT("thrd_create", hook_thrd_create),
    MODEL_IMPORT("thrd_join", hook_thrd_join),
    MODEL_IMPORT("thrd_detach", hook_detach),
    MODEL_IMPORT("thrd_current", hook_self),
    MODEL_IMPORT("thrd_equal", hook_equal),
    MODEL_IMPORT("thrd_exit", hook_thrd_exit),
    MODEL_IMPORT("tss_create", hook_key_create),
    MODEL_IMPORT("tss_delete", succeed),
    MODEL_IMPORT("tss_get", hook_getspecific),
    MODEL_IMPORT("tss_set", hook_setspecific),
    {NULL, NULL},
};
