/* The profiler's side of each call. The locking itself is left to the next library. */
#include "run/interpose/next.h"
#include "run/recorder/uses.h"

#include <errno.h>
#include <sys/single_threaded.h>

/* A request for a lock of any kind. The kind is a constant wherever these are inlined. */
typedef struct {
    record_kind_t kind;
    void *lock;
    access_t access;
    bool only_tries;
    timeout_t timeout;
} request_t;

USE_INLINE int pass_on(request_t request, bool only_try)
{
    if (request.kind == KIND_MUTEX)
        return only_try ? NEXT(mutex_trylock)(request.lock)
                        : next_mutex_lock(request.lock, request.timeout);
    if (request.kind == KIND_RWLOCK)
        return only_try ? next_rwlock_trylock(request.lock, request.access)
                        : next_rwlock_lock(request.lock, request.access, request.timeout);
    return only_try ? NEXT(spin_trylock)(request.lock) : NEXT(spin_lock)(request.lock);
}

USE_INLINE int pass_on_unlock(record_kind_t kind, void *lock)
{
    return kind == KIND_MUTEX    ? NEXT(mutex_unlock)(lock)
           : kind == KIND_RWLOCK ? NEXT(rwlock_unlock)(lock)
                                 : NEXT(spin_unlock)(lock);
}

USE_INLINE record_note_t *note_of(record_kind_t kind, void *object)
{
    return kind == KIND_MUTEX    ? note_of_mutex(object)
           : kind == KIND_RWLOCK ? note_of_rwlock(object)
                                 : note_in_table(object, kind);
}

/* In a process of one thread glibc locks with no atomic instruction, but does not try so. */
USE_INLINE bool cannot_wait(request_t request)
{
    const pthread_mutex_t *mutex = request.lock;
    return request.kind == KIND_MUTEX && __libc_single_threaded && glibc_mutex_is_plain(mutex) &&
           mutex->__data.__lock == 0;
}

USE_INLINE int acquire(request_t request, caller_t caller)
{
    record_thread_t *self = this_thread();
    if (RARELY(!self))
        return pass_on(request, request.only_tries);

    if (request.kind == KIND_MUTEX && glibc_mutex_type(request.lock) == PTHREAD_MUTEX_RECURSIVE) {
        record_use_t *held = use_find(self, request.lock);
        if (held) {
            int error = pass_on(request, request.only_tries);
            held->nesting += !error;
            use_tally(self, held)->acquisitions += !error;
            return error;
        }
    }

    record_use_t use = {.object = request.lock,
                        .note = note_of(request.kind, request.lock),
                        .reading = request.access == ACCESS_READ,
                        .tried = request.only_tries || request.timeout.at};
    use_prepare(self, &use, request.kind, caller);
    int error = pass_on(request, request.only_tries || !cannot_wait(request));
    if (RARELY(error == EBUSY)) {
        if (request.only_tries) {
            use_tally(self, &use)->failed_tries++;
            return error;
        }
        use_begin_wait(self, &use, caller);
        error = pass_on(request, false);
        use_end_wait(self, &use, error, caller);
    }
    if (error == 0 || error == EOWNERDEAD) {
        use_tally(self, &use)->acquisitions++;
        use_begin_hold(self, &use);
    }
    return error;
}

/* Whether an unlock by a thread that does not hold the lock releases it. */
static bool anyone_may_unlock(record_kind_t kind, const void *lock)
{
    return kind != KIND_MUTEX || (glibc_mutex_is_plain(lock) && !glibc_mutex_has_owner(lock));
}

static __attribute__((noinline)) int release_and_record(record_thread_t *self, record_use_t *held,
                                                        record_kind_t kind, void *lock,
                                                        caller_t caller)
{
    if (!held && (self->untracked || anyone_may_unlock(kind, lock)))
        held = use_find_elsewhere(self, lock);
    if (!held)
        return pass_on_unlock(kind, lock);
    /* Once unlocked, the lock and its note may be freed. */
    use_ending_t ending = use_end_hold(self, held);
    int error = pass_on_unlock(kind, lock);
    use_record_hold(self, &ending, caller);
    return error;
}

USE_INLINE int release(record_kind_t kind, void *lock, caller_t caller)
{
    record_thread_t *self = this_thread();
    if (self) {
        record_use_t *held = use_find(self, lock);
        if (RARELY(!held || !use_end_quietly(self, held)))
            return release_and_record(self, held, kind, lock, caller);
    }
    return pass_on_unlock(kind, lock);
}

/* Takes what the next library returned, and returns it. */
static int initialized(int error, record_kind_t kind, void *object, caller_t caller)
{
    record_thread_t *self = error ? NULL : this_thread();
    if (self)
        note_identify(self, note_of(kind, object), object, kind, true, caller);
    return error;
}

static int destroyed(int error, const volatile void *object)
{
    if (!error)
        note_forget(object);
    return error;
}

int hook_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes, caller_t caller)
{
    return initialized(NEXT(mutex_init)(mutex, attributes), KIND_MUTEX, mutex, caller);
}

int hook_mutex_destroy(pthread_mutex_t *mutex)
{
    return glibc_mutex_is_plain(mutex) ? NEXT(mutex_destroy)(mutex)
                                       : destroyed(NEXT(mutex_destroy)(mutex), mutex);
}

