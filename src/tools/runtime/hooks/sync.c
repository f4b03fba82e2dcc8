/*
 * The synchronization objects of <pthread.h>, <semaphore.h> and <threads.h>. Each is the plainest
 * algorithm with the promised order, run on the first words of the subject's object, so that
 * clients see only the events that they already know.
 */
#include "runtime/hooks/events.h"
#include "runtime/hooks/table.h"

#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdarg.h>
#include <string.h>
#include <sys/syscall.h>
#include <threads.h>

enum {
    ONCE_NEW,
    ONCE_RUNNING,
    ONCE_DONE
};
enum {
    WRITER = 1,
    READER = 2
};

typedef struct {
    uint32_t arrived;
    uint32_t round;
    uint32_t count;
} barrier_t;

static model_atomic_t word(const uint32_t *object, model_order_t order)
{
    return (model_atomic_t){object, sizeof *object, (int)order};
}

static void await_other_than(model_thread_t *self, const uint32_t *object, uint32_t value)
{
    (void)model_stop(self, MODEL_WAIT_START);
    while (model_load(self, word(object, MODEL_ACQUIRE)) == value)
        model_wait(self, 1);
}

static bool try_lock(model_thread_t *self, uint32_t *mutex)
{
    return model_cas(self, word(mutex, MODEL_ACQUIRE), MODEL_RELAXED, 0, 1) == 0;
}

static int lock(model_thread_t *self, uint32_t *mutex)
{
    (void)model_stop(self, MODEL_WAIT_START);
    while (!try_lock(self, mutex))
        model_wait(self, 1);
    return 0;
}

static int unlock(model_thread_t *self, uint32_t *mutex)
{
    model_store(self, word(mutex, MODEL_RELEASE), 0);
    return 0;
}

static int clear(model_thread_t *self, void *object, size_t size)
{
    model_write(self, object, size);
    memset(object, 0, size);
    return 0;
}

static _Noreturn void refuse_kind(model_thread_t *self)
{
    model_fail(self, MODEL_UNSUPPORTED, "a recursive or error-checking mutex");
}

static int hook_word_init(uint32_t *object)
{
    return clear(MODEL_ENTER(), object, sizeof *object);
}

static int hook_mutex_init(pthread_mutex_t *mutex)
{
    return clear(MODEL_ENTER(), mutex, sizeof(pthread_mutex_t));
}

static int hook_mtx_init(mtx_t *mutex, int kind)
{
    model_thread_t *self = MODEL_ENTER();

    if ((kind & mtx_recursive) != 0)
        refuse_kind(self);
    return clear(self, mutex, sizeof *mutex);
}

/* Only a static initializer of another kind leaves anything after the first word. */
static int hook_mutex_lock(uint32_t *mutex)
{
    static const char plain[sizeof(pthread_mutex_t) - sizeof *mutex];
    model_thread_t *self = MODEL_ENTER();

    if (model_region_of_range((uintptr_t)mutex, sizeof(pthread_mutex_t)) == MODEL_GLOBAL &&
        memcmp(mutex + 1, plain, sizeof plain) != 0)
        refuse_kind(self);
    return lock(self, mutex);
}

static int hook_spin_lock(uint32_t *mutex)
{
    return lock(MODEL_ENTER(), mutex);
}

static int hook_trylock(uint32_t *mutex)
{
    return try_lock(MODEL_ENTER(), mutex) ? 0 : EBUSY;
}

static int hook_mtx_trylock(uint32_t *mutex)
{
    return try_lock(MODEL_ENTER(), mutex) ? thrd_success : thrd_busy;
}

static int hook_unlock(uint32_t *mutex)
{
    return unlock(MODEL_ENTER(), mutex);
}

static int hook_cond_wait(uint32_t *signals, uint32_t *mutex)
{
    model_thread_t *self = MODEL_ENTER();
    uint32_t seen = (uint32_t)model_load(self, word(signals, MODEL_RELAXED));

    (void)unlock(self, mutex);
    (void)model_sleep(self, signals, seen, false);
    return lock(self, mutex);
}

static int notify(model_thread_t *self, uint32_t *signals, unsigned count)
{
    (void)model_rmw(self, word(signals, MODEL_RELAXED), MODEL_ADD, 1);
    (void)model_wake(self, signals, count);
    return 0;
}

static int hook_cond_signal(uint32_t *signals)
{
    return notify(MODEL_ENTER(), signals, 1);
}

