/* Mutexes, spin locks and rwlocks, which have holders, and the condition variables that use them.
 */
#include "runtime/hooks/table.h"
#include "runtime/hooks/words.h"

#include <limits.h>
#include <pthread.h>

/* An rwlock is a mutex's word, in which each reader counts for READER. */
enum {
    WRITER = 1,
    READER = 2
};

/* How long a call may wait. */
typedef struct {
    bool waits;
    const struct timespec *deadline;
} patience_t;

#define FOR_EVER ((patience_t){.waits = true})
#define ONE_TRY ((patience_t){0})
#define UNTIL(time) ((patience_t){.deadline = (time)})

/* Holds. The thread keeps them, so that a lock's word has the same value whoever holds it. */

static size_t count_holds(const model_thread_t *self, const void *object)
{
    size_t count = 0;

    for (size_t i = 0; i < MODEL_HOLDS; i++)
        count += model_locals(self)->holds[i] == object;
    return count;
}

static bool replace_hold(const model_thread_t *self, const void *old, const void *new)
{
    for (size_t i = 0; i < MODEL_HOLDS; i++) {
        if (model_locals(self)->holds[i] == old) {
            model_locals(self)->holds[i] = new;
            return true;
        }
    }
    return false;
}

static int add_hold(model_thread_t *self, const void *object)
{
    if (!replace_hold(self, NULL, object))
        model_fail(self, MODEL_LIMIT, "a thread has more than %d holds of locks at once",
                   MODEL_HOLDS);
    return 0;
}

static void drop_hold(model_thread_t *self, const void *object)
{
    if (object == NULL || !replace_hold(self, object, NULL))
        model_fail(self, MODEL_MISUSE,
                   "the thread does not hold the lock that it unlocks or waits with");
}

static int give_up(model_thread_t *self, patience_t patience)
{
    return patience.deadline != NULL ? time_out(self, patience.deadline) : EBUSY;
}

static bool try_lock(model_thread_t *self, uint32_t *lock)
{
    return alive(self, model_cas(self, word(lock, MODEL_ACQUIRE), MODEL_RELAXED, 0, WRITER)) == 0;
}

static int take(model_thread_t *self, uint32_t *lock, patience_t patience)
{
    (void)model_stop(self, MODEL_WAIT_START);
    while (!try_lock(self, lock)) {
        if (!patience.waits)
            return give_up(self, patience);
        model_wait(self, 1);
    }
    return add_hold(self, lock);
}

static int give(model_thread_t *self, uint32_t *lock)
{
    drop_hold(self, lock);
    model_store(self, word(lock, MODEL_RELEASE), 0);
    return 0;
}

static int set_up(model_thread_t *self, void *lock, size_t size)
{
    if (lock != NULL && count_holds(self, lock) > 0)
        model_fail(self, MODEL_MISUSE, "the lock is initialized again while it is held");
    model_write(self, lock, size);
    memset(lock, 0, size); /* NOLINT(*NonNull*): the write has ended the thread if it is null. */
    return 0;
}

static int hook_word_init(uint32_t *lock)
{
    return set_up(MODEL_ENTER(), lock, sizeof *lock);
}

static int hook_destroy(uint32_t *lock)
{
    model_thread_t *self = MODEL_ENTER();

    if (read_word(self, lock) != 0)
        model_fail(self, MODEL_MISUSE, "the lock is destroyed while it is held");
    return set_word(self, lock, DESTROYED);
}

/* Mutexes. The type is where glibc's static initializers put it. */

static int type_of(const pthread_mutex_t *mutex)
{
    int type = model_region_of_range((uintptr_t)mutex, sizeof(pthread_mutex_t)) != MODEL_NOWHERE
                   ? mutex->__data.__kind
                   : 0;

    return type == PTHREAD_MUTEX_RECURSIVE || type == PTHREAD_MUTEX_ERRORCHECK
               ? type
               : PTHREAD_MUTEX_NORMAL;
}

static int lock_mutex(model_thread_t *self, pthread_mutex_t *mutex, patience_t patience)
{
    if (type_of(mutex) == PTHREAD_MUTEX_NORMAL || count_holds(self, mutex) == 0)
        return take(self, (uint32_t *)mutex, patience);
    if (type_of(mutex) == PTHREAD_MUTEX_RECURSIVE)
        return add_hold(self, mutex);
    return patience.waits || patience.deadline != NULL ? EDEADLK : EBUSY;
}

static int unlock_mutex(model_thread_t *self, pthread_mutex_t *mutex)
{
    if (type_of(mutex) == PTHREAD_MUTEX_NORMAL || count_holds(self, mutex) == 1)
        return give(self, (uint32_t *)mutex);
    return replace_hold(self, mutex, NULL) ? 0 : EPERM;
}

