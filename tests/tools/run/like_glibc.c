/*
 * What programs rely on beyond glibc's own tests. Each case is run by its name, and must pass both
 * on glibc and on the drop-in.
 */
#undef NDEBUG
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    THREADS = 4,
    ROUNDS = 2000
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t cond = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static volatile int total;

static pthread_t start(void *(*body)(void *), size_t argument)
{
    pthread_t thread;
    assert(pthread_create(&thread, NULL, body, (void *)argument) == 0);
    return thread;
}

static void together(void *(*body)(void *), size_t count)
{
    pthread_t threads[100];
    for (size_t i = 0; i < count; i++)
        threads[i] = start(body, i);
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

static struct timespec in_milliseconds(clockid_t clock, long length)
{
    struct timespec time;
    clock_gettime(clock, &time);
    long nanoseconds = time.tv_nsec + length * 1000000;
    return (struct timespec){time.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

static void add_slowly(int round)
{
    int before = total;
    if (round % 64 == 0)
        usleep(20);
    total = before + 1;
}

static void *add_in_every_way(void *number)
{
    for (int i = 0; i < ROUNDS / 4; i++) {
        struct timespec later = in_milliseconds(CLOCK_MONOTONIC, 100000);
        errno = EDOM;
        if (i % 16 == 1)
            assert(pthread_mutex_clocklock(&mutex, CLOCK_MONOTONIC, &later) == 0);
        else if (i % 2 == 0 || pthread_mutex_trylock(&mutex) != 0)
            assert(pthread_mutex_lock(&mutex) == 0);
        assert(errno == EDOM);
        add_slowly(i);
        assert(pthread_mutex_unlock(&mutex) == 0);
    }
    return number;
}

static void exclusion(void)
{
    together(add_in_every_way, THREADS);
    assert(total == THREADS * ROUNDS / 4);
}

static void *unlock_both(void *unused)
{
    assert(pthread_mutex_unlock(&mutex) == 0);
    assert(pthread_rwlock_unlock(&rwlock) == 0);
    return unused;
}

static void unlock_by_another_thread(void)
{
    for (int i = 0; i < 100; i++) {
        pthread_mutex_lock(&mutex);
        pthread_rwlock_rdlock(&rwlock);
        together(unlock_both, 1);
    }
    assert(pthread_mutex_trylock(&mutex) == 0 && pthread_rwlock_trywrlock(&rwlock) == 0);
}

static void *rest(void *unused)
{
    return unused;
}

static void unlock_of_a_free_mutex(void)
{
    together(rest, 1);
    pthread_mutex_unlock(&mutex);
    assert(pthread_mutex_trylock(&mutex) == 0);
}

static void *write_once(void *unused)
{
    assert(pthread_rwlock_wrlock(&rwlock) == 0);
    total++;
    pthread_rwlock_unlock(&rwlock);
    return unused;
}

static void *read_twice(void *unused)
{
    assert(pthread_rwlock_rdlock(&rwlock) == 0 && pthread_rwlock_tryrdlock(&rwlock) == 0);
    pthread_rwlock_unlock(&rwlock);
    pthread_rwlock_unlock(&rwlock);
    return unused;
}

static void readers_pass_a_waiting_writer(void)
{
    pthread_rwlock_rdlock(&rwlock);
    pthread_t writers[] = {start(write_once, 0), start(write_once, 0)};
    for (int i = 0; i < 100; i++) {
        read_twice(NULL);
        together(read_twice, 1);
    }
    assert(total == 0);
    pthread_rwlock_unlock(&rwlock);
    pthread_join(writers[0], NULL);
    pthread_join(writers[1], NULL);
    assert(total == 2);
}

static void *write_or_read_late(void *number)
{
    for (int i = 0; i < 50 * ROUNDS; i++) {
        if ((size_t)number % 2 == 0) {
            write_once(NULL);
            continue;
        }
        pthread_rwlock_rdlock(&rwlock);
        assert(pthread_rwlock_timedrdlock(&rwlock, &(struct timespec){0}) == 0);
        pthread_rwlock_unlock(&rwlock);
        pthread_rwlock_unlock(&rwlock);
    }
    return NULL;
}

static void second_read_never_times_out(void)
{
    together(write_or_read_late, THREADS);
}

static void *take_turns(void *number)
{
    pthread_mutex_lock(&mutex);
    for (int i = 0; i < ROUNDS / 4; i++) {
        while ((size_t)total % 2 != (size_t)number)
            assert(pthread_cond_wait(&cond, &mutex) == 0);
        total++;
        pthread_cond_signal(&cond);
    }
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void every_condition_with_every_mutex(void)
{
    for (int kind = 0; kind < 12; kind++) {
        pthread_condattr_t cond_kind;
        pthread_mutexattr_t mutex_kind;
        pthread_condattr_init(&cond_kind);
        pthread_condattr_setpshared(&cond_kind, kind / 6);
        pthread_mutexattr_init(&mutex_kind);
        pthread_mutexattr_settype(&mutex_kind, kind % 6 < 3 ? kind % 6 : PTHREAD_MUTEX_NORMAL);
        pthread_mutexattr_setpshared(&mutex_kind, kind % 6 == 3);
        pthread_mutexattr_setrobust(&mutex_kind, kind % 6 == 4);
        pthread_mutexattr_setprotocol(&mutex_kind,
                                      kind % 6 == 5 ? PTHREAD_PRIO_INHERIT : PTHREAD_PRIO_NONE);
        assert(pthread_cond_init(&cond, &cond_kind) == 0 &&
               pthread_mutex_init(&mutex, &mutex_kind) == 0);
        together(take_turns, 2);
        struct timespec soon = in_milliseconds(CLOCK_REALTIME, 1);
        pthread_mutex_lock(&mutex);
        assert(pthread_cond_timedwait(&cond, &mutex, &soon) == ETIMEDOUT);
        assert(pthread_mutex_unlock(&mutex) == 0);
        assert(pthread_cond_destroy(&cond) == 0 && pthread_mutex_destroy(&mutex) == 0);
    }
}

static void unlock(void *unused)
{
    (void)unused;
    assert(pthread_mutex_trylock(&mutex) == EBUSY);
    pthread_mutex_unlock(&mutex);
}

static void lock(void)
{
    pthread_mutex_lock(&mutex);
}

static void *await_item(void *unused)
{
    lock();
    pthread_cleanup_push(unlock, NULL);
    while (total == 0)
        pthread_cond_wait(&cond, &mutex);
    pthread_cleanup_pop(true);
    return unused;
}

static void cancelled_waiter_passes_its_signal_on(void)
{
    for (int i = 0; i < 200; i++) {
        total = 0;
        pthread_t cancelled = start(await_item, 0), other = start(await_item, 0);
        usleep(100);
        lock();
        total = 1;
        pthread_cancel(cancelled);
        pthread_cond_signal(&cond);
        unlock(NULL);
        void *result = NULL;
        pthread_join(cancelled, &result);
        if (result != PTHREAD_CANCELED)
            pthread_cond_signal(&cond);
        pthread_join(other, NULL);
    }
}

static void unlock_after_fork(void)
{
    unlock(NULL);
}

static void fork_with_waiters(void)
{
    pthread_atfork(lock, unlock_after_fork, unlock_after_fork);
    pthread_t others[] = {start(add_in_every_way, 0), start(add_in_every_way, 0)};
    for (int i = 0; i < 20; i++) {
        int status = 1;
        if (fork() == 0) {
            alarm(60);
            for (int j = 0; j < 3; j++)
                lock(), unlock(NULL);
            _exit(0);
        }
        assert(wait(&status) > 0 && status == 0);
    }
    pthread_join(others[0], NULL);
    pthread_join(others[1], NULL);
}

static void memory_of_a_held_mutex_is_reused(void)
{
    for (int i = 0; i < 3; i++) {
        mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        lock();
    }
}

static void *add_once(void *unused)
{
    lock();
    add_slowly(0);
    unlock(NULL);
    return unused;
}

static void a_hundred_threads(void)
{
    together(add_once, 100);
    assert(total == 100);
}

static void *churn(void *unused)
{
    for (size_t i = 1; i < ROUNDS; i++) {
        void *volatile block = malloc(i * 997);
        free(block);
    }
    return unused;
}

static void allocation(void)
{
    together(churn, THREADS);
}

/* The loader calls this before any library's constructor. */
static void lock_early(void)
{
    static pthread_mutex_t early;
    assert(pthread_mutex_init(&early, NULL) == 0 && pthread_mutex_lock(&early) == 0);
    assert(pthread_mutex_trylock(&early) == EBUSY && pthread_mutex_unlock(&early) == 0);
}
__attribute__((section(".preinit_array"), used)) static void (*early_call)(void) = lock_early;

#define CASE(name)  \
    {               \
#name, name \
    }

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } cases[] = {
        CASE(exclusion),
        CASE(unlock_by_another_thread),
        CASE(unlock_of_a_free_mutex),
        CASE(readers_pass_a_waiting_writer),
        CASE(second_read_never_times_out),
        CASE(every_condition_with_every_mutex),
        CASE(cancelled_waiter_passes_its_signal_on),
        CASE(fork_with_waiters),
        CASE(memory_of_a_held_mutex_is_reused),
        CASE(a_hundred_threads),
        CASE(allocation),
    };
    alarm(120);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (argc < 2)
            puts(cases[i].name);
        else if (strcmp(argv[1], cases[i].name) == 0)
            cases[i].run();
    }
    return 0;
}
