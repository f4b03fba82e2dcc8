/* Deadlines, whether the library's time_t has 32 bits or 64. */
#include <time.h>

#include <plsync/cond.h>

#include "common/suite.h"

#ifdef TIME_BITS
_Static_assert(sizeof(time_t) * 8 == TIME_BITS, "the build has the time_t that it asked for");
#endif

static uint64_t cpu_microseconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (uint64_t)used.tv_sec * 1000000 + (uint64_t)used.tv_nsec / 1000;
}

TEST(deadlines_saturate)
{
    const pls_deadline_t zero = {0};
    assert_true(pls_deadline_left(zero) == 0);
    assert_true(pls_deadline_left(pls_deadline_in(0)) == 0);
    assert_true(pls_deadline_left(pls_deadline_never()) == UINT64_MAX);
    assert_true(pls_deadline_left(pls_deadline_in(UINT64_MAX)) == UINT64_MAX);
    assert_true(pls_deadline_left(pls_deadline_in(UINT64_MAX - 1)) == UINT64_MAX);
    uint64_t left = pls_deadline_left(pls_deadline_in(INT64_MAX));
    assert_true(left > INT64_MAX / 2 && left <= INT64_MAX);
}

/* A timeout that the kernel misreads ends at once, so that the thread spins, or after years. */
TEST(wait_of_150_ms_sleeps_that_long)
{
    pls_mutex_t mutex = PLS_MUTEX_INIT;
    pls_cond_t cond = PLS_COND_INIT;
    uint64_t started_at = now_microseconds();
    uint64_t cpu_before = cpu_microseconds();
    pls_mutex_lock(&mutex);
    bool signaled = pls_cond_wait_until(&cond, &mutex, pls_deadline_in(150000000));
    pls_mutex_unlock(&mutex);
    assert_false(signaled);
    assert_true(now_microseconds() - started_at >= 150000);
    assert_true(cpu_microseconds() - cpu_before < 50000);
}

int main(void)
{
    SUITE_ADD(deadlines_saturate);
    SUITE_ADD(wait_of_150_ms_sleeps_that_long);
    return suite_run("deadline");
}
