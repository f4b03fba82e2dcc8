/* A thread that waits for a lock is a good citizen, whatever happens to it. POSIX only. */
#include <errno.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>

#include "common/suite.h"
#include "lib/support/subject.h"

enum {
    HOLDER,
    WAITER
};

struct scene {
    struct subject lock;
    atomic_bool waiting;
    bool released; /* Under the lock. */
    bool entered_after_release;
    int errno_after;
};

static void *wait_for_lock(void *argument)
{
    struct scene *scene = argument;
    atomic_store(&scene->waiting, true);
    errno = EDOM;
    subject_acquire(&scene->lock, WAITER);
    scene->entered_after_release = scene->released;
    subject_release(&scene->lock, WAITER);
    scene->errno_after = errno;
    return NULL;
}

/* Holds the lock for long enough that a waiter naps or sleeps, and pesters it meanwhile. */
static void pester_waiter(const struct catalog_entry *entry, void (*pester)(pthread_t waiter))
{
    struct scene scene = {.lock = subject_create(entry, 2)};
    subject_acquire(&scene.lock, HOLDER);
    pthread_t waiter = start_thread(wait_for_lock, &scene);
    while (!atomic_load(&scene.waiting))
        sleep_microseconds(100);
    for (int i = 0; i < 15; i++) {
        sleep_microseconds(1000);
        pester(waiter);
    }
    scene.released = true;
    subject_release(&scene.lock, HOLDER);
    join_thread(waiter);
    subject_destroy(&scene.lock);
    assert_true(scene.entered_after_release);
    assert_int_equal(scene.errno_after, EDOM);
}

static void ignore_signal(int number)
{
    (void)number;
}

static void send_signal(pthread_t thread)
{
    pthread_kill(thread, SIGUSR1);
}

static void cancel(pthread_t thread)
{
    pthread_cancel(thread);
}

TEST(signals_neither_end_the_wait_nor_change_errno)
{
    struct sigaction action = {.sa_handler = ignore_signal};
    assert_int_equal(sigaction(SIGUSR1, &action, NULL), 0);
    pester_waiter(argument, send_signal);
}

TEST(waiting_is_no_cancellation_point)
{
    pester_waiter(argument, cancel);
}

#ifdef __linux__
/*
 * Linux lends a starved thread a little time about once a second. A waiter that only spins and
 * yields would get through this many rounds that way, but not before the watchdog.
 */
enum {
    INVERSIONS = 80
};

struct inversion {
    struct subject lock;
    sem_t held;
    sem_t left;
    unsigned sections;
};

static void *wait_at_high_priority(void *argument)
{
    struct inversion *scene = argument;
    for (int i = 0; i < INVERSIONS; i++) {
        sem_wait(&scene->held);
        subject_acquire(&scene->lock, WAITER);
        scene->sections++;
        subject_release(&scene->lock, WAITER);
        sem_post(&scene->left);
    }
    return NULL;
}

TEST(real_time_waiter_lets_a_normal_holder_finish)
{
    cpu_set_t allowed;
    cpu_set_t one;
    assert_int_equal(sched_getaffinity(0, sizeof allowed, &allowed), 0);
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);

    struct inversion scene = {.lock = subject_create(argument, 2)};
    sem_init(&scene.held, 0, 0);
    sem_init(&scene.left, 0, 0);
    pthread_t waiter = start_thread(wait_at_high_priority, &scene);
    int refused =
        pthread_setschedparam(waiter, SCHED_FIFO, &(struct sched_param){.sched_priority = 1});
    for (int i = 0; i < INVERSIONS; i++) {
        subject_acquire(&scene.lock, HOLDER);
        sem_post(&scene.held); /* The waiter takes the CPU at once. */
        subject_release(&scene.lock, HOLDER);
        sem_wait(&scene.left);
    }
    join_thread(waiter);
    subject_destroy(&scene.lock);
    assert_int_equal(sched_setaffinity(0, sizeof allowed, &allowed), 0);
    assert_int_equal(scene.sections, INVERSIONS);
    if (refused)
        skip();
}
#endif

int main(void)
{
    for (const struct catalog_entry *const *entry = catalog; *entry != NULL; entry++) {
        if ((*entry)->kind != CATALOG_LOCK)
            continue;
        SUITE_ADD_WITH(signals_neither_end_the_wait_nor_change_errno, (*entry)->name, *entry);
        SUITE_ADD_WITH(waiting_is_no_cancellation_point, (*entry)->name, *entry);
#ifdef __linux__
        SUITE_ADD_WITH(real_time_waiter_lets_a_normal_holder_finish, (*entry)->name, *entry);
#endif
    }
    return suite_run("waiting");
}