static int hook_cond_broadcast(uint32_t *signals)
{
    return notify(MODEL_ENTER(), signals, INT_MAX);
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

    model_read(self, &barrier->count, sizeof barrier->count);
    uint32_t count = barrier->count;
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

/* Adds `step` to a word, unless that is at `limit`. */
static bool try_step(model_thread_t *self, uint32_t *object, uint32_t limit, uint32_t step)
{
    uint32_t seen = (uint32_t)model_load(self, word(object, MODEL_RELAXED));

    while (seen != limit) {
        uint32_t expected = seen;
        seen = (uint32_t)model_cas(self, word(object, MODEL_ACQUIRE), MODEL_RELAXED, expected,
                                   expected + step);
        if (seen == expected)
            return true;
    }
    return false;
}

static int step_when_able(model_thread_t *self, uint32_t *object, uint32_t limit, uint32_t step)
{
    (void)model_stop(self, MODEL_WAIT_START);
    while (!try_step(self, object, limit, step))
        model_wait(self, 1);
    return 0;
}

/* A read-write lock is a mutex's word, in which each reader counts for READER. */
static int hook_read_lock(uint32_t *state)
{
    return step_when_able(MODEL_ENTER(), state, WRITER, READER);
}

static int hook_read_trylock(uint32_t *state)
{
    return try_step(MODEL_ENTER(), state, WRITER, READER) ? 0 : EBUSY;
}

static int hook_rwlock_unlock(uint32_t *state)
{
    model_thread_t *self = MODEL_ENTER();
    uint64_t share = model_load(self, word(state, MODEL_RELAXED)) == WRITER ? WRITER : READER;

    (void)model_rmw(self, word(state, MODEL_RELEASE), MODEL_SUB, share);
    return 0;
}

static int hook_sem_init(uint32_t *count, int shared, uint32_t value)
{
    (void)shared;
    model_assign(MODEL_ENTER(), count, &value, sizeof value);
    return 0;
}

static int hook_sem_wait(uint32_t *count)
{
    return step_when_able(MODEL_ENTER(), count, 0, UINT32_MAX);
}

static int hook_sem_trywait(uint32_t *count)
{
    model_thread_t *self = MODEL_ENTER();

    if (try_step(self, count, 0, UINT32_MAX))
        return 0;
    model_assign(self, &model_locals(self)->error_number, &(int){EAGAIN}, sizeof(int));
    return -1;
}

static int hook_sem_post(uint32_t *count)
{
    (void)model_rmw(MODEL_ENTER(), word(count, MODEL_RELEASE), MODEL_ADD, 1);
    return 0;
}

/* A wait always returns 0, which its caller must already take for a possibly spurious wake-up. */
static long hook_syscall(long number, ...)
{
    model_thread_t *self = MODEL_ENTER();
    va_list arguments;

    if (number != SYS_futex)
        model_fail(self, MODEL_UNSUPPORTED, "syscall() number %ld; only futex is modelled", number);
    va_start(arguments, number);
    const uint32_t *object = va_arg(arguments, const uint32_t *);
    int operation = va_arg(arguments, int) & ~FUTEX_PRIVATE_FLAG;
    uint32_t value = va_arg(arguments, uint32_t);
    bool waits = operation == FUTEX_WAIT && va_arg(arguments, const void *) == NULL;
    va_end(arguments);
    if (operation == FUTEX_WAKE)
        return model_wake(self, object, value);
    if (!waits)
        model_fail(self, MODEL_UNSUPPORTED, "a futex call other than an untimed wait or a wake");
    (void)model_sleep(self, object, value, false);
    return 0;
}

static int destroy(void)
{
    return 0;
}

const model_import_t model_sync_imports[] = {
    MODEL_IMPORT("pthread_mutex_init", hook_mutex_init),
    MODEL_IMPORT("pthread_mutex_lock", hook_mutex_lock),
    MODEL_IMPORT("pthread_mutex_trylock", hook_trylock),
    MODEL_IMPORT("pthread_mutex_unlock", hook_unlock),
    MODEL_IMPORT("pthread_mutex_destroy", destroy),
    MODEL_IMPORT("pthread_spin_init", hook_word_init),
    MODEL_IMPORT("pthread_spin_lock", hook_spin_lock),
    MODEL_IMPORT("pthread_spin_trylock", hook_trylock),
    MODEL_IMPORT("pthread_spin_unlock", hook_unlock),
    MODEL_IMPORT("pthread_spin_destroy", destroy),
    MODEL_IMPORT("pthread_cond_init", hook_word_init),
    MODEL_IMPORT("pthread_cond_wait", hook_cond_wait),
    MODEL_IMPORT("pthread_cond_signal", hook_cond_signal),
    MODEL_IMPORT("pthread_cond_broadcast", hook_cond_broadcast),
    MODEL_IMPORT("pthread_cond_destroy", destroy),
    MODEL_IMPORT("pthread_barrier_init", hook_barrier_init),
    MODEL_IMPORT("pthread_barrier_wait", hook_barrier_wait),
    MODEL_IMPORT("pthread_barrier_destroy", destroy),
    MODEL_IMPORT("pthread_once", hook_once),
    MODEL_IMPORT("pthread_rwlock_init", hook_word_init),
    MODEL_IMPORT("pthread_rwlock_rdlock", hook_read_lock),
    MODEL_IMPORT("pthread_rwlock_tryrdlock", hook_read_trylock),
    MODEL_IMPORT("pthread_rwlock_wrlock", hook_spin_lock),
    MODEL_IMPORT("pthread_rwlock_trywrlock", hook_trylock),
    MODEL_IMPORT("pthread_rwlock_unlock", hook_rwlock_unlock),
    MODEL_IMPORT("pthread_rwlock_destroy", destroy),
    MODEL_IMPORT("sem_init", hook_sem_init),
    MODEL_IMPORT("sem_wait", hook_sem_wait),
    MODEL_IMPORT("sem_trywait", hook_sem_trywait),
    MODEL_IMPORT("sem_post", hook_sem_post),
    MODEL_IMPORT("sem_destroy", destroy),
    MODEL_IMPORT("syscall", hook_syscall),
    MODEL_IMPORT("mtx_init", hook_mtx_init),
    MODEL_IMPORT("mtx_lock", hook_mutex_lock),
    MODEL_IMPORT("mtx_trylock", hook_mtx_trylock),
    MODEL_IMPORT("mtx_unlock", hook_unlock),
    MODEL_IMPORT("mtx_destroy", destroy),
    MODEL_IMPORT("cnd_init", hook_word_init),
    MODEL_IMPORT("cnd_wait", hook_cond_wait),
    MODEL_IMPORT("cnd_signal", hook_cond_signal),
    MODEL_IMPORT("cnd_broadcast", hook_cond_broadcast),
    MODEL_IMPORT("cnd_destroy", destroy),
    MODEL_IMPORT("call_once", hook_once),
    {NULL, NULL},
};