static int hook_mutex_init(pthread_mutex_t *mutex, const uint32_t *attributes)
{
    model_thread_t *self = MODEL_ENTER();
    uint32_t type = attributes != NULL ? read_word(self, attributes) : 0;

    (void)set_up(self, mutex, sizeof(pthread_mutex_t));
    mutex->__data.__kind = (int)type;
    return 0;
}

static int hook_mtx_init(pthread_mutex_t *mutex, int type)
{
    (void)set_up(MODEL_ENTER(), mutex, sizeof(pthread_mutex_t));
    mutex->__data.__kind = (type & mtx_recursive) != 0 ? PTHREAD_MUTEX_RECURSIVE : 0;
    return thrd_success;
}

static int hook_attributes_init(uint32_t *attributes)
{
    return set_word(MODEL_ENTER(), attributes, 0);
}

static int hook_set_type(uint32_t *attributes, uint32_t type)
{
    return type <= PTHREAD_MUTEX_ADAPTIVE_NP ? set_word(MODEL_ENTER(), attributes, type) : EINVAL;
}

/* For what changes nothing within one process with no priorities. */
static int hook_set_other(const uint32_t *attributes)
{
    (void)read_word(MODEL_ENTER(), attributes);
    return 0;
}

/* Rwlocks. Readers always go first, as by default in glibc. */

static int lock_to_read(model_thread_t *self, uint32_t *lock, patience_t patience)
{
    if (patience.waits)
        (void)step_when_able(self, lock, WRITER, READER);
    else if (!try_step(self, lock, WRITER, READER))
        return give_up(self, patience);
    return add_hold(self, lock);
}

static int hook_rwlock_unlock(uint32_t *lock)
{
    model_thread_t *self = MODEL_ENTER();

    drop_hold(self, lock);
    uint64_t share = model_load(self, word(lock, MODEL_RELAXED)) == WRITER ? WRITER : READER;
    (void)model_rmw(self, word(lock, MODEL_RELEASE), MODEL_SUB, share);
    return 0;
}

/*
 * Condition variables. One may be destroyed as soon as its waiters have been signaled, when they
 * have yet to read `signals`, so that is a word apart.
 */

typedef struct {
    uint32_t signals;
    uint32_t state;
} cond_t;

static int wait_on(model_thread_t *self, cond_t *cond, pthread_mutex_t *mutex,
                   const struct timespec *deadline)
{
    if (deadline != NULL && !model_read_time(self, deadline))
        return EINVAL;
    (void)read_word(self, &cond->state);
    uint32_t seen = (uint32_t)model_load(self, word(&cond->signals, MODEL_RELAXED));
    int error = unlock_mutex(self, mutex);
    if (error != 0)
        return error;
    model_sleep_end_t end = model_sleep(self, &cond->signals, seen, deadline != NULL);
    if (end == MODEL_WOKEN_IN_ERROR)
        model_fail(self, MODEL_MISUSE,
                   "the condition variable is destroyed while this thread waits on it");
    if (end == MODEL_TIMED_OUT)
        error = time_out(self, deadline);
    (void)lock_mutex(self, mutex, FOR_EVER);
    return error;
}

static int notify(model_thread_t *self, cond_t *cond, unsigned count)
{
    (void)read_word(self, &cond->state);
    (void)model_rmw(self, word(&cond->signals, MODEL_RELAXED), MODEL_ADD, 1);
    (void)model_wake(self, &cond->signals, count);
    return 0;
}

static int hook_cond_init(cond_t *cond)
{
    model_assign(MODEL_ENTER(), cond, &(cond_t){0}, sizeof *cond);
    return 0;
}

static int hook_cond_destroy(cond_t *cond)
{
    model_thread_t *self = MODEL_ENTER();

    (void)read_word(self, &cond->state);
    self->event.tells_how = true;
    (void)model_wake(self, &cond->signals, 1);
    self->event.tells_how = false;
    return set_word(self, &cond->state, DESTROYED);
}

/* The calls, in their many forms. */

static int to_c11(int error)
{
    return error == 0           ? thrd_success
           : error == EBUSY     ? thrd_busy
           : error == ETIMEDOUT ? thrd_timedout
                                : thrd_error;
}

