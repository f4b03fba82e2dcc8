/* Yielding and napping on POSIX systems, with calls that are declared under plain -std=c11. */
#ifndef PLS_IMPL_GIVE_WAY_POSIX_H
#define PLS_IMPL_GIVE_WAY_POSIX_H

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <sys/select.h>

#include <plsync/impl/backend.h>

PLS_INLINE void pls_impl_yield(void)
{
    int saved_errno = errno;
    sched_yield();
    errno = saved_errno;
}

/* Sleeps for less than a second. A signal may cut it short. */
PLS_INLINE void pls_impl_nap(uint32_t microseconds)
{
    int saved_errno = errno;
    struct timeval length;
    length.tv_sec = 0;
    length.tv_usec = PLS_IMPL_CAST(int32_t, microseconds);

    /* A waiter that was cancelled here would leave a hole in its lock's queue. */
    int cancel_state = PTHREAD_CANCEL_ENABLE;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    select(0, PLS_IMPL_NULL, PLS_IMPL_NULL, PLS_IMPL_NULL, &length);
    pthread_setcancelstate(cancel_state, &cancel_state);
    errno = saved_errno;
}

#endif
