/* Barriers, once and semaphores. */
#include "runtime/hooks/table.h"
#include "runtime/hooks/words.h"

#include <pthread.h>

enum {
    ONCE_NEW,
    ONCE_RUNNING,
    ONCE_DONE
};

typedef struct {
    uint32_t arrived;
    uint32_t round;
    uint32_t count;
} barrier_t;

static void await_other_than(model_thread_t *self, const uint32_t *object, uint32_t value)
{
    (void)model_stop(self, MODEL_WAIT_START);
    while (model_load(self, word(object, MODEL_ACQUIRE)) == value)
        model_wait(self, 1);
}

static int hook_barrier_init(barrier_t *barrier, const void *attributes, unsigned count)
{
    (void)attributes;
    if (count == 0)
        return EINVAL;
    model_assign(MODEL_ENTER(), barrier, &(barrier_t){.count = count}, sizeof *barrier);
    return 0;
}

static int hook_barrier_wait(barrier_t *barrier)
{
    model_thread_t *self = MODEL_ENTER();

    uint32_t count = read_word(self, &barrier->count);
    if (count == 0)
        model_fail(self, MODEL_MISUSE, "the barrier has not been initialized");
    uint64_t arrival = model_rmw(self, word(&barrier->arrived, MODEL_ACQ_REL), MODEL_ADD, 1);
    uint32_t round = (uint32_t)(arrival / count);
    if ((arrival + 1) % count == 0) {
        model_store(self, word(&barrier->round, MODEL_RELEASE), round + 1);
        return PTHREAD_BARRIER_SERIAL_THREAD;
    }
    (void)model_stop(self, MODEL_WAIT_START);
    while (model_load(self, word(&barrier->round, MODEL_ACQUIRE)) <= round)
        model_wait(self, 1);
    return 0;
}

static int hook_once(uint32_t *state, void (*function)(void))
{
    model_thread_t *self = MODEL_ENTER();
    uint64_t found =
        model_cas(self, word(state, MODEL_ACQUIRE), MODEL_ACQUIRE, ONCE_NEW, ONCE_RUNNING);

    if (found == ONCE_NEW) {
        function();
        model_store(MODEL_ENTER(), word(state, MODEL_RELEASE), ONCE_DONE);
    } else if (found == ONCE_RUNNING) {
        await_other_than(self, state, ONCE_RUNNING);
    }
    return 0;
}

/* The threads of its last round may still be reading `round`. */
static int hook_barrier_destroy(barrier_t *barrier)
{
    model_thread_t *self = MODEL_ENTER();
    uint32_t count = read_word(self, &barrier->count);

    if (count == 0 || read_word(self, &barrier->arrived) % count != 0)
        model_fail(self, MODEL_MISUSE,
                   "the barrier is destroyed while a thread waits at it, or was never initialized");
    return set_word(self, &barrier->count, DESTROYED);
}

static int hook_sem_init(uint32_t *count, int shared, uint32_t value)
{
    (void)shared;
    return set_word(MODEL_ENTER(), count, value);
}

static int hook_sem_destroy(uint32_t *count)
{
    model_thread_t *self = MODEL_ENTER();

    (void)read_word(self, count);
    return set_word(self, count, DESTROYED);
}

static int hook_sem_wait(uint32_t *count)
{
    return step_when_able(MODEL_ENTER(), count, 0, UINT32_MAX);
}

static int try_to_take(model_thread_t *self, uint32_t *count, const struct timespec *deadline)
{
    if (try_step(self, count, 0, UINT32_MAX))
        return 0;
    return model_set_errno(self, deadline != NULL ? time_out(self, deadline) : EAGAIN);
}

static int hook_sem_trywait(uint32_t *count)
{
    return try_to_take(MODEL_ENTER(), count, NULL);
}

static int hook_sem_timedwait(uint32_t *count, const struct timespec *deadline)
{
    return try_to_take(MODEL_ENTER(), count, deadline);
}

static int hook_sem_clockwait(uint32_t *count, int clock, const struct timespec *deadline)
{
    (void)clock;
    return try_to_take(MODEL_ENTER(), count, deadline);
}

static int hook_sem_post(uint32_t *count)
{
    model_thread_t *self = MODEL_ENTER();

    (void)alive(self, model_rmw(self, word(count, MODEL_RELEASE), MODEL_ADD, 1));
    return 0;
}

static int hook_sem_getvalue(const uint32_t *count, uint32_t *value)
{
    model_thread_t *self = MODEL_ENTER();

    return set_word(self, value, alive(self, model_load(self, word(count, MODEL_RELAXED))));
}

const model_import_t model_sync_imports[] = {
    MODEL_IMPORT("pthread_barrier_init", hook_barrier_init),
    MODEL_IMPORT("pthread_barrier_wait", hook_barrier_wait),
    MODEL_IMPORT("pthread_barrier_destroy", hook_barrier_destroy),
    MODEL_IMPORT("pthread_once", hook_once),
    MODEL_IMPORT("call_once", hook_once),
    MODEL_IMPORT("sem_init", hook_sem_init),
    MODEL_IMPORT("sem_destroy", hook_sem_destroy),
    MODEL_IMPORT("sem_wait", hook_sem_wait),
    MODEL_IMPORT("sem_trywait", hook_sem_trywait),
    MODEL_IMPORT("sem_timedwait", hook_sem_timedwait),
    MODEL_IMPORT("sem_clockwait", hook_sem_clockwait),
    MODEL_IMPORT("sem_post", hook_sem_post),
    MODEL_IMPORT("sem_getvalue", hook_sem_getvalue),
    {NULL, NULL},
};
