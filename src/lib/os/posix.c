/*
 * Any POSIX system, such as macOS and the BSDs. A sleeper queues in the parking table, and waits on
 * a pthread condition variable of its own. There is no heavy fence.
 */
#include <errno.h>
#include <pthread.h>

#include "../parking.h"
#include "os.h"
#include "posix_clock.h"

struct sleeper {
    parker_t parker; /* First, so that a parker leads to its sleeper. */
    pthread_mutex_t mutex;
    pthread_cond_t cond;
    bool woken; /* Under `mutex`. */
};

uint64_t pls_impl_os_now(void)
{
    return read_clock();
}

void *pls_impl_os_thread(void)
{
    return (void *)pthread_self();
}

uint32_t pls_impl_os_cpu(void)
{
    return 0;
}

/* No object starts inside a word, so this is never the name of a mutex's queue. */
static const void *queue_of(const pls_atomic_u32 *word)
{
    return (const char *)word + 1;
}

static struct timespec to_timespec(uint64_t time)
{
    return (struct timespec){.tv_sec = (time_t)(time / SECOND), .tv_nsec = (long)(time % SECOND)};
}

#ifdef __APPLE__
static void init_cond(pthread_cond_t *cond)
{
    pthread_cond_init(cond, NULL);
}

static void wait_for(struct sleeper *self, uint64_t length)
{
    struct timespec timeout = to_timespec(length);
    pthread_cond_timedwait_relative_np(&self->cond, &self->mutex, &timeout);
}
#else
static void init_cond(pthread_cond_t *cond)
{
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(cond, &attributes);
    pthread_condattr_destroy(&attributes);
}

static void wait_for(struct sleeper *self, uint64_t length)
{
    struct timespec end = to_timespec(read_clock() + length);
    pthread_cond_timedwait(&self->cond, &self->mutex, &end);
}
#endif

static bool await_waker(struct sleeper *self, uint64_t deadline)
{
    pthread_mutex_lock(&self->mutex);
    for (uint64_t length; !self->woken && (length = next_sleep_length(deadline)) != 0;)
        wait_for(self, length);
    bool woken = self->woken;
    pthread_mutex_unlock(&self->mutex);
    return woken;
}

static bool join_if_equal(struct sleeper *self, const pls_atomic_u32 *word, uint32_t expected)
{
    bucket_t *bucket = pls_impl_bucket_lock(queue_of(word));
    bool equal = pls_load(word, PLS_NONORDERING) == expected;
    if (equal)
        pls_impl_queue_join(bucket, &self->parker, queue_of(word));
    pls_impl_bucket_unlock(bucket);
    return equal;
}

/* Returns false if a waker has taken the sleeper out first, and so is about to write to it. */
static bool withdraw(struct sleeper *self, const pls_atomic_u32 *word)
{
    bucket_t *bucket = pls_impl_bucket_lock(queue_of(word));
    bool queued = self->parker.object != NULL;
    if (queued)
        pls_impl_queue_leave(bucket, &self->parker);
    pls_impl_bucket_unlock(bucket);
    return queued;
}

bool pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint64_t deadline)
{
    int saved_errno = errno;
    int cancel_state = PTHREAD_CANCEL_ENABLE;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    struct sleeper self = {.parker.state = PLS_ATOMIC_INIT(PARKER_ASLEEP)};
    pthread_mutex_init(&self.mutex, NULL);
    init_cond(&self.cond);

    bool in_time = !join_if_equal(&self, word, expected) || await_waker(&self, deadline) ||
                   (!withdraw(&self, word) && await_waker(&self, PLS_IMPL_NEVER));

    pthread_cond_destroy(&self.cond);
    pthread_mutex_destroy(&self.mutex);
    pthread_setcancelstate(cancel_state, &cancel_state);
    errno = saved_errno;
    return in_time;
}

static void wake(const pls_atomic_u32 *word, bool all)
{
    int saved_errno = errno;
    bucket_t *bucket = pls_impl_bucket_lock(queue_of(word));
    parker_t *parker = pls_impl_queue_take(bucket, queue_of(word), all);
    pls_impl_bucket_unlock(bucket);
    while (parker != NULL) {
        struct sleeper *sleeper = (struct sleeper *)parker;
        parker = parker->next;
        pthread_mutex_lock(&sleeper->mutex);
        sleeper->woken = true;
        pthread_cond_signal(&sleeper->cond);
        pthread_mutex_unlock(&sleeper->mutex);
    }
    errno = saved_errno;
}

void pls_impl_os_wake_one(const pls_atomic_u32 *word)
{
    wake(word, false);
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word)
{
    wake(word, true);
}

bool pls_impl_os_heavy_fence(void)
{
    return false;
}

void pls_impl_os_start(void (*before_fork)(void), void (*after_fork)(void))
{
    pthread_atfork(before_fork, NULL, after_fork);
}
