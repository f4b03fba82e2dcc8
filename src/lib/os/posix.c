/*
 * Any POSIX system, such as macOS and the BSDs. A sleeper waits on a pthread condition variable of
 * its own, and lists itself in a table so that a waker can find it.
 *
 * The table has no lock, and is only a hint. It may be full, or the waker may belong to another
 * copy of the library, so a sleeper also rechecks its word, at growing intervals.
 */
#include <plsync/priority_mutex.h>

#include "unix.h"

enum {
    ENTRIES = 1024
};
#define FIRST_RECHECK (SECOND / 250)
#define LAST_RECHECK SECOND
/* In an entry's `process`, while a thread fills it in. */
#define FILLING 0x80000000U

struct sleeper {
    pthread_mutex_t mutex;
    pthread_cond_t cond;
    bool woken; /* Under `mutex`. */
};

static struct entry {
    pls_atomic_u32 process; /* The entry is free unless this is the present one. */
    pls_atomic_u32 groups;
    pls_atomic_u32 arrival;
    pls_atomic_ptr word; /* Whoever clears this decides whether the sleeper is woken. */
    struct sleeper *sleeper;
} entries[ENTRIES];
static pls_atomic_u32 entries_used, arrivals;

uint32_t pls_impl_os_process(void)
{
    return (uint32_t)getpid();
}

static struct timespec to_timespec(uint64_t time)
{
    return (struct timespec){.tv_sec = (time_t)(time / SECOND), .tv_nsec = (long)(time % SECOND)};
}

#ifdef __APPLE__
static uint32_t thread_number(void)
{
    uint64_t number = 0;
    pthread_threadid_np(NULL, &number);
    return (uint32_t)number;
}

static void init_cond(pthread_cond_t *cond)
{
    pthread_cond_init(cond, NULL);
}

static void wait_for(struct sleeper *self, uint64_t length)
{
    struct timespec timeout = to_timespec(length);
    pthread_cond_timedwait_relative_np(&self->cond, &self->mutex, &timeout);
}

/* There is no timed lock. */
static int lock_for(pthread_mutex_t *mutex, uint64_t length)
{
    pls_impl_sleep(length < SECOND / 1000 ? (uint32_t)(length / 1000) : 1000);
    return pthread_mutex_trylock(mutex);
}
#else
static uint32_t thread_number(void)
{
    clockid_t clock = 0;
    pthread_getcpuclockid(pthread_self(), &clock);
    return (uint32_t)clock;
}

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
    struct timespec end = to_timespec(pls_impl_os_now() + length);
    pthread_cond_timedwait(&self->cond, &self->mutex, &end);
}

/* The date is the only clock. Short steps limit the harm of setting it. */
static int lock_for(pthread_mutex_t *mutex, uint64_t length)
{
    struct timespec end = {0};
    clock_gettime(CLOCK_REALTIME, &end);
    end = to_timespec((uint64_t)end.tv_sec * SECOND + (uint64_t)end.tv_nsec +
                      (length < SECOND ? length : SECOND));
    return pthread_mutex_timedlock(mutex, &end);
}
#endif

uint64_t pls_impl_thread_serial(void)
{
    return (uint64_t)pls_impl_os_process() << 32 | thread_number();
}

bool pls_impl_thread_has_serial(uint64_t serial)
{
    return (uint32_t)serial == thread_number() || serial >> 32 != pls_impl_os_process();
}

/* Returns null if the table is full. */
static struct entry *list(struct sleeper *self, const pls_atomic_u32 *word, uint32_t groups)
{
    uint32_t process = pls_impl_os_process();
    for (uint32_t i = 0; i < ENTRIES; i++) {
        struct entry *entry = &entries[i];
        uint32_t seen = pls_load(&entry->process, PLS_HINT);
        if ((seen & ~FILLING) == process ||
            !pls_cas(&entry->process, &seen, process | FILLING, PLS_SYNC))
            continue;
        for (uint32_t used = 0; used <= i && !pls_cas(&entries_used, &used, i + 1, PLS_SYNC);)
            continue;
        entry->sleeper = self;
        pls_store(&entry->groups, groups, PLS_SYNC);
        pls_store(&entry->arrival, pls_fetch_add(&arrivals, 1, PLS_SYNC), PLS_SYNC);
        pls_store(&entry->word, (void *)word, PLS_SYNC);
        pls_store(&entry->process, process, PLS_SYNC);
        return entry;
    }
    return NULL;
}

/* Under the sleeper's mutex. */
static pls_impl_sleep_t await_waker(struct sleeper *self, const pls_atomic_u32 *word,
                                    uint32_t expected, uint64_t deadline)
{
    /* A waker changes the word and then reads the table, so one of the two sees the other. */
    for (uint64_t recheck = FIRST_RECHECK; !self->woken && pls_load(word, PLS_SYNC) == expected;) {
        uint64_t length = next_sleep_length(deadline);
        if (length == 0)
            return PLS_IMPL_TIMED_OUT;
        wait_for(self, length < recheck ? length : recheck);
        recheck = recheck < LAST_RECHECK ? 2 * recheck : recheck;
    }
    return PLS_IMPL_WOKEN;
}

