/* What the priority mutex promises beyond what every lock in the catalog does. */
#include <sched.h>
#include <stdlib.h>

#include <plsync/priority_mutex.h>

#include "common/suite.h"
#include "lib/support/sleepers.h"

static pls_priority_mutex_t mutex;

static void *enter(void *entered)
{
    pls_priority_mutex_lock(&mutex);
    count(entered);
    pls_priority_mutex_unlock(&mutex);
    return NULL;
}

TEST(unlock_lets_each_sleeper_in)
{
    pls_atomic_u32 entered = {0};
    pls_priority_mutex_lock(&mutex);
    pthread_t threads[] = {start_sleeper(enter, &entered), start_sleeper(enter, &entered)};
    assert_int_equal(peek(&entered), 0);
    pls_priority_mutex_unlock(&mutex);
    join_thread(threads[0]);
    join_thread(threads[1]);
    assert_int_equal(peek(&entered), 2);
}

#ifdef __linux__
/* The priority that the kernel now runs the calling thread at. Lower is more urgent. */
static int effective_priority(void)
{
    char text[512];
    snprintf(text, sizeof text, "/proc/self/task/%u/stat", (unsigned)own_thread_id());
    FILE *file = fopen(text, "r");
    if (file == NULL || fgets(text, sizeof text, file) == NULL)
        give_up("cannot read a thread's state");
    fclose(file);
    const char *field = strrchr(text, ')');
    for (int i = 2; i < 18; i++)
        field = strchr(field + 1, ' ');
    return (int)strtol(field, NULL, 10);
}

static void *enter_urgently(void *entered)
{
    struct sched_param parameter = {.sched_priority = 10};
    return pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameter) == 0 ? enter(entered)
                                                                              : NULL;
}

TEST(holder_runs_at_its_waiters_priority)
{
    pls_atomic_u32 entered = {0};
    int own = effective_priority();
    pls_priority_mutex_lock(&mutex);
    pthread_t waiter = start_sleeper(enter_urgently, &entered);
    int lent = effective_priority();
    pls_priority_mutex_unlock(&mutex);
    join_thread(waiter);
    if (peek(&entered) == 0 || getenv("MESON_EXE_WRAPPER") != NULL)
        skip(); /* No right to real-time priorities, or an emulator. */
    assert_true(lent < own);
    assert_int_equal(effective_priority(), own);
}
#endif

int main(void)
{
    SUITE_ADD(unlock_lets_each_sleeper_in);
#ifdef __linux__
    SUITE_ADD(holder_runs_at_its_waiters_priority);
#endif
    return suite_run("priority mutex");
}
