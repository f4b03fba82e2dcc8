#include "run/preload/deadline.h"

#define SECOND INT64_C(1000000000)
#define FARTHEST_SECONDS (INT64_MAX / SECOND - 1)

static uint64_t nanoseconds_left(timeout_t timeout)
{
    struct timespec now;
    clock_gettime(timeout.clock, &now);
    if (timeout.at->tv_sec < now.tv_sec)
        return 0;
    if (timeout.at->tv_sec - now.tv_sec > FARTHEST_SECONDS)
        return UINT64_MAX;
    int64_t left = (timeout.at->tv_sec - now.tv_sec) * SECOND + timeout.at->tv_nsec - now.tv_nsec;
    return left > 0 ? (uint64_t)left : 0;
}

pls_deadline_t deadline_of_step(timeout_t timeout)
{
    uint64_t left = nanoseconds_left(timeout);
    bool is_long = timeout.clock == CLOCK_REALTIME && left > SECOND && left != UINT64_MAX;
    return pls_deadline_in(is_long ? SECOND : left);
}

bool deadline_is_ahead(timeout_t timeout)
{
    return nanoseconds_left(timeout) > 0;
}