/* Each gets four arguments, whatever it was called with, and uses those that it has. */
#define CALLS(X)                                                             \
    X(pthread_mutex_lock, lock_mutex(self, object, FOR_EVER))                \
    X(pthread_mutex_trylock, lock_mutex(self, object, ONE_TRY))              \
    X(pthread_mutex_timedlock, lock_mutex(self, object, UNTIL(second)))      \
    X(pthread_mutex_clocklock, lock_mutex(self, object, UNTIL(third)))       \
    X(pthread_mutex_unlock, unlock_mutex(self, object))                      \
    X(mtx_lock, to_c11(lock_mutex(self, object, FOR_EVER)))                  \
    X(mtx_trylock, to_c11(lock_mutex(self, object, ONE_TRY)))                \
    X(mtx_timedlock, to_c11(lock_mutex(self, object, UNTIL(second))))        \
    X(mtx_unlock, to_c11(unlock_mutex(self, object)))                        \
    X(pthread_spin_lock, take(self, object, FOR_EVER))                       \
    X(pthread_spin_trylock, take(self, object, ONE_TRY))                     \
    X(pthread_spin_unlock, give(self, object))                               \
    X(pthread_rwlock_wrlock, take(self, object, FOR_EVER))                   \
    X(pthread_rwlock_trywrlock, take(self, object, ONE_TRY))                 \
    X(pthread_rwlock_timedwrlock, take(self, object, UNTIL(second)))         \
    X(pthread_rwlock_clockwrlock, take(self, object, UNTIL(third)))          \
    X(pthread_rwlock_rdlock, lock_to_read(self, object, FOR_EVER))           \
    X(pthread_rwlock_tryrdlock, lock_to_read(self, object, ONE_TRY))         \
    X(pthread_rwlock_timedrdlock, lock_to_read(self, object, UNTIL(second))) \
    X(pthread_rwlock_clockrdlock, lock_to_read(self, object, UNTIL(third)))  \
    X(pthread_cond_wait, wait_on(self, object, second, NULL))                \
    X(pthread_cond_timedwait, wait_on(self, object, second, third))          \
    X(pthread_cond_clockwait, wait_on(self, object, second, fourth))         \
    X(pthread_cond_signal, notify(self, object, 1))                          \
    X(pthread_cond_broadcast, notify(self, object, INT_MAX))                 \
    X(cnd_wait, to_c11(wait_on(self, object, second, NULL)))                 \
    X(cnd_timedwait, to_c11(wait_on(self, object, second, third)))           \
    X(cnd_signal, notify(self, object, 1))                                   \
    X(cnd_broadcast, notify(self, object, INT_MAX))

#define DEFINE_CALL(name, result)                                                 \
    static int hook_##name(void *object, void *second, void *third, void *fourth) \
    {                                                                             \
        model_thread_t *self = MODEL_ENTER();                                     \
        (void)second, (void)third, (void)fourth;                                  \
        return result;                                                            \
    }
#define IMPORT_CALL(name, result) MODEL_IMPORT(#name, hook_##name),

CALLS(DEFINE_CALL)

const model_import_t model_mutex_imports[] = {
    MODEL_IMPORT("pthread_mutex_init", hook_mutex_init),
    MODEL_IMPORT("mtx_init", hook_mtx_init),
    MODEL_IMPORT("pthread_spin_init", hook_word_init),
    MODEL_IMPORT("pthread_rwlock_init", hook_word_init),
    MODEL_IMPORT("pthread_mutex_destroy", hook_destroy),
    MODEL_IMPORT("mtx_destroy", hook_destroy),
    MODEL_IMPORT("pthread_spin_destroy", hook_destroy),
    MODEL_IMPORT("pthread_rwlock_destroy", hook_destroy),
    MODEL_IMPORT("pthread_rwlock_unlock", hook_rwlock_unlock),
    MODEL_IMPORT("pthread_cond_init", hook_cond_init),
    MODEL_IMPORT("cnd_init", hook_cond_init),
    MODEL_IMPORT("pthread_cond_destroy", hook_cond_destroy),
    MODEL_IMPORT("cnd_destroy", hook_cond_destroy),
    MODEL_IMPORT("pthread_mutexattr_init", hook_attributes_init),
    MODEL_IMPORT("pthread_condattr_init", hook_attributes_init),
    MODEL_IMPORT("pthread_mutexattr_settype", hook_set_type),
    MODEL_IMPORT("pthread_mutexattr_setpshared", hook_set_other),
    MODEL_IMPORT("pthread_mutexattr_setprotocol", hook_set_other),
    MODEL_IMPORT("pthread_mutexattr_destroy", hook_set_other),
    MODEL_IMPORT("pthread_condattr_setclock", hook_set_other),
    MODEL_IMPORT("pthread_condattr_setpshared", hook_set_other),
    MODEL_IMPORT("pthread_condattr_destroy", hook_set_other),
    CALLS(IMPORT_CALL){NULL, NULL},
};
