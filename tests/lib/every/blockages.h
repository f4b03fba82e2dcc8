/* Every way of being blocked, for the suites that try something on all of them. */
#ifndef TESTS_LIB_BLOCKAGES_H
#define TESTS_LIB_BLOCKAGES_H

#include <errno.h>
#include <string.h>
#ifdef SLEEPS_ON_FUTEXES
#include <sys/syscall.h>
#include <unistd.h>
#endif

#include <plsync/plsync.h>

#include "lib/support/sleepers.h"

static struct {
    pls_mutex_t mutex;
    pls_recursive_mutex_t recursive;
    pls_priority_mutex_t priority;
    pls_cond_t cond;
    pls_rwlock_t lock;
    pls_semaphore_t semaphore;
    pls_barrier_t barrier;
    pls_once_t once;
    pthread_t helper;
    pls_atomic_u32 in_once;
    pls_atomic_u32 released;
} scene;

/* One thread calls `block` and later `release`. In between, another is blocked in `wait`. */
struct blockage {
    const char *name;
    void (*block)(void);
    bool (*wait)(const pls_deadline_t *deadline); /* Null for the call that takes none. */
    void (*release)(void);
    bool timed;
};

static void start_reading(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_rwlock_read_lock(&scene.lock);
}

static void start_reading_in_slot(void)
{
    read_often(&scene.lock);
    start_reading();
}

static void stop_reading(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_rwlock_read_unlock(&scene.lock);
}

static void start_writing(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_rwlock_write_lock(&scene.lock);
}

static void stop_writing(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_rwlock_write_unlock(&scene.lock);
}

static bool wait_to_read(const pls_deadline_t *deadline)
{
    if (deadline == NULL)
        start_reading();
    else if (!pls_rwlock_read_lock_until(&scene.lock, *deadline))
        return false;
    stop_reading();
    return true;
}

static bool wait_to_write(const pls_deadline_t *deadline)
{
    if (deadline == NULL)
        start_writing();
    else if (!pls_rwlock_write_lock_until(&scene.lock, *deadline))
        return false;
    stop_writing();
    return true;
}

static void *write_once(void *unused)
{
    wait_to_write(NULL);
    return unused;
}

static void start_writing_with_queue(void)
{
    start_writing();
    scene.helper = start_sleeper(write_once, NULL);
}

static void stop_writing_with_queue(void)
{
    stop_writing();
    join_thread(scene.helper);
}

static void empty_semaphore(void)
{
    pls_semaphore_init(&scene.semaphore, 0);
}

static bool wait_for_unit(const pls_deadline_t *deadline)
{
    if (deadline != NULL)
        return pls_semaphore_wait_until(&scene.semaphore, *deadline);
    pls_semaphore_wait(&scene.semaphore);
    return true;
}

static void post_unit(void)
{
    pls_semaphore_post(&scene.semaphore);
}

static void raise_barrier(void)
{
    pls_barrier_init(&scene.barrier, 2);
}

static void reach_barrier(void)
{
    pls_barrier_wait(&scene.barrier);
}

static bool wait_at_barrier(const pls_deadline_t *unused)
{
    (void)unused;
    reach_barrier();
    return true;
}

static void linger(void *unused)
{
    (void)unused;
    count(&scene.in_once);
    AWAIT(peek(&scene.released));
}

static void *call_once(void *unused)
{
    pls_once(&scene.once, linger, NULL);
    return unused;
}

static void start_once(void)
{
    scene.helper = start_thread(call_once, NULL);
    AWAIT(peek(&scene.in_once));
}

static bool wait_for_once(const pls_deadline_t *unused)
{
    (void)unused;
    call_once(NULL);
    return peek(&scene.in_once) == 1;
}

static void finish_once(void)
{
    join_thread(scene.helper);
}

static void lock_mutex(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_mutex_lock(&scene.mutex);
}

static void unlock_mutex(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_mutex_unlock(&scene.mutex);
}

static bool wait_for_mutex(const pls_deadline_t *deadline) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (deadline == NULL)
        lock_mutex();
    else if (!pls_mutex_lock_until(&scene.mutex, *deadline))
        return false;
    unlock_mutex();
    return true;
}

static void lock_recursive(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_recursive_mutex_lock(&scene.recursive);
}

