#include <sched.h>

#include <plsync/atomic.h>

static inline void test_then_set(pls_atomic_u32 *held)
{
    pls_await_eq(held, 0, PLS_COMPETING);
    sched_yield(); /* Holds the window open, so that one CPU is enough to show it. */
    pls_store(held, 1, PLS_COMPETING);
}

#define ADAPTER_SUMMARY "broken: tests and sets in two steps"
#define ADAPTER_TYPE pls_atomic_u32
#define ADAPTER_ACQUIRE(lock, self) test_then_set(lock)
#define ADAPTER_RELEASE(lock, self) pls_store(lock, 0, PLS_COMPETING)