int hook_mutex_lock(pthread_mutex_t *mutex, timeout_t timeout, caller_t caller)
{
    return acquire((request_t){KIND_MUTEX, mutex, .timeout = timeout}, caller);
}

int hook_mutex_trylock(pthread_mutex_t *mutex, caller_t caller)
{
    return acquire((request_t){KIND_MUTEX, mutex, .only_tries = true}, caller);
}

int hook_mutex_unlock(pthread_mutex_t *mutex, caller_t caller)
{
    return release(KIND_MUTEX, mutex, caller);
}

int hook_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes,
                     caller_t caller)
{
    return initialized(NEXT(rwlock_init)(lock, attributes), KIND_RWLOCK, lock, caller);
}

int hook_rwlock_destroy(pthread_rwlock_t *lock)
{
    return glibc_rwlock_is_shared(lock) ? destroyed(NEXT(rwlock_destroy)(lock), lock)
                                        : NEXT(rwlock_destroy)(lock);
}

int hook_rwlock_lock(pthread_rwlock_t *lock, access_t access, timeout_t timeout, caller_t caller)
{
    return acquire((request_t){KIND_RWLOCK, lock, access, .timeout = timeout}, caller);
}

int hook_rwlock_trylock(pthread_rwlock_t *lock, access_t access, caller_t caller)
{
    return acquire((request_t){KIND_RWLOCK, lock, access, .only_tries = true}, caller);
}

int hook_rwlock_unlock(pthread_rwlock_t *lock, caller_t caller)
{
    return release(KIND_RWLOCK, lock, caller);
}

int hook_spin_init(pthread_spinlock_t *lock, int sharing, caller_t caller)
{
    return initialized(NEXT(spin_init)(lock, sharing), KIND_SPINLOCK, (void *)lock, caller);
}

int hook_spin_destroy(pthread_spinlock_t *lock)
{
    return destroyed(NEXT(spin_destroy)(lock), lock);
}

int hook_spin_lock(pthread_spinlock_t *lock, caller_t caller)
{
    return acquire((request_t){KIND_SPINLOCK, .lock = (void *)lock}, caller);
}

int hook_spin_trylock(pthread_spinlock_t *lock, caller_t caller)
{
    return acquire((request_t){KIND_SPINLOCK, (void *)lock, .only_tries = true}, caller);
}

int hook_spin_unlock(pthread_spinlock_t *lock, caller_t caller)
{
    return release(KIND_SPINLOCK, (void *)lock, caller);
}

/* Conditions and barriers, where a thread is idle: it waits for work, not for a holder. */

static record_use_t begin_idling(record_thread_t *self, record_kind_t kind, void *object,
                                 caller_t caller)
{
    record_use_t use = {.object = object, .note = note_in_table(object, kind)};
    use_identify(self, &use, kind, caller);
    use_begin_wait(self, &use, caller);
    return use;
}

int hook_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attributes, caller_t caller)
{
    return initialized(NEXT(cond_init)(cond, attributes), KIND_CONDITION, cond, caller);
}

int hook_cond_destroy(pthread_cond_t *cond)
{
    return destroyed(NEXT(cond_destroy)(cond), cond);
}

struct cond_wait {
    record_thread_t *self;
    caller_t caller;
    record_use_t idle, hold;
    int error;
};

/* Also runs when the thread is cancelled, which leaves it holding the mutex. */
static void end_cond_wait(void *argument)
{
    struct cond_wait *wait = argument;
    use_end_wait(wait->self, &wait->idle, wait->error, wait->caller);
    if (wait->hold.object) {
        use_sample(wait->self, &wait->hold);
        use_begin_hold(wait->self, &wait->hold);
    }
}

int hook_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex, timeout_t timeout, caller_t caller)
{
    struct cond_wait wait = {.self = this_thread(), .caller = caller};
    if (!wait.self)
        return next_cond_wait(cond, mutex, timeout);
    record_use_t *held = use_find(wait.self, mutex);
    if (held) {
        use_ending_t ending = use_end_hold(wait.self, held);
        use_record_hold(wait.self, &ending, caller);
        wait.hold = ending.use;
    }
    wait.idle = begin_idling(wait.self, KIND_CONDITION, cond, caller);
    pthread_cleanup_push(end_cond_wait, &wait);
    wait.error = next_cond_wait(cond, mutex, timeout);
    pthread_cleanup_pop(true);
    return wait.error;
}

int hook_cond_signal(pthread_cond_t *cond)
{
    return NEXT(cond_signal)(cond);
}

int hook_cond_broadcast(pthread_cond_t *cond)
{
    return NEXT(cond_broadcast)(cond);
}

int hook_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
                      unsigned threads, caller_t caller)
{
    int error = NEXT(barrier_init)(barrier, attributes, threads);
    return initialized(error, KIND_BARRIER, barrier, caller);
}

int hook_barrier_destroy(pthread_barrier_t *barrier)
{
    return destroyed(NEXT(barrier_destroy)(barrier), barrier);
}

int hook_barrier_wait(pthread_barrier_t *barrier, caller_t caller)
{
    record_thread_t *self = this_thread();
    if (!self)
        return NEXT(barrier_wait)(barrier);
    record_use_t idle = begin_idling(self, KIND_BARRIER, barrier, caller);
    int result = NEXT(barrier_wait)(barrier);
    use_end_wait(self, &idle, 0, caller);
    return result;
}
