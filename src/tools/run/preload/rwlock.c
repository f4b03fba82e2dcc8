/*
 * Reader-writer locks. They are built without readers' slots, because glibc lets any thread release
 * a read hold, and programs that move tasks between threads rely on that.
 */
#include "run/interpose/next.h"
#include "run/preload/deadline.h"

#include <errno.h>
#include <plsync/rwlock.h>

_Static_assert(sizeof(pls_rwlock_t) <= offsetof(pthread_rwlock_t, __data.__cur_writer),
               "the writer's id and the flags are kept");

static pls_rwlock_t *own(pthread_rwlock_t *lock)
{
    return (pls_rwlock_t *)lock;
}

static int writer_of(const pthread_rwlock_t *lock)
{
    return __atomic_load_n(&lock->__data.__cur_writer, __ATOMIC_RELAXED);
}

static bool prefers_writers(const pthread_rwlock_t *lock)
{
    return lock->__data.__flags == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP;
}

static int entered(pthread_rwlock_t *lock, access_t access)
{
    if (access == ACCESS_WRITE)
        __atomic_store_n(&lock->__data.__cur_writer, glibc_thread_id(), __ATOMIC_RELAXED);
    return 0;
}

/* A writer that only waits shuts readers out for a moment, and must not make their try fail. */
static bool try_to_read(pthread_rwlock_t *lock)
{
    for (pls_waiter_t waiter = pls_waiter_start(); !pls_rwlock_read_trylock(own(lock));) {
        if (writer_of(lock) != 0 || prefers_writers(lock))
            return false;
        pls_wait(&waiter, 1);
    }
    return true;
}

/* By default glibc lets readers pass a waiting writer, and programs that nest reads need that. */
static bool enter(pthread_rwlock_t *lock, access_t access, pls_deadline_t deadline)
{
    if (access == ACCESS_READ)
        return pls_rwlock_read_lock_until(own(lock), deadline) || try_to_read(lock);
    if (prefers_writers(lock))
        return pls_rwlock_write_lock_until(own(lock), deadline);
    return pls_impl_rwlock_write_after_readers(&own(lock)->impl, deadline.pls_impl_nanoseconds);
}

int hook_rwlock_lock(pthread_rwlock_t *lock, access_t access, timeout_t timeout, caller_t caller)
{
    (void)caller;
    if (glibc_rwlock_is_shared(lock))
        return next_rwlock_lock(lock, access, timeout);
    if (writer_of(lock) != 0 && writer_of(lock) == glibc_thread_id())
        return EDEADLK;
    while (!enter(lock, access, deadline_step(timeout))) {
        if (!deadline_is_ahead(timeout))
            return ETIMEDOUT;
    }
    return entered(lock, access);
}

int hook_rwlock_trylock(pthread_rwlock_t *lock, access_t access, caller_t caller)
{
    (void)caller;
    if (glibc_rwlock_is_shared(lock))
        return next_rwlock_trylock(lock, access);
    bool taken = access == ACCESS_READ ? try_to_read(lock) : pls_rwlock_write_trylock(own(lock));
    return taken ? entered(lock, access) : EBUSY;
}

int hook_rwlock_unlock(pthread_rwlock_t *lock, caller_t caller)
{
    (void)caller;
    if (glibc_rwlock_is_shared(lock))
        return NEXT(rwlock_unlock)(lock);
    if (writer_of(lock) == 0) {
        pls_rwlock_read_unlock(own(lock));
    } else {
        __atomic_store_n(&lock->__data.__cur_writer, 0, __ATOMIC_RELAXED);
        pls_rwlock_write_unlock(own(lock));
    }
    return 0;
}

int hook_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes,
                     caller_t caller)
{
    (void)caller;
    return NEXT(rwlock_init)(lock, attributes);
}

int hook_rwlock_destroy(pthread_rwlock_t *lock)
{
    return NEXT(rwlock_destroy)(lock);
}