static void unlock_recursive(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_recursive_mutex_unlock(&scene.recursive);
}

static bool wait_for_recursive(const pls_deadline_t *deadline) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (deadline == NULL)
        lock_recursive();
    else if (!pls_recursive_mutex_lock_until(&scene.recursive, *deadline))
        return false;
    unlock_recursive();
    return true;
}

static void lock_priority(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_priority_mutex_lock(&scene.priority);
}

static void unlock_priority(void) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_priority_mutex_unlock(&scene.priority);
}

static bool wait_for_priority(const pls_deadline_t *deadline) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (deadline == NULL)
        lock_priority();
    else if (!pls_priority_mutex_lock_until(&scene.priority, *deadline))
        return false;
    unlock_priority();
    return true;
}

static void do_nothing(void)
{
}

/* No loop: a signal handler must not end the wait. */
static bool wait_for_signal(const pls_deadline_t *deadline) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    lock_mutex();
    bool signaled = peek(&scene.released) != 0;
    if (!signaled && deadline != NULL) {
        signaled = pls_cond_wait_until(&scene.cond, &scene.mutex, *deadline);
    } else if (!signaled) {
        pls_cond_wait(&scene.cond, &scene.mutex);
        signaled = true;
    }
    unlock_mutex();
    return signaled;
}

static void signal_cond(void)
{
    lock_mutex();
    pls_cond_signal(&scene.cond);
    unlock_mutex();
}

static const struct blockage blockages[] = {
    {"mutex", lock_mutex, wait_for_mutex, unlock_mutex, true},
    {"recursive mutex", lock_recursive, wait_for_recursive, unlock_recursive, true},
    {"priority mutex", lock_priority, wait_for_priority, unlock_priority, true},
    {"condition variable", do_nothing, wait_for_signal, signal_cond, true},
    {"reader behind a writer", start_writing, wait_to_read, stop_writing, true},
    {"writer behind a writer", start_writing, wait_to_write, stop_writing, true},
    {"writer behind two", start_writing_with_queue, wait_to_write, stop_writing_with_queue, true},
    {"writer behind a counted reader", start_reading, wait_to_write, stop_reading, true},
    {"writer behind a reader in a slot", start_reading_in_slot, wait_to_write, stop_reading, true},
    {"semaphore", empty_semaphore, wait_for_unit, post_unit, true},
    {"barrier", raise_barrier, wait_at_barrier, reach_barrier, false},
    {"once", start_once, wait_for_once, finish_once, false},
};

/* One call of `wait`, in a thread of its own. */
struct attempt {
    const struct blockage *blockage;
    const pls_deadline_t *deadline;
    pthread_t thread;
    pls_atomic_u32 started;
    pls_atomic_u32 returned;
    bool succeeded;
    bool was_released;
    bool kept_errno;
    uint64_t time_left;
};

static void *make_attempt(void *context)
{
    struct attempt *attempt = context;
    count(&attempt->started);
    errno = EDOM;
    attempt->succeeded = attempt->blockage->wait(attempt->deadline);
    attempt->kept_errno = errno == EDOM;
    attempt->was_released = peek(&scene.released) != 0;
    if (attempt->deadline != NULL)
        attempt->time_left = pls_deadline_left(*attempt->deadline);
    count(&attempt->returned);
    return NULL;
}

static inline void start(struct attempt *attempt)
{
    attempt->thread = start_thread(make_attempt, attempt);
    AWAIT(peek(&attempt->started));
}

static void block(const struct blockage *blockage)
{
    memset(&scene, 0, sizeof scene);
    blockage->block();
}

static void release(const struct blockage *blockage)
{
    count(&scene.released);
    blockage->release();
}

/* QEMU does not translate a priority-inheriting futex for a host of the other byte order. */
static inline bool really_sleeps(const struct blockage *blockage)
{
#ifdef SLEEPS_ON_FUTEXES
    enum {
        TRYLOCK_PI_PRIVATE = 136
    };
    uint32_t word = 0;
    if (strcmp(blockage->name, "priority mutex") == 0)
        return syscall(SYS_futex, &word, TRYLOCK_PI_PRIVATE, 0, NULL, NULL, 0) == 0 &&
               word == (uint32_t)syscall(SYS_gettid);
#else
    (void)blockage;
#endif
    return true;
}

#endif
