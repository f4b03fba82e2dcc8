/*
 * Condition variables. A private one is plsync's, whatever its mutex: the wait unlocks and locks
 * through the same calls as the program. A process-shared one is glibc's.
 */
#include "run/interpose/next.h"
#include "run/interpose/process.h"
#include "run/preload/deadline.h"
#include "support/hash.h"

#include <errno.h>
#include <plsync/cond.h>

typedef struct __attribute__((may_alias)) {
    pls_cond_t cond;
    /* Waits that may still touch it. A cancelled one passes its signal on, even after a broadcast.
     */
    pls_atomic_u32 users;
} private_t;

_Static_assert(sizeof(private_t) <= offsetof(pthread_cond_t, __data.__wrefs), "the flags are kept");

static bool is_shared(const pthread_cond_t *cond)
{
    return glibc_cond_has(cond, GLIBC_COND_SHARED);
}

typedef struct {
    pthread_mutex_t *mutex;
    private_t *own;
    struct pls_impl_cond_node node;
    pthread_mutex_t *proxy;
    bool is_user;
} wait_t;

/* A mutex cannot be destroyed while a wait is to take it again, so the wait counts as a user. */
static int unlock_to_wait(wait_t *wait)
{
    pthread_mutex_t *mutex = wait->mutex;
    wait->is_user = (glibc_mutex_is_plain(mutex) && !glibc_mutex_has_owner(mutex)) ||
                    __atomic_load_n(&mutex->__data.__owner, __ATOMIC_RELAXED) == glibc_thread_id();
    if (wait->is_user)
        mutex->__data.__nusers++;
    return hook_mutex_unlock(mutex, (caller_t){0});
}

static int lock_again(const wait_t *wait)
{
    int error = hook_mutex_lock(wait->mutex, NO_TIMEOUT, (caller_t){0});
    if (wait->is_user)
        wait->mutex->__data.__nusers--;
    return error;
}

/* Private condition variables. */

static void stop_using(private_t *own)
{
    pls_fetch_sub(&own->users, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELEASE));
}

static void abandon(wait_t *wait)
{
    if (!pls_impl_cond_leave(&wait->own->cond, &wait->node))
        pls_cond_signal(&wait->own->cond);
    stop_using(wait->own);
}

static void cancel_private(void *wait)
{
    abandon(wait);
    lock_again(wait);
}

/* It holds no lock and leaves nothing half done, so it can be cancelled at any instruction. */
static __attribute__((noinline)) bool sleep_cancellably(wait_t *wait, timeout_t timeout)
{
    int type = 0;
    bool signaled = false;
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS,
                          &type); /* NOLINT(cert-pos47-c,concurrency-*) */
    do
        signaled = pls_impl_cond_sleep(&wait->own->cond, &wait->node, deadline_step(timeout));
    while (!signaled && deadline_is_ahead(timeout));
    pthread_setcanceltype(type, NULL);
    return signaled;
}

static int wait_on_private(private_t *own, pthread_mutex_t *mutex, timeout_t timeout)
{
    wait_t wait = {.mutex = mutex, .own = own};
    pls_fetch_add(&own->users, 1, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED));
    pls_impl_cond_enqueue(&own->cond, &wait.node);
    int error = unlock_to_wait(&wait);
    if (error) {
        abandon(&wait);
        return error;
    }
    volatile bool signaled = false;
    pthread_cleanup_push(cancel_private, &wait);
    signaled = sleep_cancellably(&wait, timeout);
    pthread_cleanup_pop(false);
    bool timed_out = !signaled && pls_impl_cond_leave(&own->cond, &wait.node);
    stop_using(own);
    error = lock_again(&wait);
    return error ? error : timed_out ? ETIMEDOUT : 0;
}

/*
 * A shared condition variable with one of plsync's mutexes, which glibc cannot unlock. The wait
 * gives glibc a proxy instead, which it takes before it unlocks the mutex. A signal in this process
 * passes through the same proxy, and so cannot come between that unlock and the wait.
 */

enum {
    PROXIES = 64
};

static void *_Atomic proxies;

static pthread_mutex_t *proxy_of(const pthread_cond_t *cond)
{
    pthread_mutex_t *all =
        process_map_once(&proxies, PROXIES * sizeof(pthread_mutex_t), PROCESS_WIPED_ON_FORK);
    /* By its place in the page, as it may be mapped twice. */
    return &all[hash_word((uintptr_t)cond % 4096) % PROXIES];
}

static void leave_proxy(void *argument)
{
    wait_t *wait = argument;
    NEXT(mutex_unlock)(wait->proxy);
    lock_again(wait);
}

static int wait_by_proxy(pthread_cond_t *cond, pthread_mutex_t *mutex, timeout_t timeout)
{
    wait_t wait = {.mutex = mutex, .proxy = proxy_of(cond)};
    NEXT(mutex_lock)(wait.proxy);
    volatile int error = unlock_to_wait(&wait);
    if (error) {
        NEXT(mutex_unlock)(wait.proxy);
        return error;
    }
    pthread_cleanup_push(leave_proxy, &wait);
    error = next_cond_wait(cond, wait.proxy, timeout);
    pthread_cleanup_pop(true);
    return error;
}

static pthread_cond_t *past_proxy(pthread_cond_t *cond)
{
    if (proxies) {
        NEXT(mutex_lock)(proxy_of(cond));
        NEXT(mutex_unlock)(proxy_of(cond));
    }
    return cond;
}

int hook_cond_wait(pthread_cond_t *cond, pthread_mutex_t *mutex, timeout_t timeout, caller_t caller)
{
    (void)caller;
    if (!is_shared(cond))
        return wait_on_private((private_t *)cond, mutex, timeout);
    return glibc_mutex_is_plain(mutex) ? wait_by_proxy(cond, mutex, timeout)
                                       : next_cond_wait(cond, mutex, timeout);
}

int hook_cond_signal(pthread_cond_t *cond)
{
    if (is_shared(cond))
        return NEXT(cond_signal)(past_proxy(cond));
    pls_cond_signal(&((private_t *)cond)->cond);
    return 0;
}

int hook_cond_broadcast(pthread_cond_t *cond)
{
    if (is_shared(cond))
        return NEXT(cond_broadcast)(past_proxy(cond));
    pls_cond_broadcast(&((private_t *)cond)->cond);
    return 0;
}

int hook_cond_init(pthread_cond_t *cond, const pthread_condattr_t *attributes, caller_t caller)
{
    (void)caller;
    return NEXT(cond_init)(cond, attributes);
}

int hook_cond_destroy(pthread_cond_t *cond)
{
    if (is_shared(cond))
        return NEXT(cond_destroy)(cond);
    pls_await_eq(&((private_t *)cond)->users, 0, PLS_WEAKENED(PLS_NONLOOP, PLS_ACQUIRE));
    return 0;
}