pls_impl_sleep_t pls_impl_os_wait(const pls_atomic_u32 *word, uint32_t expected, uint32_t groups,
                                  uint64_t deadline)
{
    int saved_errno = errno;
    int cancel_state = PTHREAD_CANCEL_ENABLE;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    struct sleeper self = {.woken = false};
    pthread_mutex_init(&self.mutex, NULL);
    init_cond(&self.cond);

    struct entry *entry = list(&self, word, groups);
    pthread_mutex_lock(&self.mutex);
    pls_impl_sleep_t outcome = await_waker(&self, word, expected, deadline);
    if (entry != NULL && pls_exchange(&entry->word, NULL, PLS_SYNC) == NULL) {
        while (!self.woken)
            pthread_cond_wait(&self.cond, &self.mutex);
        outcome = PLS_IMPL_WOKEN;
    }
    pthread_mutex_unlock(&self.mutex);
    if (entry != NULL) {
        entry->sleeper = NULL;
        pls_store(&entry->process, 0, PLS_SYNC);
    }

    pthread_cond_destroy(&self.cond);
    pthread_mutex_destroy(&self.mutex);
    pthread_setcancelstate(cancel_state, &cancel_state);
    errno = saved_errno;
    return outcome;
}

/* The longest sleeper of those that arrived before `end`, or null. */
static struct entry *first_sleeper(const pls_atomic_u32 *word, uint32_t group, uint32_t end)
{
    struct entry *first = NULL;
    uint32_t longest = 0, process = pls_impl_os_process();
    for (uint32_t i = 0, used = pls_load(&entries_used, PLS_SYNC); i < used; i++) {
        struct entry *entry = &entries[i];
        if (pls_load(&entry->process, PLS_SYNC) != process ||
            pls_load(&entry->word, PLS_SYNC) != word ||
            (pls_load(&entry->groups, PLS_SYNC) & group) == 0)
            continue;
        uint32_t age = end - pls_load(&entry->arrival, PLS_SYNC);
        if (age > longest && age <= UINT32_MAX / 2) {
            longest = age;
            first = entry;
        }
    }
    return first;
}

static uint32_t arrivals_so_far(void)
{
    pls_fence(PLS_SYNC);
    return pls_load(&arrivals, PLS_SYNC);
}

static bool wake_first(const pls_atomic_u32 *word, uint32_t group, uint32_t end)
{
    for (struct entry *entry; (entry = first_sleeper(word, group, end)) != NULL;) {
        void *listed = (void *)word;
        if (!pls_cas(&entry->word, &listed, NULL, PLS_SYNC))
            continue;
        int saved_errno = errno;
        struct sleeper *sleeper = entry->sleeper;
        pthread_mutex_lock(&sleeper->mutex);
        sleeper->woken = true;
        pthread_cond_signal(&sleeper->cond);
        pthread_mutex_unlock(&sleeper->mutex);
        errno = saved_errno;
        return true;
    }
    return false;
}

bool pls_impl_os_wake_one(const pls_atomic_u32 *word, uint32_t group)
{
    return wake_first(word, group, arrivals_so_far());
}

void pls_impl_os_wake_all(const pls_atomic_u32 *word, uint32_t group)
{
    for (uint32_t end = arrivals_so_far(); wake_first(word, group, end);)
        continue;
}

bool pls_impl_os_has_sleepers(const pls_atomic_u32 *word)
{
    return first_sleeper(word, PLS_IMPL_EVERYONE, arrivals_so_far()) != NULL;
}

/* A priority mutex's word says how far its pthread mutex has been set up. */
enum {
    NOT_SET_UP,
    BEING_SET_UP,
    SET_UP
};

static pthread_mutex_t *system_mutex(pls_priority_mutex_t *mutex)
{
    _Static_assert(sizeof(pthread_mutex_t) <= sizeof mutex->system, "no room for a pthread mutex");
    pthread_mutex_t *system = (void *)mutex->system;
    uint32_t state = pls_load(&mutex->word, PLS_SYNC);
    if (state == NOT_SET_UP && pls_cas(&mutex->word, &state, BEING_SET_UP, PLS_SYNC)) {
        pthread_mutexattr_t attributes;
        pthread_mutexattr_init(&attributes);
        pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
        if (pthread_mutex_init(system, &attributes) != 0)
            pthread_mutex_init(system, NULL);
        pthread_mutexattr_destroy(&attributes);
        pls_store(&mutex->word, SET_UP, PLS_LOOP);
    }
    pls_await_eq(&mutex->word, SET_UP, PLS_LOOP);
    return system;
}

bool pls_impl_priority_mutex_acquire(pls_priority_mutex_t *mutex, uint64_t deadline)
{
    int saved_errno = errno;
    pthread_mutex_t *system = system_mutex(mutex);
    int error =
        deadline == PLS_IMPL_NEVER ? pthread_mutex_lock(system) : pthread_mutex_trylock(system);
    for (uint64_t length; error != 0 && (length = next_sleep_length(deadline)) != 0;)
        error = lock_for(system, length);
    errno = saved_errno;
    return error == 0;
}

void pls_impl_priority_mutex_release(pls_priority_mutex_t *mutex)
{
    /* In the child of a fork() the system may not take this thread for the holder. */
    if (pthread_mutex_unlock(system_mutex(mutex)) != 0)
        pls_store(&mutex->word, NOT_SET_UP, PLS_SYNC);
}
