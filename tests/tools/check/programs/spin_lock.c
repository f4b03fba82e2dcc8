/* One word, taken in each of the ways that people write. */
#include "lock_client.h"

#include <sched.h>

static atomic_int held;

#if defined(WEAK_CAS)
static void acquire(int me)
{
    int expected = 0;
    while (!atomic_compare_exchange_weak_explicit(&held, &expected, 1, ACQUIRE, RELAXED))
        expected = 0;
}
#elif defined(FORGETFUL_CAS)
static void acquire(int me)
{
    int expected = 0;
    while (!atomic_compare_exchange_strong(&held, &expected, 1)) {
    }
}
#elif defined(TTAS)
static void acquire(int me)
{
    while (EXCHANGE(&held, 1, ACQUIRE))
        while (LOAD(&held, RELAXED)) {
        }
}
#elif defined(BACKOFF)
static void acquire(int me)
{
    for (int delay = 1; EXCHANGE(&held, 1, ACQUIRE); delay = delay < 1024 ? 2 * delay : delay)
        for (volatile int i = 0; i < delay; i++) {
        }
}
#elif defined(COUNTING)
static void acquire(int me)
{
    for (unsigned spins = 0; EXCHANGE(&held, 1, ACQUIRE); spins++)
        if (spins > 100)
            sched_yield();
}
#elif defined(GIVES_UP)
static void acquire(int me)
{
    for (int spins = 0; spins < GIVES_UP && EXCHANGE(&held, 1, ACQUIRE); spins++) {
    }
}
#elif defined(REMEMBERS_WAITING)
#include <plsync/wait.h>

static void acquire(int me)
{
    bool waited = false;
    for (pls_waiter_t waiter = pls_waiter_start(); EXCHANGE(&held, 1, ACQUIRE); waited = true)
        pls_wait(&waiter, 1);
    if (waited)
        STORE(&held, REMEMBERS_WAITING, RELAXED);
}
#elif defined(TEST_THEN_SET)
static void acquire(int me)
{
    while (atomic_load(&held)) {
    }
    atomic_store(&held, 1);
}
#elif defined(ADD_AND_UNDO)
static void acquire(int me)
{
    while (atomic_fetch_add(&held, 1) != 0)
        atomic_fetch_sub(&held, 1);
}
#else
static void acquire(int me)
{
    (void)me;
    while (EXCHANGE(&held, 1, ACQUIRE)) {
    }
}
#endif

static void release(int me)
{
    (void)me;
#if defined(ADD_AND_UNDO)
    atomic_fetch_sub(&held, 1);
#elif !defined(NEVER_RELEASES)
    STORE(&held, 0, RELEASE);
#endif
}
